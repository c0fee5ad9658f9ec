"""The one door to HiGHS. Every call takes one core, prints nothing and returns by its deadline."""

import logging
import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from lns_yard.core.background import leave_if_cancelled
from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.files.model_folder import model_folder
from lns_yard.mip import binding
from lns_yard.mip.job import Answer, HighsOptions, Job, Solver
from lns_yard.mip.limits import run_until
from lns_yard.mip.model import Floats, Model
from lns_yard.mip.mps import mps_lines
from lns_yard.mip.process import MakeSolver, ProcessSolver
from lns_yard.mip.public import PublicSolver

__all__ = ["HighsOptions", "HotStart", "Solution", "approximate_lp", "solve_lp", "solve_mip"]

LARGE_ENTRIES, LARGE_ENTRIES_UNDER_NODE_LIMIT = 20_000, 200_000
"""On a MIP with more entries, HiGHS can go for many seconds without looking at its time limit."""
LONG_SECONDS = 2.0
"""A run with less time than this is not worth starting a process for."""
FIRST_ORDER_ROWS = 2000
"""Above this size the interior-point method is several times slower than the first-order one."""
# Without crossover the duals are central, which saves a column generation most of its rounds.
_INTERIOR: HighsOptions = {
    "solver": "ipm",
    "run_crossover": "off",
    "presolve": "off",
    "ipm_optimality_tolerance": 1e-5,
}
_FIRST_ORDER: HighsOptions = {"solver": "pdlp", "presolve": "off", "kkt_tolerance": 1e-6}

logger = logging.getLogger("lns_yard")


@dataclass(frozen=True)
class Solution:
    """The best point found, if any, and a value that no point can beat."""

    x: Floats | None = None
    objective: float = math.inf
    bound: float = -math.inf
    """Infinite if the model has no solution."""
    optimal: bool = False
    duals: Floats | None = None
    """Of an LP's rows: the change of the objective for one more unit of the row's limit."""


def solve_mip(
    model: Model,
    deadline: Deadline = NO_LIMIT,
    *,
    nodes: int | None = None,
    gap: float = 0.0,
    start: Floats | None = None,
    hint: Mapping[int, float] | None = None,
    options: HighsOptions | None = None,
) -> Solution:
    """Solve to the relative `gap`. Integer columns come back rounded.

    A run that only `nodes` limits is repeatable. The answer is never worse than a feasible `start`.
    A `hint` gives only some columns, and HiGHS tries to complete it.
    """
    if not any(model.integer):
        return solve_lp(model, deadline, options=options)
    known = Solution()
    if start is not None and model.admits(start):
        known, hint = Solution(start, model.objective(start)), dict(enumerate(start.tolist()))
    if deadline.passed():
        return known
    limits: HighsOptions = {"mip_rel_gap": float(gap), "mip_heuristic_run_feasibility_jump": False}
    if nodes is not None:
        limits = {**limits, "mip_max_nodes": nodes}
    job = Job.of(model, {**limits, **(options or {})}, dict(hint or {}))
    answer = _solve(job, deadline)
    if answer.x is not None:
        x = answer.x.copy()
        x[job.integer] = np.round(x[job.integer])
        if (objective := model.objective(x)) <= known.objective:
            known = Solution(x, objective)
    return Solution(known.x, known.objective, min(answer.bound, known.objective), answer.optimal)


def solve_lp(model: Model, deadline: Deadline = NO_LIMIT, *, options: HighsOptions | None = None) -> Solution:
    """Solve with every column continuous."""
    if not model.column_count:
        if not model.admits(np.zeros(0)):
            return Solution(bound=math.inf)
        return Solution(np.zeros(0), model.offset, model.offset, True, np.zeros(model.row_count))
    if deadline.passed():
        return Solution()
    answer = _solve(Job.of(model, options or {}, {}, relaxed=True), deadline)
    if not answer.optimal:
        return Solution(bound=answer.bound)
    return Solution(answer.x, answer.bound, answer.bound, True, answer.duals)


