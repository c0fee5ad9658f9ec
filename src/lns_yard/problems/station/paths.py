"""Paths through the track graph: the quickest first, and detours where there are too many to list."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lns_yard.problems.station.instance import EXTERNAL, Instance, Movement

MOST_EXPANSIONS = 20_000
"""Of one listing. In a graph with loops, the partial paths that lead nowhere can be exponentially many."""
PENALTY_ROUNDS = 24

Path = tuple[str, ...]
"""Sections and connectors in turn."""
Entry = tuple[str, str]
"""A connector, and the section that a train has entered over it."""


class Listing(NamedTuple):
    paths: tuple[Path, ...]
    complete_below: float
    """Every path that takes less time than this is listed."""


class TrackGraph:
    """The doublets, by the section that they leave and by the one that they enter."""

    def __init__(self, instance: Instance) -> None:
        self.external = {name for name, section in instance.sections.items() if section.kind == EXTERNAL}
        self.onward: dict[str, list[Entry]] = {name: [] for name in instance.sections}
        self.back: dict[str, list[Entry]] = {name: [] for name in instance.sections}
        for origin, connector, target in instance.doublets:
            self.onward[origin].append((connector, target))
            self.back[target].append((connector, origin))


class PathFinder:
    """For movements of one speed. A path's time leaves out its first section, which is the same for all."""

    def __init__(self, instance: Instance, graph: TrackGraph, movement: Movement) -> None:
        clear = instance.clear_time(movement)
        self._graph = graph
        self._times = {name: clear + instance.run_time(movement, name) for name in instance.sections}
        self._estimates: dict[str, dict[Entry, int]] = {}

    def time(self, path: Path) -> int:
        return sum(self._times[section] for section in path[2::2])

    def quickest(self, origin: str, target: str, most: int, closed: frozenset[str] = frozenset()) -> Listing:
        """Up to `most` paths that avoid the `closed` resources, in order of time, by A*."""
        remaining = self._remaining(target)
        found: list[Path] = []
        queue: list[tuple[int, int, Path, int]] = [(0, 0, (origin,), 0)]
        for _ in range(MOST_EXPANSIONS):
            if not queue or len(found) == most:
                break
            *_, path, time = heapq.heappop(queue)
            if len(path) > 1 and path[-1] == target:
                found.append(path)
                continue
            for entry in self._steps(path, remaining, closed):
                reached = time + self._times[entry[1]]
                heapq.heappush(queue, (reached + remaining[entry], -len(path), path + entry, reached))
        return Listing(tuple(found), queue[0][0] if queue else math.inf)

    def detours(self, origin: str, target: str, closed: frozenset[str] = frozenset()) -> list[Path]:
        """Paths that have little in common, whereas the quickest ones tend to share their bottlenecks.

        First comes a way round each resource of the quickest path. The rest are from the penalty method:
        a resource doubles in price with each path that uses it.
        """
        uses = Counter[str]()
        first = self._cheapest(origin, target, closed, uses)
        if first is None:
            return []
        found = [first, *(self._cheapest(origin, target, closed | {name}, uses) for name in first[1:-1])]
        latest: Path | None = first
        for _ in range(PENALTY_ROUNDS):
            uses.update(latest or ())
            latest = self._cheapest(origin, target, closed, uses)
            found.append(latest)
        return [path for path in dict.fromkeys(found) if path is not None]

    def _cheapest(
        self, origin: str, target: str, closed: frozenset[str], uses: Mapping[str, int]
    ) -> Path | None:
        """By Dijkstra's algorithm. It keeps one label for each entry, and so may miss a path near a loop."""
        remaining = self._remaining(target)
        settled = set[Path]()
        queue: list[tuple[int, Path]] = [(0, (origin,))]
        while queue:
            price, path = heapq.heappop(queue)
            if len(path) > 1 and path[-1] == target:
                return path
            if path[-2:] in settled:
                continue
            settled.add(path[-2:])
            for entry in self._steps(path, remaining, closed):
                if entry not in settled:
                    connector, section = entry
                    step = self._times[section] * (2 ** uses[connector] + 2 ** uses[section])
                    heapq.heappush(queue, (price + step, path + entry))
        return None

    def _steps(self, path: Path, remaining: Mapping[Entry, int], closed: frozenset[str]) -> Iterator[Entry]:
        for entry in self._graph.onward[path[-1]]:
            is_new = entry[0] not in path and entry[1] not in path
            if is_new and entry in remaining and closed.isdisjoint(entry):
                yield entry

    def _remaining(self, target: str) -> dict[Entry, int]:
        """The least time from each entry to the target, for a train that may repeat but not reverse."""
        if target not in self._estimates:
            graph = self._graph
            remaining = dict[Entry, int]()
            queue = sorted({(0, connector, target) for connector, _ in graph.back[target]})
            while queue:
                time, connector, section = heapq.heappop(queue)
                if (connector, section) in remaining:
                    continue
                remaining[connector, section] = time
                for over, before in graph.back[section]:
                    if over == connector and before not in graph.external:
                        for entered in {other for other, _ in graph.back[before]} - {connector}:
                            heapq.heappush(queue, (time + self._times[section], entered, before))
            self._estimates[target] = remaining
        return self._estimates[target]


def reachable(graph: TrackGraph, steps: Mapping[str, list[Entry]], platforms: Iterable[str]) -> set[str]:
    """The sections to which `steps` lead from outside. A train reverses only at a platform."""
    stops = set(platforms)
    entered = defaultdict[str, set[str]](set)
    pending = [entry for name in graph.external for entry in steps[name]]
    while pending:
        connector, section = pending.pop()
        if connector not in entered[section]:
            entered[section].add(connector)
            if section not in graph.external:
                pending += [entry for entry in steps[section] if entry[0] != connector or section in stops]
    return set(entered)
