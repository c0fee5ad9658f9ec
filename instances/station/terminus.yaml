# lns-yard generate station -s 1 --set trains=100 --set extra=20 --set platforms=9 --set terminus=true
problem: station
kind: instance
version: 1
run_time: 40
clear_time: 25
gap: 5
technical_deviation: 600
commercial_deviation: 600
waits: true
cancelling: true
coupling_time: 120
locking: section
objective: [cancelled, deviation, waits]
external: [W1, W2, W3, W4]
platforms: [P1, P2, P3, P4, P5, P6, P7, P8, P9]
internal: [Wa1b1, Wa2b1, Wa2b2, Wa3b2, Wa3b3, Wa4b3, Wb1c1, Wb1c2, Wb2c1, Wb2c2, Wb2c3, Wb3c2, Wb3c3]
shared: []
sections: {}
doublets:
  - {from: W1, over: Wa1, to: [Wa1b1]}
  - {from: W2, over: Wa2, to: [Wa2b1, Wa2b2]}
  - {from: W3, over: Wa3, to: [Wa3b2, Wa3b3]}
  - {from: W4, over: Wa4, to: [Wa4b3]}
  - {from: Wa1b1, over: Wb1, to: [Wb1c1, Wb1c2]}
  - {from: Wa2b1, over: Wb1, to: [Wb1c1, Wb1c2]}
  - {from: Wa2b2, over: Wb2, to: [Wb2c1, Wb2c2, Wb2c3]}
  - {from: Wa3b2, over: Wb2, to: [Wb2c1, Wb2c2, Wb2c3]}
  - {from: Wa3b3, over: Wb3, to: [Wb3c2, Wb3c3]}
  - {from: Wa4b3, over: Wb3, to: [Wb3c2, Wb3c3]}
  - {from: P1, over: Wc1, to: [Wb1c1, Wb2c1]}
  - {from: P2, over: Wc1, to: [Wb1c1, Wb2c1]}
  - {from: P3, over: Wc1, to: [Wb1c1, Wb2c1]}
  - {from: P4, over: Wc2, to: [Wb1c2, Wb2c2, Wb3c2]}
  - {from: P5, over: Wc2, to: [Wb1c2, Wb2c2, Wb3c2]}
  - {from: P6, over: Wc2, to: [Wb1c2, Wb2c2, Wb3c2]}
  - {from: P7, over: Wc3, to: [Wb2c3, Wb3c3]}
  - {from: P8, over: Wc3, to: [Wb2c3, Wb3c3]}
  - {from: P9, over: Wc3, to: [Wb2c3, Wb3c3]}
