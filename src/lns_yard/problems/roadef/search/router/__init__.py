"""Finds the platforms, parking places, times and gates for one matched pair."""
