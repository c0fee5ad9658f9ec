# As moves.yaml, with both sub-MIPs from the first round.
version: 1
problem: roadef
search: {replan_after: 0, rematch_after: 0}
warm_phases:
  - name: polish
    temperature: {start: 0.008, end: 0.001}
    neighbourhoods: {cover: 5, swap: 20, couple: 3, reroute: 40, relieve: 2, service: 1, replan: 12, rematch: 8}
    options: {day_prices_until: 0, effort_start: 0.1, effort_end: 0.1}
