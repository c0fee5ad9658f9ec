"""The trace of the setting `trace`: how the search itself went, and not only its best plan."""

from collections.abc import Iterable
from typing import NamedTuple

from lns_yard.search.selection import Counts

MOST_POINTS = 500


class SearchPoint(NamedTuple):
    """A figure that is not known is None. The last two are means since the point before."""

    seconds: float
    iterations: int
    phase: str
    current: float | None
    """The cost that the acceptance rule sees, with all its penalties."""
    best: float | None
    threshold: float | None
    acceptance_rate: float | None


class SearchTrace:
    """Takes a point after every round at first. When it is full, it keeps every second one."""

    def __init__(self) -> None:
        self.points: list[SearchPoint] = []
        self._rounds_per_point = 1
        self._begin_point()

    def _begin_point(self) -> None:
        self._rounds = self._draws = 0
        self._thresholds = 0.0
        self._counts = Counts()

    def note_round(self, done: Iterable[Counts], thresholds: float, draws: int) -> bool:
        """Whether a point is due."""
        for counts in done:
            self._counts.add(counts, 0.0)
        self._thresholds += thresholds
        self._draws += draws
        self._rounds += 1
        return self._rounds >= self._rounds_per_point

    def add_point(
        self, seconds: float, iterations: int, phase: str, current: float | None, best: float | None
    ) -> None:
        threshold = self._thresholds / self._draws if self._draws else None
        rate = self._counts.accepts / self._counts.tries if self._counts.tries else None
        self.points.append(SearchPoint(seconds, iterations, phase, current, best, threshold, rate))
        self._begin_point()
        if len(self.points) == MOST_POINTS:
            self.points = self.points[1::2]
            self._rounds_per_point *= 2
