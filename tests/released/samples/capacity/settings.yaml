version: 1
problem: capacity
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
rules: standard
objective: []
instance: {}
search:
  retimings: 60
  noise: 0.3
  repair_services: 4
  prove_services: 12
  meetings: 8
pin:
  trains: []
  before: null
phases:
- name: saturate
  share: 1.0
  temperature:
    start: 0.08
    end: 0.02
  neighbourhoods:
    insert: 25.0
    swap: 35.0
    eject: 20.0
    replan: 4.0
    shift: 6.0
    repair: 3.0
    prove: 7.0
  adaptation: 0.0
  options:
    thrift: 0.5
    balance: false
    tolerance: null
warm_phases:
- name: balance
  share: 0.01
  temperature:
    start: 0.02
    end: 0.002
  neighbourhoods:
    replan: 1.0
    shift: 1.0
  adaptation: 0.0
  options:
    thrift: 0.0
    balance: true
    tolerance: 120
- name: insert
  share: 0.04
  temperature:
    start: 0.05
    end: 0.02
  neighbourhoods:
    insert: 50.0
    swap: 30.0
    replan: 8.0
    shift: 12.0
  adaptation: 0.0
  options:
    thrift: 0.5
    balance: false
    tolerance: 30
- name: saturate
  share: 0.95
  temperature:
    start: 0.08
    end: 0.02
  neighbourhoods:
    insert: 25.0
    swap: 35.0
    eject: 20.0
    replan: 4.0
    shift: 6.0
    repair: 3.0
    prove: 7.0
  adaptation: 0.0
  options:
    thrift: 0.5
    balance: false
    tolerance: null
