version: 1
problem: dispatching
# Most instances are solved within the first, short cooling. Each later one starts warm again.
phases:
  first:
    share: 0.04
    temperature: {start: 0.2, end: 0.005}
    neighbourhoods: &all {platform: 20, path: 12, deviation: 20, order: 15, prove: 40}
  second:
    share: 0.26
    temperature: {start: 0.3, end: 0.005}
    neighbourhoods: *all
  last:
    share: 0.7
    temperature: {start: 0.3, end: 0.003}
    neighbourhoods: *all
replan_phases:
  ring:
    temperature: {start: 0.2, end: 0.003}
    neighbourhoods: {platform: 20, path: 12, deviation: 20, order: 15}
