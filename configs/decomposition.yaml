# Cambazard and Catusse's method, for comparison: a MIP matches trains with departures and chooses platforms
# and days of maintenance; then each pair is routed in time order, around the passes that are reserved for
# later arrivals and departures. The last phase is our addition: it rips up and reroutes, with the matching
# frozen and no annealing.
# For their column generation over chains, replace `assign` by `assign_chains`.
version: 1
problem: roadef
workers: 1
stop:
  seconds: 120
  stagnation: 30000
pilot_share: 0
search:
  probe_limit: 3000   # their router is exact
phases:
  - name: decompose
    share: 0.9
    temperature: {start: 0, end: 0}
    neighbourhoods: {assign: 1}
    options: {unrouted_until: 1, unrouted_limit: 1}
  - name: reroute
    share: 0.1
    temperature: {start: 0, end: 0}
    neighbourhoods: {place: 4, reroute: 1}
    options: {frozen: [matching], unrouted_until: 0.9, unrouted_limit: 1}
