# lns-yard generate shunting -s 1 --set day=4 --set night=true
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
  - {name: a7, time: "19:19", platform: "9", types: [REG6, REG6], units: [a7/1, a7/2], planned: [d10, d10]}
  - {name: a8, time: "19:38", platform: "4", types: [REG6], units: [a8/1], planned: [d11]}
  - {name: a2, time: "20:19", platform: "9", types: [ZGC3, ZGC3], units: [a2/1, a2/2], planned: [d3, d3]}
  - name: a3
    time: "21:03"
    platform: "1"
    types: [REG4, REG4, REG4]
    units: [a3/1, a3/2, a3/3]
    planned: [d4, d4, d4]
  - name: a6
    time: "23:17"
    platform: "4"
    types: [TER2N, TER2N, TER2N]
    units: [a6/1, a6/2, a6/3]
    planned: [d9, d9, d8]
  - name: a1
    time: "23:18"
    platform: "9"
    types: [Z2, Z2, Z2]
    units: [a1/1, a1/2, a1/3]
    planned: [d1, d1, d2]
  - {name: a5, time: "23:48", platform: "3", types: [TER2N, TER2N], units: [a5/1, a5/2], planned: [d6, d7]}
  - name: a10
    time: "23:57"
    platform: "5"
    types: [ZGC3, ZGC3, ZGC3]
    units: [a10/1, a10/2, a10/3]
    planned: [d13, d13, d13]
  - {name: a4, time: "23:58", platform: "9", types: [TER2N, TER2N], units: [a4/1, a4/2], planned: [d7, d5]}
  - name: a9
    time: "d2 00:12:30"
    platform: "3"
    types: [Z2, Z2, Z2]
    units: [a9/1, a9/2, a9/3]
    planned: [d12, d12, d12]
departures:
  - {name: d1, time: "d2 03:58:30", platform: "4", types: [Z2, Z2]}
  - {name: d2, time: "d2 04:13:30", platform: "1", types: [Z2]}
  - {name: d10, time: "d2 04:17:30", platform: "5", types: [REG6, REG6]}
  - {name: d6, time: "d2 04:30:30", platform: "1", types: [TER2N]}
  - {name: d8, time: "d2 04:49", platform: "3", types: [TER2N]}
  - {name: d9, time: "d2 05:06:30", platform: "2", types: [TER2N, TER2N]}
  - {name: d4, time: "d2 06:07:30", platform: "4", types: [REG4, REG4, REG4]}
  - {name: d12, time: "d2 06:24:30", platform: "3", types: [Z2, Z2, Z2]}
  - {name: d3, time: "d2 06:35:30", platform: "8", types: [ZGC3, ZGC3]}
  - {name: d13, time: "d2 06:36:30", platform: "6", types: [ZGC3, ZGC3, ZGC3]}
  - {name: d7, time: "d2 06:47:30", platform: "3", types: [TER2N, TER2N]}
  - {name: d11, time: "d2 06:55", platform: "3", types: [REG6]}
  - {name: d5, time: "d2 07:16:30", platform: "3", types: [TER2N]}
