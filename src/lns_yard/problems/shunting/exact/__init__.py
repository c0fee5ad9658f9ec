"""The models that HiGHS solves, and the first steps of the sequential algorithms."""
