"""The running account of a search: its counts and its best cost over time."""

import math
from collections.abc import Mapping
from copy import copy

from lns_yard.search.result import TracePoint
from lns_yard.search.selection import Counts
from lns_yard.search.stopping import Clock
from lns_yard.search.tracing import SearchTrace

TRACE_SPACING = 1.02
"""The trace keeps about one point for each such growth of the time, and always the latest."""


class Statistics:
    """Notes what the rounds did. `sign` turns the engine's cost into the problem's objective."""

    def __init__(self, clock: Clock, sign: int = 1) -> None:
        self._clock = clock
        self._sign = sign
        self._counts: dict[str, dict[str, Counts]] = {}
        self.trace: list[TracePoint] = []
        self.tie_trace: list[tuple[float, ...]] = []
        self.search_trace = SearchTrace()
        self.iterations = 0
        self.cost = math.inf
        self.improved_at = 0
        """The number of iterations when `cost` last fell."""

    def note_round(self, phase: str, done: Mapping[str, Counts]) -> None:
        """Add a round's counts."""
        self._counts.setdefault(phase, {})
        for name, counts in done.items():
            self.counts_of(phase, name).add(counts, counts.seconds)
            self.iterations += counts.tries

    def counts_of(self, phase: str, name: str) -> Counts:
        """The running counts of a neighbourhood or a side task."""
        return self._counts.setdefault(phase, {}).setdefault(name, Counts())

    def note_cost(self, cost: float, ties: tuple[float, ...] = ()) -> None:
        """Note the engine's best cost."""
        if cost > self.cost or (cost == self.cost and (not self.trace or ties >= self.tie_trace[-1])):
            return
        self.cost = cost
        self.improved_at = self.iterations
        if len(self.trace) >= 2 and self.trace[-1].seconds < TRACE_SPACING * self.trace[-2].seconds:
            del self.trace[-1], self.tie_trace[-1]
        self.tie_trace.append(ties)
        self.trace.append(TracePoint(self._clock.elapsed(), self.iterations, self._sign * cost))

    def note_state(self, phase: str, current_cost: float) -> None:
        """Add a point to the search's trace."""
        current, best = (
            self._sign * float(cost) if math.isfinite(cost) else None for cost in (current_cost, self.cost)
        )
        self.search_trace.add_point(self._clock.elapsed(), self.iterations, phase, current, best)

    def reaches(self, objective: float) -> bool:
        """Whether the best plan is at least this good, but for rounding."""
        # Where all costs are tiny, so is their rounding.
        scale = max(abs(objective), abs(self.trace[0].objective)) if self.trace else 0.0
        return self.cost <= self._sign * objective + 1e-6 * min(scale, 1.0)

    def counts(self) -> dict[str, dict[str, Counts]]:
        """A copy of the counts, by phase and neighbourhood."""
        return {
            phase: {name: copy(counts) for name, counts in totals.items()}
            for phase, totals in self._counts.items()
        }
