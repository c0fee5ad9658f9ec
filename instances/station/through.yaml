# lns-yard generate station -s 1 --set trains=200 --set extra=25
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
external: [W1, W2, W3, W4, E1, E2, E3, E4]
platforms: [P1, P2, P3, P4, P5, P6, P7, P8, P9, P10, P11, P12]
internal: [Wa1b1, Wa2b1, Wa2b2, Wa3b2, Wa3b3, Wa4b3, Wb1c1, Wb1c2, Wb2c2, Wb2c3, Wb3c3, Wb3c4, Ea1b1, Ea2b1, Ea2b2, Ea3b2, Ea3b3, Ea4b3, Eb1c1, Eb1c2, Eb2c2, Eb2c3, Eb3c3, Eb3c4]
shared: []
sections: {}
doublets:
  - {from: E1, over: Ea1, to: [Ea1b1]}
  - {from: E2, over: Ea2, to: [Ea2b1, Ea2b2]}
  - {from: E3, over: Ea3, to: [Ea3b2, Ea3b3]}
  - {from: E4, over: Ea4, to: [Ea4b3]}
  - {from: Ea1b1, over: Eb1, to: [Eb1c1, Eb1c2]}
  - {from: Ea2b1, over: Eb1, to: [Eb1c1, Eb1c2]}
  - {from: Ea2b2, over: Eb2, to: [Eb2c2, Eb2c3]}
  - {from: Ea3b2, over: Eb2, to: [Eb2c2, Eb2c3]}
  - {from: Ea3b3, over: Eb3, to: [Eb3c3, Eb3c4]}
  - {from: Ea4b3, over: Eb3, to: [Eb3c3, Eb3c4]}
  - {from: Eb1c1, over: Ec1, to: [P1, P2, P3]}
  - {from: Eb1c2, over: Ec2, to: [P4, P5, P6]}
  - {from: Eb2c2, over: Ec2, to: [P4, P5, P6]}
  - {from: Eb2c3, over: Ec3, to: [P7, P8, P9]}
  - {from: Eb3c3, over: Ec3, to: [P7, P8, P9]}
  - {from: Eb3c4, over: Ec4, to: [P10, P11, P12]}
  - {from: W1, over: Wa1, to: [Wa1b1]}
  - {from: W2, over: Wa2, to: [Wa2b1, Wa2b2]}
  - {from: W3, over: Wa3, to: [Wa3b2, Wa3b3]}
  - {from: W4, over: Wa4, to: [Wa4b3]}
  - {from: Wa1b1, over: Wb1, to: [Wb1c1, Wb1c2]}
  - {from: Wa2b1, over: Wb1, to: [Wb1c1, Wb1c2]}
  - {from: Wa2b2, over: Wb2, to: [Wb2c2, Wb2c3]}
  - {from: Wa3b2, over: Wb2, to: [Wb2c2, Wb2c3]}
  - {from: Wa3b3, over: Wb3, to: [Wb3c3, Wb3c4]}
  - {from: Wa4b3, over: Wb3, to: [Wb3c3, Wb3c4]}
  - {from: P1, over: Wc1, to: [Wb1c1]}
  - {from: P2, over: Wc1, to: [Wb1c1]}
  - {from: P3, over: Wc1, to: [Wb1c1]}
  - {from: P4, over: Wc2, to: [Wb1c2, Wb2c2]}
  - {from: P5, over: Wc2, to: [Wb1c2, Wb2c2]}
  - {from: P6, over: Wc2, to: [Wb1c2, Wb2c2]}
  - {from: P7, over: Wc3, to: [Wb2c3, Wb3c3]}
  - {from: P8, over: Wc3, to: [Wb2c3, Wb3c3]}
  - {from: P9, over: Wc3, to: [Wb2c3, Wb3c3]}
  - {from: P10, over: Wc4, to: [Wb3c4]}
  - {from: P11, over: Wc4, to: [Wb3c4]}
  - {from: P12, over: Wc4, to: [Wb3c4]}
