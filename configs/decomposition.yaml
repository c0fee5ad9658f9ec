# Cambazard and Catusse's method, for comparison: a MIP matches trains with departures and chooses platforms
# and days of maintenance; then each pair is routed once, in time order. There is no annealing.
# For their column generation over chains, replace `assign` by `assign_chains`.
version: 1
problem: roadef
workers: 1
stop:
  seconds: 120
phases:
  - name: decompose
    temperature: {start: 0, end: 0}
    neighbourhoods: {assign: 1}
