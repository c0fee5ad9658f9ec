"""Lexicographic minimisation with row generation, for models whose levels take whole values.

Their continuous columns are times, and once the rest is fixed each row limits a difference of two. Such
times can be rounded afterwards, which spares HiGHS from branching on each second of a long window.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.mip.highs import Solution, solve_mip
from lns_yard.mip.model import Floats, Model
from lns_yard.mip.proofs import FIRST_SHARE, confirm

BOUND_TOLERANCE = 1e-3


class Step(NamedTuple):
    """One solve. `x` needs no further rows, and it meets the level's `bound` if `proved`."""

    level: int
    x: Floats | None
    bound: float
    proved: bool


def rounded_up(bound: float) -> float:
    return math.ceil(bound - BOUND_TOLERANCE) if math.isfinite(bound) else bound


def minimise(
    model: Model,
    columns: Iterable[int],
    separate: Callable[[Floats], bool],
    deadline: Deadline,
    nodes: int | None = None,
    confirmed: bool = True,
) -> Iterator[Step]:
    """Minimise each column in turn, until one is not proved.

    `separate` adds rows against the conflicts of a solution, and says whether it had any.
    """
    for level, column in enumerate(columns):
        model.costs[column] = 1
        while True:
            size = model.row_count
            solution = _solve(model, model.lower[column], deadline, nodes, confirmed)
            if solution.bound == math.inf:
                # The solution of the level before refutes any later claim that there is none.
                yield Step(level, None, model.lower[column] if level else math.inf, False)
                return
            bound = model.lower[column] = max(model.lower[column], rounded_up(solution.bound))
            x = None if solution.x is None else _with_whole_times(model, solution.x)
            if x is not None and not separate(x):
                break
            yield Step(level, None, bound, False)
            if model.row_count == size:
                return
        proved = bool(x[column] <= bound)
        yield Step(level, x, bound, proved)
        if not proved:
            return
        model.costs[column], model.upper[column] = 0, bound


def _with_whole_times(model: Model, x: Floats) -> Floats | None:
    """Round all times at one threshold, which keeps their differences. None if `x` was not truly feasible."""
    is_time = ~np.array(model.integer)
    fractions = np.unique(np.append(x[is_time] % 1, [0, 1]))
    widest = np.argmax(np.diff(fractions))
    threshold = (fractions[widest] + fractions[widest + 1]) / 2
    rounded = np.where(is_time, np.ceil(x - threshold), x)
    return rounded if model.admits(rounded) else None


def _solve(model: Model, known: float, deadline: Deadline, nodes: int | None, confirmed: bool) -> Solution:
    """A bound above the `known` one is a new claim, and a second run must bear it out."""
    # HiGHS takes a binary for whole within this tolerance, which a big M turns into seconds.
    largest = float(abs(model.entries()[2]).max(initial=1))
    options = {"mip_feasibility_tolerance": min(max(0.05 / largest, 1e-9), 1e-6)}
    if not confirmed:
        return solve_mip(model, deadline, nodes=nodes, options=options)
    found = solve_mip(model, deadline.share(FIRST_SHARE), nodes=nodes, options=options)
    has_time_to_use = nodes is None and not found.optimal
    if rounded_up(found.bound) > known or has_time_to_use:
        return confirm(model, found, deadline, nodes=nodes, options=options)
    return found
