"""The one door to HiGHS. Every call takes one core, prints nothing and returns by its deadline.

It uses the binding that scipy ships, because `milp` takes no start and cannot be told to stop.
"""

import importlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from lns_yard.mip.limits import NO_LIMIT, Deadline, run_until
from lns_yard.mip.model import Floats, Model
from lns_yard.mip.silence import native_silence

HighsOptions = Mapping[str, bool | int | float | str]
FEASIBLE = 2
_SEARCHED = ("kOptimal", "kTimeLimit", "kSolutionLimit", "kInterrupt")
"""After any other status the dual bound is whatever it was set up as. A node limit is a solution limit."""
_NEWER_OPTIONS = ("mip_heuristic_run_feasibility_jump",)
"""Unknown to the HiGHS of older scipy releases, which has no such heuristic to turn off."""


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
    limits = {"mip_rel_gap": float(gap), "mip_heuristic_run_feasibility_jump": False}
    highs = _new_highs(limits | ({} if nodes is None else {"mip_max_nodes": nodes}) | dict(options or {}))
    _send(highs, model)
    integer = np.flatnonzero(model.integer).astype(np.int32)
    highs.changeColsIntegrality(len(integer), integer, np.ones(len(integer), np.uint8))
    known = Solution()
    if start is not None and model.admits(start):
        known = Solution(start, model.objective(start))
        highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), np.asarray(start, float))
    elif hint:
        highs.setSolution(len(hint), np.array(list(hint), np.int32), np.array(list(hint.values()), float))
    if not _run(highs, deadline):
        return known
    info, status = highs.getInfo(), highs.getModelStatus().name
    bound = (
        float(info.mip_dual_bound) if info.valid and status in _SEARCHED else _bound_without_search(status)
    )
    if info.primal_solution_status == FEASIBLE:
        x = np.array(highs.getSolution().col_value)
        x[integer] = np.round(x[integer])
        if model.objective(x) <= known.objective:
            known = Solution(x, model.objective(x))
    return Solution(known.x, known.objective, min(bound, known.objective), status == "kOptimal")


def solve_lp(model: Model, deadline: Deadline = NO_LIMIT, *, options: HighsOptions | None = None) -> Solution:
    """Solve with every column continuous."""
    if not model.column_count:
        if not model.admits(np.zeros(0)):
            return Solution(bound=math.inf)
        return Solution(np.zeros(0), model.offset, model.offset, True, np.zeros(model.row_count))
    highs = _new_highs(options or {})
    _send(highs, model)
    if not _run(highs, deadline):
        return Solution()
    if (status := highs.getModelStatus().name) != "kOptimal":
        return Solution(bound=_bound_without_search(status))
    solution, value = highs.getSolution(), float(highs.getObjectiveValue())
    return Solution(np.array(solution.col_value), value, value, True, np.array(solution.row_dual))


def _bound_without_search(status: str) -> float:
    return math.inf if status == "kInfeasible" else -math.inf


@cache
def _binding() -> Any:
    try:
        return importlib.import_module("scipy.optimize._highspy._core")
    except ImportError:
        return importlib.import_module("highspy._core")


def _new_highs(options: HighsOptions) -> Any:
    highs = _binding()._Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        # HiGHS only reports a wrong name or type, and with its output off it does so to nobody.
        if highs.setOptionValue(name, value).name == "kError" and name not in _NEWER_OPTIONS:
            raise ValueError(f"HiGHS refused the option {name}={value!r}")
    return highs


def _send(highs: Any, model: Model) -> None:
    from scipy.sparse import csr_array

    rows, columns, weights = model.entries()
    matrix = csr_array((weights, (rows, columns)), shape=(model.row_count, model.column_count))
    matrix.eliminate_zeros()
    no_entries = 0, np.zeros(model.column_count, np.int32), np.zeros(0, np.int32), np.zeros(0)
    entries = matrix.nnz, matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data
    column_data = (np.array(part, float) for part in (model.costs, model.lower, model.upper))
    row_data = (np.array(part, float) for part in (model.row_lower, model.row_upper))
    statuses = (
        highs.addCols(model.column_count, *column_data, *no_entries),
        highs.addRows(model.row_count, *row_data, *entries),
    )
    if any(status.name == "kError" for status in statuses):
        raise ValueError("HiGHS refused the model")
    highs.changeObjectiveOffset(model.offset)


def _run(highs: Any, deadline: Deadline) -> bool:
    """Whether HiGHS ran and has returned."""
    if deadline.passed():
        return False

    def run() -> None:
        with native_silence():
            highs.run()

    # HiGHS reads its limit as it goes, so lowering it stops a run.
    highs.setOptionValue("time_limit", deadline.left())
    return run_until(deadline, run, lambda: highs.setOptionValue("time_limit", 0.0))
