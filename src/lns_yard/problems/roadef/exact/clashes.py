"""Sets of arrivals and departures that cannot all be covered, because their fixed sequences cross."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.problems.roadef.exact import gates
from lns_yard.problems.roadef.exact.blocking import Movement
from lns_yard.problems.roadef.instance import Instance

WINDOW, STRIDE = 9, 4
"""A busy stretch is searched in overlapping windows of so many movements."""


class Clash(NamedTuple):
    """At most `limit` of these movements take place."""

    movements: tuple[Movement, ...]
    limit: int


def find_clashes(
    instance: Instance, movements: Sequence[Movement], deadline: Deadline, tests: float = math.inf
) -> list[Clash]:
    """The clashes found by the deadline, in about so many tests for each movement.

    A movement with a choice of direction is in none.
    """
    movements = [movement for movement in movements if len(movement.courses) == 1]
    finder = _Finder(instance, movements, deadline, tests * len(movements))
    for stretch in _stretches(movements, deadline):
        for first in range(0, max(1, len(stretch) - WINDOW + STRIDE), STRIDE):
            finder.explore(frozenset(stretch[first : first + WINDOW]))
    cores = finder.cores
    limits = dict.fromkeys(_cliques([core for core in cores if len(core) == 2]), 1)
    limits |= {core: len(core) - 1 for core in cores if len(core) != 2}
    return [Clash(tuple(movements[i] for i in sorted(members)), limit) for members, limit in limits.items()]


def _stretches(movements: Sequence[Movement], deadline: Deadline) -> list[list[int]]:
    """The groups of two or more movements that encounters connect, each in order of time."""
    reach = max(
        (
            abs(crossing.time - movement.time) + crossing.group.headway + crossing.group.travel_time
            for movement in movements
            for crossing in movement.courses[0].crossings
        ),
        default=0,
    )
    stretch_of = [[index] for index in range(len(movements))]
    times = [movement.time for movement in movements]
    for index, movement in enumerate(movements):
        if deadline.passed():
            break
        for other in reversed(range(bisect_left(times, movement.time - 2 * reach), index)):
            ours, theirs = stretch_of[index], stretch_of[other]
            if ours is not theirs and any(gates.encounters(movement.courses[0], movements[other].courses[0])):
                theirs += ours
                for member in ours:
                    stretch_of[member] = theirs
    return [sorted(group) for index, group in enumerate(stretch_of) if len(group) > 1 and group[0] == index]


def _cliques(pairs: Sequence[frozenset[int]]) -> Iterator[frozenset[int]]:
    """Grow each clashing pair into a set whose members all clash."""
    rivals: dict[int, set[int]] = defaultdict(set)
    for one, other in pairs:
        rivals[one].add(other)
        rivals[other].add(one)
    for clique in pairs:
        for candidate in sorted(rivals[min(clique)]):
            if clique <= rivals[candidate]:
                clique |= {candidate}
        yield clique


class _Finder:
    """Collects cores: sets of movements that do not fit together, though they do without any one."""

    def __init__(
        self, instance: Instance, movements: Sequence[Movement], deadline: Deadline, tests: float
    ) -> None:
        self.instance = instance
        self.movements = movements
        self.deadline = deadline
        self.tests_left = tests
        self.cores: list[frozenset[int]] = []
        self.seen: set[frozenset[int]] = set()

    def explore(self, members: frozenset[int]) -> None:
        if len(members) < 2 or members in self.seen or self.tests_left <= 0 or self.deadline.passed():
            return
        self.seen.add(members)
        core = next((core for core in self.cores if core <= members), None)
        if core is None:
            if self._fit(members):
                return
            core = members
            for member in sorted(members):
                if not self._fit(core - {member}):
                    core -= {member}
            self.cores.append(core)
        for member in sorted(core):
            self.explore(members - {member})

    def _fit(self, members: frozenset[int]) -> bool:
        self.tests_left -= 1
        movements = [self.movements[index] for index in sorted(members)]
        moves = dict.fromkeys(move for movement in movements for move in movement.moves)
        imposed = [gates.imposed_course(self.instance, move) for move in moves]
        return gates.may_coexist([*imposed, *(movement.courses[0] for movement in movements)])
