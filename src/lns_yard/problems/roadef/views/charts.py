"""The rows from which the report draws a plan."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from lns_yard.core.formatting import counted, span
from lns_yard.core.views import (
    TRAIN,
    Bar,
    Colour,
    Columns,
    Gantt,
    Heatmap,
    Layout,
    Link,
    Load,
    Node,
    Panel,
    View,
)
from lns_yard.files.times import format_day
from lns_yard.problems.roadef.instance import Instance, Resource, ResourceKind
from lns_yard.problems.roadef.invariants import MAX_COUNT
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import Visit
from lns_yard.problems.roadef.views.itineraries import describe_task
from lns_yard.problems.roadef.views.roster import Roster, Train

RESOURCE = "resource"
HOUR = 3600

KINDS: dict[str, Colour] = {
    "Imposed or closed": "grey",
    "Parked": "sky",
    "Arrival": "blue",
    "Departure": "green",
    "Turnaround": "purple",
    "Moving": "dark",
    "Maintenance": "orange",
    "Coupling or uncoupling": "yellow",
}
_STAYS = {
    (False, False): "Parked",
    (True, False): "Arrival",
    (False, True): "Departure",
    (True, True): "Turnaround",
}
_NOUNS = {ResourceKind.SINGLE_TRACK: "Siding", ResourceKind.TRACK_GROUP: "Throat"}
_RENEWS = {"D": "distance", "T": "time"}
_GROUPS: dict[ResourceKind, tuple[str, Colour]] = {
    ResourceKind.PLATFORM: ("Platforms", "blue"),
    ResourceKind.SINGLE_TRACK: ("Sidings", "sky"),
    ResourceKind.FACILITY: ("Facilities", "orange"),
    ResourceKind.YARD: ("Yards", "green"),
    ResourceKind.TRACK_GROUP: ("Throats", "grey"),
}


def view_of(instance: Instance, plan: Plan) -> View:
    """Gantt charts by resource and by train, the layout, and the loads."""
    roster = Roster(instance, plan)
    lanes = {
        heading: [name for name, resource in instance.resources.items() if resource.kind is kind]
        for kind, (heading, _) in _GROUPS.items()
    }
    bars = [
        bar for train in roster.trains.values() for v in train.visits for bar in _bars(instance, train, v)
    ]
    return View(
        horizon=instance.parameters.end + 1,
        kinds=KINDS,
        bars=[*_imposed(instance), *bars],
        charts=[Gantt(RESOURCE, lanes), Gantt(TRAIN, {"": list(roster.trains)})],
        layout=layout_of(instance),
        panels=list(_panels(roster)),
        node_kinds={colour: heading for heading, colour in _GROUPS.values()},
    )


def layout_of(instance: Instance) -> Layout:
    return Layout(RESOURCE, [_node(resource) for resource in instance.resources.values()], _links(instance))


def _bars(instance: Instance, train: Train, visit: Visit) -> Iterator[Bar]:
    lanes = {RESOURCE: visit.resource}
    if instance.resources[visit.resource].kind is ResourceKind.TRACK_GROUP:
        yield Bar(visit.begin, visit.end, "Moving", train.name, lanes, f"Gate {visit.entry} to {visit.exit}")
        return
    kind = _STAYS[visit.has(EventKind.ARRIVAL), visit.has(EventKind.DEPARTURE)]
    calls = (e.complement for e in visit.activities if e.kind in (EventKind.ARRIVAL, EventKind.DEPARTURE))
    yield Bar(visit.begin, visit.end, kind, train.name, lanes, ", ".join(calls))
    for begin, end in pairwise(visit.activities):
        if text := describe_task(train.name, begin, end):
            kind = "Maintenance" if begin.kind is EventKind.BEGIN_MAINTENANCE else "Coupling or uncoupling"
            yield Bar(begin.time, end.time, kind, train.name, lanes, text)


def _imposed(instance: Instance) -> Iterator[Bar]:
    for move in instance.imposed_moves:
        end = move.time + instance.resources[move.resource].travel_time
        note = f"Imposed train, gate {move.origin} to {move.destination}"
        yield Bar(move.time, end, "Imposed or closed", None, {RESOURCE: move.resource}, note)
    for closure in instance.closures:
        is_yard = instance.resources[closure.resource].kind is ResourceKind.YARD
        note = f"{counted(closure.places, 'place')} taken" if is_yard else "Closed"
        yield Bar(closure.begin, closure.end, "Imposed or closed", None, {RESOURCE: closure.resource}, note)


def _node(resource: Resource) -> Node:
    is_passage = resource.kind is ResourceKind.TRACK_GROUP
    if is_passage and not resource.travel_time and None in resource.gates.values():
        return Node(resource.name, "grey", "Line", passage=True)
    facts = [
        _NOUNS.get(resource.kind, resource.kind.value.capitalize()),
        resource.maintenance and f"{_RENEWS[resource.maintenance]} maintenance",
        resource.length and f"{resource.length:,.10g} m",
        resource.capacity and counted(resource.capacity, "place"),
        not resource.parking and "no parking",
        is_passage and f"{span(resource.travel_time)} to cross, headway {span(resource.headway)}",
    ]
    note = ", ".join(fact for fact in facts if isinstance(fact, str))
    return Node(resource.name, _GROUPS[resource.kind][1], note, is_passage)


def _links(instance: Instance) -> list[Link]:
    """Side A is on the left. Track groups come first, because their gates give the order of the tracks."""
    tracks: Counter[tuple[str | None, str | None]] = Counter()
    seen = set()
    for resource in sorted(instance.resources.values(), key=lambda r: r.kind is not ResourceKind.TRACK_GROUP):
        for gate, to in sorted(resource.gates.items()):
            if to not in seen:
                other = to[0] if to else None
                tracks[(resource.name, other) if gate.side == "B" else (other, resource.name)] += 1
            seen.add((resource.name, gate))
    return [Link(left, right, count) for (left, right), count in tracks.items()]


def _panels(roster: Roster) -> Iterator[Panel]:
    resources, parameters = roster.instance.resources, roster.instance.parameters
    for name, resource in resources.items():
        if resource.kind is ResourceKind.YARD:
            yield Load(f"Trains in {name}", "trains", roster.yard_load(name), roster.yard_room(name))
    days = range(parameters.days)
    yield Columns(
        "Maintenance against the daily quota",
        "operations",
        [format_day(day, roster.instance.start_date) for day in days],
        {
            f"{kind} ({renews})": [roster.maintenances[day, kind] for day in days]
            for kind, renews in _RENEWS.items()
        },
        parameters.max_maintenances_per_day if parameters.max_maintenances_per_day < MAX_COUNT else None,
    )
    yield Heatmap("Moves over each throat, imposed ones included", "moves an hour", HOUR, _traffic(roster))


def _traffic(roster: Roster) -> dict[str, list[int]]:
    instance = roster.instance
    moves = Counter((move.resource, move.time // HOUR) for move in instance.imposed_moves)
    groups = [name for name, group in instance.resources.items() if group.kind is ResourceKind.TRACK_GROUP]
    for name in groups:
        # Coupled trains make one move.
        passes = {(visit.begin, visit.entry) for _, visit in roster.visitors[name]}
        moves.update((name, begin // HOUR) for begin, _ in passes)
    return {name: [moves[name, hour] for hour in range(24 * instance.parameters.days)] for name in groups}
