"""How the objective improves during the runs: median curves, time to target, and the primal integral."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import fmean, median_low
from typing import Literal

from lns_yard.run.bound import gap
from lns_yard.sweep.results import FAILED, RunRecord
from lns_yard.sweep.summary import Row, Summary, label_of

POINTS = 60

Unit = Literal["seconds", "iterations"]
Steps = Sequence[tuple[float, float]]
"""When each new best plan came, and its cost. An objective that is maximised is negated."""


@dataclass(frozen=True)
class Curve:
    """One variant's runs. A quartile is None while the runs that decide it have no plan."""

    label: str
    low: list[float | None]
    median: list[float | None]
    high: list[float | None]
    runs: int
    reached: int
    time_to_target: float | None
    """The median. There is none unless at least half of the runs reach the target."""
    primal_integral: float
    """The mean over the runs."""


@dataclass(frozen=True)
class Convergence:
    """The variants that have a plan on one instance, the best first."""

    instance: str
    unit: Unit
    times: list[float]
    target: float | None
    """The baseline's median."""
    curves: list[Curve]


def convergence_of(summary: Summary) -> list[Convergence]:
    solved = (row for row in summary.rows if row.figures)
    return [_convergence(list(rows)) for _, rows in groupby(solved, lambda row: row.case.name)]


def primal_integral(steps: Steps, end: float, best: float) -> float:
    """The mean gap to `best` until `end`. It is 1 while there is no plan (Berthold, 2013)."""
    known = [(0.0, math.inf), *(step for step in steps if step[0] < end), (end, best)]
    areas = (
        (until - since) * (min(gap(cost, best), 1.0) if math.isfinite(cost) else 1.0)
        for (since, cost), (until, _) in pairwise(known)
    )
    return sum(areas) / end


def _convergence(rows: Sequence[Row]) -> Convergence:
    is_counted = all(row.case.config.stop.iterations is not None for row in rows)
    unit: Unit = "iterations" if is_counted else "seconds"
    sign = 1 if rows[0].case.problem.sense == "min" else -1
    end = max(getattr(run, unit) or 0 for row in rows for run in row.runs) or 1
    times = [end * (point / POINTS) for point in range(1, POINTS + 1)]
    best = min(sign * row.figures.best[0] for row in rows if row.figures)
    target = next((row.figures.median[0] for row in rows if row.case.is_baseline and row.figures), None)
    curves = []
    for row in rows:
        runs = [_steps(run, unit, sign) for run in row.runs if run.status != FAILED]
        reached = [math.inf if target is None else _time_to(sign * target, steps) for steps in runs]
        low, middle, high = zip(*(_quartiles(runs, time, sign) for time in times), strict=True)
        curves.append(
            Curve(
                label=label_of(row.case.variant),
                low=list(low),
                median=list(middle),
                high=list(high),
                runs=len(runs),
                reached=sum(map(math.isfinite, reached)),
                time_to_target=_finite(median_low(reached)),
                primal_integral=fmean(primal_integral(steps, end, best) for steps in runs),
            )
        )
    return Convergence(rows[0].case.name, unit, times, target, curves)


def _steps(run: RunRecord, unit: Unit, sign: int) -> Steps:
    if run.objective is None:
        return []
    points = [(getattr(point, unit), point.objective) for point in run.trace]
    return [(time, sign * objective) for time, objective in (*points, (getattr(run, unit), run.objective))]


def _time_to(target: float, steps: Steps) -> float:
    # The search's own count may differ from the checker's in the last digits.
    return next((time for time, cost in steps if cost <= target or math.isclose(cost, target)), math.inf)


def _quartiles(runs: Sequence[Steps], time: float, sign: int) -> list[float | None]:
    """Each is the objective of a run, or the mean of two."""
    costs = sorted(_cost_at(steps, time) for steps in runs)
    places = [(len(costs) - 1) * share for share in (0.25, 0.5, 0.75)]
    return [_finite(sign * (costs[math.floor(at)] + costs[math.ceil(at)]) / 2) for at in places][::sign]


def _cost_at(steps: Steps, time: float) -> float:
    count = bisect_right(steps, (time, math.inf))
    return steps[count - 1][1] if count else math.inf


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None
