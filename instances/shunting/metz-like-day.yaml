# lns-yard generate shunting -s 1 --set day=4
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
  - name: a7
    time: "08:36"
    platform: "2"
    types: [ZGC3, ZGC3, ZGC3]
    units: [a7/1, a7/2, a7/3]
    planned: [d9, d9, d10]
  - name: a6
    time: "09:45"
    platform: "5"
    types: [Z2, Z2, Z2]
    units: [a6/1, a6/2, a6/3]
    planned: [d8, d8, d8]
  - name: a4
    time: "10:52"
    platform: "6"
    types: [Z2, Z2, Z2]
    units: [a4/1, a4/2, a4/3]
    planned: [d6, d6, d5]
  - name: a1
    time: "11:36"
    platform: "5"
    types: [TER2N, TER2N, TER2N]
    units: [a1/1, a1/2, a1/3]
    planned: [d1, d1, d2]
  - {name: a5, time: "11:58", platform: "5", types: [REG6, REG6], units: [a5/1, a5/2], planned: [d7, d7]}
  - {name: a3, time: "12:03:30", platform: "1", types: [Z2, Z2], units: [a3/1, a3/2], planned: [d6, d4]}
  - {name: a2, time: "12:56", platform: "4", types: [TER2N, TER2N], units: [a2/1, a2/2], planned: [d3, d3]}
departures:
  - {name: d9, time: "10:23", platform: "9", types: [ZGC3, ZGC3]}
  - {name: d10, time: "13:05", platform: "9", types: [ZGC3]}
  - {name: d4, time: "13:06:30", platform: "8", types: [Z2]}
  - {name: d5, time: "13:14", platform: "8", types: [Z2]}
  - {name: d2, time: "14:48", platform: "3", types: [TER2N]}
  - {name: d6, time: "14:58", platform: "8", types: [Z2, Z2, Z2]}
  - {name: d7, time: "15:08", platform: A, types: [REG6, REG6]}
  - {name: d1, time: "15:18", platform: "2", types: [TER2N, TER2N]}
  - {name: d3, time: "15:53", platform: "6", types: [TER2N, TER2N]}
  - {name: d8, time: "18:31", platform: "6", types: [Z2, Z2, Z2]}
