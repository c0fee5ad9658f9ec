"""ROADEF/EURO 2014: rolling stock units in a terminal station."""
