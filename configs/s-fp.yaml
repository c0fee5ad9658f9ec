# S-FP: the matching and servicing model and greedy parking, and then the search with the parking frozen.
# It is one of Kamenga's sequential algorithms, for comparison.
version: 1
problem: shunting
phases:
  - name: first_step
    share: 0.1
    temperature: {start: 0, end: 0}
    neighbourhoods: {greedy_parking: 1}
  - name: quickest_paths
    share: 0.35
    temperature: {start: 0.55, end: 0.08}
    neighbourhoods: &all
      {match: 14, cut: 2, park: 8, shunt: 14, service: 5, rebuild: 18, shift: 18, reinsert: 150, order: 10, path: 3,
       timing: 2, passing: 1, tidy: 1, shake: 60}
    options: {frozen: &frozen [parking], quickest_paths: true}
  - name: all_paths
    share: 0.45
    temperature: {start: 0.35, end: 0.06}
    neighbourhoods: *all
    options: {frozen: *frozen}
  - name: polish
    share: 0.1
    temperature: {start: 0.06, end: 0.002}
    neighbourhoods: *all
    options: {frozen: *frozen}
