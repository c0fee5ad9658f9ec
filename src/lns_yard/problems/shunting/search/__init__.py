"""Simulated annealing on a priority list, with a serial schedule-generation decoder (Kolisch, 1996).

Matching, servicing, parking and routing are decided together, as by van den Broek, Hoogeveen, van den Akker
and Huisman (2022). Violations are penalised with an adaptive weight, so the search may cross invalid plans.
"""
