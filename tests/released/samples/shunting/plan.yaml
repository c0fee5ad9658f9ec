problem: shunting
kind: plan
version: 1
pieces:
  - {units: [a2/1, a2/2, a2/3]}
  - {units: [a1/1, a1/2]}
departures:
  d2: [a2/1, a2/2, a2/3]
  d1: [a1/1, a1/2]
movements:
  - kind: arrival
    train: a2
    units: [a2/1, a2/2, a2/3]
    to: "13"
    enters: right
    path: ["9", S3, S5, "29", S4, S1, F1s]
    times: ["07:00", "07:06", "07:07", "07:08", "07:13", "07:14", "07:15", "07:17:30"]
  - kind: arrival
    train: a1
    units: [a1/1, a1/2]
    to: "82"
    enters: left
    path: [A, N3, N6, "26", N6, F4n]
    times: ["07:37", "07:43", "07:44", "07:45", "07:50", "07:51", "07:53:30"]
  - kind: departure
    train: d2
    units: [a2/1, a2/2, a2/3]
    from: "13"
    leaves: left
    path: [F1n, N1, N4, "27", N4, N2, "6"]
    times: ["08:29:30", "08:32", "08:33", "08:34", "08:39", "08:40", "08:41", "08:47"]
  - kind: passing
    train: p3
    path: [N4, N2, "5", S2, S4]
    times: ["09:15:30", "09:15:50", "09:16:10", "09:16:30", "09:16:50", "09:17:10"]
  - kind: yard
    units: [a1/1, a1/2]
    from: "82"
    leaves: left
    to: "24"
    enters: left
    path: [F4n, N6, "26", N6, N3, F3n]
    times: ["09:33:30", "09:36", "09:37", "09:42", "09:43", "09:44", "09:46:30"]
  - kind: passing
    train: p1
    path: [S5, S2, "4", N2, N5]
    times: ["10:18", "10:18:20", "10:18:40", "10:19", "10:19:20", "10:19:40"]
  - kind: passing
    train: p5
    path: [S5, S2, "6", N2, N5]
    times: ["10:19:30", "10:19:50", "10:20:10", "10:20:30", "10:20:50", "10:21:10"]
  - kind: departure
    train: d1
    units: [a1/1, a1/2]
    from: "24"
    leaves: left
    path: [F3n, N3, N5, "27", N5, N3, A]
    times: ["11:15:30", "11:18", "11:19", "11:20", "11:25", "11:26", "11:27", "11:33"]
  - kind: passing
    train: p4
    path: [S5, S3, "8", N3, N5]
    times: ["11:25:30", "11:25:50", "11:26:10", "11:27:30", "11:27:50", "11:28:10"]
  - kind: passing
    train: p2
    path: [N4, N1, "3", S1, S4]
    times: ["13:39:30", "13:39:50", "13:40:10", "13:41:30", "13:41:50", "13:42:10"]
operations:
  - {units: [a1/1, a1/2], operation: check, track: "82", crew: technical-early, start: "07:53:30"}
  - {units: [a1/1, a1/2], operation: interior, track: "82", crew: cleaning-a-early, start: "08:13:30"}
  - {units: [a1/1, a1/2], operation: toilets, track: "82", crew: cleaning-a-early, start: "09:13:30"}
  - {units: [a1/1, a1/2], operation: wash, track: "24", crew: washing-early, start: "09:46:30"}
