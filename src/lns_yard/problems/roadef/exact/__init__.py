"""Column generation over chains of linked trains, and the assignment MIP of Cambazard and Catusse (2014).

These models leave routing to the router, and use no numba.
"""

from lns_yard.problems.roadef.exact.assignment import Assignment, Condition, Duty, Return, Scope
from lns_yard.problems.roadef.exact.blocking import Blocked, blocked_events
from lns_yard.problems.roadef.exact.chains import ChainOptions, match_chains
from lns_yard.problems.roadef.exact.decomposition import DecompositionOptions, decompose
from lns_yard.problems.roadef.exact.lower_bound import bounds
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.windows import cut_window

__all__ = [
    "Assignment",
    "Blocked",
    "ChainOptions",
    "Condition",
    "DecompositionOptions",
    "Duty",
    "Return",
    "Scope",
    "Site",
    "blocked_events",
    "bounds",
    "cut_window",
    "decompose",
    "match_chains",
]
