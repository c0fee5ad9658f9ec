"""Whether moves at fixed times can share track groups.

Two moves that are close in time must keep apart: one has the lower gate on both sides of the group. The
search decides which, pair by pair, and narrows each gate to a range. It never errs when it says no.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, combinations, pairwise, product
from typing import NamedTuple

from lns_yard.problems.roadef.instance import ImposedMove, Instance, Resource, ResourceKind, Side

MAX_BRANCHES = 2000
"""Beyond this the moves are taken to fit."""

Link = tuple[tuple[int, int], ...]
"""The ways from one resource to the next, each as its gate number on the outer and on the inner one."""

Pair = tuple[int, int, int, int]
"""The variables of two moves that must keep apart: the gates of one on both sides, then the other's."""

Lanes = tuple[tuple[float, float], ...]
"""The gates that lie strictly between the two numbers of some pair."""
EVERY_GATE: Lanes = ((-math.inf, math.inf),)

_OPPOSITE: dict[Side, Side] = {"A": "B", "B": "A"}


class Crossing(NamedTuple):
    """One pass over a track group. `outer` is the side that faces away from the platforms."""

    group: Resource
    time: int
    entry: Side
    outer: Side


class Course(NamedTuple):
    """A move's crossings from the boundary inwards, and the links before, between and after them."""

    crossings: tuple[Crossing, ...]
    links: tuple[Link, ...]
    imposed: bool = False

    def ending_at(self, link: Link) -> "Course":
        return self._replace(links=(*self.links[:-1], link))


class Approach(NamedTuple):
    """One way to run a sequence: its outer sides, its links, and the gate that leads to each platform."""

    sides: tuple[Side, ...]
    links: tuple[Link, ...]
    platforms: tuple[tuple[str, int], ...]


def approaches(instance: Instance, inwards: Sequence[str]) -> list[Approach]:
    """The ways from the boundary over these track groups to a platform. Most sequences have one."""
    groups = [instance.resources[name] for name in inwards]
    ways: list[tuple[tuple[Side, ...], tuple[Link, ...]]] = []
    for side in _OPPOSITE:
        if link := tuple(
            (g.number, g.number) for g, to in groups[0].gates.items() if g.side == side and not to
        ):
            ways.append(((side,), (link,)))
    for here, there in pairwise(groups):
        ways = [
            ((*sides, side), (*links, link))
            for (sides, links), side in product(ways, _OPPOSITE)
            if (link := _link(here, _OPPOSITE[sides[-1]], there, side))
        ]
    found = []
    for sides, links in ways:
        platforms = tuple(
            (to[0], gate.number)
            for gate, to in groups[-1].gates.items()
            if to and gate.side != sides[-1] and instance.resources[to[0]].kind is ResourceKind.PLATFORM
        )
        found.append(Approach(sides, (*links, ()), platforms))
    return found


def _link(here: Resource, way_out: Side, there: Resource, way_in: Side) -> Link:
    return tuple(
        (gate.number, to[1].number)
        for gate, to in here.gates.items()
        if to and (gate.side, to[0], to[1].side) == (way_out, there.name, way_in)
    )


def timed_course(groups: Sequence[Resource], approach: Approach, time: int, arriving: bool) -> Course:
    """The course of a train that reaches or leaves the platform at `time`. `groups` run inwards."""
    crossings = []
    between = 0
    for group, outer in zip(groups[::-1], approach.sides[::-1], strict=True):
        if arriving:
            crossings.append(Crossing(group, time - between - group.travel_time, outer, outer))
        else:
            crossings.append(Crossing(group, time + between, _OPPOSITE[outer], outer))
        between += group.travel_time
    return Course(tuple(crossings[::-1]), approach.links)


def imposed_course(instance: Instance, move: ImposedMove) -> Course:
    crossing = Crossing(instance.resources[move.resource], move.time, move.origin.side, move.origin.side)
    return Course((crossing,), tuple(((g.number, g.number),) for g in (move.origin, move.destination)), True)


def encounters(one: Course, other: Course) -> Iterator[tuple[int, int]]:
    """The crossings of two courses that are too close in time to intersect."""
    if one.imposed and other.imposed:
        return
    for i, (group, time, entry, _) in enumerate(one.crossings):
        for j, theirs in enumerate(other.crossings):
            if group is not theirs.group:
                continue
            gap = abs(time - theirs.time)
            opposed = entry != theirs.entry
            # On a group that takes no time, one train's arrival and departure may even be the same move.
            may_be_one = not (gap or opposed or group.travel_time or one.imposed or other.imposed)
            if gap < group.headway + group.travel_time * opposed and not may_be_one:
                yield i, j


def may_coexist(courses: Sequence[Course]) -> bool:
    """False only if no choice of gates keeps these moves apart."""
    if not all(all(course.links) for course in courses):
        return False
    first = accumulate((len(course.links) for course in courses), initial=0)
    pairs = tuple(
        (*_sides(one.crossings[i], i0 + i), *_sides(other.crossings[j], j0 + j))
        for (one, i0), (other, j0) in combinations(zip(courses, first, strict=False), 2)
        for i, j in encounters(one, other)
    )
    return _may_keep_apart(tuple(link for course in courses for link in course.links), pairs)


