problem: station
kind: plan
version: 1
orders:
  T1: {route: 1, start: 0, dwell: 2}
  T2: {route: 2, start: 3, dwell: 3}
