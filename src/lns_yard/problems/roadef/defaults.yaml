version: 1
problem: roadef
phases:
  construct:
    share: 0.02
    temperature: {start: 0.05, end: 0.02}
    neighbourhoods: {cover: 60, swap: 20, reroute: 20}
    adaptation: 0
    options: {stabling_days: 0.7, early_bonus: 0.15}
  match:
    share: 0.13
    temperature: {start: 0.15, end: 0.015}
    neighbourhoods: {cover: 12, swap: 60, couple: 15, reroute: 5, relieve: 5, service: 3}
    adaptation: 0
    options: {routing: false, early_bonus: 0.15}
  route:
    share: 0.85
    temperature: {start: 0.06, end: 0.007}
    neighbourhoods: {cover: 10, swap: 35, couple: 5, reroute: 35, place: 30, relieve: 4, service: 1}
    adaptation: 0
    options: {unrouted_until: 0.93, early_bonus: 0.15, early_bonus_until: 0.45, day_prices_until: 0.9}
  polish:
    share: 0.03
    temperature: {start: 0.007, end: 0.001}
    neighbourhoods: {cover: 5, swap: 25, couple: 5, reroute: 25, relieve: 3, service: 2, replan: 35}
    adaptation: 0
    options: {day_prices_until: 0}
warm_phases:
  repair:
    temperature: {start: 0.03, end: 0.007}
    neighbourhoods: {cover: 10, swap: 35, couple: 5, reroute: 30, place: 15, relieve: 4, service: 1}
    adaptation: 0
    options: {unrouted_until: 0.93, day_prices_until: 0.9}
