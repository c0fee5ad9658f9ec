version: 1
problem: station
# Most timetables are solved within the first, short cooling. Each later one starts warm again.
phases:
  first:
    share: 0.04
    temperature: {start: 0.2, end: 0.005}
    neighbourhoods: &all {restore: 20, cancel: 2, platform: 20, path: 12, deviation: 20, wait: 5, order: 15, repair: 3, prove: 10}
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
    neighbourhoods: {restore: 20, cancel: 2, platform: 20, path: 12, deviation: 20, wait: 5, order: 15}
