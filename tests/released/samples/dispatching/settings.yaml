version: 1
problem: station
seed: 1
workers: null
stop:
  seconds: 60.0
  iterations: null
  target: null
  stagnation: null
  hard_deadline: false
checkpoint_seconds: 5.0
method: search
rules: strict
objective: []
instance: {}
search:
  chain: 5
  repair_trains: 24
  prove_trains: 6
  horizon_trains: 30
  horizon_step: 15
  meetings: 4
pin:
  trains: []
  before: null
phases:
- name: first
  share: 0.04
  temperature:
    start: 0.2
    end: 0.005
  neighbourhoods:
    restore: 20.0
    cancel: 2.0
    platform: 20.0
    path: 12.0
    deviation: 20.0
    wait: 5.0
    order: 15.0
    repair: 3.0
    prove: 10.0
  adaptation: 0.0
  options:
    focus: 0.7
- name: second
  share: 0.26
  temperature:
    start: 0.3
    end: 0.005
  neighbourhoods:
    restore: 20.0
    cancel: 2.0
    platform: 20.0
    path: 12.0
    deviation: 20.0
    wait: 5.0
    order: 15.0
    repair: 3.0
    prove: 10.0
  adaptation: 0.0
  options:
    focus: 0.7
- name: last
  share: 0.7
  temperature:
    start: 0.3
    end: 0.003
  neighbourhoods:
    restore: 20.0
    cancel: 2.0
    platform: 20.0
    path: 12.0
    deviation: 20.0
    wait: 5.0
    order: 15.0
    repair: 3.0
    prove: 10.0
  adaptation: 0.0
  options:
    focus: 0.7
warm_phases: []
