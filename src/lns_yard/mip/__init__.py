"""Linear and integer programs: a model builder, and the one door to HiGHS."""

from lns_yard.mip.highs import Solution, solve_lp, solve_mip
from lns_yard.mip.limits import NO_LIMIT, Deadline
from lns_yard.mip.model import Model

__all__ = ["NO_LIMIT", "Deadline", "Model", "Solution", "solve_lp", "solve_mip"]
