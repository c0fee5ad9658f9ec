"""Simulated annealing over insertions, with ejection and a min-conflicts repair.

A train is inserted by a shortest path, and may overload resources. The trains in an overload are timed anew
under growing penalties, as in the breakout method (Morris, 1993).
"""
