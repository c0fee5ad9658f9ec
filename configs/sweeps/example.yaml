# What is the daily maintenance quota worth, and does hotter annealing help?
# `lns-yard sweep example` runs this file: 18 runs of 5 s, which take about a minute on two cores.
version: 1

instances: [roadef/day]        # paths from this file's folder, patterns such as stations/*, or bundled names
seeds: 3                       # how many, or a list

settings:                      # the same in every run
  stop.seconds: 5

grid:                          # every combination is run
  instance.maxMaint: [0, 2, 11]
  phases.route.temperature.start: [0.02, 0.2]

# Random draws, beside the grid or in its place:
# random:
#   draws: 10
#   seed: 1
#   settings:
#     phases.route.temperature.end: {min: 0.002, max: 0.02, log: true}
