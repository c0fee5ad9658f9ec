# A small through station to edit into your own. docs/station/README.md explains each key.
# Durations take a unit, as in 40 s or 5 min.
problem: station
version: 1
start_date: 2027-03-01

run_time: 40 s    # within a section
clear_time: 25 s  # for a whole train to clear a connector
gap: 10 s         # between two trains on one section or connector
# A second of waiting in the throat counts as much as one of deviation from the timetable.
wait_price: 1

#                      +- 1 -+
#   west -[w]- throat -+- 2 -+-[e]- east
#   depot -+          [p] 3
external: [west, east, depot]
internal: [throat]
platforms: [1, 2, 3]

# Trains may run between these sections over this connector, in both directions.
doublets:
  - {from: [west, depot], over: w, to: throat}
  - {from: throat, over: p, to: [1, 2, 3]}
  - {from: east, over: e, to: [1, 2]}

# Groups of platforms, for the columns platforms and preferred_platforms.
classes:
  through: [1, 2]

# A row for each movement. A train enters and leaves, or crosses once.
timetable: timetable.csv