tasks:
  - {unit: [a8/1], operation: [check], duration: 600}
  - {unit: [a8/1], operation: [interior], duration: 1800}
  - {unit: [a8/1], operation: [toilets], duration: 600}
  - {unit: [a8/1], operation: [wash], duration: 600}
  - {unit: [a2/1], operation: [interior], duration: 1800}
  - {unit: [a2/1], operation: [toilets], duration: 600}
  - {unit: [a2/1], operation: [wash], duration: 600}
  - {unit: [a2/2], operation: [interior], duration: 1800}
  - {unit: [a2/2], operation: [toilets], duration: 600}
  - {unit: [a2/2], operation: [wash], duration: 600}
  - {unit: [a3/1], operation: [interior], duration: 900}
  - {unit: [a3/1], operation: [toilets], duration: 600}
  - {unit: [a3/1], operation: [wash], duration: 600}
  - {unit: [a3/2], operation: [interior], duration: 900}
  - {unit: [a3/2], operation: [toilets], duration: 600}
  - {unit: [a3/2], operation: [wash], duration: 600}
  - {unit: [a3/3], operation: [interior], duration: 900}
  - {unit: [a3/3], operation: [toilets], duration: 600}
  - {unit: [a3/3], operation: [wash], duration: 600}
  - {unit: [a6/1], operation: [check], duration: 600}
  - {unit: [a6/1], operation: [interior], duration: 1800}
  - {unit: [a6/1], operation: [toilets], duration: 600}
  - {unit: [a6/1], operation: [wash], duration: 600}
  - {unit: [a6/2], operation: [check], duration: 600}
  - {unit: [a6/2], operation: [interior], duration: 1800}
  - {unit: [a6/2], operation: [toilets], duration: 600}
  - {unit: [a6/2], operation: [wash], duration: 600}
  - {unit: [a6/3], operation: [check], duration: 600}
  - {unit: [a6/3], operation: [interior], duration: 1800}
  - {unit: [a6/3], operation: [toilets], duration: 600}
  - {unit: [a6/3], operation: [wash], duration: 600}
  - {unit: [a1/1], operation: [interior], duration: 900}
  - {unit: [a1/2], operation: [interior], duration: 900}
  - {unit: [a1/3], operation: [interior], duration: 900}
  - {unit: [a5/1], operation: [interior], duration: 1800}
  - {unit: [a5/1], operation: [toilets], duration: 600}
  - {unit: [a5/1], operation: [wash], duration: 600}
  - {unit: [a5/2], operation: [interior], duration: 1800}
  - {unit: [a5/2], operation: [toilets], duration: 600}
  - {unit: [a5/2], operation: [wash], duration: 600}
  - {unit: [a4/1], operation: [toilets], duration: 600}
  - {unit: [a4/2], operation: [toilets], duration: 600}
  - {unit: [a9/1], operation: [check], duration: 600}
  - {unit: [a9/1], operation: [interior], duration: 1800}
  - {unit: [a9/1], operation: [toilets], duration: 600}
  - {unit: [a9/1], operation: [wash], duration: 600}
  - {unit: [a9/2], operation: [check], duration: 600}
  - {unit: [a9/2], operation: [interior], duration: 1800}
  - {unit: [a9/2], operation: [toilets], duration: 600}
  - {unit: [a9/2], operation: [wash], duration: 600}
  - {unit: [a9/3], operation: [check], duration: 600}
  - {unit: [a9/3], operation: [interior], duration: 1800}
  - {unit: [a9/3], operation: [toilets], duration: 600}
  - {unit: [a9/3], operation: [wash], duration: 600}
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
  - {name: p91, entry: "18:34", exit: "18:37:40", routes: [south-5, south-6], dwell: 120}
  - {name: p21, entry: "18:39:30", exit: "18:41:10", routes: [north-7, north-6]}
  - {name: p31, entry: "18:41:30", exit: "18:44:10", routes: [north-4, north-7], dwell: 60}
  - {name: p121, entry: "18:42:30", exit: "18:47:10", routes: [north-8, north-9], dwell: 180}
  - {name: p52, entry: "18:44:30", exit: "18:47:10", routes: [south-4, south-5], dwell: 60}
  - {name: p104, entry: "18:46", exit: "18:49:40", routes: [south-7, south-4], dwell: 120}
  - {name: p145, entry: "18:48:30", exit: "18:52:10", routes: [north-9, north-8], dwell: 120}
  - {name: p139, entry: "18:49:30", exit: "18:53:10", routes: [south-5, south-4], dwell: 120}
  - {name: p118, entry: "18:51", exit: "18:55:40", routes: [north-4, north-6], dwell: 180}
  - {name: p27, entry: "18:59", exit: "19:03:40", routes: [north-9, north-8], dwell: 180}
  - {name: p41, entry: "19:02:30", exit: "19:06:10", routes: [north-5, north-7], dwell: 120}
  - {name: p99, entry: "19:05:30", exit: "19:09:10", routes: [north-7, north-5], dwell: 120}
  - {name: p112, entry: "19:07", exit: "19:10:40", routes: [north-5, north-6], dwell: 120}
  - {name: p79, entry: "19:08:30", exit: "19:11:10", routes: [south-2, south-3], dwell: 60}
  - {name: p19, entry: "19:16", exit: "19:20:40", routes: [south-1, south-2], dwell: 180}
  - {name: p60, entry: "19:17:30", exit: "19:22:10", routes: [south-7, south-6], dwell: 180}
  - {name: p116, entry: "19:25:30", exit: "19:30:10", routes: [south-2, south-1], dwell: 180}
  - {name: p5, entry: "19:31", exit: "19:35:40", routes: [south-2, south-1], dwell: 180}
  - {name: p100, entry: "19:31:30", exit: "19:34:10", routes: [north-6, north-5], dwell: 60}
  - {name: p10, entry: "19:32", exit: "19:33:40", routes: [south-4, south-5]}
  - {name: p49, entry: "19:38", exit: "19:42:40", routes: [south-5, south-6], dwell: 180}
  - {name: p70, entry: "19:46:30", exit: "19:48:10", routes: [south-4, south-6]}
  - {name: p45, entry: "19:58:30", exit: "20:01:10", routes: [south-5, south-7], dwell: 60}
  - {name: p61, entry: "20:02:30", exit: "20:04:10", routes: [south-3, south-1]}
  - {name: p35, entry: "20:04:30", exit: "20:08:10", routes: [north-5, north-6], dwell: 120}
  - {name: p8, entry: "20:06:30", exit: "20:10:10", routes: [north-9, north-8], dwell: 120}
  - {name: p38, entry: "20:11", exit: "20:15:40", routes: [north-7, north-4], dwell: 180}
  - {name: p77, entry: "20:12:30", exit: "20:14:10", routes: [north-4, north-6]}
  - {name: p12, entry: "20:15:30", exit: "20:17:10", routes: [north-5, north-4]}
  - {name: p55, entry: "20:18", exit: "20:21:40", routes: [north-4, north-5], dwell: 120}
  - {name: p7, entry: "20:20", exit: "20:21:40", routes: [south-1, south-3]}
  - {name: p141, entry: "20:21:30", exit: "20:24:10", routes: [south-3, south-1], dwell: 60}
  - {name: p68, entry: "20:22:30", exit: "20:25:10", routes: [north-7, north-4], dwell: 60}
  - {name: p11, entry: "20:41", exit: "20:44:40", routes: [north-6, north-5], dwell: 120}
  - {name: p146, entry: "21:02", exit: "21:05:40", routes: [north-9, north-8], dwell: 120}
  - {name: p93, entry: "21:05:30", exit: "21:10:10", routes: [south-4, south-7], dwell: 180}
  - {name: p34, entry: "21:16:30", exit: "21:21:10", routes: [north-6, north-7], dwell: 180}
  - {name: p1, entry: "21:27:30", exit: "21:32:10", routes: [south-3, south-2], dwell: 180}
  - {name: p108, entry: "21:30:30", exit: "21:34:10", routes: [south-4, south-5], dwell: 120}
  - {name: p130, entry: "21:31", exit: "21:32:40", routes: [north-5, north-6]}
  - {name: p129, entry: "21:32", exit: "21:36:40", routes: [north-8, north-9], dwell: 180}
  - {name: p142, entry: "21:33", exit: "21:35:40", routes: [south-2, south-1], dwell: 60}
  - {name: p149, entry: "21:34:30", exit: "21:38:10", routes: [north-9, north-8], dwell: 120}
  - {name: p87, entry: "21:39", exit: "21:40:40", routes: [south-3, south-2]}
  - {name: p58, entry: "21:42", exit: "21:45:40", routes: [north-8, north-9], dwell: 120}
  - {name: p97, entry: "21:44:30", exit: "21:49:10", routes: [south-5, south-6], dwell: 180}
  - {name: p25, entry: "21:53", exit: "21:56:40", routes: [south-3, south-1], dwell: 120}
  - {name: p62, entry: "21:55", exit: "21:59:40", routes: [north-4, north-6], dwell: 180}
  - {name: p66, entry: "21:56:30", exit: "21:59:10", routes: [south-3, south-1], dwell: 60}
  - {name: p23, entry: "22:07:30", exit: "22:09:10", routes: [north-7, north-6]}
  - {name: p47, entry: "22:12", exit: "22:14:40", routes: [north-4, north-5], dwell: 60}
  - {name: p140, entry: "22:15", exit: "22:18:40", routes: [south-6, south-7], dwell: 120}
  - {name: p16, entry: "22:19", exit: "22:23:40", routes: [north-8, north-9], dwell: 180}
  - {name: p95, entry: "22:20", exit: "22:21:40", routes: [south-5, south-7]}
  - {name: p147, entry: "22:22", exit: "22:25:40", routes: [north-7, north-4], dwell: 120}
  - {name: p43, entry: "22:31:30", exit: "22:33:10", routes: [north-5, north-6]}
  - {name: p136, entry: "22:35:30", exit: "22:37:10", routes: [south-4, south-5]}
  - {name: p56, entry: "23:06", exit: "23:08:40", routes: [south-5, south-6], dwell: 60}
  - {name: p48, entry: "23:06:30", exit: "23:08:10", routes: [north-6, north-5]}
  - {name: p17, entry: "23:08:30", exit: "23:12:10", routes: [north-9, north-8], dwell: 120}
  - {name: p28, entry: "23:08:30", exit: "23:12:10", routes: [south-7, south-4], dwell: 120}
  - {name: p84, entry: "23:11:30", exit: "23:14:10", routes: [south-6, south-7], dwell: 60}
  - {name: p22, entry: "23:21", exit: "23:23:40", routes: [south-3, south-2], dwell: 60}
  - {name: p71, entry: "23:31", exit: "23:33:40", routes: [north-4, north-5], dwell: 60}
  - {name: p9, entry: "23:34:30", exit: "23:37:10", routes: [north-7, north-4], dwell: 60}
  - {name: p126, entry: "23:36", exit: "23:38:40", routes: [north-5, north-7], dwell: 60}
  - {name: p119, entry: "23:57:30", exit: "d2 00:01:10", routes: [north-6, north-5], dwell: 120}
  - {name: p148, entry: "d2 00:07:30", exit: "d2 00:10:10", routes: [north-4, north-6], dwell: 60}
  - {name: p59, entry: "d2 00:14:30", exit: "d2 00:17:10", routes: [south-5, south-7], dwell: 60}
  - {name: p2, entry: "d2 00:23", exit: "d2 00:27:40", routes: [south-5, south-4], dwell: 180}
  - {name: p65, entry: "d2 00:31:30", exit: "d2 00:33:10", routes: [north-7, north-5]}
  - {name: p111, entry: "d2 01:07", exit: "d2 01:09:40", routes: [south-4, south-7], dwell: 60}
  - {name: p117, entry: "d2 01:12", exit: "d2 01:13:40", routes: [south-4, south-7]}
  - {name: p90, entry: "d2 01:13:30", exit: "d2 01:18:10", routes: [north-9, north-8], dwell: 180}
  - {name: p76, entry: "d2 01:15:30", exit: "d2 01:20:10", routes: [south-3, south-2], dwell: 180}
  - {name: p158, entry: "d2 01:17", exit: "d2 01:21:40", routes: [south-4, south-6], dwell: 180}
  - {name: p13, entry: "d2 01:21:30", exit: "d2 01:24:10", routes: [south-6, south-5], dwell: 60}
  - {name: p153, entry: "d2 01:22", exit: "d2 01:24:40", routes: [north-9, north-8], dwell: 60}
  - {name: p82, entry: "d2 01:24", exit: "d2 01:25:40", routes: [south-2, south-3]}
  - {name: p151, entry: "d2 01:25:30", exit: "d2 01:29:10", routes: [south-1, south-2], dwell: 120}
  - {name: p42, entry: "d2 01:26", exit: "d2 01:27:40", routes: [north-7, north-6]}
  - {name: p110, entry: "d2 01:27:30", exit: "d2 01:30:10", routes: [north-6, north-4], dwell: 60}
  - {name: p155, entry: "d2 01:32:30", exit: "d2 01:37:10", routes: [south-2, south-1], dwell: 180}
  - {name: p51, entry: "d2 01:34", exit: "d2 01:35:40", routes: [south-7, south-4]}
  - {name: p29, entry: "d2 01:36", exit: "d2 01:40:40", routes: [south-5, south-6], dwell: 180}
  - {name: p36, entry: "d2 01:37", exit: "d2 01:38:40", routes: [north-4, north-5]}
  - {name: p72, entry: "d2 01:38:30", exit: "d2 01:40:10", routes: [north-6, north-5]}
  - {name: p94, entry: "d2 01:41", exit: "d2 01:44:40", routes: [north-5, north-7], dwell: 120}
  - {name: p143, entry: "d2 01:42", exit: "d2 01:44:40", routes: [south-7, south-6], dwell: 60}
  - {name: p18, entry: "d2 01:47:30", exit: "d2 01:49:10", routes: [north-8, north-9]}
  - {name: p137, entry: "d2 01:47:30", exit: "d2 01:52:10", routes: [south-1, south-2], dwell: 180}
  - {name: p20, entry: "d2 01:50:30", exit: "d2 01:52:10", routes: [north-6, north-5]}
  - {name: p83, entry: "d2 01:52:30", exit: "d2 01:54:10", routes: [south-7, south-6]}
  - {name: p96, entry: "d2 01:57:30", exit: "d2 02:01:10", routes: [north-9, north-8], dwell: 120}
  - {name: p74, entry: "d2 02:01:30", exit: "d2 02:04:10", routes: [south-5, south-7], dwell: 60}
  - {name: p157, entry: "d2 02:03", exit: "d2 02:05:40", routes: [south-7, south-5], dwell: 60}
  - {name: p30, entry: "d2 02:07:30", exit: "d2 02:09:10", routes: [south-6, south-7]}
  - {name: p4, entry: "d2 02:11:30", exit: "d2 02:15:10", routes: [south-3, south-1], dwell: 120}
  - {name: p124, entry: "d2 02:15", exit: "d2 02:16:40", routes: [south-3, south-2]}
  - {name: p131, entry: "d2 02:41", exit: "d2 02:42:40", routes: [south-2, south-3]}
  - {name: p88, entry: "d2 02:42:30", exit: "d2 02:46:10", routes: [north-8, north-9], dwell: 120}
  - {name: p122, entry: "d2 02:50:30", exit: "d2 02:52:10", routes: [south-6, south-4]}
  - {name: p37, entry: "d2 02:51:30", exit: "d2 02:53:10", routes: [north-9, north-8]}
  - {name: p54, entry: "d2 02:52:30", exit: "d2 02:55:10", routes: [north-4, north-6], dwell: 60}
  - {name: p134, entry: "d2 03:04", exit: "d2 03:06:40", routes: [south-4, south-5], dwell: 60}
  - {name: p73, entry: "d2 03:18:30", exit: "d2 03:21:10", routes: [north-5, north-4], dwell: 60}
  - {name: p154, entry: "d2 03:19", exit: "d2 03:23:40", routes: [south-4, south-6], dwell: 180}
  - {name: p109, entry: "d2 03:21", exit: "d2 03:24:40", routes: [north-6, north-4], dwell: 120}
  - {name: p85, entry: "d2 03:37:30", exit: "d2 03:39:10", routes: [south-7, south-6]}
  - {name: p135, entry: "d2 03:41", exit: "d2 03:42:40", routes: [north-7, north-4]}
  - {name: p107, entry: "d2 03:45", exit: "d2 03:48:40", routes: [north-6, north-4], dwell: 120}
  - {name: p6, entry: "d2 03:46:30", exit: "d2 03:50:10", routes: [south-2, south-3], dwell: 120}
  - {name: p123, entry: "d2 03:49:30", exit: "d2 03:52:10", routes: [north-8, north-9], dwell: 60}
  - {name: p63, entry: "d2 03:50", exit: "d2 03:54:40", routes: [south-2, south-1], dwell: 180}
  - {name: p132, entry: "d2 03:59", exit: "d2 04:02:40", routes: [south-4, south-6], dwell: 120}
  - {name: p92, entry: "d2 04:04", exit: "d2 04:07:40", routes: [south-2, south-1], dwell: 120}
  - {name: p120, entry: "d2 04:12", exit: "d2 04:15:40", routes: [south-7, south-4], dwell: 120}
  - {name: p15, entry: "d2 04:15:30", exit: "d2 04:19:10", routes: [south-4, south-5], dwell: 120}
  - {name: p156, entry: "d2 04:33", exit: "d2 04:34:40", routes: [south-5, south-7]}
  - {name: p138, entry: "d2 04:42", exit: "d2 04:44:40", routes: [south-4, south-7], dwell: 60}
  - {name: p33, entry: "d2 04:46", exit: "d2 04:47:40", routes: [north-8, north-9]}
  - {name: p133, entry: "d2 04:49:30", exit: "d2 04:54:10", routes: [south-4, south-7], dwell: 180}
  - {name: p57, entry: "d2 05:03:30", exit: "d2 05:06:10", routes: [south-3, south-2], dwell: 60}
  - {name: p39, entry: "d2 05:05", exit: "d2 05:06:40", routes: [north-8, north-9]}
  - {name: p75, entry: "d2 05:06", exit: "d2 05:08:40", routes: [north-4, north-7], dwell: 60}
  - {name: p69, entry: "d2 05:13", exit: "d2 05:15:40", routes: [south-4, south-7], dwell: 60}
  - {name: p127, entry: "d2 05:22:30", exit: "d2 05:27:10", routes: [north-7, north-4], dwell: 180}
  - {name: p24, entry: "d2 05:27", exit: "d2 05:28:40", routes: [south-2, south-3]}
  - {name: p105, entry: "d2 05:36:30", exit: "d2 05:38:10", routes: [south-7, south-6]}
  - {name: p50, entry: "d2 05:42", exit: "d2 05:43:40", routes: [north-9, north-8]}
  - {name: p152, entry: "d2 05:42", exit: "d2 05:44:40", routes: [south-7, south-6], dwell: 60}
  - {name: p64, entry: "d2 05:45", exit: "d2 05:49:40", routes: [north-9, north-8], dwell: 180}
  - {name: p144, entry: "d2 05:52:30", exit: "d2 05:54:10", routes: [north-7, north-6]}
  - {name: p150, entry: "d2 05:54", exit: "d2 05:57:40", routes: [north-4, north-6], dwell: 120}
  - {name: p32, entry: "d2 05:55", exit: "d2 05:57:40", routes: [south-1, south-3], dwell: 60}
  - {name: p67, entry: "d2 05:59", exit: "d2 06:02:40", routes: [north-7, north-4], dwell: 120}
  - {name: p86, entry: "d2 06:00", exit: "d2 06:04:40", routes: [north-9, north-8], dwell: 180}
  - {name: p103, entry: "d2 06:01", exit: "d2 06:04:40", routes: [south-1, south-2], dwell: 120}
  - {name: p102, entry: "d2 06:01:30", exit: "d2 06:06:10", routes: [north-6, north-4], dwell: 180}
  - {name: p80, entry: "d2 06:18:30", exit: "d2 06:22:10", routes: [south-6, south-5], dwell: 120}
  - {name: p128, entry: "d2 06:22:30", exit: "d2 06:26:10", routes: [north-7, north-5], dwell: 120}
  - {name: p53, entry: "d2 06:26", exit: "d2 06:27:40", routes: [south-1, south-2]}
  - {name: p98, entry: "d2 06:30", exit: "d2 06:31:40", routes: [north-4, north-7]}
  - {name: p81, entry: "d2 06:31:30", exit: "d2 06:36:10", routes: [north-5, north-7], dwell: 180}
  - {name: p125, entry: "d2 06:35:30", exit: "d2 06:40:10", routes: [north-4, north-7], dwell: 180}
  - {name: p89, entry: "d2 06:36:30", exit: "d2 06:40:10", routes: [south-5, south-7], dwell: 120}
  - {name: p14, entry: "d2 06:41", exit: "d2 06:43:40", routes: [south-6, south-7], dwell: 60}
  - {name: p26, entry: "d2 06:42:30", exit: "d2 06:45:10", routes: [north-9, north-8], dwell: 60}
  - {name: p46, entry: "d2 06:53", exit: "d2 06:56:40", routes: [south-5, south-4], dwell: 120}
  - {name: p113, entry: "d2 07:03:30", exit: "d2 07:08:10", routes: [south-6, south-7], dwell: 180}
  - {name: p78, entry: "d2 07:10", exit: "d2 07:12:40", routes: [north-4, north-5], dwell: 60}
  - {name: p40, entry: "d2 07:11", exit: "d2 07:15:40", routes: [south-2, south-3], dwell: 180}
  - {name: p101, entry: "d2 07:11:30", exit: "d2 07:14:10", routes: [north-9, north-8], dwell: 60}
  - {name: p115, entry: "d2 07:13:30", exit: "d2 07:17:10", routes: [south-4, south-6], dwell: 120}
  - {name: p114, entry: "d2 07:19:30", exit: "d2 07:21:10", routes: [north-6, north-4]}
  - {name: p3, entry: "d2 07:23:30", exit: "d2 07:26:10", routes: [north-4, north-5], dwell: 60}
  - {name: p106, entry: "d2 07:24", exit: "d2 07:25:40", routes: [south-7, south-5]}
  - {name: p44, entry: "d2 07:27:30", exit: "d2 07:31:10", routes: [south-2, south-1], dwell: 120}
