"""Column generation over chains of linked trains, and the assignment MIP of Cambazard and Catusse (2014).

These models leave routing to the router. Only `pricing` needs numba, so `info` and `explain` do without it.
"""
