"""Solves whose claims are confirmed by a second run of HiGHS that takes another path.

A single run can cut off the best solution and call another optimal, above all in the presolve of
big-M rows. Whatever reaches a user as optimal, infeasible or a bound comes from here.
"""

import math
from collections.abc import Mapping

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.mip.highs import HighsOptions, Solution, solve_lp, solve_mip
from lns_yard.mip.model import Floats, Model

FIRST_SHARE = 0.6
"""Of the time, what the first run may take. The rest is for confirming it."""
MOST_CONFIRMATIONS = 3
"""A run that refutes the one before it makes a new claim, which needs confirming in its turn."""
NODE_FACTOR = 4
"""A finished search may take this many times the nodes to repeat without presolve."""
ABSOLUTE_TOLERANCE = 1e-6
RELATIVE_TOLERANCE = 1e-11
ROW_TOLERANCE = 1e-4
"""Rounding the integer columns moves the sums of big-M rows a little."""


def prove_mip(
    model: Model,
    deadline: Deadline = NO_LIMIT,
    *,
    nodes: int | None = None,
    start: Floats | None = None,
    hint: Mapping[int, float] | None = None,
    options: HighsOptions | None = None,
) -> Solution:
    """Like `solve_mip`, but `bound` and `optimal` say only what two runs agree on."""
    found = solve_mip(
        model, deadline.share(FIRST_SHARE), nodes=nodes, start=start, hint=hint, options=options
    )
    return confirm(model, found, deadline, nodes=nodes, options=options)


def prove_lp(model: Model, deadline: Deadline = NO_LIMIT, *, options: HighsOptions | None = None) -> Solution:
    """Like `solve_lp`, but `bound` and `optimal` say only what two runs agree on."""
    found = solve_lp(model, deadline.share(FIRST_SHARE), options=options)
    second = solve_lp(model, deadline, options=_varied(options, 1))
    best = found if found.objective <= second.objective + _tolerance(second.objective) else second
    bound = min(found.bound, second.bound)
    optimal = found.optimal and second.optimal and not _refutes(second, found) and not _refutes(found, second)
    return Solution(best.x, best.objective, bound, optimal, best.duals)


def confirm(
    model: Model,
    found: Solution,
    deadline: Deadline = NO_LIMIT,
    *,
    nodes: int | None = None,
    options: HighsOptions | None = None,
) -> Solution:
    """What holds of `found`, which `solve_mip` returned for this model, these `nodes` and these `options`.

    The second run has presolve switched the other way and another random seed. The bound is the lower
    of the two, and the point is the better. With no time for a second run there is no bound.
    """
    for attempt in range(1, MOST_CONFIRMATIONS + 1):
        is_finished = found.optimal or found.bound == math.inf
        limit = nodes * NODE_FACTOR if nodes is not None and is_finished else nodes
        second = solve_mip(model, deadline, nodes=limit, start=found.x, options=_varied(options, attempt))
        is_better = second.objective < found.objective - _tolerance(found.objective)
        if is_better and second.x is not None and model.admits(second.x, ROW_TOLERANCE):
            if _refutes(second, found):
                found = second
                continue
            best = second
        else:
            best = found
        bound = min(found.bound, second.bound)
        optimal = found.optimal and second.optimal and not is_better
        return Solution(best.x, best.objective, bound, optimal)
    return Solution(found.x, found.objective)


def _varied(options: HighsOptions | None, attempt: int) -> HighsOptions:
    """The options of the first run, with presolve switched at each attempt."""
    options = dict(options or {})
    had_presolve = options.get("presolve") != "off"
    has_presolve = had_presolve if attempt % 2 == 0 else not had_presolve
    seed = int(options.get("random_seed", 0)) + attempt
    return options | {"presolve": "on" if has_presolve else "off", "random_seed": seed}


def _refutes(solution: Solution, claim: Solution) -> bool:
    return solution.objective < claim.bound - _tolerance(claim.bound)


def _tolerance(value: float) -> float:
    return ABSOLUTE_TOLERANCE + RELATIVE_TOLERANCE * abs(value) if math.isfinite(value) else 0.0
