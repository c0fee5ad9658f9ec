# Each acceptance rule with each selection scheme: 540 runs, which take 25 minutes on two cores.
version: 1
instances: [roadef/week, shunting/metz-like-night, station/through]
seeds: 10
settings:
  stop.seconds: 5

grid:
  acceptance: [annealing, threshold, record_to_record, late_acceptance, great_deluge, descent]
  selection: [fixed, roulette, bandit]
