"""The candidate ways between banks: the few shortest, and a replacement wherever all of those can fail.

A way may have any number of stops. Replacements are for a convoy that the shortest ways do not take, for
a time when they are closed, for a stop that they all share, and for speed.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count, pairwise
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Instance, ResourceKind
from lns_yard.problems.roadef.search.state.layout import ALTERNATIVES, Corridor, Layout, Nodes

DETOUR = 4  # how much longer than the shortest a way may be, in the units of `Way.effort`
LONG_BLOCKAGE = 900  # seconds of imposed moves, one after the other, that count as closing a track group

Path = tuple[Corridor, ...]


class Way(NamedTuple):
    """Corridors with a stop between each two. `effort` counts track groups, stops and reversals.

    It is raised for a way that ends where a parked train would cut off a far bank.
    """

    effort: int
    corridors: Path


def find_ways(instance: Instance, layout: Layout) -> dict[tuple[int, int], list[Way]]:
    """The ways between any two banks, for any category, least effort first."""
    finder = _Finder(instance, layout)
    units = list(dict.fromkeys(layout.access([category]) for category in instance.categories.values()))
    for access in units:
        finder.add_shortest(access)
    closed = _closed_together(instance, layout)
    for access in dict.fromkeys([*units, *_convoy_accesses(instance, layout)]):
        finder.add_replacements(access, closed)
    ways = {}
    for origin, targets in finder.paths.items():
        surcharges = finder.surcharges(origin, closed)
        for target, paths in targets.items():
            by_effort = sorted(paths, key=_effort)
            ways[origin, target] = [Way(_effort(path) + surcharges[target], path) for path in by_effort]
    return ways


def _turns(before: Corridor, onward: Corridor) -> bool:
    return before.target_side == onward.origin_side


def _step_effort(before: Corridor | None, onward: Corridor) -> int:
    if before is None:
        return len(onward.groups)
    return len(onward.groups) + (2 if _turns(before, onward) else 1)


def _effort(path: Path) -> int:
    return sum(map(_step_effort, (None, *path), path))


class _Finder:
    def __init__(self, instance: Instance, layout: Layout) -> None:
        self.layout = layout
        self.parameters = instance.parameters
        self.paths: dict[int, dict[int, dict[Path, Nodes]]] = defaultdict(lambda: defaultdict(dict))
        """By origin and target, with the banks and track groups that each uses."""

    def add_shortest(self, access: Nodes) -> None:
        corridors = cache(lambda bank: self.layout.corridors(bank, access, loops=False))
        for origin in _banks_in(access):
            for path in self._best_first(origin, corridors, _step_effort, ALTERNATIVES, DETOUR):
                self._add(path)

    def add_replacements(self, access: Nodes, closed: list[Nodes]) -> None:
        @cache
        def corridors_within(nodes: Nodes) -> Callable[[int], list[Corridor]]:
            return cache(lambda bank: self.layout.corridors(bank, nodes, loops=True))

        for origin in _banks_in(access):
            paths = self.paths[origin]
            for path in self._best_paths(origin, corridors_within(access), self._step_time):
                known = (old for old, nodes in paths[path[-1].target].items() if nodes <= access)
                seconds = self._time(path)
                if all(self._time(old) > seconds for old in known):
                    self._add(path)
            for shut in [*closed, *self._shared_stops(origin, access)]:
                nodes = access - shut
                if origin in nodes and (cut_off := self._cut_off(origin, access, nodes)):
                    for path in self._best_paths(origin, corridors_within(nodes), _step_effort):
                        if path[-1].target in cut_off:
                            self._add(path)

    def surcharges(self, origin: int, closed: list[Nodes]) -> Counter[int]:
        """By bank, the effort that makes a long line of tracks off a platform fill from its far end."""
        banks = self.layout.banks
        surcharges = Counter[int]()
        if banks[origin].kind is not ResourceKind.PLATFORM:
            return surcharges
        for target, paths in self.paths[origin].items():
            if banks[target].kind is ResourceKind.PLATFORM:
                continue
            for shut in (frozenset[int | str](), *closed):
                usable = [path for path, used in paths.items() if used.isdisjoint(shut)]
                if not usable:
                    continue
                way = min(usable, key=_effort)
                shared = frozenset.intersection(*(paths[path] for path in usable))
                beyond = {
                    corridor.target: _effort(way) - _effort(way[: index + 1])
                    for index, corridor in enumerate(way[:-1])
                    if corridor.target in shared and not banks[corridor.target].pooled
                }
                # Over a shorter stretch, the router's noise finds the far bank.
                if max(beyond.values(), default=0) > DETOUR:
                    surcharges |= Counter({bank: 2 * effort for bank, effort in beyond.items()})
        return surcharges

    def _add(self, path: Path) -> None:
        paths = self.paths[path[0].origin][path[-1].target]
        if path not in paths:
            paths[path] = frozenset[int | str](c.target for c in path).union(*(c.groups for c in path))

    def _cut_off(self, origin: int, access: Nodes, nodes: Nodes) -> set[int]:
        """The targets that have a way within `access`, but none within `nodes`."""
        return {
            target
            for target, paths in self.paths[origin].items()
            if target in nodes
            and not any(used <= nodes for used in paths.values())
            and any(used <= access for used in paths.values())
        }

    def _shared_stops(self, origin: int, access: Nodes) -> list[Nodes]:
        """Each lone track on which all ways to some target stop, since one parked train would bar them."""
        stops = set[int | str]()
        for target, paths in self.paths[origin].items():
            if usable := [used for used in paths.values() if used <= access]:
                stops |= frozenset.intersection(*usable) - {target}
        banks = self.layout.banks
        lone = (b for b in _banks_in(frozenset(stops)) if len(banks[b].places) == 1 and not banks[b].pooled)
        return [frozenset([bank]) for bank in lone]

    def _step_time(self, before: Corridor | None, onward: Corridor) -> int:
        stay = 0 if before is None else self.layout.least_stop(_turns(before, onward))
        return stay + self.layout.duration(onward)

    def _time(self, path: Path) -> int:
        return sum(map(self._step_time, (None, *path), path))

    def _best_paths(
        self,
        origin: int,
        corridors: Callable[[int], list[Corridor]],
        step: Callable[[Corridor | None, Corridor], int],
    ) -> Iterator[Path]:
        """One for each target."""
        reached = set()
        for path in self._best_first(origin, corridors, step, 1, None):
            if path[-1].target not in reached:
                reached.add(path[-1].target)
                yield path

    def _best_first(
        self,
        origin: int,
        corridors: Callable[[int], list[Corridor]],
        step: Callable[[Corridor | None, Corridor], int],
        alternatives: int,
        detour: int | None,
    ) -> Iterator[Path]:
        """No bank is visited twice, but a way may lead back to its origin."""
        serial = count()
        visits = Counter[tuple[int, int, int]]()
        least = dict[int, int]()
        queue: list[tuple[int, int, Path]]
        queue = sorted((step(None, corridor), next(serial), (corridor,)) for corridor in corridors(origin))
        while queue:
            length, _, path = heapq.heappop(queue)
            last = path[-1]
            first_side = path[0].origin_side
            visits[first_side, last.target, last.target_side] += 1
            if visits[first_side, last.target, last.target_side] > alternatives:
                continue
            if detour is not None and length > least.setdefault(last.target, length) + detour:
                continue
            yield path
            if last.target == origin:
                continue
            passed = {corridor.target for corridor in path}
            for onward in corridors(last.target):
                if (
                    onward.target not in passed
                    and visits[first_side, onward.target, onward.target_side] < alternatives
                    and self.layout.may_stop(last.target, _turns(last, onward))
                ):
                    heapq.heappush(queue, (length + step(last, onward), next(serial), (*path, onward)))


def _banks_in(nodes: Nodes) -> list[int]:
    return sorted(node for node in nodes if isinstance(node, int))


def _convoy_accesses(instance: Instance, layout: Layout) -> Iterator[Nodes]:
    """For each run of adjacent trains in a joint arrival."""
    joints = {
        tuple(instance.arrivals[name].category for name in members)
        for members in instance.joint_arrivals.values()
    }
    runs = {
        tuple(sorted(joint[first:end]))
        for joint in joints
        for end in range(2, len(joint) + 1)
        for first in range(end - 1)
    }
    for run in sorted(runs):
        yield layout.access([instance.categories[name] for name in run])


def _closed_together(instance: Instance, layout: Layout) -> list[Nodes]:
    """Each set of whole banks and track groups that are closed at some time."""
    spans = [(closure.begin, closure.end, closure.resource) for closure in instance.closures]
    spans += _blockages(instance)
    changes = sorted(
        change for begin, end, name in spans for change in ((begin, 1, name), (end, -1, name)) if begin < end
    )
    closures = Counter[str]()
    shut = set[int | str]()
    found = dict[Nodes, None]()
    for _, change, name in changes:
        closures[name] += change
        node: int | str = name
        is_closed = closures[name] > 0
        if name in layout.seats:
            node = bank = layout.seats[name][0]
            is_closed = all(closures[place.name] for place in layout.banks[bank].places)
        if is_closed:
            shut.add(node)
        else:
            shut.discard(node)
        found[frozenset(shut)] = None
    return [nodes for nodes in found if nodes]


def _blockages(instance: Instance) -> Iterator[tuple[int, int, str]]:
    """Long runs of imposed moves that leave no gap in which to cross their paths."""
    times = defaultdict(list)
    for move in instance.imposed_moves:
        times[move.resource].append(move.time)
    for name, entries in times.items():
        group = instance.resources[name]
        entries.sort()
        first = entries[0]
        for time, following in pairwise([*entries, None]):
            assert time is not None
            if following is None or following - time >= 2 * (group.headway + group.travel_time):
                if time - first >= LONG_BLOCKAGE:
                    yield first, time, name
                first = following or time
