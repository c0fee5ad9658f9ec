"""The one door to HiGHS. Every call takes one core, prints nothing and returns by its deadline.

It uses the binding that scipy ships, because `milp` and `linprog` take no start and keep no basis.
"""

import importlib
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from lns_yard.mip.limits import NO_LIMIT, Deadline, run_until
from lns_yard.mip.model import Floats, Indices, Model
from lns_yard.mip.silence import native_silence

HighsOptions = Mapping[str, bool | int | float | str]
FEASIBLE = 2
DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4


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
    _send(highs, model, 0, 0, 0)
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
    bound = math.inf if status == "kInfeasible" else float(info.mip_dual_bound)
    if info.primal_solution_status == FEASIBLE:
        x = np.array(highs.getSolution().col_value)
        x[integer] = np.round(x[integer])
        if model.objective(x) <= known.objective:
            known = Solution(x, model.objective(x))
    return Solution(known.x, known.objective, min(bound, known.objective), status == "kOptimal")


def solve_lp(model: Model, deadline: Deadline = NO_LIMIT, *, options: HighsOptions | None = None) -> Solution:
    """Solve with every column continuous."""
    return GrowingLp(model, options).solve(deadline)


class GrowingLp:
    """The LP of a model that gains rows and columns. Each solve starts from the last basis."""

    def __init__(self, model: Model, options: HighsOptions | None = None) -> None:
        self.model = model
        self._options = dict(options or {})
        self._reset()

    def _reset(self) -> None:
        self._highs = _new_highs(self._options)
        self._rows = self._columns = self._entries = 0

    def set_limits(self, column: int, lower: float, upper: float) -> None:
        """Change a column's limits, in the model too."""
        self.model.lower[column], self.model.upper[column] = lower, upper
        if column < self._columns:
            self._highs.changeColBounds(column, lower, upper)

    def solve(self, deadline: Deadline = NO_LIMIT, options: HighsOptions | None = None) -> Solution:
        """The optimum with its duals, or an empty solution. `options` hold from now on."""
        model, highs = self.model, self._highs
        if not model.column_count:
            if not model.admits(np.zeros(0)):
                return Solution(bound=math.inf)
            return Solution(np.zeros(0), model.offset, model.offset, True, np.zeros(model.row_count))
        for name, value in (options or {}).items():
            highs.setOptionValue(name, value)
        self._entries += _send(highs, model, self._rows, self._columns, self._entries)
        self._rows, self._columns = model.row_count, model.column_count
        if not _run(highs, deadline):
            self._reset()
            return Solution()
        status = highs.getModelStatus().name
        if status != "kOptimal":
            return Solution(bound=math.inf if status == "kInfeasible" else -math.inf)
        solution, value = highs.getSolution(), float(highs.getObjectiveValue())
        return Solution(np.array(solution.col_value), value, value, True, np.array(solution.row_dual))


@cache
def _binding() -> Any:
    try:
        return importlib.import_module("scipy.optimize._highspy._core")
    except ImportError:
        return importlib.import_module("highspy._core")


def _new_highs(options: HighsOptions) -> Any:
    highs = _binding()._Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        highs.setOptionValue(name, value)
    return highs


def _send(highs: Any, model: Model, old_rows: int, old_columns: int, old_entries: int) -> int:
    """Pass on what the model has gained, and return the number of new entries."""
    rows, columns, weights = model.entries(old_entries)
    late = rows >= old_rows
    if np.any(~late & (columns < old_columns)):
        raise ValueError("an entry was added where both row and column had been solved already")
    count = model.column_count - old_columns
    limits = (np.array(part[old_columns:], float) for part in (model.costs, model.lower, model.upper))
    packed = _compress(columns[~late] - old_columns, rows[~late], weights[~late], count, old_rows)
    statuses = [highs.addCols(count, *limits, *packed)]
    count = model.row_count - old_rows
    limits = (np.array(part[old_rows:], float) for part in (model.row_lower, model.row_upper))
    packed = _compress(rows[late] - old_rows, columns[late], weights[late], count, model.column_count)
    statuses.append(highs.addRows(count, *limits, *packed))
    if any(status.name == "kError" for status in statuses):
        raise ValueError("HiGHS refused the model")
    highs.changeObjectiveOffset(model.offset)
    return len(rows)


def _compress(major: Indices, minor: Indices, weights: Floats, count: int, width: int) -> tuple[Any, ...]:
    from scipy.sparse import csr_array

    matrix = csr_array((weights, (major, minor)), shape=(count, width))
    matrix.eliminate_zeros()
    return matrix.nnz, matrix.indptr.astype(np.int32), matrix.indices.astype(np.int32), matrix.data


def _run(highs: Any, deadline: Deadline) -> bool:
    """Whether HiGHS ran and has returned."""
    if deadline.passed():
        return False

    def run() -> None:
        with native_silence():
            highs.run()

    # The limit is on the solver's own clock, which adds up over runs. Lowering it stops a run.
    highs.setOptionValue("time_limit", highs.getRunTime() + deadline.left())
    return run_until(deadline, run, lambda: highs.setOptionValue("time_limit", 0.0))
