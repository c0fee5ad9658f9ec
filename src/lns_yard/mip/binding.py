"""HiGHS through the private binding that scipy ships: unlike `milp`, it takes a start and can be stopped."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from importlib import import_module
from typing import Any

import numpy as np

from lns_yard.core.deadline import NO_LIMIT
from lns_yard.mip.job import Answer, HighsOptions, Job
from lns_yard.mip.limits import run_until
from lns_yard.mip.model import Floats, Model

MODULE = "scipy.optimize._highspy._core"
FEASIBLE = 2
_SEARCHED = ("kOptimal", "kTimeLimit", "kSolutionLimit", "kInterrupt")
"""After any other status the dual bound is whatever it was set up as. A node limit is a solution limit."""
_APPROXIMATED = ("kOptimal", "kIterationLimit", "kUnknown")
_NEWER_OPTIONS = ("mip_heuristic_run_feasibility_jump",)
"""Unknown to the HiGHS of older scipy releases, which has no such heuristic to turn off."""


class BindingSolver:
    """See `Solver`."""

    def __init__(self, job: Job, *, reporting: bool) -> None:
        import_module("scipy.optimize")  # first, since two threads that enter it by different doors deadlock
        self._core = import_module(MODULE)
        self._highs = highs = self._core._Highs()
        self._is_mip, self._reporting = len(job.integer) > 0, reporting
        self._is_first_order = job.options.get("solver") == "pdlp"
        self._is_interrupted = False
        for name, value in {"output_flag": False, **job.options}.items():
            # HiGHS only reports a wrong name or type, and with its output off it does so to nobody.
            if highs.setOptionValue(name, value).name == "kError" and name not in _NEWER_OPTIONS:
                raise ValueError(f"HiGHS refused the option {name}={value!r}")
        _send(highs, job)
        if job.hot_start is not None:
            x, duals = job.hot_start
            start = self._core.HighsSolution()
            start.col_value = x
            start.row_value = job.matrix @ x
            start.row_dual = duals
            start.col_dual = job.costs - duals @ job.matrix
            start.value_valid = start.dual_valid = True
            highs.setSolution(start)

    def run(self, seconds: float, on_point: Callable[[Floats], object]) -> Answer:
        highs = self._highs
        if self._is_mip and self._reporting:

            def report(_kind: int, _message: str, found: Any, _reply: Any, _data: Any) -> None:
                on_point(np.array(found.mip_solution))

            highs.setCallback(report, None)
            highs.startCallback(self._core.cb.HighsCallbackType.kCallbackMipImprovingSolution)
        highs.setOptionValue("time_limit", float(seconds))
        if self._is_interrupted:
            return Answer()
        highs.run()
        info, status = highs.getInfo(), highs.getModelStatus().name
        if status == "kInfeasible":
            return Answer(bound=math.inf)
        if self._is_mip:
            has_point = info.primal_solution_status == FEASIBLE
            x = np.array(highs.getSolution().col_value) if has_point else None
            bound = float(info.mip_dual_bound) if info.valid and status in _SEARCHED else -math.inf
            return Answer(x, bound, status == "kOptimal")
        solution, value = highs.getSolution(), float(highs.getObjectiveValue())
        if self._is_first_order and status in _APPROXIMATED and solution.value_valid and solution.dual_valid:
            return Answer(np.array(solution.col_value), duals=np.array(solution.row_dual))
        if status != "kOptimal":
            return Answer()
        return Answer(np.array(solution.col_value), value, True, np.array(solution.row_dual))

    def interrupt(self) -> None:
        # HiGHS reads its limit as it goes, except inside an LP or a heuristic's sub-MIP, which have copies.
        self._is_interrupted = True
        self._highs.setOptionValue("time_limit", 0.0)


def _send(highs: Any, job: Job) -> None:
    columns, matrix = len(job.costs), job.matrix
    no_entries = 0, np.zeros(columns, np.int32), np.zeros(0, np.int32), np.zeros(0)
    entries = matrix.nnz, matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data
    statuses = (
        highs.addCols(columns, job.costs, job.lower, job.upper, *no_entries),
        highs.addRows(len(job.row_lower), job.row_lower, job.row_upper, *entries),
    )
    if any(status.name == "kError" for status in statuses):
        raise ValueError("HiGHS refused the model")
    highs.changeObjectiveOffset(job.offset)
    if len(job.integer):
        highs.changeColsIntegrality(len(job.integer), job.integer, np.ones(len(job.integer), np.uint8))
    if job.start:
        given = np.array(list(job.start), np.int32), np.array(list(job.start.values()), float)
        highs.setSolution(len(job.start), *given)


@cache
def works(*, reporting: bool) -> bool:
    """Whether this scipy's binding solves a small knapsack, and if asked reports its points on the way."""
    model = Model()
    model.offset = 100
    model.add_row(model.add_columns([-10, -7, -6, -1]), [5, 4, 3, 3], upper=7)
    options: HighsOptions = {"presolve": "off", "mip_heuristic_run_feasibility_jump": False}
    points: list[Floats] = []
    answers: list[Answer] = []

    def solve() -> None:
        for job in (Job.of(model, options, {0: 1.0}), Job.of(model, options, {}, relaxed=True)):
            solver = BindingSolver(job, reporting=reporting)
            answers.append(solver.run(math.inf, points.append))
            solver.interrupt()

    # A private module can change in any way. The trial has a thread of its own as every run has, since
    # HiGHS ties its number of threads to the thread that first calls it.
    with suppress(Exception):
        run_until(NO_LIMIT, solve, lambda: None)
        is_reported = not reporting or np.allclose(points[-1], [0, 1, 1, 0])
        return is_reported and np.allclose([answer.bound for answer in answers], [87, 86])
    return False