closures: []
timetable:
  - train: T1
    movement: enter
    via: W2
    time: "05:09"
    earliest: "05:02"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T1, movement: leave, via: E2, time: "05:14", latest: "05:21"}
  - {train: T2, movement: enter, via: W2, time: "05:20", earliest: "05:13", technical: true}
  - {train: T2, movement: leave, via: W4, time: "05:24", latest: "05:31"}
  - {train: T3, movement: enter, via: E3, time: "05:23", earliest: "05:16"}
  - {train: T3, movement: leave, via: W3, time: "05:33", latest: "05:40"}
  - {train: T4, movement: enter, via: E3, time: "05:27", earliest: "05:20", technical: true}
  - {train: T4, movement: leave, via: E2, time: "06:02", latest: "06:09"}
  - {train: T5, movement: enter, via: W3, time: "05:31", earliest: "05:24"}
  - {train: T5, movement: leave, via: W3, time: "05:39", latest: "05:46", technical: true}
  - {train: T6, movement: enter, via: W1, time: "05:32", earliest: "05:25", technical: true}
  - {train: T6, movement: leave, via: W2, time: "05:35", latest: "05:42", technical: true}
  - {train: T7, movement: enter, via: E3, time: "05:33", earliest: "05:26"}
  - {train: T7, movement: leave, via: E1, time: "05:38", latest: "05:45"}
  - {train: T8, movement: enter, via: W1, time: "05:35", earliest: "05:28"}
  - {train: T8, movement: leave, via: E2, time: "05:55", latest: "06:02"}
  - train: T9
    movement: enter
    via: W1
    time: "05:45"
    earliest: "05:38"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T9, movement: leave, via: E3, time: "06:20", latest: "06:27"}
  - {train: T10, movement: enter, via: W2, time: "06:00", earliest: "05:53", technical: true}
  - {train: T10, movement: leave, via: W2, time: "06:20", latest: "06:27"}
  - {train: T11, movement: enter, via: E1, time: "06:01", earliest: "05:54", technical: true}
  - {train: T11, movement: leave, via: W1, time: "06:36", latest: "06:43"}
  - {train: T12, movement: enter, via: W3, time: "06:08", earliest: "06:01", technical: true}
  - {train: T12, movement: leave, via: W1, time: "06:14", latest: "06:21"}
  - {train: T13, movement: enter, via: W2, time: "06:10", earliest: "06:03"}
  - {train: T13, movement: leave, via: E4, time: "06:18", latest: "06:25", technical: true}
  - {train: T14, movement: enter, via: E3, time: "06:12", earliest: "06:05", technical: true}
  - {train: T14, movement: leave, via: W3, time: "06:20", latest: "06:27", technical: true}
  - {train: T15, movement: enter, via: E1, time: "06:15", earliest: "06:08"}
  - {train: T15, movement: leave, via: E2, time: "06:23", latest: "06:30"}
  - {train: T16, movement: enter, via: W1, time: "06:19", earliest: "06:12", technical: true}
  - {train: T16, movement: leave, via: E3, time: "06:23", latest: "06:30"}
  - {train: T17, movement: enter, via: E2, time: "06:27", earliest: "06:20"}
  - {train: T17, movement: leave, via: W4, time: "06:32", latest: "06:39"}
  - {train: T18, movement: enter, via: E4, time: "06:29", earliest: "06:22"}
  - {train: T18, movement: leave, via: E3, time: "06:39", latest: "06:46"}
  - {train: T19, movement: enter, via: W2, time: "06:31", earliest: "06:24"}
  - {train: T19, movement: leave, via: W3, time: "06:39", latest: "06:46"}
  - {train: T20, movement: enter, via: E3, time: "06:32", earliest: "06:25", technical: true}
  - {train: T20, movement: leave, via: E1, time: "06:35", latest: "06:42"}
  - {train: T21, movement: enter, via: E4, time: "06:39", earliest: "06:32"}
  - {train: T21, movement: leave, via: W3, time: "06:45", latest: "06:52", technical: true}
  - {train: T22, movement: enter, via: W1, time: "06:46", earliest: "06:39", technical: true}
  - {train: T22, movement: leave, via: E2, time: "06:49", latest: "06:56"}
  - {train: T23, movement: enter, via: W2, time: "06:53", earliest: "06:46"}
  - {train: T23, movement: leave, via: W2, time: "06:56", latest: "07:03"}
  - {train: T24, movement: enter, via: W4, time: "06:54", earliest: "06:47", technical: true}
  - {train: T24, movement: leave, via: E3, time: "07:00", latest: "07:07"}
  - {train: T25, movement: enter, via: E3, time: "06:57", earliest: "06:50"}
  - {train: T25, movement: leave, via: W2, time: "07:12", latest: "07:19", technical: true}
  - {train: T26, movement: enter, via: W4, time: "07:00", earliest: "06:53", technical: true}
  - {train: T26, movement: leave, via: W2, time: "07:35", latest: "07:42"}
  - {train: T27, movement: enter, via: E4, time: "07:00", earliest: "06:53", technical: true}
  - {train: T27, movement: leave, via: E4, time: "07:20", latest: "07:27"}
  - {train: T28, movement: enter, via: W3, time: "07:02", earliest: "06:55"}
  - {train: T28, movement: leave, via: E3, time: "07:08", latest: "07:15", technical: true}
  - {train: T29, movement: enter, via: E2, time: "07:04", earliest: "06:57", technical: true}
  - {train: T29, movement: leave, via: E3, time: "07:14", latest: "07:21"}
  - {train: T30, movement: enter, via: E1, time: "07:10", earliest: "07:03"}
  - {train: T30, movement: leave, via: E3, time: "07:20", latest: "07:27"}
  - {train: T31, movement: enter, via: W4, time: "07:12", earliest: "07:05"}
  - {train: T31, movement: leave, via: W4, time: "07:32", latest: "07:39", technical: true}
  - {train: T32, movement: enter, via: W1, time: "07:19", earliest: "07:12"}
  - {train: T32, movement: leave, via: E1, time: "07:23", latest: "07:30"}
  - {train: T33, movement: enter, via: E2, time: "07:21", earliest: "07:14"}
  - {train: T33, movement: leave, via: E2, time: "07:56", latest: "08:03"}
  - {train: T34, movement: enter, via: W3, time: "07:23", earliest: "07:16"}
  - {train: T34, movement: leave, via: W2, time: "07:26", latest: "07:33", technical: true}
  - {train: T35, movement: enter, via: W2, time: "07:27", earliest: "07:20"}
  - {train: T35, movement: leave, via: W4, time: "07:37", latest: "07:44", technical: true}
  - train: T36
    movement: enter
    via: E3
    time: "07:37"
    earliest: "07:30"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T36, movement: leave, via: W2, time: "07:42", latest: "07:49"}
  - {train: T37, movement: enter, via: E2, time: "07:38", earliest: "07:31"}
  - {train: T37, movement: leave, via: E2, time: "07:42", latest: "07:49"}
  - {train: T38, movement: enter, via: W1, time: "07:40", earliest: "07:33"}
  - {train: T38, movement: leave, via: E2, time: "08:15", latest: "08:22"}
  - train: T39
    movement: enter
    via: E1
    time: "07:42"
    earliest: "07:35"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T39, movement: leave, via: W1, time: "07:46", latest: "07:53"}
  - {train: T40, movement: enter, via: W3, time: "07:49", earliest: "07:42"}
  - {train: T40, movement: leave, via: W4, time: "07:55", latest: "08:02"}
  - train: T41
    movement: enter
    via: E1
    time: "07:53"
    earliest: "07:46"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T41, movement: leave, via: E1, time: "07:59", latest: "08:06"}
  - train: T42
    movement: enter
    via: E3
    time: "07:56"
    earliest: "07:49"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T42, movement: leave, via: E2, time: "08:04", latest: "08:11"}
  - {train: T43, movement: enter, via: W3, time: "07:58", earliest: "07:51"}
  - {train: T43, movement: leave, via: E3, time: "08:01", latest: "08:08"}
  - {train: T44, movement: enter, via: E3, time: "07:59", earliest: "07:52"}
  - {train: T44, movement: leave, via: E4, time: "08:03", latest: "08:10"}
  - train: T45
    movement: enter
    via: W2
    time: "08:00"
    earliest: "07:53"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T45, movement: leave, via: W3, time: "08:10", latest: "08:17", technical: true}
  - {train: T46, movement: enter, via: W3, time: "08:02", earliest: "07:55"}
  - {train: T46, movement: leave, via: E4, time: "08:10", latest: "08:17"}
  - {train: T47, movement: enter, via: W1, time: "08:09", earliest: "08:02"}
  - {train: T47, movement: leave, via: E3, time: "08:24", latest: "08:31", technical: true}
  - train: T48
    movement: enter
    via: E3
    time: "08:11"
    earliest: "08:04"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T48, movement: leave, via: W2, time: "08:46", latest: "08:53"}
  - {train: T49, movement: enter, via: W1, time: "08:16", earliest: "08:09", technical: true}
  - {train: T49, movement: leave, via: W2, time: "08:26", latest: "08:33"}
  - train: T50
    movement: enter
    via: W1
    time: "08:18"
    earliest: "08:11"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T50, movement: leave, via: E3, time: "08:28", latest: "08:35", technical: true}
  - {train: T51, movement: enter, via: E4, time: "08:25", earliest: "08:18", technical: true}
  - {train: T51, movement: leave, via: W2, time: "08:33", latest: "08:40"}
  - {train: T52, movement: enter, via: E2, time: "08:30", earliest: "08:23"}
  - {train: T52, movement: leave, via: E1, time: "08:34", latest: "08:41", technical: true}
  - {train: T53, movement: enter, via: E2, time: "08:39", earliest: "08:32"}
  - {train: T53, movement: leave, via: E3, time: "08:49", latest: "08:56"}
  - {train: T54, movement: enter, via: W3, time: "08:40", earliest: "08:33"}
  - {train: T54, movement: leave, via: E3, time: "08:44", latest: "08:51"}
  - {train: T55, movement: enter, via: E3, time: "08:41", earliest: "08:34", technical: true}
  - {train: T55, movement: leave, via: E1, time: "08:56", latest: "09:03"}
  - train: T56
    movement: enter
    via: E3
    time: "08:43"
    earliest: "08:36"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T56, movement: leave, via: W1, time: "08:49", latest: "08:56"}
  - {train: T57, movement: enter, via: W4, time: "08:45", earliest: "08:38"}
  - {train: T57, movement: leave, via: E3, time: "08:53", latest: "09:00"}
  - {train: T58, movement: enter, via: E2, time: "08:48", earliest: "08:41"}
  - {train: T58, movement: leave, via: W2, time: "08:53", latest: "09:00"}
  - train: T59
    movement: enter
    via: E2
    time: "08:51"
    earliest: "08:44"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T59, movement: leave, via: E1, time: "08:54", latest: "09:01"}
  - {train: T60, movement: enter, via: W3, time: "08:53", earliest: "08:46", technical: true}
  - {train: T60, movement: leave, via: E1, time: "09:01", latest: "09:08"}
  - {train: T61, movement: enter, via: E1, time: "08:54", earliest: "08:47", technical: true}
  - {train: T61, movement: leave, via: E2, time: "08:59", latest: "09:06"}
  - {train: T62, movement: enter, via: E3, time: "08:55", earliest: "08:48"}
  - {train: T62, movement: leave, via: W3, time: "08:59", latest: "09:06"}
  - {train: T63, movement: enter, via: W4, time: "08:56", earliest: "08:49"}
  - {train: T63, movement: leave, via: W3, time: "09:01", latest: "09:08"}
  - {train: T64, movement: enter, via: W1, time: "08:59", earliest: "08:52"}
  - {train: T64, movement: leave, via: W1, time: "09:03", latest: "09:10"}
  - train: T65
    movement: enter
    via: E3
    time: "09:05"
    earliest: "08:58"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T65, movement: leave, via: W2, time: "09:10", latest: "09:17"}
  - {train: T66, movement: enter, via: E4, time: "09:10", earliest: "09:03", technical: true}
  - {train: T66, movement: leave, via: E2, time: "09:16", latest: "09:23"}
  - {train: T67, movement: enter, via: W1, time: "09:16", earliest: "09:09"}
  - {train: T67, movement: leave, via: E3, time: "09:26", latest: "09:33"}
  - {train: T68, movement: enter, via: E2, time: "09:17", earliest: "09:10", technical: true}
  - {train: T68, movement: leave, via: E4, time: "09:32", latest: "09:39"}
  - train: T69
    movement: enter
    via: E3
    time: "09:25"
    earliest: "09:18"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T69, movement: leave, via: W2, time: "09:33", latest: "09:40", technical: true}
  - {train: T70, movement: enter, via: E3, time: "09:34", earliest: "09:27"}
  - {train: T70, movement: enter, via: W4, time: "09:40", earliest: "09:33"}
  - {train: T70, movement: leave, via: W3, time: "09:45", latest: "09:52"}
  - {train: T71, movement: enter, via: W3, time: "09:37", earliest: "09:30", technical: true}
  - {train: T71, movement: leave, via: E4, time: "09:45", latest: "09:52"}
  - {train: T72, movement: enter, via: E3, time: "09:42", earliest: "09:35", technical: true}
  - {train: T72, movement: leave, via: E2, time: "09:46", latest: "09:53", technical: true}
  - {train: T73, movement: enter, via: E4, time: "09:42", earliest: "09:35"}
  - {train: T73, movement: leave, via: E3, time: "10:02", latest: "10:09"}
  - {train: T74, movement: enter, via: W1, time: "09:43", earliest: "09:36", technical: true}
  - {train: T74, movement: leave, via: W1, time: "09:48", latest: "09:55"}
  - train: T75
    movement: enter
    via: W2
    time: "09:44"
    earliest: "09:37"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T75, movement: leave, via: W3, time: "09:50", latest: "09:57"}
  - {train: T76, movement: enter, via: W2, time: "09:52", earliest: "09:45", technical: true}
  - {train: T76, movement: leave, via: W4, time: "10:12", latest: "10:19"}
  - {train: T77, movement: enter, via: E1, time: "09:52", earliest: "09:45", technical: true}
  - {train: T77, movement: leave, via: W3, time: "09:55", latest: "10:02"}
  - {train: T78, movement: enter, via: E1, time: "10:05", earliest: "09:58"}
  - {train: T78, movement: leave, via: E2, time: "10:10", latest: "10:17", technical: true}
  - {train: T79, movement: enter, via: E2, time: "10:06", earliest: "09:59"}
  - {train: T79, movement: leave, via: W2, time: "10:11", latest: "10:18"}
  - {train: T80, movement: enter, via: W4, time: "10:10", earliest: "10:03", technical: true}
  - {train: T80, movement: leave, via: E4, time: "10:16", latest: "10:23", technical: true}
  - {train: T81, movement: enter, via: E3, time: "10:11", earliest: "10:04", technical: true}
  - {train: T81, movement: leave, via: E2, time: "10:31", latest: "10:38"}
  - train: T82
    movement: enter
    via: W1
    time: "10:12"
    earliest: "10:05"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T82, movement: leave, via: E3, time: "10:27", latest: "10:34"}
  - {train: T83, movement: enter, via: E3, time: "10:15", earliest: "10:08"}
  - {train: T83, movement: leave, via: W4, time: "10:21", latest: "10:28"}
  - {train: T84, movement: enter, via: W1, time: "10:26", earliest: "10:19"}
  - {train: T84, movement: leave, via: W1, time: "10:41", latest: "10:48"}
  - {train: T85, movement: enter, via: E3, time: "10:29", earliest: "10:22"}
  - {train: T85, movement: leave, via: W4, time: "10:49", latest: "10:56", technical: true}
  - {train: T86, movement: enter, via: W1, time: "10:40", earliest: "10:33"}
  - {train: T86, movement: leave, via: E3, time: "11:15", latest: "11:22", technical: true}
  - {train: T87, movement: enter, via: W2, time: "10:42", earliest: "10:35", technical: true}
  - {train: T87, movement: leave, via: E4, time: "10:48", latest: "10:55"}
  - {train: T88, movement: enter, via: E4, time: "10:52", earliest: "10:45", technical: true}
  - {train: T88, movement: leave, via: E3, time: "10:57", latest: "11:04"}
  - {train: T89, movement: enter, via: E2, time: "10:52", earliest: "10:45", technical: true}
  - {train: T89, movement: leave, via: E4, time: "11:00", latest: "11:07"}
  - train: T90
    movement: enter
    via: E3
    time: "10:53"
    earliest: "10:46"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T90, movement: leave, via: W3, time: "10:59", latest: "11:06", technical: true}
  - {train: T91, movement: enter, via: E1, time: "10:54", earliest: "10:47"}
  - {train: T91, movement: leave, via: W2, time: "11:14", latest: "11:21"}
  - train: T92
    movement: enter
    via: W1
    time: "11:02"
    earliest: "10:55"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T92, movement: leave, via: E1, time: "11:17", latest: "11:24", technical: true}
  - {train: T93, movement: enter, via: E2, time: "11:03", earliest: "10:56"}
  - {train: T93, movement: leave, via: W3, time: "11:09", latest: "11:16"}
  - {train: T94, movement: enter, via: E2, time: "11:07", earliest: "11:00", technical: true}
  - {train: T94, movement: leave, via: E2, time: "11:27", latest: "11:34"}
  - {train: T95, movement: enter, via: E4, time: "11:12", earliest: "11:05"}
  - {train: T95, movement: leave, via: W4, time: "11:18", latest: "11:25"}
  - {train: T96, movement: enter, via: W1, time: "11:21", earliest: "11:14", technical: true}
  - {train: T96, movement: leave, via: W3, time: "11:24", latest: "11:31", technical: true}
  - {train: T97, movement: enter, via: E2, time: "11:27", earliest: "11:20"}
  - {train: T97, movement: leave, via: E4, time: "11:35", latest: "11:42", technical: true}
  - train: T98
    movement: enter
    via: W3
    time: "11:29"
    earliest: "11:22"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T98, movement: leave, via: W1, time: "11:37", latest: "11:44"}
  - {train: T99, movement: enter, via: E1, time: "11:32", earliest: "11:25", technical: true}
  - {train: T99, movement: leave, via: E1, time: "11:47", latest: "11:54"}
  - {train: T100, movement: enter, via: W4, time: "11:34", earliest: "11:27", technical: true}
  - {train: T100, movement: leave, via: W3, time: "11:40", latest: "11:47"}
  - {train: T101, movement: cross, via: E4, to: W4, earliest: "11:57", latest: "12:11"}
  - {train: T102, movement: enter, via: E4, time: "12:05", earliest: "11:58"}
  - {train: T102, movement: leave, via: E4, time: "12:10", latest: "12:17"}
  - train: T103
    movement: enter
    via: E1
    time: "12:06"
    earliest: "11:59"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T103, movement: leave, via: E3, time: "12:14", latest: "12:21"}
  - {train: T104, movement: enter, via: W2, time: "12:08", earliest: "12:01"}
  - {train: T104, movement: leave, via: E2, time: "12:28", latest: "12:35"}
  - {train: T105, movement: enter, via: E4, time: "12:10", earliest: "12:03", technical: true}
  - {train: T105, movement: leave, via: W3, time: "12:25", latest: "12:32"}
  - {train: T106, movement: enter, via: W2, time: "12:25", earliest: "12:18"}
  - {train: T106, movement: leave, via: E2, time: "12:30", latest: "12:37", technical: true}
  - {train: T107, movement: enter, via: W2, time: "12:28", earliest: "12:21", technical: true}
  - {train: T107, movement: leave, via: W3, time: "12:34", latest: "12:41"}
  - {train: T108, movement: enter, via: W1, time: "12:30", earliest: "12:23"}
  - {train: T108, movement: leave, via: W2, time: "12:34", latest: "12:41"}
  - train: T109
    movement: enter
    via: W1
    time: "12:39"
    earliest: "12:32"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T109, movement: leave, via: E2, time: "12:47", latest: "12:54", technical: true}
  - {train: T110, movement: enter, via: W4, time: "12:40", earliest: "12:33"}
  - {train: T110, movement: leave, via: E2, time: "12:44", latest: "12:51"}
  - {train: T111, movement: enter, via: W4, time: "12:46", earliest: "12:39"}
  - {train: T111, movement: leave, via: E2, time: "12:56", latest: "13:03", technical: true}
  - train: T112
    movement: enter
    via: E2
    time: "12:47"
    earliest: "12:40"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T112, movement: leave, via: E3, time: "12:57", latest: "13:04", technical: true}
  - {train: T113, movement: enter, via: E3, time: "12:52", earliest: "12:45"}
  - {train: T113, movement: leave, via: W4, time: "13:00", latest: "13:07"}
  - {train: T114, movement: enter, via: E1, time: "12:56", earliest: "12:49"}
  - {train: T114, movement: leave, via: W3, time: "12:59", latest: "13:06"}
  - {train: T115, movement: enter, via: E2, time: "13:04", earliest: "12:57"}
  - {train: T115, movement: leave, via: W1, time: "13:14", latest: "13:21"}
  - train: T116
    movement: enter
    via: E1
    time: "13:06"
    earliest: "12:59"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T116, movement: leave, via: E1, time: "13:11", latest: "13:18"}
  - {train: T117, movement: enter, via: W1, time: "13:12", earliest: "13:05"}
  - {train: T117, movement: leave, via: W1, time: "13:27", latest: "13:34"}
  - {train: T118, movement: enter, via: W3, time: "13:14", earliest: "13:07"}
  - {train: T118, movement: leave, via: W4, time: "13:49", latest: "13:56", technical: true}
  - {train: T119, movement: enter, via: E3, time: "13:15", earliest: "13:08", technical: true}
  - {train: T119, movement: leave, via: W3, time: "13:30", latest: "13:37"}
  - {train: T120, movement: enter, via: W2, time: "13:21", earliest: "13:14"}
  - {train: T120, movement: leave, via: E4, time: "13:26", latest: "13:33"}
  - {train: T121, movement: enter, via: W1, time: "13:29", earliest: "13:22"}
  - {train: T121, movement: leave, via: E3, time: "13:44", latest: "13:51"}
  - {train: T122, movement: enter, via: E3, time: "13:36", earliest: "13:29"}
  - {train: T122, movement: leave, via: E2, time: "13:40", latest: "13:47"}
  - {train: T123, movement: enter, via: W4, time: "13:36", earliest: "13:29"}
  - {train: T123, movement: leave, via: E4, time: "13:46", latest: "13:53"}
  - {train: T124, movement: enter, via: W2, time: "13:40", earliest: "13:33"}
  - {train: T124, movement: leave, via: W3, time: "13:48", latest: "13:55", technical: true}
  - {train: T125, movement: enter, via: E1, time: "13:55", earliest: "13:48"}
  - {train: T125, movement: leave, via: W3, time: "14:00", latest: "14:07"}
  - {train: T126, movement: enter, via: W2, time: "13:56", earliest: "13:49", technical: true}
  - {train: T126, movement: leave, via: E1, time: "14:31", latest: "14:38"}
  - train: T127
    movement: enter
    via: E3
    time: "14:24"
    earliest: "14:17"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T127, movement: leave, via: W2, time: "14:30", latest: "14:37"}
  - {train: T128, movement: enter, via: E1, time: "14:29", earliest: "14:22"}
  - {train: T128, movement: leave, via: W2, time: "14:35", latest: "14:42"}
  - {train: T129, movement: enter, via: W1, time: "14:32", earliest: "14:25"}
  - {train: T129, movement: leave, via: W3, time: "14:37", latest: "14:44"}
  - {train: T130, movement: enter, via: E2, time: "14:46", earliest: "14:39"}
  - {train: T130, movement: leave, via: W3, time: "15:21", latest: "15:28", technical: true}
  - {train: T131, movement: enter, via: W2, time: "14:47", earliest: "14:40", technical: true}
  - {train: T131, movement: leave, via: E3, time: "15:07", latest: "15:14"}
  - {train: T132, movement: enter, via: E1, time: "14:52", earliest: "14:45"}
  - {train: T132, movement: leave, via: E3, time: "14:55", latest: "15:02"}
  - {train: T133, movement: enter, via: W4, time: "14:54", earliest: "14:47", technical: true}
  - {train: T133, movement: leave, via: E4, time: "15:00", latest: "15:07"}
  - {train: T134, movement: enter, via: W3, time: "15:04", earliest: "14:57", technical: true}
  - {train: T134, movement: leave, via: W2, time: "15:39", latest: "15:46"}
  - {train: T135, movement: enter, via: W1, time: "15:07", earliest: "15:00", technical: true}
  - {train: T135, movement: leave, via: E1, time: "15:13", latest: "15:20"}
  - {train: T136, movement: enter, via: W4, time: "15:10", earliest: "15:03", technical: true}
  - {train: T136, movement: leave, via: W2, time: "15:16", latest: "15:23"}
  - {train: T137, movement: enter, via: E3, time: "15:16", earliest: "15:09"}
  - {train: T137, movement: leave, via: E2, time: "15:31", latest: "15:38"}
  - {train: T138, movement: enter, via: E3, time: "15:23", earliest: "15:16"}
  - {train: T138, movement: leave, via: E1, time: "15:38", latest: "15:45", technical: true}
  - {train: T139, movement: enter, via: W4, time: "15:24", earliest: "15:17", technical: true}
  - {train: T139, movement: leave, via: E3, time: "15:59", latest: "16:06"}
  - {train: T140, movement: enter, via: E1, time: "15:30", earliest: "15:23"}
  - {train: T140, movement: leave, via: E1, time: "15:35", latest: "15:42", technical: true}
  - {train: T141, movement: enter, via: E4, time: "15:42", earliest: "15:35"}
  - {train: T141, movement: leave, via: E2, time: "16:02", latest: "16:09"}
  - {train: T142, movement: enter, via: E2, time: "15:50", earliest: "15:43"}
  - {train: T142, movement: leave, via: E1, time: "15:55", latest: "16:02", technical: true}
  - {train: T143, movement: enter, via: W3, time: "15:53", earliest: "15:46", technical: true}
  - {train: T143, movement: leave, via: E1, time: "15:58", latest: "16:05", technical: true}
  - {train: T144, movement: enter, via: W2, time: "16:02", earliest: "15:55", technical: true}
  - {train: T144, movement: leave, via: E2, time: "16:37", latest: "16:44", technical: true}
  - {train: T145, movement: enter, via: W1, time: "16:07", earliest: "16:00"}
  - {train: T145, movement: leave, via: E1, time: "16:27", latest: "16:34"}
  - {train: T146, movement: enter, via: E2, time: "16:18", earliest: "16:11"}
  - {train: T146, movement: leave, via: E2, time: "16:26", latest: "16:33", technical: true}
  - {train: T147, movement: enter, via: W3, time: "16:20", earliest: "16:13"}
  - {train: T147, movement: leave, via: E2, time: "16:35", latest: "16:42", technical: true}
  - {train: T148, movement: enter, via: W2, time: "16:21", earliest: "16:14", technical: true}
  - {train: T148, movement: leave, via: W2, time: "16:25", latest: "16:32"}
  - {train: T149, movement: enter, via: E3, time: "16:28", earliest: "16:21", technical: true}
  - {train: T149, movement: leave, via: W4, time: "16:33", latest: "16:40", technical: true}
  - {train: T150, movement: enter, via: E4, time: "16:31", earliest: "16:24"}
  - {train: T150, movement: leave, via: W3, time: "16:39", latest: "16:46"}
  - {train: T151, movement: enter, via: W3, time: "16:41", earliest: "16:34"}
  - {train: T151, movement: leave, via: W1, time: "16:56", latest: "17:03"}
  - train: T152
    movement: enter
    via: E3
    time: "16:42"
    earliest: "16:35"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T152, movement: leave, via: E2, time: "16:47", latest: "16:54"}
  - {train: T153, movement: enter, via: W1, time: "16:42", earliest: "16:35"}
  - {train: T153, movement: leave, via: E2, time: "16:52", latest: "16:59", technical: true}
  - {train: T154, movement: enter, via: W1, time: "16:53", earliest: "16:46"}
  - {train: T154, movement: leave, via: E2, time: "17:03", latest: "17:10", technical: true}
  - train: T155
    movement: enter
    via: W3
    time: "16:55"
    earliest: "16:48"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T155, movement: leave, via: W2, time: "17:10", latest: "17:17"}
  - train: T156
    movement: enter
    via: W1
    time: "17:03"
    earliest: "16:56"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T156, movement: leave, via: E1, time: "17:09", latest: "17:16"}
  - {train: T157, movement: enter, via: W3, time: "17:03", earliest: "16:56"}
  - {train: T157, movement: leave, via: W3, time: "17:07", latest: "17:14"}
  - {train: T158, movement: enter, via: E2, time: "17:04", earliest: "16:57", technical: true}
  - {train: T158, movement: leave, via: W1, time: "17:14", latest: "17:21", technical: true}
  - {train: T159, movement: enter, via: W3, time: "17:05", earliest: "16:58"}
  - {train: T159, movement: leave, via: E4, time: "17:13", latest: "17:20"}
  - {train: T160, movement: enter, via: E1, time: "17:18", earliest: "17:11", technical: true}
  - {train: T160, movement: leave, via: E2, time: "17:38", latest: "17:45"}
  - train: T161
    movement: enter
    via: W2
    time: "17:18"
    earliest: "17:11"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T161, movement: leave, via: W2, time: "17:21", latest: "17:28"}
  - {train: T162, movement: enter, via: E3, time: "17:21", earliest: "17:14"}
  - {train: T162, movement: leave, via: E1, time: "17:24", latest: "17:31"}
  - {train: T163, movement: cross, via: E2, to: W2, earliest: "17:33", latest: "17:47"}
  - train: T164
    movement: enter
    via: W3
    time: "17:34"
    earliest: "17:27"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T164, movement: leave, via: E1, time: "17:37", latest: "17:44"}
  - train: T165
    movement: enter
    via: E2
    time: "17:38"
    earliest: "17:31"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T165, movement: leave, via: W1, time: "17:48", latest: "17:55"}
  - {train: T166, movement: enter, via: E3, time: "17:40", earliest: "17:33", technical: true}
  - {train: T166, movement: leave, via: W3, time: "17:43", latest: "17:50", technical: true}
  - {train: T167, movement: enter, via: E2, time: "17:42", earliest: "17:35"}
  - {train: T167, movement: leave, via: E3, time: "17:57", latest: "18:04", technical: true}
  - {train: T168, movement: enter, via: W1, time: "17:46", earliest: "17:39"}
  - {train: T168, movement: leave, via: W1, time: "17:54", latest: "18:01", technical: true}
  - {train: T169, movement: enter, via: E3, time: "17:47", earliest: "17:40"}
  - {train: T169, movement: leave, via: E2, time: "17:51", latest: "17:58"}
  - {train: T170, movement: enter, via: W2, time: "17:55", earliest: "17:48"}
  - {train: T170, movement: leave, via: W1, time: "18:15", latest: "18:22", technical: true}
  - {train: T171, movement: enter, via: E3, time: "17:59", earliest: "17:52"}
  - {train: T171, movement: leave, via: W2, time: "18:07", latest: "18:14"}
  - {train: T172, movement: enter, via: E3, time: "18:01", earliest: "17:54", technical: true}
  - {train: T172, movement: leave, via: E2, time: "18:05", latest: "18:12"}
  - {train: T173, movement: enter, via: W4, time: "18:07", earliest: "18:00"}
  - {train: T173, movement: leave, via: W2, time: "18:42", latest: "18:49"}
  - {train: T174, movement: enter, via: W1, time: "18:13", earliest: "18:06"}
  - {train: T174, movement: leave, via: W2, time: "18:17", latest: "18:24"}
  - {train: T175, movement: enter, via: E2, time: "18:22", earliest: "18:15"}
  - {train: T175, movement: leave, via: E4, time: "18:42", latest: "18:49", technical: true}
  - {train: T176, movement: enter, via: E1, time: "18:23", earliest: "18:16"}
  - {train: T176, movement: leave, via: E3, time: "18:43", latest: "18:50"}
  - {train: T177, movement: enter, via: W2, time: "18:32", earliest: "18:25"}
  - {train: T177, movement: leave, via: W3, time: "19:07", latest: "19:14", technical: true}
  - {train: T178, movement: enter, via: E3, time: "18:33", earliest: "18:26", technical: true}
  - {train: T178, movement: leave, via: E1, time: "18:36", latest: "18:43"}
  - {train: T179, movement: enter, via: E3, time: "18:35", earliest: "18:28"}
  - {train: T179, movement: leave, via: E4, time: "18:50", latest: "18:57"}
  - {train: T180, movement: enter, via: W4, time: "18:44", earliest: "18:37"}
  - {train: T180, movement: enter, via: E4, time: "18:59", earliest: "18:52"}
  - {train: T180, movement: leave, via: E2, time: "19:19", latest: "19:26"}
  - {train: T181, movement: enter, via: W3, time: "18:49", earliest: "18:42"}
  - {train: T181, movement: leave, via: W2, time: "19:09", latest: "19:16", technical: true}
  - {train: T182, movement: enter, via: E3, time: "18:52", earliest: "18:45"}
  - {train: T182, movement: leave, via: E2, time: "19:00", latest: "19:07"}
  - {train: T183, movement: enter, via: W4, time: "18:52", earliest: "18:45"}
  - {train: T183, movement: leave, via: W4, time: "19:07", latest: "19:14", technical: true}
  - train: T184
    movement: enter
    via: E2
    time: "18:56"
    earliest: "18:49"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T184, movement: leave, via: E1, time: "19:01", latest: "19:08"}
  - {train: T185, movement: enter, via: W1, time: "18:56", earliest: "18:49", technical: true}
  - {train: T185, movement: leave, via: W3, time: "19:04", latest: "19:11"}
  - train: T186
    movement: enter
    via: E3
    time: "19:27"
    earliest: "19:20"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T186, movement: leave, via: W1, time: "19:32", latest: "19:39", technical: true}
  - train: T187
    movement: enter
    via: W1
    time: "19:29"
    earliest: "19:22"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T187, movement: leave, via: W1, time: "19:37", latest: "19:44"}
  - {train: T188, movement: enter, via: W1, time: "19:39", earliest: "19:32"}
  - {train: T188, movement: leave, via: W1, time: "19:54", latest: "20:01"}
  - {train: T189, movement: enter, via: W3, time: "19:50", earliest: "19:43", technical: true}
  - {train: T189, movement: leave, via: E2, time: "20:25", latest: "20:32", technical: true}
  - {train: T190, movement: enter, via: E3, time: "19:50", earliest: "19:43", technical: true}
  - {train: T190, movement: leave, via: W4, time: "20:10", latest: "20:17"}
  - {train: T191, movement: enter, via: W1, time: "19:56", earliest: "19:49", technical: true}
  - {train: T191, movement: leave, via: W1, time: "20:11", latest: "20:18"}
  - train: T192
    movement: enter
    via: W1
    time: "19:58"
    earliest: "19:51"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T192, movement: leave, via: E3, time: "20:02", latest: "20:09"}
  - {train: T193, movement: enter, via: W3, time: "19:58", earliest: "19:51", technical: true}
  - {train: T193, movement: leave, via: E3, time: "20:04", latest: "20:11"}
  - train: T194
    movement: enter
    via: E3
    time: "20:13"
    earliest: "20:06"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T194, movement: leave, via: E2, time: "20:48", latest: "20:55", technical: true}
  - {train: T195, movement: enter, via: E4, time: "20:15", earliest: "20:08", technical: true}
  - {train: T195, movement: leave, via: W3, time: "20:20", latest: "20:27"}
  - {train: T196, movement: enter, via: E3, time: "20:15", earliest: "20:08", technical: true}
  - {train: T196, movement: leave, via: W3, time: "20:23", latest: "20:30"}
  - {train: T197, movement: enter, via: W3, time: "20:17", earliest: "20:10"}
  - {train: T197, movement: leave, via: E1, time: "20:37", latest: "20:44", technical: true}
  - {train: T198, movement: enter, via: E1, time: "20:23", earliest: "20:16"}
  - {train: T198, movement: leave, via: E2, time: "20:29", latest: "20:36", technical: true}
  - {train: T199, movement: enter, via: W2, time: "20:24", earliest: "20:17"}
  - {train: T199, movement: leave, via: E1, time: "20:27", latest: "20:34"}
  - {train: T200, movement: cross, via: E3, to: W2, earliest: "20:26", latest: "20:40"}
  - {train: T201, movement: enter, via: E4, time: "20:28", earliest: "20:21"}
  - {train: T201, movement: leave, via: W3, time: "20:34", latest: "20:41"}
  - {train: T202, movement: enter, via: W2, time: "20:29", earliest: "20:22"}
  - {train: T202, movement: leave, via: E4, time: "20:34", latest: "20:41"}
  - {train: T203, movement: enter, via: E2, time: "20:33", earliest: "20:26"}
  - {train: T203, movement: leave, via: E3, time: "20:37", latest: "20:44", technical: true}
  - train: T204
    movement: enter
    via: W2
    time: "20:42"
    earliest: "20:35"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T204, movement: leave, via: E2, time: "20:46", latest: "20:53"}
  - {train: T205, movement: enter, via: E3, time: "20:44", earliest: "20:37"}
  - {train: T205, movement: leave, via: W3, time: "21:19", latest: "21:26", technical: true}
  - {train: T205, movement: leave, via: W2, time: "21:34", latest: "21:41"}
  - {train: T206, movement: enter, via: E2, time: "20:50", earliest: "20:43"}
  - {train: T206, movement: leave, via: E1, time: "20:55", latest: "21:02"}
  - train: T207
    movement: enter
    via: E3
    time: "20:52"
    earliest: "20:45"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T207, movement: leave, via: E1, time: "21:02", latest: "21:09"}
  - {train: T208, movement: enter, via: W2, time: "20:54", earliest: "20:47"}
  - {train: T208, movement: leave, via: W2, time: "20:59", latest: "21:06", technical: true}
  - {train: T209, movement: enter, via: E4, time: "20:56", earliest: "20:49"}
  - {train: T209, movement: leave, via: W3, time: "21:31", latest: "21:38"}
  - {train: T210, movement: enter, via: E1, time: "21:21", earliest: "21:14"}
  - {train: T210, movement: leave, via: E2, time: "21:25", latest: "21:32"}
  - {train: T211, movement: enter, via: W1, time: "21:29", earliest: "21:22"}
  - {train: T211, movement: leave, via: E3, time: "22:04", latest: "22:11"}
  - train: T212
    movement: enter
    via: E1
    time: "21:30"
    earliest: "21:23"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T212, movement: leave, via: W2, time: "21:50", latest: "21:57"}
  - {train: T213, movement: cross, via: E4, to: W2, earliest: "21:43", latest: "21:57"}
  - {train: T214, movement: enter, via: E3, time: "21:52", earliest: "21:45"}
  - {train: T214, movement: leave, via: E2, time: "21:57", latest: "22:04"}
  - {train: T215, movement: enter, via: W4, time: "21:54", earliest: "21:47"}
  - {train: T215, movement: leave, via: E3, time: "21:59", latest: "22:06"}
  - train: T216
    movement: enter
    via: W2
    time: "21:58"
    earliest: "21:51"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T216, movement: leave, via: E1, time: "22:18", latest: "22:25"}
  - train: T217
    movement: enter
    via: W3
    time: "22:10"
    earliest: "22:03"
    technical: true
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T217, movement: leave, via: W3, time: "22:13", latest: "22:20", technical: true}
  - {train: T218, movement: enter, via: E3, time: "22:12", earliest: "22:05"}
  - {train: T218, movement: leave, via: E2, time: "22:22", latest: "22:29"}
  - train: T219
    movement: enter
    via: E2
    time: "22:14"
    earliest: "22:07"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T219, movement: leave, via: W1, time: "22:24", latest: "22:31"}
  - {train: T219, movement: leave, via: E1, time: "22:59", latest: "23:06"}
  - {train: T220, movement: enter, via: W1, time: "22:34", earliest: "22:27"}
  - {train: T220, movement: leave, via: W2, time: "22:38", latest: "22:45"}
  - {train: T221, movement: enter, via: W4, time: "22:41", earliest: "22:34"}
  - {train: T221, movement: leave, via: E2, time: "22:56", latest: "23:03"}
  - {train: T221, movement: leave, via: W2, time: "23:11", latest: "23:18", technical: true}
  - {train: T222, movement: enter, via: E2, time: "22:46", earliest: "22:39", technical: true}
  - {train: T222, movement: leave, via: W1, time: "22:49", latest: "22:56"}
  - {train: T223, movement: enter, via: E4, time: "22:51", earliest: "22:44"}
  - {train: T223, movement: leave, via: E4, time: "22:55", latest: "23:02"}
  - {train: T224, movement: cross, via: W2, to: E1, earliest: "22:54", latest: "23:08"}
  - {train: T225, movement: enter, via: W4, time: "22:59", earliest: "22:52", technical: true}
  - {train: T225, movement: leave, via: W4, time: "23:02", latest: "23:09"}
