problem: station
kind: plan
version: 1
cancelled: []
trains:
  T1:
    platform: P7
    movements:
      - {time: "08:45", due: "08:45", path: [W4, Wa4, Wa4b3, Wb3, Wb3c3, Wc3, P7]}
      - {time: "08:53", due: "08:53", path: [P7, Ec3, Eb2c3, Eb2, Ea3b2, Ea3, E3]}
  T2:
    platform: P8
    movements:
      - {time: "12:08", due: "12:08", path: [W2, Wa2, Wa2b2, Wb2, Wb2c3, Wc3, P8]}
      - {time: "12:28", due: "12:28", path: [P8, Ec3, Eb2c3, Eb2, Ea2b2, Ea2, E2]}
  T3:
    platform: P5
    movements:
      - {time: "18:56", due: "18:56", path: [E2, Ea2, Ea2b2, Eb2, Eb2c2, Ec2, P5]}
      - {time: "19:01", due: "19:01", path: [P5, Ec2, Eb1c2, Eb1, Ea1b1, Ea1, E1]}
  T4:
    platform: P4
    movements:
      - {time: "18:56", due: "18:56", path: [W1, Wa1, Wa1b1, Wb1, Wb1c2, Wc2, P4]}
      - {time: "19:04", due: "19:04", path: [P4, Wc2, Wb2c2, Wb2, Wa3b2, Wa3, W3]}
  T5:
    platform: P7
    movements:
      - {time: "20:29", due: "20:29", path: [W2, Wa2, Wa2b2, Wb2, Wb2c3, Wc3, P7]}
      - {time: "20:34", due: "20:34", path: [P7, Ec3, Eb3c3, Eb3, Ea4b3, Ea4, E4]}
