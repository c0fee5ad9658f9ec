version: 1
problem: displib
phases:
  anneal:
    share: 1
    temperature: {start: 2, end: 0.05}
    neighbourhoods: {reinsert: 25, swap: 35, cluster: 30, reroute: 10, give_way: 10}
warm_phases:
  improve:
    share: 1
    temperature: {start: 0.1, end: 0.02}
    neighbourhoods: {reinsert: 25, swap: 35, cluster: 30, reroute: 10, give_way: 10}
