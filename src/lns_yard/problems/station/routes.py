"""Paths through the graph, and what a movement holds along each.

Seen from its platform and with time running backwards, an entering movement is a leaving one. So a route
runs outwards, on a clock that is multiplied by its `sign`. Its node 0 is the departure, the arrival or the
start of a crossing, and each further node is a connector.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from lns_yard.problems.station.instance import CROSS, ENTER, EXTERNAL, Instance, Movement
from lns_yard.problems.station.plan import Run

MOST_PATHS = 48
"""Between two ends. Beyond it the longer paths are left out, and nothing is claimed to be optimal."""
MOST_EXPANSIONS = 20_000

Path = tuple[str, ...]


class Claim(NamedTuple):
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
    claims: tuple[Claim, ...]

    @property
    def outward(self) -> Path:
        return self.path[:: self.sign]

    def holds(self, times: Sequence[int]) -> Iterator[tuple[str, int, int]]:
        """Each resource, and when it is taken and freed in real time."""
        for resource, first, after_first, last, after_last in self.claims:
            one, other = self.sign * (times[first] + after_first), self.sign * (times[last] + after_last)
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


class Router:
    """Lists the routes of a movement once for all that are like it."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._onward: dict[str, list[tuple[str, str]]] = defaultdict(list)
        self._back: dict[str, list[str]] = defaultdict(list)
        for origin, connector, target in instance.doublets:
            self._onward[origin].append((connector, target))
            self._back[target].append(origin)
        self._paths: dict[tuple[str, str], list[Path]] = {}
        self._routes: dict[object, tuple[Route, ...]] = {}
        self.is_complete = True

    def routes(self, movement: Movement, platform: str | None) -> tuple[Route, ...]:
        key = (movement.kind, movement.via, movement.to, platform, movement.run_time, movement.clear_time)
        if key not in self._routes:
            far = movement.to or platform or ""
            ends = (movement.via, far) if movement.kind in (ENTER, CROSS) else (far, movement.via)
            if ends not in self._paths:
                self._paths[ends] = self._list_paths(*ends)
            self._routes[key] = tuple(self.route(movement, path) for path in self._paths[ends])
        return self._routes[key]

    def _list_paths(self, origin: str, target: str) -> list[Path]:
        """Those with the fewest connectors first, by A*."""
        left, reached = {target: 0}, [target]
        for section in reached:
            for before in self._back[section] if section == target or not self._is_external(section) else ():
                if before not in left:
                    left[before] = left[section] + 1
                    reached.append(before)
        found: list[Path] = []
        queue: list[tuple[int, int, Path]] = [(0, 0, (origin,))]
        for expansions in count():
            if not queue or len(found) == MOST_PATHS or expansions == MOST_EXPANSIONS:
                break
            *_, path = heapq.heappop(queue)
            for connector, section in self._onward[path[-1]]:
                if section in left and connector not in path and section not in path:
                    if section == target:
                        found += [(*path, connector, section)] * (len(found) < MOST_PATHS)
                    elif not self._is_external(section):
                        heapq.heappush(
                            queue, (len(path) // 2 + left[section], -len(path), (*path, connector, section))
                        )
        self.is_complete &= not queue and len(found) < MOST_PATHS
        return found

    def _is_external(self, section: str) -> bool:
        return self._instance.sections[section].kind == EXTERNAL

    def route(self, movement: Movement, path: Path) -> Route:
        instance, sign = self._instance, -1 if movement.kind == ENTER else 1
        sections, connectors, clear = path[::sign][::2], path[::sign][1::2], instance.clear_time(movement)
        runs, last = [instance.run_time(movement, section) for section in sections], len(connectors)
        gaps, tail = (0, runs[0] * (sign > 0), *(clear + run for run in runs[1:-1])), clear + runs[-1]
        claims = [Claim(sections[0], 0, 0, 1, clear)] * (movement.kind == CROSS)
        for node, (connector, section) in enumerate(zip(connectors, sections[1:], strict=True), 1):
            beyond = (last, tail) if node == last else (node + 1, clear)
            claims += [Claim(connector, node, 0, node, clear), Claim(section, node, 0, *beyond)]
        locking = instance.parameters.locking
        if locking == "path" or (locking == "sequential" and sign > 0):
            claims = [claim._replace(first=0) for claim in claims]
        if locking == "path" or (locking == "sequential" and sign < 0):
            claims = [claim._replace(last=last, after_last=tail) for claim in claims]
        return Route(path, sign, gaps, tail, tuple(claims))