closures: []
timetable:
  - {train: T1, movement: enter, via: W4, time: "05:14", earliest: "05:07"}
  - {train: T1, movement: leave, via: W1, time: "05:20", latest: "05:27"}
  - {train: T2, movement: enter, via: W2, time: "05:29", earliest: "05:22"}
  - {train: T2, movement: leave, via: W4, time: "06:04", latest: "06:11"}
  - {train: T3, movement: enter, via: W3, time: "05:35", earliest: "05:28", technical: true}
  - {train: T3, movement: leave, via: W1, time: "06:10", latest: "06:17", technical: true}
  - {train: T4, movement: enter, via: W4, time: "05:41", earliest: "05:34", technical: true}
  - {train: T4, movement: leave, via: W3, time: "05:46", latest: "05:53"}
  - {train: T5, movement: enter, via: W2, time: "05:52", earliest: "05:45", technical: true}
  - {train: T5, movement: leave, via: W1, time: "06:27", latest: "06:34"}
  - {train: T6, movement: enter, via: W2, time: "05:54", earliest: "05:47", platforms: [P1, P2, P3, P4, P5]}
  - {train: T6, movement: leave, via: W4, time: "06:29", latest: "06:36", technical: true}
  - train: T7
    movement: enter
    via: W2
    time: "06:00"
    earliest: "05:53"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T7, movement: leave, via: W3, time: "06:20", latest: "06:27"}
  - train: T8
    movement: enter
    via: W3
    time: "06:46"
    earliest: "06:39"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T8, movement: leave, via: W1, time: "06:50", latest: "06:57"}
  - {train: T9, movement: enter, via: W3, time: "07:00", earliest: "06:53", technical: true}
  - {train: T9, movement: leave, via: W2, time: "07:20", latest: "07:27"}
  - {train: T10, movement: enter, via: W3, time: "07:07", earliest: "07:00"}
  - {train: T10, movement: leave, via: W1, time: "07:22", latest: "07:29"}
  - {train: T11, movement: enter, via: W2, time: "07:08", earliest: "07:01"}
  - {train: T11, movement: leave, via: W2, time: "07:11", latest: "07:18"}
  - {train: T12, movement: enter, via: W3, time: "07:10", earliest: "07:03"}
  - {train: T12, movement: leave, via: W1, time: "07:18", latest: "07:25"}
  - {train: T13, movement: enter, via: W4, time: "07:15", earliest: "07:08", technical: true}
  - {train: T13, movement: leave, via: W3, time: "07:25", latest: "07:32"}
  - {train: T14, movement: enter, via: W4, time: "07:16", earliest: "07:09"}
  - {train: T14, movement: leave, via: W2, time: "07:19", latest: "07:26", technical: true}
  - {train: T15, movement: enter, via: W4, time: "07:21", earliest: "07:14"}
  - {train: T15, movement: leave, via: W2, time: "07:31", latest: "07:38"}
  - {train: T16, movement: enter, via: W4, time: "07:25", earliest: "07:18"}
  - {train: T16, movement: leave, via: W2, time: "07:33", latest: "07:40"}
  - {train: T17, movement: enter, via: W1, time: "07:28", earliest: "07:21"}
  - {train: T17, movement: leave, via: W3, time: "07:48", latest: "07:55"}
  - {train: T18, movement: enter, via: W3, time: "07:28", earliest: "07:21", technical: true}
  - {train: T18, movement: leave, via: W3, time: "07:34", latest: "07:41"}
  - {train: T19, movement: enter, via: W4, time: "07:38", earliest: "07:31"}
  - {train: T19, movement: leave, via: W2, time: "07:43", latest: "07:50", technical: true}
  - {train: T20, movement: enter, via: W4, time: "07:46", earliest: "07:39", platforms: [P1, P2, P3, P4, P5]}
  - {train: T20, movement: leave, via: W2, time: "07:56", latest: "08:03"}
  - {train: T21, movement: enter, via: W4, time: "07:59", earliest: "07:52"}
  - {train: T21, movement: leave, via: W1, time: "08:09", latest: "08:16"}
  - {train: T22, movement: enter, via: W3, time: "08:11", earliest: "08:04", technical: true}
  - {train: T22, movement: leave, via: W4, time: "08:16", latest: "08:23", technical: true}
  - {train: T23, movement: enter, via: W1, time: "08:26", earliest: "08:19", platforms: [P1, P2, P3, P4, P5]}
  - {train: T23, movement: leave, via: W3, time: "08:36", latest: "08:43", technical: true}
  - {train: T24, movement: enter, via: W1, time: "08:26", earliest: "08:19", platforms: [P1, P2, P3, P4, P5]}
  - {train: T24, movement: leave, via: W3, time: "08:29", latest: "08:36"}
  - {train: T25, movement: enter, via: W3, time: "08:27", earliest: "08:20"}
  - {train: T25, movement: leave, via: W2, time: "08:31", latest: "08:38"}
  - {train: T26, movement: enter, via: W4, time: "08:27", earliest: "08:20"}
  - {train: T26, movement: leave, via: W1, time: "08:37", latest: "08:44"}
  - {train: T27, movement: enter, via: W4, time: "08:36", earliest: "08:29"}
  - {train: T27, movement: leave, via: W2, time: "09:11", latest: "09:18", technical: true}
  - {train: T28, movement: enter, via: W4, time: "08:47", earliest: "08:40"}
  - {train: T28, movement: leave, via: W2, time: "08:50", latest: "08:57"}
  - {train: T29, movement: enter, via: W2, time: "08:48", earliest: "08:41", platforms: [P1, P2, P3, P4, P5]}
  - {train: T29, movement: leave, via: W1, time: "08:56", latest: "09:03"}
  - train: T30
    movement: enter
    via: W4
    time: "08:53"
    earliest: "08:46"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T30, movement: leave, via: W3, time: "09:08", latest: "09:15", technical: true}
  - {train: T31, movement: enter, via: W2, time: "08:58", earliest: "08:51", platforms: [P1, P2, P3, P4, P5]}
  - {train: T31, movement: leave, via: W2, time: "09:03", latest: "09:10"}
  - {train: T32, movement: enter, via: W1, time: "08:59", earliest: "08:52"}
  - {train: T32, movement: leave, via: W4, time: "09:19", latest: "09:26"}
  - train: T33
    movement: enter
    via: W2
    time: "09:15"
    earliest: "09:08"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T33, movement: leave, via: W4, time: "09:21", latest: "09:28"}
  - {train: T34, movement: enter, via: W1, time: "09:40", earliest: "09:33", technical: true}
  - {train: T34, movement: leave, via: W1, time: "09:45", latest: "09:52"}
  - train: T35
    movement: enter
    via: W4
    time: "09:41"
    earliest: "09:34"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T35, movement: leave, via: W2, time: "09:44", latest: "09:51"}
  - {train: T36, movement: enter, via: W3, time: "09:51", earliest: "09:44"}
  - {train: T36, movement: leave, via: W2, time: "10:01", latest: "10:08"}
  - {train: T37, movement: enter, via: W3, time: "10:01", earliest: "09:54"}
  - {train: T37, movement: leave, via: W1, time: "10:16", latest: "10:23"}
  - {train: T38, movement: enter, via: W3, time: "10:11", earliest: "10:04", platforms: [P1, P2, P3, P4, P5]}
  - {train: T38, movement: leave, via: W4, time: "10:15", latest: "10:22"}
  - {train: T39, movement: enter, via: W1, time: "10:12", earliest: "10:05"}
  - {train: T39, movement: leave, via: W2, time: "10:18", latest: "10:25"}
  - train: T40
    movement: enter
    via: W1
    time: "10:22"
    earliest: "10:15"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T40, movement: leave, via: W4, time: "10:57", latest: "11:04"}
  - {train: T41, movement: enter, via: W1, time: "10:25", earliest: "10:18"}
  - {train: T41, movement: leave, via: W2, time: "10:31", latest: "10:38", technical: true}
  - {train: T42, movement: enter, via: W1, time: "10:33", earliest: "10:26", platforms: [P1, P2, P3, P4, P5]}
  - {train: T42, movement: leave, via: W4, time: "11:08", latest: "11:15", technical: true}
  - {train: T43, movement: enter, via: W2, time: "10:34", earliest: "10:27"}
  - {train: T43, movement: leave, via: W4, time: "10:42", latest: "10:49"}
  - {train: T44, movement: enter, via: W1, time: "10:42", earliest: "10:35"}
  - {train: T44, movement: leave, via: W1, time: "10:46", latest: "10:53"}
  - {train: T45, movement: enter, via: W2, time: "11:13", earliest: "11:06", platforms: [P1, P2, P3, P4, P5]}
  - {train: T45, movement: leave, via: W3, time: "11:17", latest: "11:24"}
  - {train: T46, movement: enter, via: W1, time: "11:36", earliest: "11:29", platforms: [P1, P2, P3, P4, P5]}
  - {train: T46, movement: leave, via: W4, time: "11:51", latest: "11:58"}
  - {train: T47, movement: enter, via: W2, time: "11:39", earliest: "11:32"}
  - {train: T47, movement: leave, via: W3, time: "12:14", latest: "12:21", technical: true}
  - {train: T48, movement: enter, via: W2, time: "11:49", earliest: "11:42", technical: true}
  - {train: T48, movement: leave, via: W3, time: "11:57", latest: "12:04", technical: true}
  - {train: T49, movement: enter, via: W3, time: "12:00", earliest: "11:53", platforms: [P1, P2, P3, P4, P5]}
  - {train: T49, movement: leave, via: W2, time: "12:06", latest: "12:13"}
  - {train: T50, movement: enter, via: W2, time: "12:05", earliest: "11:58"}
  - {train: T50, movement: leave, via: W2, time: "12:25", latest: "12:32"}
  - {train: T51, movement: enter, via: W4, time: "12:05", earliest: "11:58", technical: true}
  - {train: T51, movement: leave, via: W1, time: "12:10", latest: "12:17", technical: true}
  - train: T52
    movement: enter
    via: W1
    time: "12:37"
    earliest: "12:30"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T52, movement: leave, via: W1, time: "12:41", latest: "12:48"}
  - {train: T53, movement: enter, via: W2, time: "12:43", earliest: "12:36", platforms: [P1, P2, P3, P4, P5]}
  - {train: T53, movement: leave, via: W4, time: "12:49", latest: "12:56"}
  - {train: T54, movement: enter, via: W4, time: "12:46", earliest: "12:39"}
  - {train: T54, movement: leave, via: W3, time: "12:54", latest: "13:01"}
  - {train: T55, movement: enter, via: W2, time: "12:50", earliest: "12:43"}
  - {train: T55, movement: leave, via: W3, time: "13:05", latest: "13:12", technical: true}
  - train: T56
    movement: enter
    via: W4
    time: "12:53"
    earliest: "12:46"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T56, movement: leave, via: W2, time: "13:03", latest: "13:10"}
  - {train: T57, movement: enter, via: W4, time: "12:58", earliest: "12:51"}
  - {train: T57, movement: leave, via: W3, time: "13:06", latest: "13:13"}
  - {train: T58, movement: enter, via: W4, time: "13:21", earliest: "13:14"}
  - {train: T58, movement: leave, via: W4, time: "13:27", latest: "13:34"}
  - {train: T59, movement: enter, via: W1, time: "13:25", earliest: "13:18", platforms: [P1, P2, P3, P4, P5]}
  - {train: T59, movement: leave, via: W1, time: "13:28", latest: "13:35"}
  - {train: T60, movement: enter, via: W2, time: "13:35", earliest: "13:28"}
  - {train: T60, movement: leave, via: W3, time: "13:45", latest: "13:52"}
  - {train: T61, movement: enter, via: W1, time: "13:40", earliest: "13:33", platforms: [P1, P2, P3, P4, P5]}
  - {train: T61, movement: leave, via: W4, time: "13:55", latest: "14:02"}
  - {train: T62, movement: enter, via: W2, time: "14:09", earliest: "14:02"}
  - {train: T62, movement: leave, via: W3, time: "14:15", latest: "14:22"}
  - {train: T63, movement: enter, via: W4, time: "14:14", earliest: "14:07"}
  - {train: T63, movement: leave, via: W4, time: "14:29", latest: "14:36", technical: true}
  - {train: T64, movement: enter, via: W2, time: "14:31", earliest: "14:24", technical: true}
  - {train: T64, movement: enter, via: W1, time: "14:46", earliest: "14:39", technical: true}
  - {train: T64, movement: leave, via: W1, time: "14:50", latest: "14:57", technical: true}
  - {train: T65, movement: enter, via: W3, time: "14:32", earliest: "14:25", technical: true}
  - {train: T65, movement: leave, via: W1, time: "14:52", latest: "14:59"}
  - {train: T66, movement: enter, via: W1, time: "14:43", earliest: "14:36", platforms: [P1, P2, P3, P4, P5]}
  - {train: T66, movement: leave, via: W4, time: "14:46", latest: "14:53", technical: true}
  - {train: T67, movement: enter, via: W4, time: "14:53", earliest: "14:46", platforms: [P1, P2, P3, P4, P5]}
  - {train: T67, movement: leave, via: W2, time: "14:56", latest: "15:03", technical: true}
  - {train: T68, movement: enter, via: W4, time: "15:09", earliest: "15:02", platforms: [P1, P2, P3, P4, P5]}
  - {train: T68, movement: leave, via: W3, time: "15:15", latest: "15:22"}
  - {train: T69, movement: enter, via: W4, time: "15:17", earliest: "15:10"}
  - {train: T69, movement: leave, via: W2, time: "15:25", latest: "15:32"}
  - {train: T70, movement: enter, via: W3, time: "15:24", earliest: "15:17"}
  - {train: T70, movement: leave, via: W2, time: "15:59", latest: "16:06"}
  - {train: T71, movement: enter, via: W1, time: "15:31", earliest: "15:24", platforms: [P1, P2, P3, P4, P5]}
  - {train: T71, movement: leave, via: W1, time: "15:35", latest: "15:42"}
  - {train: T72, movement: enter, via: W1, time: "15:33", earliest: "15:26"}
  - {train: T72, movement: leave, via: W1, time: "15:41", latest: "15:48"}
  - {train: T73, movement: enter, via: W3, time: "15:57", earliest: "15:50"}
  - {train: T73, movement: leave, via: W3, time: "16:12", latest: "16:19"}
  - {train: T74, movement: enter, via: W1, time: "16:01", earliest: "15:54"}
  - {train: T74, movement: leave, via: W2, time: "16:21", latest: "16:28"}
  - {train: T75, movement: enter, via: W2, time: "16:05", earliest: "15:58"}
  - {train: T75, movement: leave, via: W4, time: "16:10", latest: "16:17"}
  - {train: T76, movement: enter, via: W3, time: "16:06", earliest: "15:59", technical: true}
  - {train: T76, movement: leave, via: W2, time: "16:12", latest: "16:19"}
  - {train: T77, movement: enter, via: W1, time: "16:29", earliest: "16:22", platforms: [P1, P2, P3, P4, P5]}
  - {train: T77, movement: leave, via: W3, time: "16:37", latest: "16:44"}
  - {train: T78, movement: enter, via: W4, time: "16:37", earliest: "16:30", technical: true}
  - {train: T78, movement: leave, via: W2, time: "16:57", latest: "17:04", technical: true}
  - {train: T79, movement: enter, via: W2, time: "16:48", earliest: "16:41"}
  - {train: T79, movement: leave, via: W2, time: "16:53", latest: "17:00", technical: true}
  - {train: T80, movement: enter, via: W3, time: "16:49", earliest: "16:42", technical: true}
  - {train: T80, movement: leave, via: W2, time: "17:04", latest: "17:11"}
  - {train: T81, movement: enter, via: W2, time: "16:55", earliest: "16:48"}
  - {train: T81, movement: leave, via: W1, time: "16:59", latest: "17:06", technical: true}
  - {train: T82, movement: enter, via: W3, time: "17:04", earliest: "16:57"}
  - {train: T82, movement: leave, via: W2, time: "17:14", latest: "17:21"}
  - {train: T83, movement: enter, via: W1, time: "17:08", earliest: "17:01", platforms: [P1, P2, P3, P4, P5]}
  - {train: T83, movement: leave, via: W3, time: "17:28", latest: "17:35"}
  - train: T84
    movement: enter
    via: W4
    time: "17:23"
    earliest: "17:16"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T84, movement: leave, via: W2, time: "17:33", latest: "17:40", technical: true}
  - train: T85
    movement: enter
    via: W3
    time: "17:27"
    earliest: "17:20"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T85, movement: leave, via: W3, time: "17:47", latest: "17:54"}
  - {train: T86, movement: enter, via: W1, time: "17:28", earliest: "17:21", technical: true}
  - {train: T86, movement: leave, via: W4, time: "17:36", latest: "17:43"}
  - {train: T87, movement: enter, via: W2, time: "17:33", earliest: "17:26"}
  - {train: T87, movement: leave, via: W4, time: "17:48", latest: "17:55"}
  - {train: T88, movement: enter, via: W2, time: "17:35", earliest: "17:28"}
  - {train: T88, movement: leave, via: W2, time: "17:39", latest: "17:46", technical: true}
  - train: T89
    movement: enter
    via: W1
    time: "17:50"
    earliest: "17:43"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T89, movement: leave, via: W1, time: "18:05", latest: "18:12", technical: true}
  - {train: T90, movement: enter, via: W1, time: "18:04", earliest: "17:57"}
  - {train: T90, movement: leave, via: W2, time: "18:12", latest: "18:19"}
  - {train: T91, movement: enter, via: W2, time: "18:12", earliest: "18:05"}
  - {train: T91, movement: leave, via: W4, time: "18:18", latest: "18:25"}
  - {train: T92, movement: enter, via: W1, time: "18:17", earliest: "18:10", platforms: [P1, P2, P3, P4, P5]}
  - {train: T92, movement: leave, via: W2, time: "18:20", latest: "18:27"}
  - {train: T93, movement: enter, via: W3, time: "18:23", earliest: "18:16"}
  - {train: T93, movement: leave, via: W2, time: "18:43", latest: "18:50", technical: true}
  - {train: T94, movement: enter, via: W3, time: "18:26", earliest: "18:19"}
  - {train: T94, movement: leave, via: W1, time: "18:30", latest: "18:37"}
  - {train: T95, movement: enter, via: W2, time: "18:28", earliest: "18:21", platforms: [P1, P2, P3, P4, P5]}
  - {train: T95, movement: leave, via: W1, time: "18:34", latest: "18:41"}
  - {train: T96, movement: enter, via: W3, time: "18:37", earliest: "18:30", technical: true}
  - {train: T96, movement: leave, via: W4, time: "19:12", latest: "19:19"}
  - train: T97
    movement: enter
    via: W2
    time: "18:39"
    earliest: "18:32"
    technical: true
    platforms: [P1, P2, P3, P4, P5]
  - {train: T97, movement: leave, via: W2, time: "18:59", latest: "19:06", technical: true}
  - {train: T98, movement: enter, via: W3, time: "18:42", earliest: "18:35"}
  - {train: T98, movement: leave, via: W1, time: "18:47", latest: "18:54"}
  - {train: T99, movement: enter, via: W4, time: "18:56", earliest: "18:49"}
  - {train: T99, movement: leave, via: W2, time: "19:11", latest: "19:18"}
  - {train: T100, movement: enter, via: W1, time: "18:57", earliest: "18:50", technical: true}
  - {train: T100, movement: leave, via: W3, time: "19:05", latest: "19:12"}
  - {train: T101, movement: enter, via: W1, time: "19:29", earliest: "19:22", technical: true}
  - {train: T101, movement: leave, via: W4, time: "20:04", latest: "20:11", technical: true}
  - {train: T102, movement: enter, via: W3, time: "19:36", earliest: "19:29"}
  - {train: T102, movement: enter, via: W3, time: "19:39", earliest: "19:32", technical: true}
  - {train: T102, movement: leave, via: W3, time: "19:47", latest: "19:54", technical: true}
  - {train: T103, movement: enter, via: W1, time: "19:43", earliest: "19:36", platforms: [P1, P2, P3, P4, P5]}
  - {train: T103, movement: leave, via: W3, time: "20:18", latest: "20:25"}
  - {train: T104, movement: enter, via: W3, time: "19:56", earliest: "19:49", platforms: [P1, P2, P3, P4, P5]}
  - {train: T104, movement: leave, via: W3, time: "20:16", latest: "20:23"}
  - {train: T105, movement: enter, via: W3, time: "20:01", earliest: "19:54"}
  - {train: T105, movement: leave, via: W4, time: "20:21", latest: "20:28"}
  - {train: T106, movement: enter, via: W2, time: "20:16", earliest: "20:09"}
  - {train: T106, movement: leave, via: W3, time: "20:22", latest: "20:29"}
  - {train: T107, movement: enter, via: W4, time: "20:20", earliest: "20:13", technical: true}
  - {train: T107, movement: leave, via: W1, time: "20:30", latest: "20:37", technical: true}
  - {train: T108, movement: enter, via: W2, time: "20:33", earliest: "20:26"}
  - {train: T108, movement: leave, via: W4, time: "20:38", latest: "20:45"}
  - {train: T109, movement: enter, via: W2, time: "20:44", earliest: "20:37", technical: true}
  - {train: T109, movement: enter, via: W2, time: "20:48", earliest: "20:41"}
  - {train: T109, movement: leave, via: W3, time: "20:58", latest: "21:05"}
  - {train: T110, movement: enter, via: W1, time: "20:53", earliest: "20:46"}
  - {train: T110, movement: leave, via: W2, time: "20:57", latest: "21:04", technical: true}
  - {train: T110, movement: leave, via: W4, time: "21:32", latest: "21:39"}
  - {train: T111, movement: enter, via: W2, time: "20:59", earliest: "20:52", technical: true}
  - {train: T111, movement: leave, via: W1, time: "21:02", latest: "21:09"}
  - {train: T112, movement: enter, via: W4, time: "21:01", earliest: "20:54", technical: true}
  - {train: T112, movement: leave, via: W3, time: "21:05", latest: "21:12"}
  - {train: T113, movement: enter, via: W4, time: "21:05", earliest: "20:58"}
  - {train: T113, movement: leave, via: W3, time: "21:40", latest: "21:47"}
  - {train: T114, movement: enter, via: W4, time: "21:44", earliest: "21:37", platforms: [P1, P2, P3, P4, P5]}
  - {train: T114, movement: leave, via: W1, time: "21:52", latest: "21:59"}
  - {train: T115, movement: enter, via: W1, time: "22:14", earliest: "22:07"}
  - {train: T115, movement: leave, via: W3, time: "22:20", latest: "22:27", technical: true}
  - {train: T116, movement: enter, via: W4, time: "22:16", earliest: "22:09"}
  - {train: T116, movement: leave, via: W4, time: "22:51", latest: "22:58", technical: true}
  - {train: T117, movement: enter, via: W2, time: "22:24", earliest: "22:17"}
  - {train: T117, movement: leave, via: W4, time: "22:44", latest: "22:51"}
  - {train: T118, movement: enter, via: W4, time: "22:24", earliest: "22:17"}
  - {train: T118, movement: leave, via: W4, time: "22:29", latest: "22:36"}
  - {train: T119, movement: enter, via: W2, time: "22:37", earliest: "22:30", technical: true}
  - {train: T119, movement: leave, via: W4, time: "22:42", latest: "22:49", technical: true}
  - {train: T120, movement: enter, via: W3, time: "22:48", earliest: "22:41", technical: true}
  - {train: T120, movement: leave, via: W1, time: "23:03", latest: "23:10", technical: true}
