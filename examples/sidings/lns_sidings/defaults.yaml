version: 1
problem: sidings
phases:
  anneal:
    share: 1
    temperature: {start: 0.3, end: 0.02}
    neighbourhoods: {stable: 1}
