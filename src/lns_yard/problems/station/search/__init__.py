"""Simulated annealing over ejection chains (Glover, 1996), with set-packing sub-MIPs."""
