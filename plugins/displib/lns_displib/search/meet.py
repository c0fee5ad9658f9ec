"""The sub-MIP: the routes and the order of a few trains, around all others as they are.

A pair of operations gets its order variable only once a solution has them meet.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from lns_displib.instance import Instance
from lns_yard.extend import Deadline, TimingModel, solve_mip

ROUNDS = 20
NODES = 200
LEAST_GAP = 1
"""Between two trains on a resource. With none, two could swap places. The state then closes it up."""


class FreeTrain(NamedTuple):
    """It stands on the first of its operations, and may take any path through the others to its exit."""

    train: int
    since: int
    limits: Mapping[int, tuple[int, int]]
    """The earliest and the latest start, by operation and in their order."""


class Hold(NamedTuple):
    """Columns: whether it is made, and its start and its end. A release time follows it."""

    made: int
    begin: int
    end: int
    release: int


Fixed = Callable[[str, int, int], Sequence[tuple[int, int]]]
"""The holds of other trains on a resource that meet an interval, with their release times included."""
Path = list[tuple[int, int]]
"""Operations with their starts."""


class MeetModel:
    def __init__(self, instance: Instance, trains: Sequence[FreeTrain], fixed: Fixed) -> None:
        self._instance = instance
        self._fixed = fixed
        self._standing = {(own.train, next(iter(own.limits))) for own in trains}
        self.model = TimingModel()
        self._columns: dict[tuple[int, int], Hold] = {}
        self.rounds = 0
        for train in trains:
            self._add_train(train)

    def _add_train(self, free: FreeTrain) -> None:
        model, operations = self.model, self._instance.trains[free.train]
        last = max(latest for _, latest in free.limits.values())
        holds = {
            at: Hold(model.add_column(), model.add_time(earliest, latest), model.add_time(earliest, last), 0)
            for at, (earliest, latest) in free.limits.items()
        }
        inflow: dict[int, list[int]] = defaultdict(list)
        for at, hold in holds.items():
            self._columns[free.train, at] = hold
            arcs = {after: model.add_column() for after in operations[at].successors if after in holds}
            for after, arc in arcs.items():
                inflow[after].append(arc)
                model.precede(hold.begin, holds[after].begin, operations[at].min_duration, arc)
                model.precede(holds[after].begin, hold.end, 0, arc)
            if operations[at].successors:
                model.add_row([hold.made, *arcs.values()], [-1, *[1] * len(arcs)], lower=0, upper=0)
            supply = int((free.train, at) in self._standing)
            model.add_row([hold.made, *inflow[at]], [1, *[-1] * len(inflow[at])], lower=supply, upper=supply)
            self._add_delays(free.train, at, hold)

    def _add_delays(self, train: int, operation: int, hold: Hold) -> None:
        model = self.model
        for delay in self._instance.delays.get((train, operation), ()):
            if delay.coeff:
                late = model.add_time(
                    delay.threshold, max(delay.threshold, model.upper[hold.begin]), delay.coeff
                )
                model.precede(hold.begin, late, 0, hold.made)
            if delay.increment:
                is_late = model.add_column(delay.increment)
                model.precede(hold.begin, model.constant(delay.threshold), 1, hold.made, unless=[is_late])

    def solve(self, deadline: Deadline) -> dict[int, Path] | None:
        """A path for each train, or None if none without a conflict was found within the limits."""
        for self.rounds in range(1, ROUNDS + 1):
            x = solve_mip(self.model, deadline, nodes=NODES).x
            if x is None:
                return None
            times = self._times(x.tolist())
            conflicts = dict.fromkeys(self._conflicts(times))
            if not conflicts:
                return times
            for one, other in conflicts:
                first = self.model.add_column()
                self.model.precede(one.end, other.begin, one.release, one.made, other.made, first)
                self.model.precede(other.end, one.begin, other.release, one.made, other.made, unless=[first])
        return None

    def _times(self, x: Sequence[float]) -> dict[int, Path]:
        paths: dict[int, Path] = defaultdict(list)
        for (train, at), hold in self._columns.items():
            if x[hold.made] > 0.5:
                paths[train].append((at, int(x[hold.begin])))
        return paths

    def _conflicts(self, paths: Mapping[int, Path]) -> Iterator[tuple[Hold, Hold]]:
        model = self.model
        taken: dict[str, list[tuple[int, int, int, Hold]]] = defaultdict(list)
        for train, path in paths.items():
            for (at, begin), (_, end) in pairwise(path):
                for resource, release in self._instance.trains[train][at].resources:
                    hold = self._columns[train, at]._replace(release=max(release, LEAST_GAP))
                    taken[resource].append((train, begin, end + hold.release, hold))
                    for since, until in self._fixed(resource, begin, end + hold.release):
                        if since > begin or (train, at) not in self._standing:
                            yield (
                                hold,
                                Hold(model.constant(1), model.constant(since), model.constant(until), 0),
                            )
        for holds in taken.values():
            for (train, begin, end, one), (rival, since, until, other) in combinations(holds, 2):
                if train != rival and begin < until and since < end:
                    yield one, other
