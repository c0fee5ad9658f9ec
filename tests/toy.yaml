version: 1
problem: toy
phases:
  coarse:
    share: 1
    temperature: {start: 1, end: 0.1}
    neighbourhoods: {nudge: 3, shake: 1}
    options: {stride: 20}
  fine:
    share: 3
    temperature: {start: 0.1, end: 0.001}
    neighbourhoods: {nudge: 1}
    options: {stride: 2}
