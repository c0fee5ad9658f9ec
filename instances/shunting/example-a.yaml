# The matching of the weekday in Franck Kamenga's thesis (2020, Tables 3.1 to 3.3). The optimum is 4,500.
# Only the trains are the thesis's. The yard is made up, and so roomy and cheap that only the matching counts.
problem: shunting
version: 1
min_stay: 120
coupling_time: 300
weights: {move: 0, move_second: 0}

types: {Z2: {length: 50}, ZGC3: {length: 57}, REG4: {length: 72}, ZGC4: {length: 73}, TER2N: {length: 81},
        TER2NL: {length: 81}, REG6: {length: 110}}
platforms: {1: {}, 2: {}, 3: {}, 4: {}, 5: {}, 6: {}, 7: {}, 8: {}, 9: {}, A: {}}
circuits: {throat: {}, neck: {reversal: 120}}
tracks: {T1: &track {length: 300}, T2: *track, T3: *track, T4: *track, T5: *track, T6: *track, T7: *track, T8: *track}
links:
  - {left: [1, 2, 3, 4, 5, 6, 7, 8, 9, A, neck], right: throat}
  - {left: throat, right: [T1, T2, T3, T4, T5, T6, T7, T8]}

arrivals:
  - {name: "01", track: T1, types: [ZGC3], planned: [834014]}
  - {name: "23722", time: "05:36", platform: 8, types: [ZGC3], planned: [834014]}
  - {name: "23734", time: "07:56", platform: 8, types: [ZGC4], planned: [837536]}
  - {name: "837511", time: "08:21", platform: 4, types: [ZGC4], planned: [23755]}
  - {name: "834356", time: "08:36", platform: 9, types: [ZGC3], planned: [701005]}
  - {name: "834013", time: "08:44", platform: 5, types: [Z2], planned: [837534]}
  - {name: "23738", time: "08:46", platform: 8, types: [ZGC3], planned: [837536b]}
  - {name: "837519", time: "08:57", platform: 6, types: [TER2N], planned: [88766]}
  - {name: "88719", time: "09:14", platform: 1, types: [TER2N, TER2NL], planned: [88730, 88738]}
  - {name: "88721", time: "09:27", platform: 1, types: [TER2N, TER2N], planned: [88506, 88734]}
  - {name: "834358", time: "12:36", platform: 8, types: [ZGC3, ZGC3], planned: [837568, 837568]}
  - {name: "88727", time: "12:59", platform: 3, types: [ZGC3, ZGC3], planned: [88740, 837554]}
  - {name: "830304", time: "13:15", platform: 6, types: [REG6], planned: [830315]}
  - {name: "834023", time: "13:58", platform: 3, types: [Z2, Z2], planned: [837560, 837556]}
  - {name: "830306", time: "14:15", platform: 8, types: [REG4], planned: [830307]}
departures:
  - {name: 834014, time: "07:13", platform: 1, types: [ZGC3, ZGC3]}
  - {name: 701005, time: "10:20", platform: 7, types: [ZGC3]}
  - {name: 88730, time: "10:33", platform: 9, types: [TER2N]}
  - {name: 837534, time: "11:02", platform: 7, types: [Z2]}
  - {name: 88506, time: "11:33", platform: 7, types: [TER2N]}
  - {name: 837536, time: "11:39", platform: 2, types: [ZGC4]}
  - {name: 88734, time: "11:42", platform: 3, types: [TER2N]}
  - {name: 88738, time: "13:06", platform: 6, types: [TER2NL]}
  - {name: 88740, time: "14:46", platform: 1, types: [ZGC3]}
  - {name: 837554, time: "16:02", platform: 2, types: [ZGC3]}
  - {name: 837556, time: "16:09", platform: 1, types: [Z2]}
  - {name: 23755, time: "16:38", platform: 6, types: [ZGC4]}
  - {name: 837560, time: "16:39", platform: 1, types: [Z2]}
  - {name: 830307, time: "16:43", platform: 8, types: [REG4]}
  - {name: 830315, time: "17:25", platform: 7, types: [REG6]}
  - {name: 837568, time: "18:02", platform: 2, types: [ZGC3, ZGC3]}
  - {name: 837536b, time: "18:26", platform: A, types: [ZGC3]}
  - {name: 88766, time: "18:33", platform: 2, types: [TER2N]}
