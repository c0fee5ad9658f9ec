"""Linear and integer programs: a model builder, and the one door to HiGHS."""

from lns_yard.mip.cliques import overlapping_sets
from lns_yard.mip.highs import HotStart, Solution, approximate_lp, solve_lp, solve_mip
from lns_yard.mip.lexicographic import minimise, rounded_up
from lns_yard.mip.model import Floats, Indices, Model
from lns_yard.mip.proofs import confirm, prove_lp, prove_mip
from lns_yard.mip.timing import TimingModel

__all__ = [
    "Floats",
    "HotStart",
    "Indices",
    "Model",
    "Solution",
    "TimingModel",
    "approximate_lp",
    "confirm",
    "minimise",
    "overlapping_sets",
    "prove_lp",
    "prove_mip",
    "rounded_up",
    "solve_lp",
    "solve_mip",
]
