# lns-yard generate shunting -s 1 --set arrivals=2 --set passing=5
problem: shunting
kind: instance
version: 1
min_stay: 120
coupling_time: 300
uncoupling_time: 300
dwell: 300
max_stays: 6
max_reversals: 2
paths_per_pair: 5
locking: section
ordered_tasks: true
protection: true
charge_all_moves: false
weights: {}
types:
  Z2: {length: 50.0}
  ZGC3: {length: 57.0}
  REG4: {length: 72.0}
  ZGC4: {length: 73.0}
  TER2N: {length: 81.0}
  TER2NL: {length: 81.0}
  REG6: {length: 110.0}
operations:
  check: {}
  interior: {}
  toilets: {}
  wash: {}
run: 60
passing_run: 20
form: 15
release: 5
clear: 10
look_ahead: 1
tail: 0
circuits:
  F1n: {}
  F1s: {}
  F2n: {}
  F2s: {}
  F3n: {}
  F3s: {}
  F4n: {}
  N1: {}
  N2: {}
  N3: {}
  N4: {}
  N5: {}
  N6: {}
  S1: {}
  S2: {}
  S3: {}
  S4: {}
  S5: {}
  S6: {}
  "26": {reversal: 240}
  "27": {reversal: 240}
  "29": {reversal: 240}
  "74": {reversal: 240}
platforms:
  "1": {}
  "2": {}
  "3": {}
  "4": {}
  "5": {}
  "6": {}
  "7": {}
  "8": {}
  "9": {}
  A: {}
tracks:
  "11": {length: 300, operations: [interior, toilets], run: 90}
  "12": {length: 300, operations: [interior, toilets], run: 90}
  "13": {length: 300, operations: [interior, toilets], run: 90}
  "14": {length: 300, operations: [interior, toilets], run: 90}
  "15": {length: 300, operations: [interior, toilets], run: 90}
  "16": {length: 300, operations: [interior, toilets], run: 90}
  "17": {length: 300, operations: [interior, toilets], run: 90}
  "18": {length: 300, operations: [interior, toilets], run: 90}
  "20": {length: 220, operations: [interior, toilets], run: 90}
  "21": {length: 220, operations: [interior, toilets], run: 90}
  "22": {length: 220, operations: [check, interior, toilets], run: 90}
  "23": {length: 220, operations: [check, interior, toilets], run: 90}
  "24": {length: 220, operations: [wash, interior, toilets], run: 90}
  "82": {length: 220, operations: [check, interior, toilets], run: 90}
  "86": {length: 220, operations: [interior, toilets], run: 90}
  "88": {length: 220, operations: [interior, toilets], run: 90}
  "90": {length: 220, operations: [interior, toilets], run: 90}
links:
  - {left: ["1", "2", "3"], right: [S1]}
  - {left: ["11", "12", "13", "14"], right: [F1s]}
  - {left: ["15", "16", "17", "18"], right: [F2s]}
  - {left: ["20", "21", "22", "23", "24"], right: [F3s]}
  - {left: ["26"], right: [N6]}
  - {left: ["27"], right: [N4, N5]}
  - {left: ["4", "5", "6", "7"], right: [S2]}
  - {left: ["8", "9", F3s], right: [S3]}
  - {left: [F1n], right: ["11", "12", "13", "14"]}
  - {left: [F1s, F2s], right: [S1, S6]}
  - {left: [F2n], right: ["15", "16", "17", "18"]}
  - {left: [F3n], right: ["20", "21", "22", "23", "24"]}
  - {left: [F4n], right: ["82", "86", "88", "90"]}
  - {left: [N1], right: ["1", "2", "3", F1n, F2n]}
  - {left: [N2], right: ["4", "5", "6", "7"]}
  - {left: [N3], right: ["8", "9", A, F3n, F4n]}
  - {left: [N4], right: [N1, N2]}
  - {left: [N5], right: [N2, N3]}
  - {left: [N6], right: [F2n, F4n, N1, N3]}
  - {left: [S1], right: [S4, S6]}
  - {left: [S2], right: [S4, S5]}
  - {left: [S3], right: [S5]}
  - {left: [S4, S5], right: ["29"]}
  - {left: [S6], right: ["74"]}
