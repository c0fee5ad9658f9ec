"""The platforms that each arrival and departure could use if it were the plan's only one."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Literal

from lns_yard.problems.roadef.exact import gates
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.gates import Course
from lns_yard.problems.roadef.instance import (
    Arrival,
    Closure,
    Departure,
    ImposedMove,
    Instance,
    Resource,
    ResourceKind,
)

Journey = Arrival | Departure


@dataclass(frozen=True, eq=False)
class Movement:
    """A lone arrival or departure, or a joint one, which crosses its sequence as one train."""

    journeys: tuple[Journey, ...]
    platforms: tuple[str, ...]
    """Those that it can reach in spite of imposed moves and closures."""
    courses: tuple[Course, ...]
    """To those platforms."""
    reachable: tuple[str, ...]
    """The platforms that its sequence leads to."""
    moves: tuple[ImposedMove, ...]
    """The imposed moves that it must keep apart from."""
    closures: tuple[Closure, ...]

    @property
    def time(self) -> int:
        return self.journeys[0].time


@dataclass(frozen=True)
class Blocked:
    """An arrival or departure that no plan covers."""

    event: str
    cause: Literal["horizon", "layout", "category", "imposed"]
    """Too near the horizon's edge; no platform by its sequence; none for its categories; others' traffic."""
    moves: tuple[ImposedMove, ...] = ()
    closures: tuple[Closure, ...] = ()


def least_stay(instance: Instance, platform: Resource) -> int:
    """The shortest time between entering a platform and leaving it by a gate."""
    parameters = instance.parameters
    return max(parameters.min_resource_time, parameters.reversal_time if len(platform.gates) == 1 else 0)


def possible_categories(instance: Instance, journey: Journey) -> frozenset[str]:
    if isinstance(journey, Departure):
        return journey.categories
    linked = instance.departures[journey.linked_departure].categories if journey.linked_departure else ()
    return frozenset((journey.category, *linked))


def holds(instance: Instance, platform: Resource, length: float) -> bool:
    """Whether a platform is long enough. A stay of no duration takes no room."""
    if length <= (platform.length or 0) + TOLERANCE or not least_stay(instance, platform):
        return True
    # An initial train owes no reversal time.
    standing = (train.resource for train in instance.initial_trains.values())
    return not instance.parameters.min_resource_time and platform.name in standing


def suitable(
    instance: Instance, sequence: Sequence[str], platforms: Sequence[str], category: str
) -> Iterator[str]:
    """Those of `platforms` that a unit of `category` can use, by way of `sequence`."""
    resources = instance.resources
    length = instance.categories[category].length
    if all(category in resources[name].categories for name in sequence):
        for name in platforms:
            if category in resources[name].categories and holds(instance, resources[name], length):
                yield name


def survey(instance: Instance) -> list[Movement]:
    """Every movement, in order of time."""
    surveyor = _Surveyor(instance)
    groups: dict[str, tuple[Journey, ...]] = {}
    for journeys, joints in (
        (instance.arrivals, instance.joint_arrivals),
        (instance.departures, instance.joint_departures),
    ):
        for journey in journeys.values():
            names = joints[journey.joint] if journey.joint else (journey.name,)
            groups[names[0]] = tuple(journeys[name] for name in names)
    return [surveyor.movement(group) for group in sorted(groups.values(), key=lambda group: group[0].time)]


def blocked_events(instance: Instance, movements: Sequence[Movement] | None = None) -> list[Blocked]:
    """The arrivals and departures that cannot be covered whatever else a plan does, with the cause."""
    return [
        blocked
        for movement in (survey(instance) if movements is None else movements)
        for journey in movement.journeys
        if (blocked := _diagnose(instance, movement, journey))
    ]


def _diagnose(instance: Instance, movement: Movement, journey: Journey) -> Blocked | None:
    def usable(platforms: Sequence[str]) -> bool:
        categories = possible_categories(instance, journey)
        return any(any(suitable(instance, journey.sequence, platforms, name)) for name in categories)

    if usable(movement.platforms):
        return None
    if not _within_horizon(instance, journey):
        return Blocked(journey.name, "horizon")
    if not movement.reachable:
        return Blocked(journey.name, "layout")
    if not usable(movement.reachable):
        return Blocked(journey.name, "category")
    return Blocked(journey.name, "imposed", movement.moves, movement.closures)


def _within_horizon(instance: Instance, journey: Journey) -> bool:
    stay = instance.parameters.min_resource_time
    if isinstance(journey, Departure):
        return journey.time >= stay
    approach = sum(instance.resources[name].travel_time for name in journey.sequence)
    return approach <= journey.time <= instance.parameters.end - stay


class _Surveyor:
    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.approaches = cache(partial(gates.approaches, instance))
        self.imposed: dict[str, list[tuple[ImposedMove, Course]]] = defaultdict(list)
        self.imposed_times: dict[str, list[int]] = defaultdict(list)
        for move in sorted(instance.imposed_moves, key=lambda move: move.time):
            self.imposed[move.resource].append((move, gates.imposed_course(instance, move)))
            self.imposed_times[move.resource].append(move.time)
        self.least_stays = {
            name: least_stay(instance, place)
            for name, place in instance.resources.items()
            if place.kind is ResourceKind.PLATFORM
        }
        self.longest_stay = max(self.least_stays.values(), default=0)
        closures = (closure for closure in instance.closures if closure.resource in self.least_stays)
        self.coming = sorted(closures, key=lambda closure: closure.begin)[::-1]
        self.current: list[Closure] = []
        self.open_platforms = cache(self._open_platforms)

    def movement(self, journeys: tuple[Journey, ...]) -> Movement:
        """Movements must be asked for in order of time."""
        instance = self.instance
        journey = journeys[0]
        if not _within_horizon(instance, journey):
            return Movement(journeys, (), (), (), (), ())
        arriving = isinstance(journey, Arrival)
        inwards = journey.sequence if arriving else journey.sequence[::-1]
        groups = [instance.resources[name] for name in inwards]
        courses = [gates.timed_course(groups, a, journey.time, arriving) for a in self.approaches(inwards)]
        near = [dict(self._imposed_near(course)) for course in courses]
        lanes = tuple(
            gates.open_lanes(course, list(moves.values())) if moves else gates.EVERY_GATE
            for course, moves in zip(courses, near, strict=True)
        )
        closures = self._closures(journey)
        platforms, links = self.open_platforms(inwards, lanes, frozenset(c.resource for c in closures))
        reachable, _ = self.open_platforms(inwards, (gates.EVERY_GATE,) * len(lanes), frozenset())
        return Movement(
            journeys,
            platforms,
            tuple(course.ending_at(link) for course, link in zip(courses, links, strict=True) if link),
            reachable,
            tuple(dict.fromkeys(move for moves in near for move in moves)),
            tuple(dict.fromkeys(closure for closure in closures if closure.resource in reachable)),
        )

    def _open_platforms(
        self, inwards: tuple[str, ...], lanes: tuple[gates.Lanes, ...], closed: frozenset[str]
    ) -> tuple[tuple[str, ...], list[gates.Link]]:
        """The platforms, and for each approach its last link."""
        ends = [
            [(name, gate) for name, gate in a.platforms if name not in closed and gates.in_lanes(gate, own)]
            for a, own in zip(self.approaches(inwards), lanes, strict=True)
        ]
        platforms = tuple(dict.fromkeys(name for own in ends for name, _ in own))
        return platforms, [tuple((gate, gate) for _, gate in own) for own in ends]

    def _imposed_near(self, course: Course) -> Iterator[tuple[ImposedMove, Course]]:
        for group, time, _, _ in course.crossings:
            times = self.imposed_times[group.name]
            reach = group.headway + group.travel_time
            first = bisect_left(times, time - reach)
            end = bisect_left(times, time + reach)
            for move, other in self.imposed[group.name][first:end]:
                if any(gates.encounters(course, other)):
                    yield move, other

    def _closures(self, journey: Journey) -> list[Closure]:
        """Of platforms, during the shortest stay. The horizon's edges may cut that short."""
        time = journey.time
        while self.coming and self.coming[-1].begin <= time + self.longest_stay:
            self.current.append(self.coming.pop())
        self.current = [closure for closure in self.current if closure.end > time - self.longest_stay]

        def overlaps(closure: Closure) -> bool:
            stay = self.least_stays[closure.resource]
            if isinstance(journey, Arrival):
                begin = time
                end = min(time + stay, self.instance.parameters.end)
            else:
                begin = max(time - stay, 0)
                end = time
            return max(begin, closure.begin) < min(end, closure.end)

        return list(filter(overlaps, self.current))
