"""The paths as tables: for each, its blocking times on circuits and tracks."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.kernels.timelines import NEVER
from lns_yard.problems.shunting.courses import Course, Lock, Step, course_of, holds_of, passing_course
from lns_yard.problems.shunting.instance import ENDS, Instance, Path
from lns_yard.problems.shunting.paths import Network, limits_of
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, Movement
from lns_yard.problems.shunting.search.state.tables import (
    AFTER,
    BEFORE,
    COMING,
    FIXED,
    GOING,
    THROUGH,
    TURNING,
)

MOST_PATHS = MOST_CLASSES = 62
"""Each is a bit of a mask."""
_SHUNTING_FIELDS = (
    "stop",
    "lead",
    "standing",
    "wait",
    "halts",
    "longest",
    "types",
    "may_wait",
    "reversals",
    "leaves",
)

logger = logging.getLogger("lns_yard")


class Way(NamedTuple):
    """A row of `paths`. A passing train's has no path, and a pinned movement's keeps its own times."""

    path: Path | None
    course: Course
    pinned: Movement | None = None


class _BlockingTime(NamedTuple):
    """A row of `blocking_times`."""

    begin: int
    end: int
    margin: int
    begin_turns: int
    end_turns: int
    part: int
    stretch: int
    visit: int


class Routes:
    """`extra` are the paths of a start plan, which need not be among the quickest."""

    def __init__(self, instance: Instance, network: Network, extra: Iterable[Path] = ()) -> None:
        self._instance = instance
        layout = instance.layout
        self.parts = {name: n for n, name in enumerate((*layout.tracks, *layout.platforms, *layout.circuits))}
        """And after them, the ends of parts that some course locks."""
        self.places = len(layout.tracks) + len(layout.platforms)
        used = {unit.type for unit in instance.units.values()}
        used.update(kind for departure in instance.departures.values() for kind in departure.types)
        self.paces = sorted({instance.types[kind].pace for kind in used})
        self.bits = _class_bits(instance, used)
        self.ways: list[Way] = []
        self.rows: list[dict[str, Any]] = []
        self.blocking_times: list[list[_BlockingTime]] = []
        self.families: dict[tuple[int, int], tuple[int, int]] = {}
        self.numbers: dict[tuple[Path, float], int] = {}
        grouped: dict[tuple[int, int], list[Path]] = defaultdict(list)
        for path in dict.fromkeys((*extra, *network.paths)):
            grouped[self.parts[path.origin], self._column(path)].append(path)
        if crowded := next((paths[0] for paths in grouped.values() if len(paths) > MOST_PATHS), None):
            message = "The search takes only the first %d paths from %s to %s, and likewise elsewhere."
            logger.warning(message, MOST_PATHS, crowded.origin, crowded.target)
        for rank, pace in enumerate(self.paces):
            for (origin, column), paths in grouped.items():
                first = len(self.ways)
                courses = {path: course_of(instance, path, pace) for path in paths[:MOST_PATHS]}
                for path, course in sorted(courses.items(), key=lambda pair: pair[1].seconds()):
                    self.numbers[path, pace] = self._add(Way(path, course))
                self.families[rank * self.places + origin, column] = first, len(self.ways)
        self.through = {
            name: self._add(Way(None, passing_course(instance, name)))
            for name, parts in layout.routes.items()
            if network.closed.isdisjoint(parts)
        }

    def _column(self, path: Path) -> int:
        target = self.parts[path.target]
        tracks = len(self._instance.layout.tracks)
        return tracks + target if path.enters is None else 2 * target + ENDS.index(path.enters)

    def mask(self, types: Iterable[str]) -> int:
        return sum({self.bits.get(name, 0) for name in types})

    def _add(self, way: Way) -> int:
        path, (steps, locks) = way.path, way.course
        row = dict.fromkeys(_SHUNTING_FIELDS, 0)
        row |= {"duration": way.course.seconds(), "turns": sum(step.turns for step in steps)}
        if path is not None:
            row |= self._shunting_fields(path, way.course)
        times = list(accumulate((step.run for step in steps), initial=-row["stop"]))
        turns = list(accumulate((step.turns for step in steps), initial=0))
        blocking_times = []
        for number, lock in enumerate(locks):
            stretch = _stretch(path, lock) if path and row["may_wait"] else FIXED
            blocking = _BlockingTime(
                begin=times[lock.since] - lock.form,
                end=times[lock.until] + lock.after,
                margin=lock.form if stretch == BEFORE else lock.after,
                begin_turns=turns[lock.since],
                end_turns=turns[lock.until],
                part=self.parts.setdefault(lock.resource, len(self.parts)),
                stretch=stretch,
                visit=self._visit(steps[number]) if number < len(steps) else 0,
            )
            blocking_times.append(blocking)
        self.ways.append(way)
        self.blocking_times.append(blocking_times)
        self.rows.append(row)
        return len(self.ways) - 1

    def _shunting_fields(self, path: Path, course: Course) -> dict[str, int]:
        layout, parameters = self._instance.layout, self._instance.parameters
        limits = limits_of(self._instance, path)
        fields = {"longest": int(min(limits.centimetres, NEVER)), "types": self.mask(limits.types)}
        fields |= {"reversals": len(path.turns), "may_wait": True}
        if path.leaves is None:
            stop = course.steps[0].run
            fields |= {
                "stop": stop,
                "lead": stop - parameters.arrival_dwell,
                "duration": course.seconds() - stop,
            }
            fields["may_wait"] = layout.platforms[path.origin].parking
        else:
            fields["leaves"] = ENDS.index(path.leaves)
        if path.enters is None:
            fields |= {"standing": parameters.dwell, "may_wait": layout.platforms[path.target].parking}
        return fields

    def _visit(self, step: Step) -> int:
        if step.part not in self._instance.layout.tracks:
            return 0
        return TURNING if step.turns else THROUGH

    def add_pinned(self, way: Way, reversal: int) -> int:
        """Its circuits are held for good, so it blocks only the tracks that it visits."""
        assert way.pinned is not None
        number = self._add(way)
        times = way.pinned.times
        start = times[1 if way.pinned.kind == ARRIVAL else 0]
        row = self.rows[number]
        row |= {"duration": times[-1] - start, "turns": 0}
        if way.pinned.kind == DEPARTURE:
            row["wait"] = times[-1] - times[-2] - way.course.steps[-1].run
            row["standing"] += row["wait"]
        least = sum(way.course.runs(reversal)) - row["stop"]
        row["halts"] = row["duration"] - least - row["wait"]
        holds = zip(way.course.steps, holds_of(way.course, times, reversal), strict=False)
        self.blocking_times[number] = [
            _BlockingTime(begin - start, end - start, 0, 0, 0, self.parts[part], FIXED, visit)
            for step, (part, begin, end) in holds
            if (visit := self._visit(step))
        ]
        return number

    def tables(self, kept: Sequence[int]) -> tuple[list[dict[str, Any]], list[tuple[int, ...]]]:
        """The rows of `paths` and of `blocking_times`. The parts in `kept` are held by something else too."""
        spare = self._redundant(set(kept))
        rows = []
        blocking_times = list[tuple[int, ...]]()
        for row, own in zip(self.rows, self.blocking_times, strict=True):
            own = sorted(
                (blocking for blocking in own if blocking.part not in spare),
                key=lambda blocking: not blocking.visit,
            )
            first = len(blocking_times)
            visits = sum(blocking.visit > 0 for blocking in own)
            rows.append(
                row | {"first_blocking": first, "end_visit": first + visits, "end_blocking": first + len(own)}
            )
            blocking_times += own
        return rows, blocking_times

    def _redundant(self, kept: set[int]) -> set[int]:
        """A circuit need not be looked at if another is held at the very same times wherever it is."""
        covers: dict[int, set[int]] = {}
        for blocking_times in self.blocking_times:
            alike: dict[tuple[int, ...], set[int]] = defaultdict(set)
            for blocking in blocking_times:
                alike[blocking._replace(part=0, visit=0)].add(blocking.part)
            for parts in alike.values():
                for part in parts:
                    covers[part] = covers.get(part, parts) & parts
        spare: set[int] = set()
        for part, others in covers.items():
            if part >= self.places and part not in kept and others - spare - {part}:
                spare.add(part)
        return spare


def _stretch(path: Path, lock: Lock) -> int:
    """How a lock depends on the train's wait on its platform."""
    if path.leaves is None and lock.since == 0:
        return COMING if lock.until == 0 else BEFORE
    if path.enters is None and lock.until == len(path.parts):
        return GOING if lock.since == lock.until else AFTER
    return FIXED


def _class_bits(instance: Instance, used: set[str]) -> dict[str, int]:
    """Types that the same parts admit share a bit."""
    classes: dict[tuple[bool, ...], int] = {}
    lists = [track.types for track in instance.layout.tracks.values()]
    lists += (part.types for part in instance.layout.parts.values() if part.types is not None)
    bits = {
        name: 1 << classes.setdefault(tuple(name in admitted for admitted in lists), len(classes))
        for name in sorted(used)
    }
    if len(classes) > MOST_CLASSES:
        message = f"the types fall into {len(classes)} classes by the tracks that admit them"
        raise InputError(Fault(message, fix=f"Use {MOST_CLASSES} or fewer"))
    return bits
