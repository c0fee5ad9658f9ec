# A stay that wraps the period. Four of the five services fit. Bare numbers are minutes.
problem: capacity
version: 1
period: 24

resources:
  K: {units: 2, track: true}
operations:
  stay: {resources: [K], work: 4}
plans:
  only: [stay]

services:
  F: {fixed: true, arrival: 20, departure: 30}
  G: {fixed: true, arrival: 4, departure: 14}
  A: {arrival: [5, 7], departure: [21, 22]}
  B: {arrival: [0, 1], departure: [4, 5]}
  C: {arrival: [15, 16], departure: [19, 20]}
