# A choice of plans, blocking, and a pause across the period's end. Three of the four services fit.
problem: capacity
version: 1
period: 24

resources:
  AD: {track: true}
  TS: {track: true}
  ST: {track: true}
  RS: {closed: [22 - 26]}
operations:
  in: {resources: [AD], work: 1}
  work: {resources: [TS, RS], work: 4, extra: 4}
  park: {resources: [ST], work: 1}
  out: {resources: [AD], work: 1}
plans:
  direct: [in, work, out]
  parked: [in, work, park, out]

services:
  F: {fixed: true, arrival: 18, departure: 28}
  X: {arrival: [5, 6], departure: 16}
  Y: {arrival: [9, 10], departure: [20, 21]}
  Z: {arrival: [21, 22], departure: [31, 32]}
