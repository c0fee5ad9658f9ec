"""HiGHS through scipy's public `milp` and `linprog`, for a scipy whose private binding has changed.

They take no start, report nothing on the way, and cannot be told to stop.
"""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from lns_yard.mip.job import Answer, Job
from lns_yard.mip.model import Floats

OPTIMAL, INFEASIBLE_OR_REFUSED = 0, 2
MARGIN_SHARE, MARGIN_SECONDS = 0.2, 1.0
"""HiGHS overruns its limit, and a call that is late loses all. So it is given the smaller of these less."""
_METHODS = {"ipm": "highs-ipm", "simplex": "highs-ds"}


class PublicSolver:
    """See `Solver`."""

    def __init__(self, job: Job) -> None:
        self._job = job

    def run(self, seconds: float, on_point: Callable[[Floats], object]) -> Answer:
        # scipy passes on the options that it does not know, and warns that it does.
        warnings.filterwarnings("ignore", "Unrecognized options detected", module=r"lns_yard\.mip\.|scipy\.")
        options: dict[str, Any] = dict(self._job.options)
        options["presolve"] = options.get("presolve") != "off"
        options["time_limit"] = seconds - min(MARGIN_SHARE * seconds, MARGIN_SECONDS)
        return _solve_mip(self._job, options) if len(self._job.integer) else _solve_lp(self._job, options)

    def interrupt(self) -> None:
        """There is no way to."""


def _solve_mip(job: Job, options: dict[str, Any]) -> Answer:
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    options["node_limit"] = options.pop("mip_max_nodes", None)
    # The offset is the cost of one more column, fixed at 1, so that the relative gap counts it.
    rows, columns = job.matrix.shape
    matrix = csr_array((job.matrix.data, job.matrix.indices, job.matrix.indptr), shape=(rows, columns + 1))
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int32), matrix.indptr.astype(np.int32)
    integrality = np.zeros(columns + 1, np.uint8)
    integrality[job.integer] = 1
    result: Any = milp(
        np.append(job.costs, job.offset),
        integrality=integrality,
        bounds=Bounds(np.append(job.lower, 1), np.append(job.upper, 1)),
        constraints=LinearConstraint(matrix, job.row_lower, job.row_upper),
        options=options,  # type: ignore[arg-type]
    )
    if result.x is None:
        return _without_point(result)
    bound = -math.inf if result.mip_dual_bound is None else float(result.mip_dual_bound)
    return Answer(result.x[:-1], bound, result.status == OPTIMAL)


def _solve_lp(job: Job, options: dict[str, Any]) -> Answer:
    from scipy.optimize import linprog
    from scipy.sparse import vstack

    # `linprog` has no row with two limits, so such a row goes in twice.
    is_equation = job.row_lower == job.row_upper
    equations = np.flatnonzero(is_equation)
    capped = np.flatnonzero(np.isfinite(job.row_upper) & ~is_equation)
    floored = np.flatnonzero(np.isfinite(job.row_lower) & ~is_equation)
    result: Any = linprog(  # type: ignore[call-overload]
        job.costs,
        A_ub=vstack([job.matrix[capped], -job.matrix[floored]]),
        b_ub=np.concatenate([job.row_upper[capped], -job.row_lower[floored]]),
        A_eq=job.matrix[equations],
        b_eq=job.row_lower[equations],
        bounds=np.column_stack([job.lower, job.upper]),
        method=_METHODS.get(options.pop("solver", ""), "highs"),
        options=options,
    )
    if result.status != OPTIMAL:
        return _without_point(result)
    duals = np.zeros(len(job.row_lower))
    duals[equations] = result.eqlin.marginals
    duals[capped] += result.ineqlin.marginals[: len(capped)]
    duals[floored] -= result.ineqlin.marginals[len(capped) :]
    return Answer(result.x, float(result.fun) + job.offset, True, duals)


def _without_point(result: Any) -> Answer:
    """scipy gives a model that HiGHS refuses the status of an infeasible one."""
    is_infeasible = result.status == INFEASIBLE_OR_REFUSED and "infeasible" in result.message.lower()
    return Answer(bound=math.inf if is_infeasible else -math.inf)
