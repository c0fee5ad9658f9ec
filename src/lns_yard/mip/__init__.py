"""Linear and integer programs: a model builder, and the one door to HiGHS."""

from lns_yard.mip.highs import HotStart, Solution, approximate_lp, solve_lp, solve_mip
from lns_yard.mip.model import Model
from lns_yard.mip.proofs import confirm, prove_lp, prove_mip

__all__ = [
    "HotStart",
    "Model",
    "Solution",
    "approximate_lp",
    "confirm",
    "prove_lp",
    "prove_mip",
    "solve_lp",
    "solve_mip",
]
