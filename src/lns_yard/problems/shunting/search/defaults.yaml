version: 1
problem: shunting
# The first, short cooling gives a good plan soon, so there is no pilot. Each later one starts warm again, from
# the best plan.
pilot_share: 0
phases:
  first:
    share: 0.1
    temperature: {start: 0.4, end: 0.05}
    neighbourhoods: &all
      {match: 14, cut: 2, park: 8, shunt: 14, service: 5, rebuild: 18, shift: 18, reinsert: 150, order: 10, path: 3,
       timing: 2, passing: 1, tidy: 1, shake: 60, rematch: 10, prove: 8}
  second:
    share: 0.34
    temperature: {start: 0.6, end: 0.15}
    neighbourhoods: *all
  third:
    share: 0.5
    temperature: {start: 0.45, end: 0.12}
    neighbourhoods: *all
  polish:
    share: 0.06
    temperature: {start: 0.06, end: 0.002}
    neighbourhoods:
      {match: 12, cut: 1, park: 14, shunt: 10, service: 6, rebuild: 10, shift: 8, reinsert: 30, order: 24, path: 8,
       timing: 10, passing: 3, tidy: 2}
replan_phases:
  ring:
    temperature: {start: 0.3, end: 0.01}
    neighbourhoods:
      {match: 14, cut: 2, park: 12, shunt: 12, service: 6, rebuild: 16, shift: 14, reinsert: 60, order: 16, path: 5,
       timing: 6, passing: 2, tidy: 1}
