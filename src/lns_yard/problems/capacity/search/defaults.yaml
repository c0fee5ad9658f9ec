version: 1
problem: capacity
phases:
  saturate:
    temperature: {start: 0.08, end: 0.02}
    neighbourhoods: {insert: 25, swap: 35, eject: 20, replan: 4, shift: 6, repair: 3, prove: 7}
# The paper's carry-over from a smaller yard, and then a search with all times free.
warm_phases:
  balance:
    share: 0.01
    temperature: {start: 0.02, end: 0.002}
    neighbourhoods: {replan: 1, shift: 1}
    options: {balance: true, tolerance: 120, thrift: 0}
  insert:
    share: 0.04
    temperature: {start: 0.05, end: 0.02}
    neighbourhoods: {insert: 50, swap: 30, replan: 8, shift: 12}
    options: {tolerance: 30}
  saturate:
    share: 0.95
    temperature: {start: 0.08, end: 0.02}
    neighbourhoods: {insert: 25, swap: 35, eject: 20, replan: 4, shift: 6, repair: 3, prove: 7}
replan_phases:
  ring:
    temperature: {start: 0.08, end: 0.02}
    neighbourhoods: {insert: 40, swap: 35, eject: 15, replan: 4, shift: 6}
