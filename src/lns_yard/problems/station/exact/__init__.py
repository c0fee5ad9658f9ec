"""Dang's path-based MILP with row generation, its set-packing form, and what they prove."""
