# With --start: repairs that plan, and keeps it as it was wherever it can.
version: 1

stop:
  seconds: 10   # at most; the run ends as soon as the plan is repaired

replan:
  enabled: true
