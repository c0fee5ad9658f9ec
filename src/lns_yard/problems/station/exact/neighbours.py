"""Which trains move at about the same time."""

import heapq
from bisect import bisect_left
from collections.abc import Container, Iterator

from lns_yard.problems.station.demands import Demands, Leg


class Neighbours:
    """All movements in order of time, so that a query costs no more in a longer timetable."""

    def __init__(self, demands: Demands) -> None:
        self._demands = demands
        self._movements = sorted(
            ((_middle(leg), name) for name, demand in demands.items() for leg in demand.legs),
            key=lambda movement: movement[0],
        )

    def nearest(self, seed: str, among: Container[str], count: int) -> list[str]:
        """Up to `count` other trains, by how near one of their movements comes to one of the seed's."""
        times = [_middle(leg) for leg in self._demands[seed].legs]
        found: dict[str, None] = {}
        for _, name in heapq.merge(*(self._outwards(time, step) for time in times for step in (-1, 1))):
            if len(found) >= count:
                break
            if name != seed and name in among:
                found[name] = None
        return list(found)

    def _outwards(self, time: int, step: int) -> Iterator[tuple[int, str]]:
        """The distance and the train of each movement on one side of a time."""
        first = bisect_left(self._movements, (time, ""))
        for at in range(first, len(self._movements)) if step > 0 else reversed(range(first)):
            other, name = self._movements[at]
            yield abs(other - time), name


def _middle(leg: Leg) -> int:
    duration = next((own[0].duration for own in leg.routes.values() if own), 0)
    return leg.sign * (leg.earliest + duration // 2)
