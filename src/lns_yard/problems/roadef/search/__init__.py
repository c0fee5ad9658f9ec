"""Simulated annealing over ruin-and-recreate moves (Schrimpf and others, 2000), with sub-MIPs.

The state never holds a conflict. A pair may be matched and unrouted for a while, under adaptive penalties as
in guided local search (Voudouris and Tsang, 1999). `router` finds the route of each pair that a move makes.
"""
