"""The routes of a movement: its paths, and what it holds along each.

Seen from its platform and with time running backwards, an entering movement is a leaving one. So a route
runs outwards, on a clock that is multiplied by its `sign`. Its node 0 is the departure, the arrival or the
start of a crossing, and each further node is a connector.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lns_yard.problems.station.instance import CROSS, ENTER, Instance, Movement
from lns_yard.problems.station.paths import Listing, Path, PathFinder, TrackGraph
from lns_yard.problems.station.plan import Run

FEWEST_PATHS, MOST_PATHS = 48, 1000
"""The limit on the paths between two ends lies between these. It is higher for a shorter timetable."""
ROUTE_BUDGET = 10_000
"""What the limit allows for all movements and platforms together."""


class BlockingTime(NamedTuple):
    """A resource is held from some seconds after one node until some seconds after another."""

    resource: str
    first: int
    after_first: int
    last: int
    after_last: int


class Route(NamedTuple):
    path: Path
    """In travel order."""
    sign: int
    gaps: tuple[int, ...]
    """The least time from the node before to each node."""
    tail: int
    """From the last node until all is clear."""
    blocking_times: tuple[BlockingTime, ...]

    @property
    def outward(self) -> Path:
        return self.path[:: self.sign]

    @property
    def duration(self) -> int:
        """Without waits."""
        return sum(self.gaps) + self.tail

    def holds(self, times: Sequence[int]) -> Iterator[tuple[str, int, int]]:
        """Each resource, and when it is taken and freed in real time."""
        for resource, first, after_first, last, after_last in self.blocking_times:
            one = self.sign * (times[first] + after_first)
            other = self.sign * (times[last] + after_last)
            yield resource, min(one, other), max(one, other)

    def run(self, times: Sequence[int], due: int | None, lingers: bool) -> Run:
        sections = self.outward[::2]
        waits = [
            (sections[at - 1], times[at] - times[at - 1] - self.gaps[at])
            for at in range(1 + lingers, len(self.gaps))
        ]
        return Run(
            self.sign * times[0], self.path, tuple(wait for wait in waits[:: self.sign] if wait[1]), due
        )


class Alternatives(NamedTuple):
    routes: tuple[Route, ...]
    is_complete: bool
    """Whether these are all that take no longer than was asked."""


def ends_of(movement: Movement, platform: str | None) -> tuple[str, str]:
    """The first and the last section of its paths."""
    far = movement.to or platform or ""
    return (movement.via, far) if movement.kind in (ENTER, CROSS) else (far, movement.via)


class Router:
    """Lists the routes of a movement once for all that are like it."""

    def __init__(self, instance: Instance, most_paths: int | None = None, with_detours: bool = True) -> None:
        self._instance = instance
        self._graph = TrackGraph(instance)
        self._with_detours = with_detours
        pairs = sum(len(train.movements) * max(len(train.platforms), 1) for train in instance.trains.values())
        self.most_paths = most_paths or min(max(ROUTE_BUDGET // max(pairs, 1), FEWEST_PATHS), MOST_PATHS)
        self._finders: dict[object, PathFinder] = {}
        self._all_paths: dict[tuple[str, str], tuple[Path, ...]] = {}
        self._routes: dict[object, tuple[tuple[Route, ...], float]] = {}

    def alternatives(
        self,
        movement: Movement,
        platform: str | None,
        longest: float = math.inf,
        closed: frozenset[str] = frozenset(),
    ) -> Alternatives:
        """The routes that take at most `longest`. If some are left out, some avoid what is `closed`."""
        routes, complete_below = self._listed(movement, platform, frozenset())
        is_complete = complete_below == math.inf or longest < complete_below
        if closed and not is_complete:
            routes = tuple(dict.fromkeys((*routes, *self._listed(movement, platform, closed)[0])))
        return Alternatives(tuple(route for route in routes if route.duration <= longest), is_complete)

    def _listed(
        self, movement: Movement, platform: str | None, closed: frozenset[str]
    ) -> tuple[tuple[Route, ...], float]:
        """Routes, and the duration below which none is left out."""
        (origin, target), instance = ends_of(movement, platform), self._instance
        key = (movement.kind, origin, target, movement.run_time, movement.clear_time, closed)
        if key not in self._routes:
            paths, time = self._paths(movement, origin, target, closed)
            # A route begins with the run through its first section, and an arrival ends before the last.
            time += instance.run_time(movement, origin)
            if movement.kind == ENTER:
                time -= instance.run_time(movement, target)
            self._routes[key] = tuple(self.route(movement, path) for path in paths), time
        return self._routes[key]

    def _paths(self, movement: Movement, origin: str, target: str, closed: frozenset[str]) -> Listing:
        speed = movement.run_time, movement.clear_time
        if speed not in self._finders:
            self._finders[speed] = PathFinder(self._instance, self._graph, movement)
        finder = self._finders[speed]
        if (origin, target) in self._all_paths:
            return Listing(tuple(sorted(self._all_paths[origin, target], key=finder.time)), math.inf)
        listing = finder.quickest(origin, target, self.most_paths, closed)
        if listing.complete_below == math.inf:
            if not closed:
                self._all_paths[origin, target] = listing.paths
        elif self._with_detours:
            paths = dict.fromkeys((*listing.paths, *finder.detours(origin, target, closed)))
            return listing._replace(paths=tuple(paths))
        return listing

    def route(self, movement: Movement, path: Path) -> Route:
        instance = self._instance
        sign = -1 if movement.kind == ENTER else 1
        sections = path[::sign][::2]
        connectors = path[::sign][1::2]
        clear = instance.clear_time(movement)
        runs = [instance.run_time(movement, section) for section in sections]
        last = len(connectors)
        gaps = (0, runs[0] if sign > 0 else 0, *(clear + run for run in runs[1:-1]))
        tail = clear + runs[-1]
        blocking_times = [BlockingTime(sections[0], 0, 0, 1, clear)] if movement.kind == CROSS else []
        for node, (connector, section) in enumerate(zip(connectors, sections[1:], strict=True), 1):
            beyond = (last, tail) if node == last else (node + 1, clear)
            blocking_times += [
                BlockingTime(connector, node, 0, node, clear),
                BlockingTime(section, node, 0, *beyond),
            ]
        locking = instance.parameters.locking
        if locking == "path" or (locking == "sequential" and sign > 0):
            blocking_times = [blocking._replace(first=0) for blocking in blocking_times]
        if locking == "path" or (locking == "sequential" and sign < 0):
            blocking_times = [blocking._replace(last=last, after_last=tail) for blocking in blocking_times]
        return Route(path, sign, gaps, tail, tuple(blocking_times))
