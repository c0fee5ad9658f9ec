# The conditions of the ROADEF/EURO 2014 challenge. `challengeSNCF` runs with this file.
version: 1
problem: roadef

stop:
  seconds: 600
  hard_deadline: true     # compiling counts too, so run `lns-yard compile` beforehand

checkpoint_seconds: 30    # only the last plan is judged, and saving takes time from the search
