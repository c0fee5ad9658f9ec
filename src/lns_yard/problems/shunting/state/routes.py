"""The paths as tables: for each, its claims on circuits and tracks."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.kernels.timelines import NEVER
from lns_yard.problems.shunting.instance import ENDS, Instance, Path
from lns_yard.problems.shunting.paths import Course, Network, course_of, holds_of, passing_course
from lns_yard.problems.shunting.plan import ARRIVAL, Movement
from lns_yard.problems.shunting.state.tables import AFTER, BEFORE, FIXED, THROUGH, TURNING
from lns_yard.problems.shunting.trains import limits_of

MOST_PATHS = MOST_CLASSES = 62


class Way(NamedTuple):
    """A row of `paths`. A passing train's has no path, and a pinned movement's keeps its own times."""

    path: Path | None
    course: Course
    pinned: Movement | None = None


class _Claim(NamedTuple):
    """A row of `claims`."""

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
        self._instance, layout = instance, instance.layout
        self.parts = {name: n for n, name in enumerate((*layout.tracks, *layout.platforms, *layout.circuits))}
        self.places = len(layout.tracks) + len(layout.platforms)
        used = {unit.type for unit in instance.units.values()}
        used.update(kind for departure in instance.departures.values() for kind in departure.types)
        self.paces = sorted({instance.types[kind].pace for kind in used})
        self.bits = _class_bits(instance, used)
        self.ways: list[Way] = []
        self.rows: list[dict[str, Any]] = []
        self.claims: list[list[_Claim]] = []
        self.families: dict[tuple[int, int], tuple[int, int]] = {}
        self.numbers: dict[tuple[Path, float], int] = {}
        grouped: dict[tuple[int, int], list[Path]] = defaultdict(list)
        for path in dict.fromkeys((*extra, *network.paths)):
            grouped[self.parts[path.origin], self._column(path)].append(path)
        for rank, pace in enumerate(self.paces):
            for (origin, column), paths in grouped.items():
                first, ways = (
                    len(self.ways),
                    (Way(p, course_of(instance, p, pace)) for p in paths[:MOST_PATHS]),
                )
                for way in sorted(ways, key=lambda way: sum(step.run for step in way.course)):
                    self.numbers[way.path, pace] = self._add(way)  # type: ignore[index]
                self.families[rank * self.places + origin, column] = first, len(self.ways)
        self.through = {
            name: self._add(Way(None, passing_course(instance, name)))
            for name, parts in layout.routes.items()
            if network.closed.isdisjoint(parts)
        }

    def _column(self, path: Path) -> int:
        target, tracks = self.parts[path.target], len(self._instance.layout.tracks)
        return tracks + target if path.enters is None else 2 * target + ENDS.index(path.enters)

    def mask(self, types: Iterable[str]) -> int:
        return sum({self.bits.get(name, 0) for name in types})

    def _add(self, way: Way) -> int:
        path, course = way.path, way.course
        comes, goes = path is not None and path.leaves is None, path is not None and path.enters is None
        stop = course[0].run if comes else 0
        times = list(accumulate((step.run for step in course), initial=-stop))
        turns = list(accumulate((step.turns for step in course), initial=0))
        claims = []
        for at, step in enumerate(course):
            stretch = BEFORE if comes and at == 0 else AFTER if goes and at == len(course) - 1 else FIXED
            span = times[step.since] - step.form, times[step.until] + step.after
            margin, counts = (
                step.form if stretch == BEFORE else step.after,
                (turns[step.since], turns[step.until]),
            )
            claims.append(
                _Claim(
                    *span, margin, *counts, self.parts[step.part], stretch, self._visit(step.part, step.turns)
                )
            )
        longest, types = limits_of(self._instance, path) if path else (NEVER, set[str]())
        leaves = ENDS.index(path.leaves) if path and path.leaves else 0
        self.ways.append(way)
        self.claims.append(claims)
        self.rows.append(
            {"duration": times[-1], "stop": stop, "turns": turns[-1], "leaves": leaves}
            | {"longest": min(longest, NEVER), "types": self.mask(types)}
        )
        return len(self.ways) - 1

    def _visit(self, part: str, turns: bool) -> int:
        return (TURNING if turns else THROUGH) * (part in self._instance.layout.tracks)

    def add_pinned(self, way: Way, reversal: int) -> int:
        """Its circuits are held for good, so its claims are only its visits to tracks."""
        assert way.pinned is not None
        number, times = self._add(way), way.pinned.times
        start = times[way.pinned.kind == ARRIVAL]
        self.rows[number] |= {"duration": times[-1] - start, "turns": 0}
        self.claims[number] = [
            _Claim(begin - start, end - start, 0, 0, 0, self.parts[part], FIXED, visit)
            for step, (part, begin, end) in zip(
                way.course, holds_of(way.course, times, reversal), strict=True
            )
            if (visit := self._visit(part, step.turns))
        ]
        return number

    def tables(self, kept: Sequence[int]) -> tuple[list[dict[str, Any]], list[tuple[int, ...]]]:
        """The rows of `paths` and of `claims`. The parts in `kept` are held by something else too."""
        spare, rows, claims = self._redundant(set(kept)), [], list[tuple[int, ...]]()
        for row, own in zip(self.rows, self.claims, strict=True):
            own = sorted(
                (claim for claim in own if claim.part not in spare), key=lambda claim: not claim.visit
            )
            first, visits = len(claims), sum(claim.visit > 0 for claim in own)
            rows.append(
                row | {"first_claim": first, "end_visit": first + visits, "end_claim": first + len(own)}
            )
            claims += own
        return rows, claims

    def _redundant(self, kept: set[int]) -> set[int]:
        """A circuit need not be looked at if another is held at the very same times wherever it is."""
        covers: dict[int, set[int]] = {}
        for claims in self.claims:
            alike: dict[tuple[int, ...], set[int]] = defaultdict(set)
            for claim in claims:
                alike[claim._replace(part=0, visit=0)].add(claim.part)
            for parts in alike.values():
                for part in parts:
                    covers[part] = covers.get(part, parts) & parts
        spare: set[int] = set()
        for part, others in covers.items():
            if part >= self.places and part not in kept and others - spare - {part}:
                spare.add(part)
        return spare


def _class_bits(instance: Instance, used: set[str]) -> dict[str, int]:
    """Types that the same tracks admit share a bit."""
    classes: dict[tuple[bool, ...], int] = {}
    tracks = instance.layout.tracks.values()
    bits = {
        name: 1 << classes.setdefault(tuple(name in track.types for track in tracks), len(classes))
        for name in sorted(used)
    }
    if len(classes) > MOST_CLASSES:
        message = f"the types fall into {len(classes)} classes by the tracks that admit them"
        raise InputError(Fault(message, fix=f"Use {MOST_CLASSES} or fewer"))
    return bits
