# A made-up terminus of six platforms, with 40 trains on two days.
problem: roadef
version: 1
start_date: 2027-04-12
fleets:
  electric: {length: 90, max_distance: 6000, distance_maintenance: 150 min, max_time: 60 h, time_maintenance: 25 min}
  diesel: {length: 55, max_distance: 2500, distance_maintenance: 90 min, max_time: 60 h, time_maintenance: 25 min}
lines: [main line]
throats:
  throat: {run: 1 min, headway: 2 min}
  ladder: {run: 90 s, headway: 2 min}
platforms:
  1: {length: 280}
  2: {length: 280}
  3: {length: 190}
  4: {length: 190}
  5: {length: 115, fleets: [diesel]}
  6: {length: 115, fleets: [diesel]}
sidings: {road 1: {length: 280}, road 2: {length: 280}, road 3: {length: 190}, road 4: {length: 190}}
facilities:
  washer: {length: 185, maintenance: time, parking: false}
  shed: {length: 185, maintenance: distance, parking: false}
links:
  - {left: main line, right: throat, tracks: 2}
  - {left: ladder, right: throat}
  - {left: throat, right: [1, 2, 3, 4, 5, 6]}
  - {left: [road 1, road 2, road 3, road 4, washer, shed], right: ladder}
stock:
  - {name: E1, units: electric, track: road 1}
  - {name: E2, units: electric, track: road 1}
  - {name: E3, units: electric, track: road 2}
  - {name: D1, units: diesel, track: road 3}
maintenances_per_day: 5
timetable: timetable.csv
