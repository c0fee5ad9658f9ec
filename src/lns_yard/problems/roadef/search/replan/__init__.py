"""Replanning with few changes. Short annealings of a ring give candidates, and HiGHS chooses among them."""
