"""Kamenga's (2020) big-M MILP, and the matching and servicing models that begin the sequential algorithms."""
