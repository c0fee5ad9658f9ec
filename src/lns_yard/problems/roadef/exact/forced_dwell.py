"""The dwell that imposed moves force on a train that shunts to or from its platform.

Their passes have fixed times and gates, so they can bar every way across the track group at a platform's end.
The train must then dwell longer or shorter than is ideal, or use a platform that is not preferred.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lns_yard.problems.roadef.exact.blocking import Journey, least_stay, possible_categories
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import Arrival, Gate, ImposedMove, Resource, ResourceKind

FURTHEST = 1800
"""Seconds from the ideal dwell, beyond which the way is taken to be free."""


class _Barrier(NamedTuple):
    """An imposed move, and the dwells strictly between which a shunting move must keep apart from it."""

    after: int
    before: int
    move: ImposedMove


def forced_costs(site: Site) -> dict[str, float]:
    """By arrival or departure, the least that dwell and platform cost beyond `Site.access`, if above 0."""
    imposed: dict[str, list[ImposedMove]] = defaultdict(list)
    for move in sorted(site.instance.imposed_moves, key=lambda move: move.time):
        imposed[move.resource].append(move)
    if not imposed or not site.instance.parameters.dwell_cost:
        return {}
    journeys = (journey for movement in site.movements for journey in movement.journeys)
    costs = {journey.name: _forced_cost(site, imposed, journey) for journey in journeys}
    return {name: cost for name, cost in costs.items() if cost > 0}


def _forced_cost(site: Site, imposed: dict[str, list[ImposedMove]], journey: Journey) -> float:
    instance = site.instance
    parameters = instance.parameters
    costs = []
    for category in possible_categories(instance, journey):
        access = site.access(journey, category)
        # The preferred platforms come first, and mostly one of them is free.
        for name in sorted(access.platforms, key=lambda name: name not in journey.preferred_platforms):
            platform = instance.resources[name]
            least = least_stay(instance, platform)
            ends = [(instance.resources[to[0]], to[1]) for to in platform.gates.values() if to]
            seconds = min((_deviation(journey, least, *end, imposed[end[0].name]) for end in ends), default=0)
            missed = name not in journey.preferred_platforms
            costs.append(parameters.dwell_cost * seconds + parameters.platform_cost * missed - access.cost)
            if costs[-1] <= 0:
                return 0.0
    return min(costs, default=0.0)


def _deviation(journey: Journey, least: int, group: Resource, gate: Gate, moves: list[ImposedMove]) -> int:
    """The least distance from the ideal dwell at which a track group can be crossed from or to this gate."""
    if group.kind is not ResourceKind.TRACK_GROUP:
        return 0
    barriers = list(_barriers(journey, group, gate, moves))
    ideal = journey.ideal_dwell
    edges = (dwell for barrier in barriers for dwell in (barrier.after, barrier.before) if dwell >= least)
    for dwell in sorted({max(ideal, least), least, *edges}, key=lambda dwell: abs(dwell - ideal)):
        if _has_way(group, gate, [own.move for own in barriers if own.after < dwell < own.before]):
            return min(abs(dwell - ideal), FURTHEST)
    return 0


def _barriers(journey: Journey, group: Resource, gate: Gate, moves: list[ImposedMove]) -> Iterator[_Barrier]:
    arrives = isinstance(journey, Arrival)
    ideal_time = journey.time + (journey.ideal_dwell if arrives else -journey.ideal_dwell)
    reach = FURTHEST + group.headway + 2 * group.travel_time
    first, end = (bisect_left(moves, ideal_time + side * reach, key=lambda m: m.time) for side in (-1, 1))
    for move in moves[first:end]:
        # The platform's gate is the way into the track group after an arrival, and out before a departure.
        is_opposed = (move.origin.side == gate.side) != arrives
        window = group.headway + (group.travel_time if is_opposed else 0)
        dwell = move.time - journey.time if arrives else journey.time - group.travel_time - move.time
        yield _Barrier(dwell - window, dwell + window, move)


def _has_way(group: Resource, gate: Gate, moves: list[ImposedMove]) -> bool:
    """Whether some gate on the far side can be reached without crossing or touching any of these moves."""
    paths = [
        (move.origin, move.destination) if move.origin.side == gate.side else (move.destination, move.origin)
        for move in moves
    ]
    return any(
        all((gate.number - near.number) * (other.number - far.number) > 0 for near, far in paths)
        for other in group.gates
        if other.side != gate.side
    )
