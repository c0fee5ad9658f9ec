"""Draws a plan train by train, and then writes the timetable that it keeps."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from lns_yard.core.rng import StableRandom
from lns_yard.errors import Fault, InputError
from lns_yard.problems.shunting.courses import Course, course_of, holds_of, passing_course, times_of
from lns_yard.problems.shunting.generate.station import LENGTHS, MINUTES
from lns_yard.problems.shunting.instance import (
    LEFT,
    RIGHT,
    Arrival,
    Departure,
    Instance,
    Passing,
    Path,
    Task,
    Unit,
)
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE, PASSING, YARD, Job, Movement, Piece, Plan
from lns_yard.problems.shunting.trains import admits, crews_for, formation_of, tasks_of

TRIES, PERSISTENCE, ROUNDS = 200, 40, 20
STEP = 30
_FULL = ("check", "interior", "toilets", "wash")
_WORK = (_FULL, _FULL, _FULL, _FULL[1:], _FULL[1:], _FULL[:3], ("interior",), ("toilets",), ())


class _NoRoomError(Exception):
    pass


@dataclass
class _Standing:
    """A piece, or a whole train, that has a track to itself."""

    units: Piece
    track: str
    since: int
    ready: int


@dataclass
class _Draft:
    units: dict[str, Unit] = field(default_factory=dict)
    arrivals: dict[str, Arrival] = field(default_factory=dict)
    departures: dict[str, tuple[Departure, Piece]] = field(default_factory=dict)
    passing: dict[str, Passing] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)
    movements: list[Movement] = field(default_factory=list)
    jobs: list[Job] = field(default_factory=list)
    taken: dict[str, list[tuple[int, int]]] = field(default_factory=lambda: defaultdict(list))
    """Circuits, tracks and crews."""

    def copy(self) -> "_Draft":
        twin = _Draft(**{name: own.copy() for name, own in vars(self).items()})
        twin.taken.update({name: spans.copy() for name, spans in self.taken.items()})
        return twin


class Planter:
    def __init__(self, station: Instance, rng: StableRandom, begin: int, end: int, night: bool) -> None:
        self._station = station
        self._rng = rng
        self._begin = begin
        self._end = end
        self._night = night
        platforms = station.layout.platforms
        calls = {
            "arrivals": {name: Arrival(0, (), name) for name in platforms},
            "departures": {name: Departure(0, (), (), name, None, 0, 0) for name in platforms},
        }
        self._paths: dict[tuple[str, str], list[Path]] = defaultdict(list)
        for path in Network(replace(station, **calls)).paths:  # type: ignore[arg-type]
            self._paths[path.origin, path.target].append(path)
        self._draft = _Draft()

    @property
    def _instance(self) -> Instance:
        return replace(self._station, units=self._draft.units)

    def plant(self, sizes: list[int], passing: int) -> tuple[Instance, Plan]:
        for _ in range(ROUNDS):
            self._draft = _Draft()
            left = list(sizes)
            while left and (count := self._try_family(left)):
                del left[:count]
            if not left and all(self._try_passing(f"p{number + 1}") for number in range(passing)):
                return self._finish()
        raise InputError(
            Fault("the station has no room for so many trains", fix="Lower arrivals, units or passing")
        )

    def _finish(self) -> tuple[Instance, Plan]:
        draft = self._draft
        arrivals = dict(sorted(draft.arrivals.items(), key=lambda pair: pair[1].time))
        served = dict(sorted(draft.departures.items(), key=lambda pair: pair[1][0].time))
        serves = {unit: name for name, (_, units) in served.items() for unit in units}
        units = {
            u: draft.units[u]._replace(planned=serves[u]) for own in arrivals.values() for u in own.units
        }
        departures = {name: own[0] for name, own in served.items()}
        passing = dict(sorted(draft.passing.items(), key=lambda pair: pair[1]))
        instance = replace(
            self._station, units=units, arrivals=arrivals, departures=departures, passing=passing
        )
        movements = tuple(sorted(draft.movements, key=lambda m: m.times[0]))
        return instance, Plan(
            tuple(draft.pieces), {n: own[1] for n, own in served.items()}, movements, tuple(draft.jobs)
        )

    def _try_family(self, sizes: list[int]) -> int:
        """One arrival with its departures, or two that share one. Gives their number, or 0."""
        before, rng = self._draft, self._rng
        for attempt in range(TRIES):
            # A hard family gets several tries, or only the easy ones would be left.
            if attempt % PERSISTENCE == 0:
                count = 2 if len(sizes) > 1 and rng.bernoulli(0.2) else 1
                traits = [
                    (size, rng.choice(_WORK), count > 1 or rng.bernoulli(0.35)) for size in sizes[:count]
                ]
            self._draft = before.copy()
            kind = rng.choice(list(LENGTHS))
            try:
                trains = [self._come(kind, *own) for own in traits]
                if count > 1:
                    trains.append([self._join(trains[0].pop(), trains[1].pop())])
                for standing in (own for train in trains for own in train):
                    self._go(standing)
            except _NoRoomError:
                continue
            return count
        self._draft = before
        return 0

    def _is_free(self, name: str, begin: int, end: int) -> bool:
        return all(b <= begin or end <= a for a, b in self._draft.taken[name])

    def _take(self, name: str, begin: int, end: int) -> None:
        if not self._is_free(name, begin, end):
            raise _NoRoomError
        self._draft.taken[name].append((begin, end))

    def _run(self, course: Course, earliest: int, dwell: int = 0, patience: int = 120) -> tuple[int, ...]:
        for start in range(earliest, earliest + patience * STEP, STEP):
            holds = list(holds_of(course, times := times_of(course, start, dwell), dwell))
            if all(self._is_free(*hold) for hold in holds):
                for part, begin, end in holds:
                    self._draft.taken[part].append((begin, end))
                return tuple(times)
        raise _NoRoomError

    def _drive(
        self,
        title: tuple[str, str | None, Piece],
        origin: str,
        targets: Iterable[str],
        earliest: int,
        leaves: str | None = None,
    ) -> Movement:
        """To the nearer of two tracks that are free for a while."""
        instance = self._instance
        formation = formation_of(self._instance, title[2])
        tracks = instance.layout.tracks
        able = [
            t
            for t in targets
            if t not in tracks
            or (admits(instance, t, formation) and self._is_free(t, earliest, earliest + 3600))
        ]
        paths = [
            p
            for t in self._rng.shuffled(able)[:2]
            for p in self._paths[origin, t]
            if leaves in (None, p.leaves)
        ]
        if not paths:
            raise _NoRoomError
        path = min(paths, key=lambda path: len(path.parts) + self._rng.random())
        ends = path.leaves and path.origin, path.leaves, path.enters and path.target, path.enters
        self._draft.movements.append(
            Movement(*title, path.parts, self._run(course_of(instance, path, 1), earliest), *ends)
        )
        return self._draft.movements[-1]

    def _hosts(self, operations: Iterable[str]) -> list[str]:
        tracks = self._station.layout.tracks
        wanted = list(operations)[:1]
        plain = [name for name, own in tracks.items() if len(own.operations) == 2]
        return (
            [name for name in tracks if wanted[0] in tracks[name].operations]
            if wanted[:1] in (["check"], ["wash"])
            else plain
        )

    def _come(self, kind: str, size: int, work: Iterable[str], is_cut: bool) -> list[_Standing]:
        """An arrival, and its pieces up to the end of their work."""
        draft = self._draft
        rng = self._rng
        weights = self._station.weights
        name = f"a{len(draft.arrivals) + 1}"
        tasks = {o: Task(60 * rng.choice(MINUTES[o]), weights.cancelled_operation) for o in work}
        units = tuple(f"{name}/{number + 1}" for number in range(size))
        draft.units |= dict.fromkeys(units, Unit(kind, tasks, None))
        cut = rng.between(1, size - 1) if size > 1 and is_cut else size
        pieces = [own for own in (units[:cut], units[cut:]) if own]
        platform = rng.choice(list(self._station.layout.platforms))
        time = self._begin + rng.between(0, 6 * 3600, 60)
        m = self._drive(
            (ARRIVAL, name, units),
            platform,
            self._hosts(tasks if len(pieces) == 1 or rng.bernoulli(0.5) else ()),
            time,
        )
        draft.arrivals[name] = Arrival(m.times[0], units, platform)
        draft.pieces += pieces
        first = _Standing(pieces[0], m.target or "", m.times[-1], m.times[-1] + 300 * (len(pieces) - 1))
        if len(pieces) == 1:
            return [self._service(first)]
        at, end = rng.choice(((0, LEFT), (1, RIGHT)))
        away = self._drive(
            (YARD, None, pieces[at]),
            first.track,
            (t for t in self._hosts(tasks) if t != first.track),
            first.ready,
            end,
        )
        other = self._service(_Standing(pieces[at], away.target or "", away.times[-1], away.times[-1]))
        return [other, self._service(replace(first, units=pieces[1 - at], ready=away.times[0]))]

    def _shunt(self, own: _Standing, targets: Iterable[str]) -> _Standing:
        earliest = max(own.ready, own.since + self._station.parameters.min_stay)
        m = self._drive((YARD, None, own.units), own.track, (t for t in targets if t != own.track), earliest)
        self._take(own.track, own.since, m.times[0])
        return _Standing(own.units, m.target or "", m.times[-1], m.times[-1])

    def _service(self, own: _Standing) -> _Standing:
        instance = self._instance
        for operation, task in tasks_of(instance, own.units).items():
            if operation not in instance.layout.tracks[own.track].operations:
                own = self._shunt(own, self._hosts([operation]))
            starts = (
                (start, name)
                for start in range(own.ready, own.ready + 3 * 3600, 60)
                for name in crews_for(instance, operation, own.track)
            )
            for start, name in starts:
                crew = instance.crews[name]
                if crew.begin <= start <= crew.end - task.duration and self._is_free(
                    name, start, start + task.duration
                ):
                    self._take(name, start, start + task.duration)
                    self._draft.jobs.append(Job(own.units, operation, own.track, name, start))
                    own = replace(own, ready=start + task.duration)
                    break
            else:
                raise _NoRoomError
        return own if own.track in self._hosts(()) else self._shunt(own, self._hosts(()))

    def _join(self, one: _Standing, other: _Standing) -> _Standing:
        if (
            not admits(self._instance, one.track, formation_of(self._instance, one.units + other.units))
            or one.track == other.track
        ):
            raise _NoRoomError
        came = self._shunt(replace(other, ready=max(other.ready, one.ready)), [one.track])
        units = (
            other.units + one.units if self._draft.movements[-1].enters == LEFT else one.units + other.units
        )
        return _Standing(units, one.track, one.since, came.since + self._station.parameters.coupling_time)

    def _go(self, own: _Standing) -> None:
        rng = self._rng
        draft = self._draft
        weights = self._station.weights
        wish = (
            self._end - rng.between(1800, 4 * 3600, 60)
            if self._night
            else own.ready + rng.between(600, 5 * 3600, 60)
        )
        name = f"d{len(draft.departures) + 1}"
        earliest = max(wish, own.ready + 600)
        platforms = [rng.choice(list(self._station.layout.platforms))]
        m = self._drive((DEPARTURE, name, own.units), own.track, platforms, earliest)
        if m.times[-1] > self._end:
            raise _NoRoomError
        self._take(own.track, own.since, m.times[0])
        types = tuple(draft.units[unit].type for unit in own.units)
        costs = weights.cancelled_departure, weights.delay
        draft.departures[name] = (
            Departure(m.times[-1], types, (None,) * len(types), m.path[-1], None, *costs),
            own.units,
        )

    def _try_passing(self, name: str) -> bool:
        rng = self._rng
        routes = self._station.layout.routes
        for _ in range(TRIES):
            route = rng.choice(list(routes))
            dwell = rng.choice((0, 60, 120, 180))
            try:
                times = self._run(
                    passing_course(self._station, route),
                    rng.between(self._begin, self._end, STEP),
                    dwell,
                    10,
                )
            except _NoRoomError:
                continue
            others = [own for own in routes if own != route and routes[own][:2] == routes[route][:2]]
            self._draft.passing[name] = Passing(
                times[0], times[-1], (route, *rng.shuffled(others)[:1]), dwell, self._station.weights.delay
            )
            self._draft.movements.append(Movement(PASSING, name, (), routes[route], times))
            return True
        return False
