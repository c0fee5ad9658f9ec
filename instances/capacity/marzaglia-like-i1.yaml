# Stackers round the clock, and five new daily services.
# A stand-in, calibrated to give the counts of Russo Russo et al. for Marzaglia. The paper gives the arrival times
# and today's tracks; the rest is assumed. It reproduces nothing, and says nothing of the real yard.
problem: capacity
version: 1
period: 24 h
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
  t1: {fixed: true, arrival: 00:14, departure: 20:14}
  t2: {fixed: true, arrival: 04:52, departure: 22:52}
  t3: {fixed: true, arrival: 06:46, departure: d2 04:46}
  t4: {fixed: true, arrival: 09:11, departure: d2 05:11}
  t5: {fixed: true, arrival: 14:47, departure: d2 09:47}
  t6: {fixed: true, arrival: 15:54, departure: d2 12:54}
  t7: {fixed: true, arrival: 16:10, departure: d2 10:10}
  t8: {fixed: true, arrival: 17:38, departure: d2 15:38}
  t9: {fixed: true, arrival: 20:38, departure: d2 15:38}
  t10: {fixed: true, arrival: 20:40, departure: d2 16:40}
  t11: {fixed: true, arrival: 20:42, departure: d2 17:42}
  n1: {arrival: 02:00 - 03:00, departure: 22:00 - 23:00}
  n2: {arrival: 07:30 - 08:30, departure: d2 03:30 - d2 04:30}
  n3: {arrival: 11:00 - 12:00, departure: d2 07:00 - d2 08:00}
  n4: {arrival: 13:00 - 14:00, departure: d2 09:00 - d2 10:00}
  n5: {arrival: 22:30 - 23:30, departure: d2 18:30 - d2 19:30}
