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
    DAY,
    Arrival,
    Closure,
    Departure,
    ImposedMove,
    Instance,
    Resource,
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
    return length <= (platform.length or 0) + TOLERANCE or not least_stay(instance, platform)


def suitable(
    instance: Instance, sequence: Sequence[str], platforms: Sequence[str], category: str
) -> list[str]:
    """Those of `platforms` that a unit of `category` can use, by way of `sequence`."""
    resources, length = instance.resources, instance.categories[category].length
    if any(category not in resources[name].categories for name in sequence):
        return []
    return [
        p for p in platforms if category in resources[p].categories and holds(instance, resources[p], length)
    ]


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
    return sorted(map(surveyor.movement, groups.values()), key=lambda movement: movement.time)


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
        return any(suitable(instance, journey.sequence, platforms, name) for name in categories)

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
        self.imposed: dict[str, list[ImposedMove]] = defaultdict(list)
        for move in sorted(instance.imposed_moves, key=lambda move: move.time):
            self.imposed[move.resource].append(move)
        self.closures: dict[tuple[str, int], list[Closure]] = defaultdict(list)  # by resource and day
        for closure in instance.closures:
            last = min(closure.end, instance.parameters.end)
            for day in range(max(closure.begin, 0) // DAY, last // DAY + 1):
                self.closures[closure.resource, day].append(closure)
        self.least_stays = {name: least_stay(instance, place) for name, place in instance.resources.items()}

    def movement(self, journeys: tuple[Journey, ...]) -> Movement:
        instance, journey = self.instance, journeys[0]
        arriving = isinstance(journey, Arrival)
        inwards = journey.sequence if arriving else journey.sequence[::-1]
        groups = [instance.resources[name] for name in inwards]
        platforms, courses, reachable, closures = [], [], [], []
        moves: list[ImposedMove] = []
        for approach in self.approaches(inwards) if _within_horizon(instance, journey) else ():
            course = gates.timed_course(groups, approach, journey.time, arriving)
            near = dict(self._imposed_near(course))
            moves += near
            ends = []
            for platform, gate in approach.platforms:
                reachable.append(platform)
                closures += (closed := self._closed(journey, instance.resources[platform]))
                if not closed and (not near or gates.may_coexist([course.ending_at([gate]), *near.values()])):
                    platforms.append(platform)
                    ends.append(gate)
            if ends:
                courses.append(course.ending_at(ends))
        return Movement(
            journeys,
            tuple(dict.fromkeys(platforms)),
            tuple(courses),
            tuple(dict.fromkeys(reachable)),
            tuple(dict.fromkeys(moves)),
            tuple(dict.fromkeys(closures)),
        )

    def _imposed_near(self, course: Course) -> Iterator[tuple[ImposedMove, Course]]:
        for group, time, _, _ in course.crossings:
            moves, reach = self.imposed[group.name], group.headway + group.travel_time
            first, last = (
                bisect_left(moves, t, key=lambda move: move.time) for t in (time - reach, time + reach)
            )
            for move in moves[first:last]:
                other = gates.imposed_course(self.instance, move)
                if any(gates.encounters(course, other)):
                    yield move, other

    def _closed(self, journey: Journey, platform: Resource) -> list[Closure]:
        """The closures that overlap the shortest stay. The horizon's edges may cut that short."""
        stay, time = self.least_stays[platform.name], journey.time
        if isinstance(journey, Arrival):
            begin, end = time, min(time + stay, self.instance.parameters.end)
        else:
            begin, end = max(time - stay, 0), time
        return [
            closure
            for day in range(begin // DAY, min(end, self.instance.parameters.end) // DAY + 1)
            for closure in self.closures.get((platform.name, day), ())
            if max(begin, closure.begin) < min(end, closure.end)
        ]
