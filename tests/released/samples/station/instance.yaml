# lns-yard generate station -s 1 --set trains=5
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
  - {train: T1, movement: enter, via: W4, time: "08:45", earliest: "08:38"}
  - {train: T1, movement: leave, via: E3, time: "08:53", latest: "09:00"}
  - {train: T2, movement: enter, via: W2, time: "12:08", earliest: "12:01"}
  - {train: T2, movement: leave, via: E2, time: "12:28", latest: "12:35"}
  - train: T3
    movement: enter
    via: E2
    time: "18:56"
    earliest: "18:49"
    platforms: [P1, P2, P3, P4, P5, P6]
  - {train: T3, movement: leave, via: E1, time: "19:01", latest: "19:08"}
  - {train: T4, movement: enter, via: W1, time: "18:56", earliest: "18:49", technical: true}
  - {train: T4, movement: leave, via: W3, time: "19:04", latest: "19:11"}
  - {train: T5, movement: enter, via: W2, time: "20:29", earliest: "20:22"}
  - {train: T5, movement: leave, via: E4, time: "20:34", latest: "20:41"}
