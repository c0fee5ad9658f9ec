# A tiny yard: one platform, one throat, three dead ends. The optimum is 3,194.
problem: shunting
version: 1
min_stay: 60
coupling_time: 120
max_stays: 3
release: 60

types: {A: {length: 70}, B: {length: 70}}
operations: {cleaning: {duration: 900}}

platforms: {P: {}}
circuits: {X: {passing_run: 180}}
tracks:
  S: {length: 150}
  T: {length: 80}
  C: {length: 80, operations: [cleaning]}
paths:
  - {from: P, over: [P, X], run: [60, 120], to: [S, T, C]}
  - {from: [S, T, C], over: [X, P], run: [120, 60], to: P}
  - {from: [S, T, C], over: [X], run: [240], to: [S, T, C]}
routes: {main: [X]}

arrivals:
  - {name: a1, time: 0, platform: P, types: [A, B], units: [A, B1], planned: [d2, d1]}
  - {name: a2, time: 600, platform: P, types: [B], units: [B2], planned: [d3]}
departures:
  - {name: d1, time: 1500, platform: P, types: [B]}
  - {name: d2, time: 2100, platform: P, types: [A]}
  - {name: d3, time: 2400, platform: P, types: [B]}
tasks:
  - {unit: B1, operation: cleaning}
crews:
  - {name: cleaners, skills: [cleaning], from: 0, until: 3600}
passing:
  - {name: express, entry: 1260, exit: 1440, routes: [main]}
