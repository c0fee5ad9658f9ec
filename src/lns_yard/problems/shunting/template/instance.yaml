# One night in a small depot, to edit into your own. docs/shunting/README.md explains each key.
# Lengths are metres. Durations take a unit, as in 90 s or 5 min.
problem: shunting
version: 1
start_date: 2027-03-01

min_stay: 2 min
coupling_time: 5 min
dwell: 2 min

types:
  regional: {length: 70}
# In the order in which they are done. The duration is for one unit.
operations:
  cleaning: {duration: 30 min}
  washing: {duration: 15 min}

#   1 ----+            +- siding 1
#   2 ----+-[ throat ]-+- siding 2
#   neck -+            +- washer
platforms: [1, 2]
circuits:
  throat: {run: 90 s}
  neck: {reversal: 4 min, length: 220}
tracks:
  siding 1: {length: 220, operations: [cleaning]}
  siding 2: {length: 220, operations: [cleaning]}
  washer: {length: 150, operations: [washing], parking: false}
# Each part on the left leads to each on the right.
links:
  - {left: [1, 2, neck], right: throat}
  - {left: throat, right: [siding 1, siding 2, washer]}

# Prices for each second, so that no train stands for hours at a platform or in the washer.
weights: {platform_wait: 1, no_parking_wait: 1}

# Each of these lists may be written here, or be a table beside this file.
arrivals: arrivals.csv
departures: departures.csv
tasks:
  - {unit: [R 106, R 108], operation: cleaning}
  - {unit: R 108, operation: washing}
crews:
  - {name: night shift, skills: [cleaning, washing], from: 2027-03-01 21:00, until: 2027-03-02 05:00}
