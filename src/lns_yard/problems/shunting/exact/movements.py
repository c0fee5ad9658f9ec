"""The exact model's movements: a choice of path, its times, and C5 and C6."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise
from typing import NamedTuple

from lns_yard.mip.model import Floats
from lns_yard.mip.timing import TimingModel
from lns_yard.problems.shunting.instance import FOR_EVER, Instance, Path
from lns_yard.problems.shunting.paths import Course
from lns_yard.problems.shunting.plan import Movement, Piece


class Hold(NamedTuple):
    move: "Move"
    used: int
    begin: int
    end: int
    turns: bool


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
        parts, moments = tuple(step.part for step in course), tuple(round(x[time]) for time in times)
        return Movement(self.kind, self.train, units, parts, moments, *ends)


class Traffic:
    def __init__(self, instance: Instance, model: TimingModel, latest: int) -> None:
        self._instance, self._model, self._latest = instance, model, latest
        self.moves: list[Move] = []
        self.holds: dict[str, list[Hold]] = defaultdict(list)

    def add(
        self,
        title: tuple[str, str | None, Piece],
        used: int,
        earliest: int,
        ways: Iterable[tuple[Path | None, Course]],
        reversal: int,
    ) -> Move:
        model = self._model
        move = Move(
            *title, used, model.add_time(earliest, self._latest), model.add_time(earliest, self._latest)
        )
        alike: dict[Course, list[Path | None]] = defaultdict(list)
        for path, course in ways:
            alike[course].append(path)
        least: list[tuple[int, int]] = []
        for course, paths in alike.items():
            times = [move.start, *(model.add_time(earliest, self._latest) for _ in course[1:]), move.end]
            columns = [model.add_column() for _ in paths]
            move.paths |= {column: (path, course, times) for column, path in zip(columns, paths, strict=True)}
            runs, chosen = [step.run + step.turns * reversal for step in course], model.add_sum(columns)
            for run, (before, after) in zip(runs, pairwise(times), strict=True):
                model.add_row([after, before, chosen], [1, -1, -run], lower=0)
            self._hold(move, chosen, course, times, runs)
            least.append((chosen, sum(runs)))
        model.add_row([used, *move.paths], [-1, *[1] * len(move.paths)], lower=0, upper=0)
        model.add_row(
            [move.end, move.start, *(c for c, _ in least)], [1, -1, *(-run for _, run in least)], lower=0
        )
        self.moves.append(move)
        return move

    def _hold(self, move: Move, used: int, course: Course, times: Sequence[int], runs: Sequence[int]) -> None:
        model = self._model
        for step in course:
            last = step.tail.stop if step.tail else step.until
            after = step.after - sum(runs[at] for at in step.tail)
            begin, end = (
                self._shifted(*own) for own in ((times[step.since], -step.form), (times[last], after))
            )
            self.holds[step.part].append(Hold(move, used, begin, end, step.turns))
            for name, opens, closes in self._instance.layout.closures:
                if name == step.part:
                    either(model, (end, model.constant(opens)), (model.constant(closes), begin), used)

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
    """If all switches are on, one of the two pairs of times is in order. A time for ever away is in none."""
    pairs = [(a, b) for a, b in (one, other) if model.lower[a] < FOR_EVER and model.upper[b] > -FOR_EVER]
    if len(pairs) == 2:
        first = model.add_column()
        model.precede(*one, 0, *switches, first)
        model.precede(*other, 0, *switches, unless=[first])
    elif pairs:
        model.precede(*pairs[0], 0, *switches)
    else:
        model.add_row(switches, upper=len(switches) - 1)