paths: []
routes:
  south-1: [N4, N1, "1", S1, S4]
  south-2: [N4, N1, "2", S1, S4]
  south-3: [N4, N1, "3", S1, S4]
  south-4: [N4, N2, "4", S2, S4]
  north-4: [S5, S2, "4", N2, N5]
  south-5: [N4, N2, "5", S2, S4]
  north-5: [S5, S2, "5", N2, N5]
  south-6: [N4, N2, "6", S2, S4]
  north-6: [S5, S2, "6", N2, N5]
  south-7: [N4, N2, "7", S2, S4]
  north-7: [S5, S2, "7", N2, N5]
  north-8: [S5, S3, "8", N3, N5]
  north-9: [S5, S3, "9", N3, N5]
closures: []
arrivals:
  - name: a2
    time: "07:00"
    platform: "9"
    types: [Z2, Z2, Z2]
    units: [a2/1, a2/2, a2/3]
    planned: [d2, d2, d2]
  - {name: a1, time: "07:37", platform: A, types: [REG6, REG6], units: [a1/1, a1/2], planned: [d1, d1]}
departures:
  - {name: d2, time: "08:47", platform: "6", types: [Z2, Z2, Z2]}
  - {name: d1, time: "11:33", platform: A, types: [REG6, REG6]}
tasks:
  - {unit: [a1/1], operation: [check], duration: 600}
  - {unit: [a1/1], operation: [interior], duration: 1800}
  - {unit: [a1/1], operation: [toilets], duration: 600}
  - {unit: [a1/1], operation: [wash], duration: 600}
  - {unit: [a1/2], operation: [check], duration: 600}
  - {unit: [a1/2], operation: [interior], duration: 1800}
  - {unit: [a1/2], operation: [toilets], duration: 600}
  - {unit: [a1/2], operation: [wash], duration: 600}
crews:
  - {name: technical-early, skills: [check], from: "06:00", until: "14:00"}
  - {name: technical-late, skills: [check], from: "14:00", until: "22:00"}
  - {name: technical-night, skills: [check], from: "22:00", until: "d2 06:00"}
  - {name: technical-next, skills: [check], from: "d2 06:00", until: "d2 14:00"}
  - {name: cleaning-a-early, skills: [interior, toilets], from: "06:00", until: "14:00"}
  - {name: cleaning-a-late, skills: [interior, toilets], from: "14:00", until: "22:00"}
  - {name: cleaning-a-night, skills: [interior, toilets], from: "22:00", until: "d2 06:00"}
  - {name: cleaning-a-next, skills: [interior, toilets], from: "d2 06:00", until: "d2 14:00"}
  - {name: cleaning-b-early, skills: [interior, toilets], from: "06:00", until: "14:00"}
  - {name: cleaning-b-late, skills: [interior, toilets], from: "14:00", until: "22:00"}
  - {name: cleaning-b-night, skills: [interior, toilets], from: "22:00", until: "d2 06:00"}
  - {name: cleaning-b-next, skills: [interior, toilets], from: "d2 06:00", until: "d2 14:00"}
  - {name: washing-early, skills: [wash], from: "06:00", until: "14:00"}
  - {name: washing-late, skills: [wash], from: "14:00", until: "22:00"}
  - {name: washing-night, skills: [wash], from: "22:00", until: "d2 06:00"}
  - {name: washing-next, skills: [wash], from: "d2 06:00", until: "d2 14:00"}
passing:
  - {name: p3, entry: "09:15:30", exit: "09:17:10", routes: [south-5, south-6]}
  - {name: p1, entry: "10:18", exit: "10:19:40", routes: [north-4, north-7]}
  - {name: p5, entry: "10:19:30", exit: "10:21:10", routes: [north-6, north-5]}
  - {name: p4, entry: "11:25:30", exit: "11:28:10", routes: [north-8, north-9], dwell: 60}
  - {name: p2, entry: "13:39:30", exit: "13:42:10", routes: [south-3, south-2], dwell: 60}
