# lns-yard generate capacity -s 1 --set days=1 --set fixed=3 --set candidates=3
problem: capacity
kind: instance
version: 1
period: 1440
horizon: null
epsilon: 1
ceiling: 0.85
basis: period
resources:
  AD: {units: 2, track: true}
  CT: {units: 2, track: true}
  TS: {units: 3, track: true}
  ST: {units: 2, track: true}
  RS: {units: 2, track: false, closed: ["01:00 - 04:00"]}
operations:
  arrive: {resources: [AD], work: 45, extra: null}
  move: {resources: [CT], work: 30, extra: 0}
  park: {resources: [ST], work: 15, extra: null}
  place: {resources: [TS], work: 15, extra: null}
  handle-short: {resources: [TS, RS], work: 150, extra: 180}
  handle-long: {resources: [TS, RS], work: 270, extra: 180}
  leave: {resources: [AD], work: 45, extra: null}
plans:
  short: [arrive, move, place, handle-short, place, move, leave]
  short-out: [arrive, move, place, handle-short, place, park, move, leave]
  short-in: [arrive, move, park, place, handle-short, place, move, leave]
  short-in-out: [arrive, move, park, place, handle-short, place, park, move, leave]
  long: [arrive, move, place, handle-long, place, move, leave]
  long-out: [arrive, move, place, handle-long, place, park, move, leave]
  long-in: [arrive, move, park, place, handle-long, place, move, leave]
  long-in-out: [arrive, move, park, place, handle-long, place, park, move, leave]
services:
  F1: {fixed: true, arrival: "20:05", departure: "d2 14:00", plans: [long, long-out, long-in, long-in-out]}
  F2: {fixed: true, arrival: "05:23", departure: "18:48", plans: [long, long-out, long-in, long-in-out]}
  F3: {fixed: true, arrival: "09:01", departure: "20:47", plans: [short, short-out, short-in, short-in-out]}
  C1:
    fixed: false
    arrival: "00:08 - 01:08"
    departure: "11:52 - 12:52"
    plans: [short, short-out, short-in, short-in-out]
  C2:
    fixed: false
    arrival: "05:45 - 06:45"
    departure: "19:27 - 20:27"
    plans: [long, long-out, long-in, long-in-out]
  C3:
    fixed: false
    arrival: "05:31 - 06:31"
    departure: "18:58 - 19:58"
    plans: [long, long-out, long-in, long-in-out]
