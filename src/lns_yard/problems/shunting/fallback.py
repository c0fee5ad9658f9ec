"""A plan that needs no search: every arrival is parked for good, and nothing else is done."""

from collections import defaultdict
from collections.abc import Iterator

from lns_yard.problems.shunting.courses import Course, course_of, holds_of, passing_course, times_of
from lns_yard.problems.shunting.instance import FOR_EVER, Instance, Path
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import ARRIVAL, PASSING, Movement, Plan
from lns_yard.problems.shunting.trains import formation_of, may_take

HOUR = 3600


class _Circuits:
    """Holds by part and hour."""

    def __init__(self, instance: Instance) -> None:
        self._held: dict[tuple[str, int], list[tuple[int, int]]] = defaultdict(list)
        self._closures = instance.layout.closures

    def _wait(self, part: str, begin: int, end: int) -> int:
        spans = [span for hour in range(begin // HOUR, end // HOUR + 1) for span in self._held[part, hour]]
        spans += ((own.begin, own.end) for own in self._closures if own.resource == part)
        return max((until - begin for since, until in spans if since < end and begin < until), default=0)

    def fit(self, course: Course, start: int, reversal: int) -> list[int]:
        """The earliest times of a train that does not wait on the way."""
        while True:
            times = times_of(course, start, reversal)
            wait = max(self._wait(*hold) for hold in holds_of(course, times, reversal))
            if not wait or start >= FOR_EVER:
                return times
            start += wait

    def take(self, course: Course, times: list[int], reversal: int) -> None:
        for part, begin, end in holds_of(course, times, reversal):
            for hour in range(begin // HOUR, end // HOUR + 1):
                self._held[part, hour].append((begin, end))


def park_everything(instance: Instance) -> Plan | None:
    """None if the trains do not all fit at once."""
    paths = _ways_in(instance)
    if paths is None:
        return None
    circuits = _Circuits(instance)
    movements = list(_pass_through(instance, circuits))
    for name, path in paths.items():
        arrival = instance.arrivals[name]
        formation = formation_of(instance, arrival.units)
        course = course_of(instance, path, formation.pace)
        times = circuits.fit(course, arrival.time, formation.reversal)
        circuits.take(course, times, formation.reversal)
        route = path.parts, tuple(times), None, None, path.target, path.enters
        movements.append(Movement(ARRIVAL, name, arrival.units, *route))
    if any(m.times[-1] >= FOR_EVER for m in movements):
        return None
    return Plan(tuple(own.units for own in instance.arrivals.values()), {}, tuple(movements), ())


def _pass_through(instance: Instance, circuits: _Circuits) -> Iterator[Movement]:
    """Each passing train in turn takes the route that gets it out first."""
    for name, train in sorted(instance.passing.items(), key=lambda pair: pair[1].entry):
        courses = (passing_course(instance, route) for route in train.routes)
        runs = ((circuits.fit(own, train.entry, train.dwell), own) for own in courses)
        times, course = min(runs, key=lambda run: run[0][-1])
        circuits.take(course, times, train.dwell)
        yield Movement(PASSING, name, (), course.parts, tuple(times))


def _ways_in(instance: Instance) -> dict[str, Path] | None:
    """A path for each arrival at a platform. The longest go first, to the fullest track with room."""
    layout = instance.layout
    chosen = {}
    closed = {own.resource for own in layout.closures}
    rooms = {
        name: round(100 * own.length) if own.parking and name not in closed else 0
        for name, own in layout.tracks.items()
    }
    paths = [p for p in Network(instance, yard=False).paths if p.enters and rooms.keys().isdisjoint(p.parts)]
    formations = {name: formation_of(instance, own.units) for name, own in instance.arrivals.items()}
    for name in sorted(
        formations, key=lambda name: (not instance.arrivals[name].track, -formations[name].centimetres)
    ):
        arrival = instance.arrivals[name]
        formation = formations[name]
        if arrival.track:
            rooms[arrival.track] -= formation.centimetres
            continue
        roomy = (
            p for p in paths if p.origin == arrival.platform and rooms[p.target] >= formation.centimetres
        )
        able = [path for path in roomy if may_take(instance, path, formation)]
        if not able:
            return None
        chosen[name] = min(able, key=lambda path: rooms[path.target])
        rooms[chosen[name].target] -= formation.centimetres
    return chosen
