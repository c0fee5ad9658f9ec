"""Places that no train can reach, and why a train has no path."""

from collections.abc import Iterator

from lns_yard.core.formatting import NAMES_SHOWN, listed, span
from lns_yard.problems.station.demands import Leg
from lns_yard.problems.station.instance import ENTER, LEAVE, PLATFORM, Movement
from lns_yard.problems.station.paths import TrackGraph, reachable
from lns_yard.problems.station.routes import ends_of
from lns_yard.problems.station.scope import Scope

PLACES_SHOWN = 20


def unreachable_places(scope: Scope) -> Iterator[str]:
    """A warning for each way in which sections are of no use."""
    instance = scope.instance
    graph = TrackGraph(scope.instance)
    platforms = [name for name, section in instance.sections.items() if section.kind == PLATFORM]
    entered, left = (reachable(graph, steps, platforms) for steps in (graph.onward, graph.back))
    inner = [name for name in instance.sections if name not in graph.external]
    cut_off = [name for name in inner if name not in entered]
    cut_off += [name for name in instance.sections if name in graph.external - entered - left]
    if cut_off:
        yield f"No train can reach {listed(cut_off, PLACES_SHOWN)}. Check the doublets"
    if traps := [name for name in inner if name in entered and name not in left]:
        yield f"No train can leave the station from {listed(traps, PLACES_SHOWN)}. Check the doublets"
    unused = {platform for train in instance.trains.values() for platform in train.platforms}
    for demand in scope.demands.values():
        unused.difference_update(demand.platforms, *(leg.truncated for leg in demand.legs))
    if idle := [name for name in platforms if name in unused and name in entered and name in left]:
        yield (
            f"No train of the timetable can reach {listed(idle, PLACES_SHOWN)} and leave again, "
            "by its external sections and within its windows"
        )


def stranded_trains(scope: Scope) -> Iterator[str]:
    """A warning for each of the first few trains that have no path, and one for the rest."""
    stranded = [name for name, demand in scope.demands.items() if not demand.platforms]
    for name in stranded[:NAMES_SHOWN]:
        verdict = "No plan runs" if scope.covers([name]) else "No search will run"
        yield f"{verdict} {name}. {why_no_path(scope, name).removesuffix('.')}"
    if rest := stranded[NAMES_SHOWN:]:
        yield f"There is no path either for {listed(rest, PLACES_SHOWN)}"


def why_no_path(scope: Scope, name: str) -> str:
    """For a train that has no platform with a route for each of its movements."""
    demand = scope.demands[name]
    train = scope.instance.trains[name]
    if not demand.is_complete:
        return (
            "Its paths are too many to list, and none of those listed fits its windows. "
            "Remove doublets that no train needs, or widen the windows."
        )
    pairs = list(zip(train.movements, demand.legs, strict=True))
    for movement, leg in pairs:
        if not any(leg.routes.values()) and not leg.truncated:
            return _why_no_route(scope, movement, leg)
    usable = (
        f"{'from' if movement.kind == ENTER else 'for'} {movement.via} only "
        + listed((platform or "" for platform, own in leg.routes.items() if own), last="or")
        for movement, leg in pairs
    )
    return (
        f"No platform suits all its movements, which can use {', and '.join(usable)}. "
        "Check the doublets, its platforms and its windows."
    )


def _why_no_route(scope: Scope, movement: Movement, leg: Leg) -> str:
    origins, targets = zip(*(ends_of(movement, platform) for platform in leg.routes), strict=True)
    way = f"from {listed(origins, PLACES_SHOWN, 'or')} to {listed(targets, PLACES_SHOWN, 'or')}"
    listings = [scope.router.alternatives(movement, platform) for platform in leg.routes]
    durations = [route.duration for listing in listings for route in listing.routes]
    if not durations and all(listing.is_complete for listing in listings):
        return f"No path leads {way}. Check the doublets."
    edge = {ENTER: "an earlier `earliest`", LEAVE: "a later `latest`"}.get(movement.kind, "a wider window")
    quickest = f" The quickest found takes {span(min(durations))}." if durations else ""
    return f"No path {way} fits its window of {span(leg.limit - leg.earliest)}.{quickest} Give it {edge}."
