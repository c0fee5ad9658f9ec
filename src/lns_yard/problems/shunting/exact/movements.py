"""The exact model's movements: a choice of path, its times, and C5 and C6."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

from lns_yard.mip import Floats, TimingModel
from lns_yard.problems.shunting.courses import Course
from lns_yard.problems.shunting.instance import Instance, Path
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Movement, Piece


class Hold(NamedTuple):
    move: "Move"
    used: int
    begin: int
    end: int
    is_visit: bool
    """Whether the part is on the path."""


@dataclass(eq=False)
class Move:
    """A movement that a plan may have. Paths with the same course share their times."""

    kind: str
    train: str | None
    units: Piece
    """Those that it is known to have."""
    used: int
    start: int
    end: int
    paths: dict[int, tuple[Path | None, Course, list[int]]] = field(default_factory=dict)
    """By their binaries."""
    least: dict[int, int] = field(default_factory=dict)
    """The least time of each course, by its binary."""

    def over(self, origin: str | None = None, **wanted: str) -> list[int]:
        """The binaries of the paths that have these fields."""
        fields = wanted | ({"origin": origin} if origin else {})
        return [
            c
            for c, (path, _, _) in self.paths.items()
            if all(getattr(path, k) == v for k, v in fields.items())
        ]

    def taken(self, x: Floats, units: Piece) -> Movement:
        path, course, times = next(own for column, own in self.paths.items() if x[column] > 0.5)
        ends = (
            (path.leaves and path.origin, path.leaves, path.enters and path.target, path.enters)
            if path
            else ()
        )
        parts = course.parts
        moments = tuple(round(x[time]) for time in times)
        return Movement(self.kind, self.train, units, parts, moments, *ends)


class Traffic:
    def __init__(self, instance: Instance, model: TimingModel) -> None:
        self._instance = instance
        self._model = model
        self._under_way: dict[Move, tuple[int, int]] = {}
        self.moves: list[Move] = []
        self.holds: dict[str, list[Hold]] = defaultdict(list)

    def add(
        self,
        title: tuple[str, str | None, Piece],
        used: int,
        window: tuple[int, int],
        ways: Iterable[tuple[Path | None, Course]],
        reversal: int,
    ) -> Move:
        model = self._model
        move = Move(*title, used, model.add_time(*window), model.add_time(*window))
        alike: dict[Course, list[Path | None]] = defaultdict(list)
        for path, course in ways:
            alike[course].append(path)
        for course, paths in alike.items():
            times = [move.start, *(model.add_time(*window) for _ in course.steps[1:]), move.end]
            columns = [model.add_column() for _ in paths]
            move.paths |= {column: (path, course, times) for column, path in zip(columns, paths, strict=True)}
            runs = course.runs(reversal)
            chosen = model.add_sum(columns)
            for run, (before, after) in zip(runs, pairwise(times), strict=True):
                model.add_row([after, before, chosen], [1, -1, -run], lower=0)
            at = {ARRIVAL: 0, DEPARTURE: len(runs) - 1}.get(move.kind)
            if at is not None and not self._instance.layout.parts[course.steps[at].part].parking:
                model.precede(times[at + 1], times[at], -runs[at], chosen)
            self._hold(move, chosen, course, times, runs)
            move.least[chosen] = sum(runs)
        model.add_row([used, *move.paths], [-1, *[1] * len(move.paths)], lower=0, upper=0)
        model.add_row(
            [move.end, move.start, *move.least], [1, -1, *(-run for run in move.least.values())], lower=0
        )
        self.moves.append(move)
        return move

    def under_way(self, move: Move) -> tuple[int, int]:
        """When a train begins and ends to run, its run along a platform included."""
        if move.kind not in (ARRIVAL, DEPARTURE):
            return move.start, move.end
        if move not in self._under_way:
            model = self._model
            parameters = self._instance.parameters
            moment = model.add_time(model.lower[move.start], model.upper[move.end])
            model.precede(move.start, moment, 0)
            model.precede(moment, move.end, 0)
            for column, (_, course, times) in move.paths.items():
                if move.kind == ARRIVAL:
                    before = moment
                    after = times[1]
                    gap = course.steps[0].run - parameters.arrival_dwell
                else:
                    before = times[-2]
                    after = moment
                    gap = course.steps[-1].run - parameters.dwell
                model.precede(before, after, gap, column)
                model.precede(after, before, -gap, column)
            self._under_way[move] = (moment, move.end) if move.kind == ARRIVAL else (move.start, moment)
        return self._under_way[move]

    def _hold(self, move: Move, used: int, course: Course, times: Sequence[int], runs: Sequence[int]) -> None:
        model = self._model
        for number, lock in enumerate(course.locks):
            last = lock.tail.stop if lock.tail else lock.until
            after = lock.after - sum(runs[at] for at in lock.tail)
            begin = self._shifted(times[lock.since], -lock.form)
            end = self._shifted(times[last], after)
            if lock.form + sum(runs[lock.since : lock.until]) + lock.after == 0:
                end = self._shifted(begin, 1) if begin == end else self._a_second_or_more(begin, end)
            self.holds[lock.resource].append(Hold(move, used, begin, end, number < len(course.steps)))
            for name, closes, opens in self._instance.layout.closures:
                if name == lock.resource:
                    either(model, (end, model.constant(closes)), (model.constant(opens), begin), used)

    def _a_second_or_more(self, begin: int, end: int) -> int:
        model = self._model
        later = model.add_time(model.lower[end], model.upper[end] + 1)
        model.precede(begin, later, 1)
        model.precede(end, later, 0)
        return later

    def _shifted(self, time: int, seconds: int) -> int:
        if not seconds:
            return time
        model = self._model
        shifted = model.add_time(model.lower[time] + seconds, model.upper[time] + seconds)
        model.add_row([shifted, time], [1, -1], lower=seconds, upper=seconds)
        return shifted

    def separate(self) -> None:
        """Two yard moves that share a unit are of one piece, or never both made."""
        for holds in self.holds.values():
            for one, other in combinations(holds, 2):
                a, b = one.move, other.move
                are_rivals = (
                    a.train is None is b.train and a.units != b.units and not set(a.units).isdisjoint(b.units)
                )
                if a is not b and not are_rivals:
                    either(self._model, (one.end, other.begin), (other.end, one.begin), one.used, other.used)


def either(model: TimingModel, one: tuple[int, int], other: tuple[int, int], *switches: int) -> None:
    """If all switches are on, one of the two pairs of times is in order."""
    if any(model.upper[a] <= model.lower[b] for a, b in (one, other)):
        return
    pairs = [(a, b) for a, b in (one, other) if model.lower[a] <= model.upper[b]]
    if len(pairs) == 2:
        first = model.add_column()
        model.precede(*one, 0, *switches, first)
        model.precede(*other, 0, *switches, unless=[first])
    elif pairs:
        model.precede(*pairs[0], 0, *switches)
    else:
        model.add_row(switches, upper=len(switches) - 1)