def open_lanes(course: Course, imposed: Sequence[Course]) -> Lanes:
    """The inner gates of its last track group that a course can reach between these imposed moves."""
    cuts: list[list[tuple[int, int]]] = [[] for _ in course.crossings]
    for other in imposed:
        origin, destination = (link[0][0] for link in other.links)
        for index, _ in encounters(course, other):
            inwards = other.crossings[0].entry == course.crossings[index].outer
            cuts[index].append((origin, destination) if inwards else (destination, origin))
    lanes = EVERY_GATE
    for link, moves in zip(course.links, cuts, strict=False):
        entries = [inner for outer, inner in link if in_lanes(outer, lanes)]
        if not moves:
            lanes = EVERY_GATE if entries else ()
            continue
        lanes = tuple(
            {
                (
                    max((inner for outer, inner in moves if outer < gate), default=-math.inf),
                    min((inner for outer, inner in moves if outer > gate), default=math.inf),
                ): None
                for gate in entries
                if all(outer != gate for outer, _ in moves)
            }
        )
    return lanes


def in_lanes(gate: int, lanes: Lanes) -> bool:
    return any(low < gate < high for low, high in lanes)


@lru_cache(4096)
def _may_keep_apart(links: tuple[Link, ...], pairs: tuple[Pair, ...]) -> bool:
    """Cached, since a timetable asks the same on each of its days."""
    return _Search(links, pairs).run()


class _Search:
    """Each link has two variables, its outer and its inner gate, so link k owns 2k and 2k + 1."""

    def __init__(self, links: Sequence[Link], pairs: Sequence[Pair]) -> None:
        self.links = links
        self.pairs = pairs
        self.columns = [_columns(link) for link in links]
        self.parallel = [_is_parallel(link) for link in links]
        self.watchers: list[list[int]] = [[] for _ in links]
        for index, pair in enumerate(pairs):
            for variable in pair:
                self.watchers[variable // 2].append(index)

    def run(self) -> bool:
        low = [gates[0] for columns in self.columns for gates in columns]
        high = [gates[-1] for columns in self.columns for gates in columns]
        stack = [(low, high, [0] * len(self.pairs), list(range(len(self.pairs))))]
        for _ in range(MAX_BRANCHES):
            if not stack:
                return False
            low, high, orders, queue = stack.pop()
            if not self._propagate(low, high, orders, queue):
                continue
            if all(orders):
                return True
            index = orders.index(0)
            a1, b1, a2, b2 = self.pairs[index]
            lean = sum(low[ours] + high[ours] - low[its] - high[its] for ours, its in ((a1, a2), (b1, b2)))
            for order in (1, -1) if lean > 0 else (-1, 1):
                stack.append((low[:], high[:], [*orders[:index], order, *orders[index + 1 :]], [index]))
        return True

    def _propagate(self, low: list[int], high: list[int], orders: list[int], queue: list[int]) -> bool:
        """An order of 1 gives the pair's first move the lower gates, and -1 its second."""
        while queue:
            index = queue.pop()
            a1, b1, a2, b2 = self.pairs[index]
            below = orders[index] >= 0 and low[a1] < high[a2] and low[b1] < high[b2]
            above = orders[index] <= 0 and low[a2] < high[a1] and low[b2] < high[b1]
            if below == above:
                if not below:
                    return False
                continue
            orders[index] = 1 if below else -1
            for less, more in ((a1, a2), (b1, b2)) if below else ((a2, a1), (b2, b1)):
                if high[less] >= high[more]:
                    high[less] = high[more] - 1
                    if not self._narrow(less // 2, low, high, queue):
                        return False
                if low[more] <= low[less]:
                    low[more] = low[less] + 1
                    if not self._narrow(more // 2, low, high, queue):
                        return False
        return True

    def _narrow(self, link: int, low: list[int], high: list[int], queue: list[int]) -> bool:
        u = 2 * link
        v = 2 * link + 1
        ways: Sequence[tuple[int, int]]
        if self.parallel[link]:
            # A throat may have hundreds of gates, and only the first and the last way in range matter.
            xs, ys = self.columns[link]
            first = max(bisect_left(xs, low[u]), bisect_left(ys, low[v]))
            last = min(bisect_right(xs, high[u]), bisect_right(ys, high[v])) - 1
            ways = [(xs[first], ys[first]), (xs[last], ys[last])] if first <= last else []
        else:
            ways = [(x, y) for x, y in self.links[link] if low[u] <= x <= high[u] and low[v] <= y <= high[v]]
        if not ways:
            return False
        outer, inner = zip(*ways, strict=True)
        low[u] = min(outer)
        high[u] = max(outer)
        low[v] = min(inner)
        high[v] = max(inner)
        queue += self.watchers[link]
        return True


@lru_cache(4096)
def _columns(link: Link) -> tuple[list[int], list[int]]:
    """Its outer and its inner gates, each in order."""
    return sorted(x for x, _ in link), sorted(y for _, y in link)


@lru_cache(4096)
def _is_parallel(link: Link) -> bool:
    """Whether its ways have the same order at both ends."""
    return sorted(link) == list(zip(*_columns(link), strict=True))


def _sides(crossing: Crossing, link_before: int) -> tuple[int, int]:
    """The variables of a crossing's gates on side A and on side B."""
    outer, inner = 2 * link_before + 1, 2 * link_before + 2
    return (outer, inner) if crossing.outer == "A" else (inner, outer)