tasks:
  - {unit: [a7/1], operation: [interior], duration: 900}
  - {unit: [a7/2], operation: [interior], duration: 900}
  - {unit: [a7/3], operation: [interior], duration: 900}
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
  - {unit: [a1/1], operation: [interior], duration: 1800}
  - {unit: [a1/1], operation: [toilets], duration: 600}
  - {unit: [a1/1], operation: [wash], duration: 600}
  - {unit: [a1/2], operation: [interior], duration: 1800}
  - {unit: [a1/2], operation: [toilets], duration: 600}
  - {unit: [a1/2], operation: [wash], duration: 600}
  - {unit: [a1/3], operation: [interior], duration: 1800}
  - {unit: [a1/3], operation: [toilets], duration: 600}
  - {unit: [a1/3], operation: [wash], duration: 600}
  - {unit: [a5/1], operation: [interior], duration: 1800}
  - {unit: [a5/2], operation: [interior], duration: 1800}
  - {unit: [a2/1], operation: [interior], duration: 1800}
  - {unit: [a2/2], operation: [interior], duration: 1800}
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
  - {name: p72, entry: "07:03", exit: "07:04:40", routes: [north-8, north-9]}
  - {name: p50, entry: "07:04:30", exit: "07:07:10", routes: [north-5, north-7], dwell: 60}
  - {name: p186, entry: "07:07:30", exit: "07:09:10", routes: [south-5, south-7]}
  - {name: p204, entry: "07:08:30", exit: "07:12:10", routes: [south-1, south-3], dwell: 120}
  - {name: p209, entry: "07:12", exit: "07:14:40", routes: [north-8, north-9], dwell: 60}
  - {name: p143, entry: "07:14:30", exit: "07:17:10", routes: [south-6, south-7], dwell: 60}
  - {name: p241, entry: "07:17", exit: "07:19:40", routes: [north-8, north-9], dwell: 60}
  - {name: p208, entry: "07:17", exit: "07:20:40", routes: [south-5, south-7], dwell: 120}
  - {name: p17, entry: "07:25:30", exit: "07:30:10", routes: [south-2, south-1], dwell: 180}
  - {name: p242, entry: "07:29", exit: "07:31:40", routes: [south-6, south-4], dwell: 60}
  - {name: p223, entry: "07:33:30", exit: "07:38:10", routes: [south-5, south-7], dwell: 180}
  - {name: p115, entry: "07:39", exit: "07:40:40", routes: [north-5, north-6]}
  - {name: p18, entry: "07:41", exit: "07:42:40", routes: [north-5, north-4]}
  - {name: p227, entry: "07:42:30", exit: "07:47:10", routes: [north-6, north-7], dwell: 180}
  - {name: p122, entry: "07:43", exit: "07:46:40", routes: [south-4, south-7], dwell: 120}
  - {name: p117, entry: "07:49:30", exit: "07:51:10", routes: [south-3, south-2]}
  - {name: p126, entry: "07:50", exit: "07:54:40", routes: [north-4, north-7], dwell: 180}
  - {name: p176, entry: "07:51", exit: "07:55:40", routes: [south-2, south-1], dwell: 180}
  - {name: p228, entry: "07:55:30", exit: "07:57:10", routes: [south-2, south-1]}
  - {name: p229, entry: "08:02:30", exit: "08:06:10", routes: [north-8, north-9], dwell: 120}
  - {name: p225, entry: "08:07", exit: "08:09:40", routes: [south-1, south-3], dwell: 60}
  - {name: p16, entry: "08:08:30", exit: "08:13:10", routes: [south-5, south-7], dwell: 180}
  - {name: p13, entry: "08:16", exit: "08:17:40", routes: [south-6, south-5]}
  - {name: p165, entry: "08:20:30", exit: "08:25:10", routes: [south-2, south-1], dwell: 180}
  - {name: p132, entry: "08:23", exit: "08:27:40", routes: [north-4, north-5], dwell: 180}
  - {name: p164, entry: "08:27:30", exit: "08:31:10", routes: [north-4, north-6], dwell: 120}
  - {name: p131, entry: "08:31:30", exit: "08:33:10", routes: [south-5, south-4]}
  - {name: p15, entry: "08:36:30", exit: "08:41:10", routes: [north-9, north-8], dwell: 180}
  - {name: p140, entry: "08:37:30", exit: "08:39:10", routes: [north-4, north-7]}
  - {name: p234, entry: "08:39:30", exit: "08:44:10", routes: [south-6, south-4], dwell: 180}
  - {name: p203, entry: "08:41", exit: "08:45:40", routes: [north-9, north-8], dwell: 180}
  - {name: p93, entry: "08:48:30", exit: "08:52:10", routes: [south-4, south-5], dwell: 120}
  - {name: p194, entry: "08:52:30", exit: "08:54:10", routes: [north-4, north-5]}
  - {name: p162, entry: "08:56", exit: "09:00:40", routes: [south-6, south-4], dwell: 180}
  - {name: p102, entry: "08:57:30", exit: "08:59:10", routes: [south-3, south-1]}
  - {name: p52, entry: "08:58:30", exit: "09:02:10", routes: [north-7, north-6], dwell: 120}
  - {name: p108, entry: "08:59:30", exit: "09:04:10", routes: [north-9, north-8], dwell: 180}
  - {name: p124, entry: "09:04", exit: "09:08:40", routes: [north-9, north-8], dwell: 180}
  - {name: p41, entry: "09:05", exit: "09:06:40", routes: [south-6, south-4]}
  - {name: p69, entry: "09:06:30", exit: "09:09:10", routes: [south-6, south-5], dwell: 60}
  - {name: p167, entry: "09:10:30", exit: "09:15:10", routes: [north-6, north-5], dwell: 180}
  - {name: p60, entry: "09:11:30", exit: "09:15:10", routes: [south-3, south-2], dwell: 120}
  - {name: p200, entry: "09:14:30", exit: "09:18:10", routes: [south-1, south-3], dwell: 120}
  - {name: p84, entry: "09:18:30", exit: "09:22:10", routes: [south-6, south-4], dwell: 120}
  - {name: p104, entry: "09:21", exit: "09:23:40", routes: [south-4, south-5], dwell: 60}
  - {name: p220, entry: "09:22:30", exit: "09:26:10", routes: [south-5, south-7], dwell: 120}
  - {name: p179, entry: "09:27", exit: "09:28:40", routes: [north-9, north-8]}
  - {name: p219, entry: "09:28:30", exit: "09:31:10", routes: [south-1, south-3], dwell: 60}
  - {name: p7, entry: "09:29:30", exit: "09:32:10", routes: [north-8, north-9], dwell: 60}
  - {name: p127, entry: "09:30:30", exit: "09:35:10", routes: [south-5, south-7], dwell: 180}
  - {name: p144, entry: "09:34:30", exit: "09:39:10", routes: [south-6, south-4], dwell: 180}
  - {name: p5, entry: "09:37:30", exit: "09:42:10", routes: [south-5, south-7], dwell: 180}
  - {name: p181, entry: "09:42", exit: "09:45:40", routes: [south-4, south-6], dwell: 120}
  - {name: p31, entry: "09:44:30", exit: "09:48:10", routes: [south-3, south-2], dwell: 120}
  - {name: p34, entry: "09:49:30", exit: "09:54:10", routes: [north-8, north-9], dwell: 180}
  - {name: p103, entry: "09:53:30", exit: "09:56:10", routes: [south-5, south-6], dwell: 60}
  - {name: p232, entry: "09:54:30", exit: "09:56:10", routes: [north-8, north-9]}
  - {name: p153, entry: "09:55", exit: "09:57:40", routes: [south-1, south-3], dwell: 60}
  - {name: p87, entry: "09:56:30", exit: "09:59:10", routes: [south-4, south-5], dwell: 60}
  - {name: p217, entry: "10:01", exit: "10:05:40", routes: [north-7, north-5], dwell: 180}
  - {name: p116, entry: "10:07:30", exit: "10:10:10", routes: [north-7, north-6], dwell: 60}
  - {name: p12, entry: "10:12:30", exit: "10:17:10", routes: [north-7, north-5], dwell: 180}
  - {name: p136, entry: "10:20:30", exit: "10:23:10", routes: [south-4, south-7], dwell: 60}
  - {name: p201, entry: "10:21:30", exit: "10:26:10", routes: [south-1, south-3], dwell: 180}
  - {name: p207, entry: "10:27:30", exit: "10:32:10", routes: [south-2, south-3], dwell: 180}
  - {name: p74, entry: "10:30", exit: "10:34:40", routes: [south-3, south-2], dwell: 180}
  - {name: p99, entry: "10:30:30", exit: "10:34:10", routes: [north-7, north-6], dwell: 120}
  - {name: p235, entry: "10:35:30", exit: "10:40:10", routes: [south-4, south-7], dwell: 180}
  - {name: p9, entry: "10:37", exit: "10:41:40", routes: [north-6, north-7], dwell: 180}
  - {name: p73, entry: "10:40:30", exit: "10:44:10", routes: [north-8, north-9], dwell: 120}
  - {name: p237, entry: "10:43", exit: "10:45:40", routes: [north-6, north-4], dwell: 60}
  - {name: p35, entry: "10:44:30", exit: "10:48:10", routes: [north-7, north-5], dwell: 120}
  - {name: p118, entry: "10:48:30", exit: "10:51:10", routes: [south-4, south-5], dwell: 60}
  - {name: p134, entry: "10:53", exit: "10:56:40", routes: [south-4, south-5], dwell: 120}
  - {name: p222, entry: "10:54", exit: "10:56:40", routes: [north-7, north-6], dwell: 60}
  - {name: p157, entry: "10:59:30", exit: "11:04:10", routes: [north-5, north-7], dwell: 180}
  - {name: p139, entry: "11:02", exit: "11:06:40", routes: [north-9, north-8], dwell: 180}
  - {name: p76, entry: "11:06:30", exit: "11:08:10", routes: [south-2, south-3]}
  - {name: p94, entry: "11:08", exit: "11:10:40", routes: [south-3, south-1], dwell: 60}
  - {name: p172, entry: "11:09", exit: "11:12:40", routes: [south-7, south-6], dwell: 120}
  - {name: p58, entry: "11:09", exit: "11:13:40", routes: [north-9, north-8], dwell: 180}
  - {name: p3, entry: "11:10:30", exit: "11:12:10", routes: [north-4, north-5]}
  - {name: p130, entry: "11:12:30", exit: "11:17:10", routes: [south-4, south-6], dwell: 180}
  - {name: p63, entry: "11:21", exit: "11:22:40", routes: [north-8, north-9]}
  - {name: p36, entry: "11:22:30", exit: "11:27:10", routes: [south-7, south-6], dwell: 180}
  - {name: p221, entry: "11:23", exit: "11:24:40", routes: [north-6, north-5]}
  - {name: p240, entry: "11:27:30", exit: "11:30:10", routes: [north-7, north-5], dwell: 60}
  - {name: p145, entry: "11:33", exit: "11:35:40", routes: [north-7, north-6], dwell: 60}
  - {name: p230, entry: "11:34:30", exit: "11:37:10", routes: [north-9, north-8], dwell: 60}
  - {name: p141, entry: "11:38", exit: "11:42:40", routes: [south-1, south-2], dwell: 180}
  - {name: p30, entry: "11:42:30", exit: "11:45:10", routes: [north-6, north-7], dwell: 60}
  - {name: p212, entry: "11:47:30", exit: "11:50:10", routes: [north-5, north-7], dwell: 60}
  - {name: p236, entry: "11:48", exit: "11:49:40", routes: [south-7, south-5]}
  - {name: p226, entry: "11:53", exit: "11:57:40", routes: [south-6, south-5], dwell: 180}
  - {name: p163, entry: "11:54:30", exit: "11:56:10", routes: [south-2, south-3]}
  - {name: p192, entry: "11:55:30", exit: "12:00:10", routes: [north-8, north-9], dwell: 180}
  - {name: p213, entry: "11:59", exit: "12:01:40", routes: [north-6, north-7], dwell: 60}
  - {name: p205, entry: "12:02:30", exit: "12:05:10", routes: [south-4, south-6], dwell: 60}
  - {name: p10, entry: "12:07", exit: "12:08:40", routes: [south-2, south-3]}
  - {name: p216, entry: "12:08:30", exit: "12:10:10", routes: [south-6, south-5]}
  - {name: p158, entry: "12:10:30", exit: "12:13:10", routes: [north-4, north-5], dwell: 60}
  - {name: p187, entry: "12:12", exit: "12:14:40", routes: [north-5, north-6], dwell: 60}
  - {name: p38, entry: "12:13", exit: "12:15:40", routes: [south-2, south-3], dwell: 60}
  - {name: p198, entry: "12:15", exit: "12:18:40", routes: [south-4, south-6], dwell: 120}
  - {name: p138, entry: "12:28:30", exit: "12:33:10", routes: [south-1, south-3], dwell: 180}
  - {name: p171, entry: "12:29", exit: "12:31:40", routes: [north-9, north-8], dwell: 60}
  - {name: p214, entry: "12:32:30", exit: "12:36:10", routes: [north-7, north-5], dwell: 120}
  - {name: p107, entry: "12:45", exit: "12:49:40", routes: [north-8, north-9], dwell: 180}
  - {name: p168, entry: "12:48:30", exit: "12:50:10", routes: [south-4, south-5]}
  - {name: p65, entry: "12:50:30", exit: "12:54:10", routes: [north-8, north-9], dwell: 120}
  - {name: p43, entry: "12:52", exit: "12:54:40", routes: [south-6, south-5], dwell: 60}
  - {name: p148, entry: "12:54:30", exit: "12:56:10", routes: [south-2, south-1]}
  - {name: p92, entry: "12:55:30", exit: "13:00:10", routes: [north-5, north-6], dwell: 180}
  - {name: p119, entry: "13:00:30", exit: "13:04:10", routes: [south-5, south-4], dwell: 120}
  - {name: p173, entry: "13:04:30", exit: "13:06:10", routes: [north-4, north-6]}
  - {name: p68, entry: "13:05:30", exit: "13:07:10", routes: [south-1, south-2]}
  - {name: p95, entry: "13:07:30", exit: "13:09:10", routes: [north-7, north-4]}
  - {name: p57, entry: "13:11:30", exit: "13:14:10", routes: [south-3, south-1], dwell: 60}
  - {name: p129, entry: "13:13", exit: "13:16:40", routes: [south-1, south-2], dwell: 120}
  - {name: p23, entry: "13:15", exit: "13:19:40", routes: [north-4, north-6], dwell: 180}
  - {name: p191, entry: "13:15:30", exit: "13:18:10", routes: [south-6, south-4], dwell: 60}
  - {name: p51, entry: "13:23", exit: "13:25:40", routes: [north-4, north-7], dwell: 60}
  - {name: p125, entry: "13:23:30", exit: "13:25:10", routes: [south-5, south-6]}
  - {name: p174, entry: "13:28", exit: "13:31:40", routes: [south-2, south-3], dwell: 120}
  - {name: p169, entry: "13:32", exit: "13:33:40", routes: [south-4, south-5]}
  - {name: p39, entry: "13:36:30", exit: "13:38:10", routes: [south-1, south-2]}
  - {name: p32, entry: "13:36:30", exit: "13:39:10", routes: [north-9, north-8], dwell: 60}
  - {name: p196, entry: "13:37:30", exit: "13:40:10", routes: [south-7, south-4], dwell: 60}
  - {name: p150, entry: "13:38", exit: "13:40:40", routes: [north-5, north-7], dwell: 60}
  - {name: p54, entry: "13:42", exit: "13:46:40", routes: [north-5, north-4], dwell: 180}
  - {name: p37, entry: "13:42:30", exit: "13:47:10", routes: [south-7, south-5], dwell: 180}
  - {name: p152, entry: "13:48:30", exit: "13:51:10", routes: [south-5, south-4], dwell: 60}
  - {name: p147, entry: "13:49", exit: "13:53:40", routes: [north-4, north-5], dwell: 180}
  - {name: p85, entry: "13:50", exit: "13:53:40", routes: [south-1, south-2], dwell: 120}
  - {name: p88, entry: "13:51", exit: "13:55:40", routes: [south-6, south-4], dwell: 180}
  - {name: p151, entry: "13:55:30", exit: "13:58:10", routes: [north-9, north-8], dwell: 60}
  - {name: p178, entry: "13:56:30", exit: "14:00:10", routes: [north-6, north-4], dwell: 120}
  - {name: p14, entry: "13:59", exit: "14:03:40", routes: [north-7, north-6], dwell: 180}
  - {name: p62, entry: "14:01", exit: "14:05:40", routes: [south-6, south-5], dwell: 180}
  - {name: p83, entry: "14:05:30", exit: "14:07:10", routes: [south-3, south-2]}
  - {name: p48, entry: "14:06:30", exit: "14:11:10", routes: [south-7, south-6], dwell: 180}
  - {name: p19, entry: "14:09", exit: "14:10:40", routes: [north-6, north-7]}
  - {name: p123, entry: "14:11", exit: "14:15:40", routes: [south-6, south-5], dwell: 180}
  - {name: p6, entry: "14:12:30", exit: "14:17:10", routes: [south-4, south-7], dwell: 180}
  - {name: p46, entry: "14:16", exit: "14:18:40", routes: [south-1, south-3], dwell: 60}
  - {name: p33, entry: "14:17:30", exit: "14:19:10", routes: [north-4, north-6]}
  - {name: p175, entry: "14:20:30", exit: "14:23:10", routes: [south-4, south-7], dwell: 60}
  - {name: p25, entry: "14:21", exit: "14:22:40", routes: [north-5, north-4]}
  - {name: p189, entry: "14:23", exit: "14:26:40", routes: [south-4, south-6], dwell: 120}
  - {name: p199, entry: "14:27", exit: "14:29:40", routes: [north-4, north-6], dwell: 60}
  - {name: p105, entry: "14:30", exit: "14:33:40", routes: [south-5, south-6], dwell: 120}
  - {name: p89, entry: "14:34", exit: "14:37:40", routes: [south-2, south-3], dwell: 120}
  - {name: p98, entry: "14:37:30", exit: "14:39:10", routes: [south-1, south-3]}
  - {name: p70, entry: "14:41:30", exit: "14:43:10", routes: [north-9, north-8]}
  - {name: p91, entry: "14:42:30", exit: "14:45:10", routes: [north-4, north-6], dwell: 60}
  - {name: p86, entry: "14:49:30", exit: "14:54:10", routes: [south-6, south-4], dwell: 180}
  - {name: p202, entry: "14:54", exit: "14:55:40", routes: [north-9, north-8]}
  - {name: p101, entry: "14:55", exit: "14:59:40", routes: [south-7, south-4], dwell: 180}
  - {name: p100, entry: "14:56:30", exit: "14:58:10", routes: [south-4, south-6]}
  - {name: p112, entry: "15:01", exit: "15:02:40", routes: [north-4, north-6]}
  - {name: p161, entry: "15:04", exit: "15:05:40", routes: [south-1, south-3]}
  - {name: p67, entry: "15:05:30", exit: "15:08:10", routes: [south-3, south-1], dwell: 60}
  - {name: p128, entry: "15:06:30", exit: "15:11:10", routes: [south-6, south-4], dwell: 180}
  - {name: p180, entry: "15:08", exit: "15:12:40", routes: [south-4, south-7], dwell: 180}
  - {name: p188, entry: "15:14:30", exit: "15:18:10", routes: [south-4, south-7], dwell: 120}
  - {name: p166, entry: "15:16", exit: "15:20:40", routes: [north-7, north-5], dwell: 180}
  - {name: p156, entry: "15:18", exit: "15:19:40", routes: [south-6, south-5]}
  - {name: p106, entry: "15:24:30", exit: "15:28:10", routes: [south-3, south-2], dwell: 120}
  - {name: p206, entry: "15:25", exit: "15:29:40", routes: [north-8, north-9], dwell: 180}
  - {name: p142, entry: "15:31:30", exit: "15:34:10", routes: [south-3, south-1], dwell: 60}
  - {name: p183, entry: "15:34", exit: "15:35:40", routes: [south-7, south-4]}
  - {name: p160, entry: "15:36:30", exit: "15:41:10", routes: [south-1, south-2], dwell: 180}
  - {name: p197, entry: "15:38", exit: "15:42:40", routes: [south-7, south-5], dwell: 180}
  - {name: p170, entry: "15:39:30", exit: "15:42:10", routes: [north-4, north-5], dwell: 60}
  - {name: p55, entry: "15:53:30", exit: "15:56:10", routes: [south-6, south-7], dwell: 60}
  - {name: p224, entry: "15:55", exit: "15:57:40", routes: [south-1, south-3], dwell: 60}
  - {name: p29, entry: "15:57:30", exit: "16:02:10", routes: [north-6, north-7], dwell: 180}
  - {name: p90, entry: "15:59", exit: "16:03:40", routes: [south-3, south-1], dwell: 180}
  - {name: p149, entry: "16:01", exit: "16:03:40", routes: [north-4, north-7], dwell: 60}
  - {name: p154, entry: "16:04", exit: "16:08:40", routes: [south-5, south-7], dwell: 180}
  - {name: p45, entry: "16:05:30", exit: "16:07:10", routes: [south-2, south-1]}
  - {name: p77, entry: "16:11:30", exit: "16:16:10", routes: [south-2, south-1], dwell: 180}
  - {name: p2, entry: "16:13", exit: "16:14:40", routes: [south-6, south-4]}
  - {name: p42, entry: "16:14:30", exit: "16:18:10", routes: [south-7, south-6], dwell: 120}
  - {name: p120, entry: "16:17", exit: "16:19:40", routes: [south-1, south-2], dwell: 60}
  - {name: p64, entry: "16:18:30", exit: "16:20:10", routes: [north-4, north-6]}
  - {name: p24, entry: "16:21", exit: "16:23:40", routes: [north-9, north-8], dwell: 60}
  - {name: p53, entry: "16:21", exit: "16:24:40", routes: [south-4, south-7], dwell: 120}
  - {name: p27, entry: "16:27:30", exit: "16:30:10", routes: [south-5, south-6], dwell: 60}
  - {name: p75, entry: "16:28", exit: "16:29:40", routes: [north-4, north-7]}
  - {name: p109, entry: "16:31:30", exit: "16:36:10", routes: [north-4, north-5], dwell: 180}
  - {name: p4, entry: "16:37", exit: "16:38:40", routes: [south-3, south-2]}
  - {name: p59, entry: "16:41", exit: "16:42:40", routes: [north-7, north-5]}
  - {name: p114, entry: "16:43", exit: "16:45:40", routes: [south-5, south-7], dwell: 60}
  - {name: p47, entry: "16:46", exit: "16:47:40", routes: [south-5, south-4]}
  - {name: p210, entry: "16:48", exit: "16:50:40", routes: [north-7, north-4], dwell: 60}
  - {name: p218, entry: "16:53", exit: "16:55:40", routes: [south-5, south-4], dwell: 60}
  - {name: p79, entry: "16:53:30", exit: "16:55:10", routes: [north-7, north-6]}
  - {name: p184, entry: "16:54:30", exit: "16:59:10", routes: [north-8, north-9], dwell: 180}
  - {name: p44, entry: "16:59", exit: "17:01:40", routes: [north-9, north-8], dwell: 60}
  - {name: p71, entry: "16:59:30", exit: "17:02:10", routes: [south-7, south-6], dwell: 60}
  - {name: p78, entry: "17:02", exit: "17:03:40", routes: [south-7, south-6]}
  - {name: p137, entry: "17:03:30", exit: "17:08:10", routes: [south-6, south-4], dwell: 180}
  - {name: p233, entry: "17:04", exit: "17:05:40", routes: [north-7, north-6]}
  - {name: p231, entry: "17:04:30", exit: "17:06:10", routes: [south-1, south-3]}
  - {name: p238, entry: "17:07", exit: "17:09:40", routes: [south-7, south-4], dwell: 60}
  - {name: p80, entry: "17:08", exit: "17:12:40", routes: [north-8, north-9], dwell: 180}
  - {name: p22, entry: "17:13", exit: "17:16:40", routes: [south-5, south-7], dwell: 120}
  - {name: p28, entry: "17:15:30", exit: "17:18:10", routes: [north-9, north-8], dwell: 60}
  - {name: p81, entry: "17:16:30", exit: "17:18:10", routes: [south-7, south-5]}
  - {name: p49, entry: "17:18", exit: "17:21:40", routes: [south-4, south-5], dwell: 120}
  - {name: p8, entry: "17:19:30", exit: "17:24:10", routes: [south-7, south-6], dwell: 180}
  - {name: p121, entry: "17:22", exit: "17:25:40", routes: [north-8, north-9], dwell: 120}
  - {name: p215, entry: "17:26", exit: "17:28:40", routes: [north-7, north-5], dwell: 60}
  - {name: p177, entry: "17:26:30", exit: "17:31:10", routes: [south-6, south-5], dwell: 180}
  - {name: p20, entry: "17:30:30", exit: "17:33:10", routes: [south-2, south-1], dwell: 60}
  - {name: p97, entry: "17:31:30", exit: "17:35:10", routes: [south-6, south-4], dwell: 120}
  - {name: p82, entry: "17:36", exit: "17:37:40", routes: [north-6, north-4]}
  - {name: p159, entry: "17:37:30", exit: "17:42:10", routes: [north-4, north-6], dwell: 180}
  - {name: p111, entry: "17:37:30", exit: "17:42:10", routes: [south-2, south-3], dwell: 180}
  - {name: p66, entry: "17:50", exit: "17:54:40", routes: [south-3, south-2], dwell: 180}
  - {name: p185, entry: "17:54", exit: "17:58:40", routes: [south-7, south-4], dwell: 180}
  - {name: p211, entry: "17:59", exit: "18:01:40", routes: [south-2, south-1], dwell: 60}
  - {name: p135, entry: "18:00:30", exit: "18:02:10", routes: [north-5, north-4]}
  - {name: p155, entry: "18:02", exit: "18:06:40", routes: [north-7, north-6], dwell: 180}
  - {name: p239, entry: "18:02:30", exit: "18:04:10", routes: [south-5, south-6]}
  - {name: p40, entry: "18:08:30", exit: "18:11:10", routes: [south-1, south-3], dwell: 60}
  - {name: p182, entry: "18:09:30", exit: "18:14:10", routes: [south-4, south-7], dwell: 180}
  - {name: p1, entry: "18:13:30", exit: "18:16:10", routes: [north-9, north-8], dwell: 60}
  - {name: p110, entry: "18:14:30", exit: "18:18:10", routes: [north-7, north-6], dwell: 120}
  - {name: p61, entry: "18:18:30", exit: "18:20:10", routes: [south-4, south-5]}
  - {name: p133, entry: "18:20", exit: "18:21:40", routes: [south-4, south-5]}
  - {name: p146, entry: "18:21:30", exit: "18:25:10", routes: [south-5, south-6], dwell: 120}
  - {name: p56, entry: "18:26:30", exit: "18:28:10", routes: [south-4, south-6]}
  - {name: p113, entry: "18:33:30", exit: "18:37:10", routes: [south-5, south-7], dwell: 120}
  - {name: p21, entry: "18:34", exit: "18:35:40", routes: [north-7, north-5]}
  - {name: p26, entry: "18:38", exit: "18:42:40", routes: [south-4, south-7], dwell: 180}
  - {name: p96, entry: "18:41:30", exit: "18:45:10", routes: [south-1, south-3], dwell: 120}
  - {name: p193, entry: "18:42:30", exit: "18:44:10", routes: [north-8, north-9]}
  - {name: p195, entry: "18:45:30", exit: "18:49:10", routes: [south-7, south-5], dwell: 120}
  - {name: p11, entry: "18:50:30", exit: "18:52:10", routes: [south-7, south-4]}
  - {name: p190, entry: "18:57", exit: "18:58:40", routes: [south-5, south-6]}
