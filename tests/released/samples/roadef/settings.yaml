version: 1
problem: roadef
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
  route_noise: 0.02
  match_noise: 0.06
  effort_price: 0.0025
  routing_margin: 0.02
  probe_limit: 100
  transfer_chance: 0.5
  widening_chance: 0.4
  ejections: 2
  neighbours: 3
  window_itineraries: 8
  window_routes: 80
  window_trains: 40
  replan_after: 5.0
  rematch_after: 60.0
  days_per_worker: 1.5
pin:
  trains: []
  before: null
phases:
- name: construct
  share: 0.02
  temperature:
    start: 0.05
    end: 0.02
  neighbourhoods:
    cover: 60.0
    swap: 20.0
    reroute: 20.0
  adaptation: 0.0
  options:
    routing: true
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.0
    unrouted_limit: 0.25
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.08
    early_bonus_until: 1.0
    day_prices_until: 1.0
    effort_start: 1.0
    effort_end: 1.0
    stabling_days: 0.7
- name: match
  share: 0.12
  temperature:
    start: 0.15
    end: 0.015
  neighbourhoods:
    cover: 12.0
    swap: 60.0
    couple: 15.0
    reroute: 3.0
    relieve: 5.0
    service: 3.0
  adaptation: 0.0
  options:
    routing: false
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.0
    unrouted_limit: 0.25
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.11
    early_bonus_until: 1.0
    day_prices_until: 1.0
    effort_start: 1.0
    effort_end: 1.0
    stabling_days: 10000.0
- name: route
  share: 0.82
  temperature:
    start: 0.06
    end: 0.008
  neighbourhoods:
    cover: 12.0
    swap: 75.0
    couple: 6.0
    reroute: 85.0
    place: 42.0
    relieve: 4.0
    service: 1.0
  adaptation: 0.0
  options:
    routing: true
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.93
    unrouted_limit: 0.25
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.11
    early_bonus_until: 0.3
    day_prices_until: 0.9
    effort_start: 1.0
    effort_end: 0.1
    stabling_days: 10000.0
- name: polish
  share: 0.04
  temperature:
    start: 0.008
    end: 0.001
  neighbourhoods:
    cover: 5.0
    swap: 20.0
    couple: 3.0
    reroute: 40.0
    relieve: 2.0
    service: 1.0
    replan: 12.0
    rematch: 8.0
  adaptation: 0.0
  options:
    routing: true
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.0
    unrouted_limit: 0.25
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.0
    early_bonus_until: 1.0
    day_prices_until: 0.0
    effort_start: 0.1
    effort_end: 0.1
    stabling_days: 10000.0
warm_phases:
- name: repair
  share: 0.95
  temperature:
    start: 0.03
    end: 0.008
  neighbourhoods:
    cover: 8.0
    swap: 50.0
    couple: 6.0
    reroute: 35.0
    place: 30.0
    relieve: 4.0
    service: 1.0
  adaptation: 0.0
  options:
    routing: true
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.93
    unrouted_limit: 1.0
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.0
    early_bonus_until: 1.0
    day_prices_until: 0.9
    effort_start: 1.0
    effort_end: 1.0
    stabling_days: 10000.0
- name: polish
  share: 0.05
  temperature:
    start: 0.008
    end: 0.001
  neighbourhoods:
    cover: 5.0
    swap: 20.0
    couple: 3.0
    reroute: 25.0
    relieve: 2.0
    service: 1.0
    replan: 35.0
    rematch: 10.0
  adaptation: 0.0
  options:
    routing: true
    unrouted_price_start: 0.2
    unrouted_price_end: 0.6
    unrouted_until: 0.0
    unrouted_limit: 0.25
    patience: 0.0015
    tries_per_tick: 1.5
    urgency: 0.1
    urgency_from: 0.2
    early_bonus: 0.0
    early_bonus_until: 1.0
    day_prices_until: 0.0
    effort_start: 1.0
    effort_end: 1.0
    stabling_days: 10000.0
