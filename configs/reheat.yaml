# Reheat three times: the phases run four times, each later pass from half the first temperature.
version: 1

repeat:
  times: 4
  reheat: 0.5
  start_from: best   # or current, or scratch
  # phases: route    # for roadef, this keeps the routes, which its phase "match" forgets
