# Only polish a start plan, with the compiled moves alone.
version: 1
problem: roadef
warm_phases:
  - name: polish
    temperature: {start: 0.008, end: 0.001}
    neighbourhoods: {cover: 5, swap: 20, couple: 3, reroute: 40, relieve: 2, service: 1}
    options: {day_prices_until: 0, effort_start: 0.1, effort_end: 0.1}
