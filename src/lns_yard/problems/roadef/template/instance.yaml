# A small terminus to edit into your own. docs/roadef/site-file.md explains each key.
# Lengths are metres. Durations take a unit, as in 90 s, 5 min or 2 h.
problem: roadef
version: 1
start_date: 2027-03-01

# The kinds of unit. Leave out the last four keys if you plan no maintenance.
fleets:
  regional: {length: 70, max_distance: 4000, distance_maintenance: 2 h, max_time: 72 h, time_maintenance: 30 min}
  intercity: {length: 160}

#                          +--- 1
#   main line ---[ throat ]+--- 2
#   siding 1 -+       |    +--- 3
#   siding 2 -+-[ ladder ]
#   workshop -+
lines: [main line]
# Points and crossings. Two trains whose paths cross there keep the headway.
throats:
  throat: {run: 1 min, headway: 90 s}
  ladder: {run: 1 min, headway: 90 s}
platforms:
  1: {length: 330}
  2: {length: 220}
  3: {length: 150, fleets: [regional]}
sidings:
  siding 1: {length: 330}
  siding 2: {length: 330}
# With "parking: false", a unit leaves soon after its work and is stabled elsewhere.
facilities:
  workshop: {length: 160, maintenance: distance, parking: false}

# Each part on the left leads to each on the right. List them from the top of the diagram to its bottom.
links:
  - {left: main line, right: throat, tracks: 2}
  - {left: ladder, right: throat}
  - {left: throat, right: [1, 2, 3]}
  - {left: [siding 1, siding 2, workshop], right: ladder}

# What stands there at the start of the first day, from left to right.
stock:
  - {name: IC 1, units: intercity, track: siding 1}
  - {name: R 1, units: regional, track: siding 2}
  - {name: R 2, units: regional, track: siding 2}

# How long a train should stand at its platform, and how long it may.
arrival_dwell: 5 min
departure_dwell: 10 min
max_dwell: 45 min

# A row for each train. Only name, movement, time and units are needed.
timetable: timetable.csv
