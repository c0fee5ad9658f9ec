# A small freight terminal to edit into your own. docs/capacity/README.md explains each key.
# The question: how many of the services that are not fixed can it take?
problem: capacity
version: 1

period: 24 h   # the timetable repeats after this
ceiling: 0.85  # the highest mean use of any resource

# Pools of tracks or machines that are all alike.
resources:
  reception: {units: 2, track: true}
  loading track: {units: 1, track: true}
  shunter: {units: 1}
  crane: {units: 1, closed: [22:00 - 05:00]}

# Each holds one unit of its resources for its work, and for at most "extra" longer.
operations:
  arrive: {resources: [reception], work: 30 min}
  push in: {resources: [shunter, loading track], work: 20 min, extra: 0}
  load: {resources: [loading track, crane], work: 4 h}
  pull out: {resources: [shunter, loading track], work: 20 min, extra: 0}
  brake test: {resources: [reception], work: 1 h}

# The ways in which a train can be handled.
plans:
  by crane: [arrive, push in, load, pull out, brake test]

# A row for each service, with a time or a window for its arrival and its departure.
services: services.csv
