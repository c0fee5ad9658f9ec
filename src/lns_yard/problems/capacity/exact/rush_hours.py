"""Stretches of time in which a resource cannot give what the trains must take, however they are timed."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.capacity.calendar import slots
from lns_yard.problems.capacity.demands import Demands, runs_of
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.loads import open_slots

POINTS = 400
"""At most this many times begin or end a stretch."""
LENGTHS = 80
CUTS_PER_RESOURCE = 12
USUAL_SERVICES = 300
"""A larger yard gets more points and more cuts, in proportion."""


class _Claims(NamedTuple):
    """Holds that begin within one window, end within another and last `least`, on a clock of open minutes."""

    units: int
    lap: int
    columns: NDArray[Any]
    windows: NDArray[Any]
    least: NDArray[Any]
    earliest_ends: NDArray[Any]
    latest_begins: NDArray[Any]


class RushHours:
    """Options are numbered in the order of the demands."""

    def __init__(self, instance: Instance, demands: Demands) -> None:
        self._instance = instance
        self._scale = max(len(demands) // USUAL_SERVICES, 1)
        options = [option for demand in demands.values() for option in demand.options]
        tracks = {name for name, resource in instance.resources.items() if resource.track}
        rows: dict[str | None, list[tuple[int, ...]]] = {}
        for column, (plan, windows) in enumerate(options):
            steps = instance.steps(plan)
            spans: list[tuple[str | None, int, int]] = list(runs_of(instance, plan))
            if all(tracks.intersection(step.resources) for step in steps):
                spans.append((None, 0, len(steps)))
            for name, first, last in spans:
                work = sum(step.work for step in steps[first:last])
                rows.setdefault(name, []).append((column, work, *windows[first], *windows[last]))
        self._columns = len(options)
        self._claims = [self._claims_on(name, tracks, np.array(own)) for name, own in rows.items()]

    def _claims_on(self, name: str | None, tracks: set[str], rows: NDArray[Any]) -> _Claims:
        """A `name` of None stands for all tracks together."""
        instance = self._instance
        length = slots(self._instance)
        is_open = np.ones(length, bool) if name is None else open_slots(instance, name)
        clock = np.concatenate([[0], np.cumsum(is_open)])
        blocked = instance.epsilon if is_open.all() else 0
        times = rows[:, 2:] + [0, 0, blocked, blocked]
        windows = times // length * clock[-1] + clock[times % length]
        units = sum(instance.resources[each].units for each in (tracks if name is None else [name]))
        columns = rows[:, 0]
        least = rows[:, 1] + blocked
        lap = int(clock[-1])
        if instance.period and lap:
            laps = np.arange(-int(windows.max() // lap), 2)
            windows = (windows + lap * laps[:, None, None]).reshape(-1, 4)
            columns, least = np.tile(columns, len(laps)), np.tile(least, len(laps))
        first_begin, last_begin, first_end, last_end = windows.T
        least = np.maximum(least, first_end - last_begin)
        ends = np.maximum(first_end, first_begin + least)
        begins = np.minimum(last_begin, last_end - least)
        return _Claims(units, lap, columns, windows, least, ends, begins)

    def overfull(self, served: NDArray[Any]) -> Iterator[tuple[NDArray[Any], int]]:
        """Stretches that these options overfill: what each option takes of one, and what it has to give."""
        for claims in self._claims:
            chosen = served[claims.columns] > 0.5
            edges = np.unique(
                claims.windows[chosen] % max(claims.lap, 1)
                if self._instance.period
                else claims.windows[chosen]
            )
            points = edges[:: 1 + len(edges) // (POINTS * self._scale)]
            ends = np.concatenate([points, points + claims.lap]) if self._instance.period else points
            worst = []
            rows = np.flatnonzero(chosen)
            rows = rows[np.argsort(claims.latest_begins[rows])]
            latest_begins = claims.latest_begins[rows]
            ended_by = np.maximum.accumulate(claims.earliest_ends[rows])
            for at, begin in enumerate(points):
                later = np.append(ends[at + 1 : at + LENGTHS], begin + 1)[:, None]
                near = rows[ended_by.searchsorted(begin, "right") : latest_begins.searchsorted(later.max())]
                loads = _taken(claims, near, begin, later).sum(axis=1) / (later[:, 0] - begin)
                if loads.max() > claims.units + 1e-9:
                    worst.append((-loads.max(), int(begin), int(later[loads.argmax(), 0])))
            for _, begin, end in sorted(worst)[:: 1 + len(worst) // (CUTS_PER_RESOURCE * self._scale)]:
                near = np.flatnonzero((claims.latest_begins < end) & (claims.earliest_ends > begin))
                takes = np.bincount(claims.columns[near], _taken(claims, near, begin, end), self._columns)
                yield takes, claims.units * (end - begin)


def _taken(claims: _Claims, which: NDArray[Any], begin: int, end: Any) -> NDArray[Any]:
    """The least that each hold shares with a stretch: it is pushed to the left or to the right."""
    pushed_left = np.minimum(claims.earliest_ends[which] - begin, claims.least[which])
    pushed_right = end - np.maximum(claims.latest_begins[which], begin)
    taken: NDArray[Any] = np.maximum(np.minimum(pushed_left, pushed_right), 0)
    return taken
