"""The one door to HiGHS. Every call takes one core, prints nothing and returns by its deadline."""

import logging
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from lns_yard.core.background import leave_if_cancelled
from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.mip import binding
from lns_yard.mip.job import Answer, HighsOptions, Job, Solver
from lns_yard.mip.limits import run_until
from lns_yard.mip.model import Floats, Model
from lns_yard.mip.process import MakeSolver, ProcessSolver
from lns_yard.mip.public import PublicSolver

__all__ = ["HighsOptions", "Solution", "solve_lp", "solve_mip"]

LARGE_ENTRIES, LARGE_ENTRIES_UNDER_NODE_LIMIT = 20_000, 200_000
"""On a MIP with more entries, HiGHS can go for many seconds without looking at its time limit."""
LONG_SECONDS = 2.0
"""A run with less time than this is not worth starting a process for."""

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
    answer = _run(job, deadline)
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
    answer = _run(Job.of(model, options or {}, {}, relaxed=True), deadline)
    if not answer.optimal:
        return Solution(bound=answer.bound)
    return Solution(answer.x, answer.bound, answer.bound, True, answer.duals)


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