class HotStart(NamedTuple):
    """Where a first-order method begins."""

    x: Floats
    duals: Floats
    primal_weight: float
    """About how far the duals have to move for each unit that the point does."""


def approximate_lp(model: Model, deadline: Deadline, iterations: int, start: HotStart) -> Solution:
    """A central point near the optimum of an LP, with its duals. It proves nothing, so it has no bound.

    A large LP gets so many `iterations` of a first-order method (PDLP). A small one, or any with a HiGHS
    that lacks that method, is solved by the interior-point method, which takes no start.
    """
    if model.row_count > FIRST_ORDER_ROWS and _has_first_order_method():
        return _iterate(model, deadline, iterations, start)
    solution = solve_lp(model, deadline, options=_INTERIOR)
    if solution.x is None:
        solution = solve_lp(model, deadline)
    return Solution(solution.x, solution.objective, duals=solution.duals)


def _iterate(model: Model, deadline: Deadline, iterations: int, start: HotStart) -> Solution:
    # HiGHS has no option for the primal weight, and takes the norm of the costs over that of the limits.
    # So one more column, fixed at 0, has a row with the limit that gives the weight.
    weighted = model.copy()
    limit = float(np.linalg.norm(model.costs)) / start.primal_weight
    weighted.add_row([weighted.add_column(upper=0)], upper=limit)
    job = Job.of(weighted, {**_FIRST_ORDER, "pdlp_iteration_limit": iterations}, {}, relaxed=True)
    answer = _solve(replace(job, hot_start=(np.append(start.x, 0), np.append(start.duals, 0))), deadline)
    if answer.x is None or answer.duals is None:
        return Solution()
    return Solution(answer.x[:-1], model.objective(answer.x[:-1]), duals=answer.duals[:-1])


@cache
def _has_first_order_method() -> bool:
    """Older releases of HiGHS have a PDLP that takes no start, and know no `kkt_tolerance`."""
    model = Model()
    model.add_row(model.add_columns([-2, -1]), upper=1)
    job = replace(Job.of(model, _FIRST_ORDER, {}, relaxed=True), hot_start=(np.zeros(2), np.zeros(1)))
    with suppress(Exception):
        if _solver_class() is not PublicSolver:
            x = _run(job, NO_LIMIT).x
            return x is not None and bool(np.allclose(x, [1, 0], atol=0.01))
    return False


def _solve(job: Job, deadline: Deadline) -> Answer:
    if (folder := model_folder()) is not None:
        folder.save(mps_lines(job), deadline)
    return _run(job, deadline)


def _run(job: Job, deadline: Deadline) -> Answer:
    """HiGHS's answer, or if it does not give one in time, the last point that it reported."""
    leave_if_cancelled()
    solver = _solver(job, deadline)
    if deadline.passed():
        return Answer()
    latest = [Answer()]

    def note_point(x: Floats) -> None:
        latest[0] = Answer(x)

    def run() -> None:
        answer = solver.run(deadline.left(), note_point)
        if answer.x is not None or latest[0].x is None:
            latest[0] = answer

    run_until(deadline, run, solver.interrupt)
    return latest[0]


def _solver(job: Job, deadline: Deadline) -> Solver:
    make_solver = _solver_class()
    if "mip_max_nodes" in job.options:
        is_hard_to_stop = job.matrix.nnz > LARGE_ENTRIES_UNDER_NODE_LIMIT
    else:
        is_hard_to_stop = make_solver is PublicSolver or job.matrix.nnz > LARGE_ENTRIES
    # A binding that reports no points has them only if it is left to stop by itself.
    may_be_killed = make_solver is PublicSolver or binding.works(reporting=True)
    if len(job.integer) and is_hard_to_stop and may_be_killed and deadline.left() > LONG_SECONDS:
        return ProcessSolver(job, make_solver)
    return make_solver(job)


@cache
def _solver_class() -> MakeSolver:
    for reporting in (True, False):
        if binding.works(reporting=reporting):
            return partial(binding.BindingSolver, reporting=reporting)
    logger.info("This scipy's private binding of HiGHS cannot be used, so its public functions are.")
    return PublicSolver
