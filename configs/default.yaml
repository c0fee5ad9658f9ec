# The general settings, each at its default. Copy this file, keep what you change, and pass it with -c.
# `lns-yard settings roadef` prints all that is in force, the problem's own phases included.
version: 1

seed: 1
workers: auto            # search threads; auto is one for each usable core

stop:                    # the first rule that is met ends the run
  seconds: none          # wall clock from start to exit; 60 if there is no number of iterations either
  iterations: none       # moves to try; the same number gives the same plan
  target: none           # an objective that is good enough
  stagnation: none       # moves of the last phase without a better plan
  hard_deadline: false   # true counts the one-time compilation too

checkpoint_seconds: 5    # the least time between regular saves of the best plan

mip:
  enabled: true          # false keeps HiGHS out of the search
  export: none           # a folder for each model that HiGHS gets, as MPS

acceptance: annealing    # or threshold, record_to_record, late_acceptance, great_deluge, descent
selection: fixed         # or roulette, bandit
trace: false             # true records the current cost, the threshold and the acceptance rate

# Give no time to the short first runs that put a good plan on disk early:
# pilot_share: 0

# For roadef, charge a junction once for each train in it:
# rules: junction-per-event

# Replace parameters of the instance, by their names in its files:
# instance:
#   maxMaint: 35
#   revTime: 00:04:00

# With --start, keep these trains, or everything before a time, as they are:
# pin:
#   trains: [Train12, Train13]
#   before: d3 12:00

# Adjust one of the problem's phases, by its name:
# phases:
#   route:
#     temperature: {start: 0.2}

# With --start, these run in place of the phases, and are adjusted in the same way:
# warm_phases:
#   repair:
#     temperature: {start: 0.01}
