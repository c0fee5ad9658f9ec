"""Simulated annealing on a priority list of entries and exits, with a serial schedule-generation decoder."""
