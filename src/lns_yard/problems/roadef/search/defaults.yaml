version: 1
problem: roadef
phases:
  # A greedy plan. Pilots serve better, so it is off.
  construct:
    share: 0
    temperature: {start: 0.05, end: 0.02}
    neighbourhoods: {cover: 60, swap: 20, reroute: 20}
    options: {stabling_days: 0.7, early_bonus: 0.08}
  # The same moves without routing, which are ten times faster.
  match:
    share: 0.22
    temperature: {start: 0.15, end: 0.015}
    neighbourhoods: {cover: 12, swap: 60, couple: 15, reroute: 3, service: 3}
    options: {routing: false, lp_reward: 0.1, early_bonus: 0.08}
  route:
    share: 0.74
    temperature: {start: 0.06, end: 0.008}
    neighbourhoods: {cover: 12, swap: 75, couple: 6, reroute: 85, place: 42, service: 1}
    options:
      {full_heat_from: 100, unrouted_until: 0.93, cover_bonus: 0.6, early_bonus: 0.08, early_bonus_until: 0.3,
       day_prices_until: 0.9, effort_end: 0.1}
  polish:
    share: 0.04
    temperature: {start: 0.008, end: 0.001}
    neighbourhoods: {cover: 5, swap: 20, couple: 3, reroute: 40, service: 1}
    options: {day_prices_until: 0, effort_start: 0.1, effort_end: 0.1}
warm_phases:
  repair:
    share: 0.95
    temperature: {start: 0.03, end: 0.008}
    neighbourhoods: {cover: 8, swap: 50, couple: 6, reroute: 35, place: 30, relieve: 4, service: 1}
    options: {unrouted_until: 0.93, unrouted_limit: 1, day_prices_until: 0.9}
  polish:
    share: 0.05
    temperature: {start: 0.008, end: 0.001}
    neighbourhoods: {cover: 5, swap: 20, couple: 3, reroute: 25, relieve: 2, service: 1, replan: 35, rematch: 10}
    options: {day_prices_until: 0}
replan_phases:
  ring:
    temperature: {start: 0.05, end: 0.003}
    neighbourhoods: {cover: 15, swap: 25, couple: 2, reroute: 30, place: 25, relieve: 3, service: 1, restore: 25}
    options: {unrouted_until: 0.6, unrouted_price_start: 0.3, unrouted_price_end: 2, effort_start: 0.3}
