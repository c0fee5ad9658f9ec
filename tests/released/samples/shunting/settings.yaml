version: 1
problem: shunting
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
  frozen: []
  focus: 0.3
  mends: 3
  mending_tries: 20
  patience: 400.0
  window_units: 16
  prove_units: 4
  meetings: 4
pin:
  trains: []
  before: null
phases:
- name: first
  share: 0.05
  temperature:
    start: 0.4
    end: 0.02
  neighbourhoods:
    match: 16.0
    cut: 2.0
    park: 12.0
    shunt: 12.0
    service: 6.0
    rebuild: 12.0
    order: 18.0
    path: 4.0
    timing: 4.0
    passing: 2.0
    tidy: 2.0
    shake: 50.0
    rematch: 2.0
    prove: 4.0
  adaptation: 0.0
  options:
    frozen: []
    quickest_paths: false
    leniency: 1.0
    from_best: true
- name: second
  share: 0.35
  temperature:
    start: 0.55
    end: 0.08
  neighbourhoods:
    match: 16.0
    cut: 2.0
    park: 12.0
    shunt: 12.0
    service: 6.0
    rebuild: 12.0
    order: 18.0
    path: 4.0
    timing: 4.0
    passing: 2.0
    tidy: 2.0
    shake: 50.0
    rematch: 2.0
    prove: 4.0
  adaptation: 0.0
  options:
    frozen: []
    quickest_paths: false
    leniency: 1.0
    from_best: true
- name: third
  share: 0.5
  temperature:
    start: 0.35
    end: 0.06
  neighbourhoods:
    match: 16.0
    cut: 2.0
    park: 12.0
    shunt: 12.0
    service: 6.0
    rebuild: 12.0
    order: 18.0
    path: 4.0
    timing: 4.0
    passing: 2.0
    tidy: 2.0
    shake: 50.0
    rematch: 2.0
    prove: 4.0
  adaptation: 0.0
  options:
    frozen: []
    quickest_paths: false
    leniency: 1.0
    from_best: true
- name: polish
  share: 0.1
  temperature:
    start: 0.06
    end: 0.002
  neighbourhoods:
    match: 12.0
    cut: 1.0
    park: 14.0
    shunt: 10.0
    service: 6.0
    rebuild: 10.0
    order: 24.0
    path: 8.0
    timing: 10.0
    passing: 3.0
    tidy: 2.0
  adaptation: 0.0
  options:
    frozen: []
    quickest_paths: false
    leniency: 1.0
    from_best: true
warm_phases: []
