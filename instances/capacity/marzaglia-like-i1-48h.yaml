# Stackers round the clock, over two days.
# A stand-in, calibrated to give the counts of Russo Russo et al. for Marzaglia. The paper gives the arrival times
# and today's tracks; the rest is assumed. It reproduces nothing, and says nothing of the real yard.
problem: capacity
version: 1
period: 48 h
ceiling: 0.85
basis: period

resources:
  AD: {units: 6, track: true, label: arrival and departure tracks}
  CT: {units: 2, track: true, label: connecting tracks}
  TS: {units: 6, track: true, label: transshipment tracks}
  ST: {units: 1, track: true, label: side tracks}
  RS: {units: 3, label: reach stackers}
operations:
  arrive: {resources: [AD], work: 60 min}
  move: {resources: [CT], work: 70 min, extra: 0}
  park: {resources: [ST], work: 15 min}
  place: {resources: [TS], work: 20 min}
  handle: {resources: [TS, RS], work: 5 h, extra: 6 h}
  leave: {resources: [AD], work: 60 min}
plans:
  direct: [arrive, move, place, handle, place, move, leave]
  park-in: [arrive, move, park, place, handle, place, move, leave]
  park-out: [arrive, move, place, handle, place, park, move, leave]
  park-both: [arrive, move, park, place, handle, place, park, move, leave]

services:
  t1-d1: {fixed: true, arrival: 00:14, departure: 20:14}
  t2-d1: {fixed: true, arrival: 04:52, departure: 22:52}
  t3-d1: {arrival: 06:46, departure: d2 04:46}
  t4-d1: {fixed: true, arrival: 09:11, departure: d2 05:11}
  t5-d1: {fixed: true, arrival: 14:47, departure: d2 09:47}
  t6-d1: {fixed: true, arrival: 15:54, departure: d2 12:54}
  t7-d1: {arrival: 16:10, departure: d2 10:10}
  t8-d1: {fixed: true, arrival: 17:38, departure: d2 15:38}
  t9-d1: {fixed: true, arrival: 20:38, departure: d2 15:38}
  t10-d1: {fixed: true, arrival: 20:40, departure: d2 16:40}
  t11-d1: {fixed: true, arrival: 20:42, departure: d2 17:42}
  t1-d2: {fixed: true, arrival: d2 00:14, departure: d2 20:14}
  t2-d2: {arrival: d2 04:52, departure: d2 22:52}
  t3-d2: {fixed: true, arrival: d2 06:46, departure: d3 04:46}
  t4-d2: {fixed: true, arrival: d2 09:11, departure: d3 05:11}
  t5-d2: {arrival: d2 14:47, departure: d3 09:47}
  t6-d2: {fixed: true, arrival: d2 15:54, departure: d3 12:54}
  t7-d2: {fixed: true, arrival: d2 16:10, departure: d3 10:10}
  t8-d2: {arrival: d2 17:38, departure: d3 15:38}
  t9-d2: {fixed: true, arrival: d2 20:38, departure: d3 15:38}
  t10-d2: {fixed: true, arrival: d2 20:40, departure: d3 16:40}
  t11-d2: {fixed: true, arrival: d2 20:42, departure: d3 17:42}
