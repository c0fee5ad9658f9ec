"""What may be done with each train: its platforms, and the routes and time limits of each movement."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from lns_yard.problems.station.instance import ENTER, EXTERNAL, LEAVE, Instance, Movement, Train
from lns_yard.problems.station.plan import Schedule
from lns_yard.problems.station.routes import Route, Router

NO_LIMIT = 1 << 40


class Leg(NamedTuple):
    """A movement. Its times are on the clock of its routes, on which any deviation makes it later."""

    sign: int
    due: int | None
    earliest: int
    latest: int
    limit: int
    """By when all must be clear."""
    clear: int
    routes: Mapping[str | None, tuple[Route, ...]]
    """By platform."""
    lingers: bool = False
    """Whether it stays on the platform until the next part departs, as in the thesis."""
    frozen: tuple[int, ...] = ()
    """The times of its nodes, if it is pinned."""
    truncated: frozenset[str | None] = frozenset()
    """The platforms for which some routes that may fit its window are not listed."""


class Demand(NamedTuple):
    needed: bool
    platforms: tuple[str | None, ...]
    legs: tuple[Leg, ...]
    dwell: int
    """The least time from the last arrival to the first departure."""
    usual: Schedule | None = None
    """In a rescheduling, what it did before."""
    preferred: tuple[str, ...] = ()

    def is_replatformed(self, platform: str | None) -> bool:
        return bool(self.preferred) and platform not in self.preferred

    @property
    def span(self) -> tuple[int, int]:
        """From when to when it is in the station if it runs to time, roughly."""
        times = [
            leg.sign * time
            for leg in self.legs
            for time in (leg.earliest, leg.latest if leg.due is None else leg.earliest)
        ]
        return min(times), max(times)

    @property
    def is_complete(self) -> bool:
        """Whether it has every route that a valid plan could use."""

        def is_ruled_out(platform: str | None) -> bool:
            return any(not leg.routes.get(platform) and platform not in leg.truncated for leg in self.legs)

        return all(is_ruled_out(platform) for leg in self.legs for platform in leg.truncated)


Demands = Mapping[str, Demand]


class Placement(NamedTuple):
    """A schedule as the models see it."""

    platform: str | None
    routes: tuple[Route, ...]
    times: tuple[tuple[int, ...], ...]


def demands_of(instance: Instance, router: Router) -> dict[str, Demand]:
    return {name: _demand(instance, router, train) for name, train in instance.trains.items()}


def _demand(instance: Instance, router: Router, train: Train) -> Demand:
    platforms: Sequence[str | None] = train.platforms or (None,)
    legs = [_leg(instance, router, movement, platforms) for movement in train.movements]
    if instance.rules == "thesis":
        legs[:-1] = [
            leg._replace(lingers=m.kind == LEAVE) for leg, m in zip(legs[:-1], train.movements, strict=False)
        ]
    reachable = tuple(platform for platform in platforms if all(leg.routes[platform] for leg in legs))
    return Demand(
        not instance.may_cancel,
        reachable,
        tuple(legs),
        instance.parameters.coupling_time if len(legs) > 2 else 0,
        preferred=train.preferred,
    )


def _leg(instance: Instance, router: Router, movement: Movement, platforms: Sequence[str | None]) -> Leg:
    sign = -1 if movement.kind == ENTER else 1
    edge = movement.earliest if sign < 0 else movement.latest
    limit = NO_LIMIT if edge is None else sign * edge
    due = None if movement.time is None else sign * movement.time
    earliest = movement.earliest or 0 if due is None else due
    latest = min(limit, limit if due is None else due + instance.most_deviation(movement))
    found = {platform: router.alternatives(movement, platform, limit - earliest) for platform in platforms}
    truncated = frozenset(platform for platform, own in found.items() if not own.is_complete)
    for platform in truncated:
        slowest = max((route.duration for route in found[platform].routes), default=0)
        begin, end = sorted((sign * earliest, sign * min(limit, latest + slowest)))
        closed = frozenset(c.resource for c in instance.closures if c.begin <= end and begin <= c.end)
        found[platform] = router.alternatives(movement, platform, limit - earliest, closed)
    routes = {platform: own.routes for platform, own in found.items()}
    return Leg(sign, due, earliest, latest, limit, instance.clear_time(movement), routes, truncated=truncated)


def stay_of(demand: Demand, times: Sequence[Sequence[int]]) -> tuple[int, int]:
    """When the platform is taken and freed, given the times of each leg's nodes."""
    edges = [leg.sign * (own[1] + leg.clear) for leg, own in zip(demand.legs, times, strict=True)]
    return min(edges), max(edges)


def holds_of(demand: Demand, placement: Placement) -> Iterator[tuple[int, str, int, int]]:
    """The number of the leg, or -1 for the stay; the resource; and when it is taken and freed."""
    if placement.platform is not None:
        yield -1, placement.platform, *stay_of(demand, placement.times)
    for number, (route, times) in enumerate(zip(placement.routes, placement.times, strict=True)):
        for resource, begin, end in route.holds(times):
            yield number, resource, begin, end


def busy_sections(instance: Instance, route: Route) -> list[str]:
    """Those that count for `busiest`."""
    return [section for section in route.path[::2] if instance.sections[section].kind != EXTERNAL]


def schedule_of(demand: Demand, placement: Placement) -> Schedule:
    runs = (
        route.run(times, None if leg.due is None else leg.sign * leg.due, leg.lingers)
        for leg, route, times in zip(demand.legs, placement.routes, placement.times, strict=True)
    )
    return Schedule(placement.platform, tuple(runs))


def placement_of(instance: Instance, router: Router, name: str, schedule: Schedule) -> Placement:
    """Of a schedule whose paths are sound. A wait outside the station is left out."""
    routes = []
    times = []
    movements = instance.trains[name].movements
    for at, (movement, run) in enumerate(zip(movements, schedule.runs, strict=True)):
        route = router.route(movement, run.path)
        waits = dict(run.waits)
        steps = [
            gap + waits.get(section, 0)
            for gap, section in zip(route.gaps[1:], route.outward[::2], strict=False)
        ]
        if instance.rules == "thesis" and movement.kind == LEAVE and at + 1 < len(movements):
            steps[0] = schedule.runs[at + 1].time - instance.clear_time(movement) - run.time
        routes.append(route)
        times.append(tuple(accumulate(steps, initial=route.sign * run.time)))
    return Placement(schedule.platform, tuple(routes), tuple(times))
