version: 1
problem: shunting
# The first, short cooling gives a good plan soon. Each later one starts warm again, from the best plan.
phases:
  first:
    share: 0.05
    temperature: {start: 0.4, end: 0.02}
    neighbourhoods: &all
      {match: 16, cut: 2, park: 12, shunt: 12, service: 6, rebuild: 12, order: 18, path: 4, timing: 4, passing: 2,
       tidy: 2, shake: 50, rematch: 2, prove: 4}
  second:
    share: 0.35
    temperature: {start: 0.55, end: 0.08}
    neighbourhoods: *all
  third:
    share: 0.5
    temperature: {start: 0.35, end: 0.06}
    neighbourhoods: *all
  polish:
    share: 0.1
    temperature: {start: 0.06, end: 0.002}
    neighbourhoods: {match: 12, cut: 1, park: 14, shunt: 10, service: 6, rebuild: 10, order: 24, path: 8, timing: 10, passing: 3, tidy: 2}
