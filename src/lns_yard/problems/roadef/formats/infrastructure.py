"""Reads the station: resources, gates and imposed consumptions."""

from collections.abc import Collection, Mapping
from typing import Any

from lns_yard.files.faults import Place, shown
from lns_yard.files.times import format_time
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.instance import Closure, Gate, ImposedMove, Resource, ResourceKind
from lns_yard.problems.roadef.invariants import gate_subject

RESOURCE_TABLES: Mapping[ResourceKind, tuple[str, tuple[str, ...]]] = {
    ResourceKind.PLATFORM: ("platforms", ("length",)),
    ResourceKind.SINGLE_TRACK: ("singleTracks", ("length", "capacity")),
    ResourceKind.FACILITY: ("facilities", ("maintenance", "length")),
    ResourceKind.YARD: ("yards", ("capacity",)),
    ResourceKind.TRACK_GROUP: ("trackGroups", ("travel_time", "headway")),
}
"""The table of each kind, and the fields that its columns after the name hold."""

_Gates = dict[str, dict[Gate, tuple[str, Gate] | None]]


def read_resources(draft: Draft, categories: Collection[str]) -> dict[str, Resource]:
    """All resources, kind by kind in the order of `ResourceKind`."""
    declared: dict[str, tuple[ResourceKind, dict[str, Any]]] = {}
    for kind, (table_name, fields) in RESOURCE_TABLES.items():
        table = draft.tables[table_name]
        for line, name, *values in table:
            if draft.declare("resource", name, table.place(line)):
                declared[name] = kind, dict(zip(fields, values, strict=True))
    gates = _read_gates(draft)
    compatible = draft.categories_by("compCatRes", categories)
    for name in compatible:
        draft.has_resource(name)
    for name in declared:
        if name not in compatible:
            draft.log.warn(f"The resource {shown(name)} has no compatible category: it cannot be used")
    return {
        name: Resource(name, kind, frozenset(compatible.get(name, ())), gates.get(name, {}), **limits)
        for name, (kind, limits) in declared.items()
    }


def _read_gates(draft: Draft) -> _Gates:
    table = draft.tables["gates"]
    gates = _Gates()
    for line, name, side, index, *neighbour in table:
        place = table.place(line)
        gate = Gate(side, index)
        far_name, far_side, far_index = neighbour
        if (
            draft.log.has(place)
            or not draft.has_resource(name)
            or (far_name and not draft.has_resource(far_name))
        ):
            continue
        if None in neighbour and neighbour != [None] * 3:
            fix = "Give its resource, side and index, or none of them at the boundary of the system"
            draft.log.add(place, f"the neighbour of {shown(f'{name} {gate}')} is incomplete", fix)
        elif draft.declare(*gate_subject(name, gate), place):
            gates.setdefault(name, {})[gate] = (far_name, Gate(far_side, far_index)) if far_name else None
    _add_ways_back(draft, gates)
    return gates


def _add_ways_back(draft: Draft, gates: _Gates) -> None:
    """A connection that is listed from one end only holds both ways."""
    ends = [(name, gate, target) for name, own in gates.items() for gate, target in own.items() if target]
    added = []
    for name, gate, (far_name, far_gate) in ends:
        if far_gate not in gates.setdefault(far_name, {}):
            gates[far_name][far_gate] = name, gate
            draft.places[gate_subject(far_name, far_gate)] = draft.places[gate_subject(name, gate)]
            added.append(f"{far_name} {far_gate}")
    if added:
        others = f" and {len(added) - 1} more" if len(added) > 1 else ""
        draft.log.warn(f"Gates named only as a neighbour are taken to lead back: {shown(added[0])}{others}")


def read_imposed(
    draft: Draft, resources: Mapping[str, Resource]
) -> tuple[tuple[Closure, ...], tuple[ImposedMove, ...]]:
    """The closures of tracks and yard places, and the imposed moves."""
    table = draft.tables["imposedConsumptions"]
    closures: list[Closure] = []
    moves: list[ImposedMove] = []
    seen: set[Closure] = set()
    for line, name, begin, end, places, origin, destination, time in table:
        place = table.place(line)
        if draft.log.has(place) or not draft.has_resource(name):
            continue
        resource = resources[name]
        if resource.kind == ResourceKind.TRACK_GROUP:
            if _is_filled(
                draft, place, resource, originGate=origin, destinationGate=destination, entranceTime=time
            ):
                moves.append(ImposedMove(name, time, origin, destination))
                draft.places["imposed move", str(len(moves))] = place
                if origin not in resource.gates or destination not in resource.gates:
                    message = f"Imposed moves on {shown(name)} use gates that it does not have"
                    draft.log.warn(f"{message}: they still block the paths that their numbers cross")
            continue
        places = places if resource.kind == ResourceKind.YARD else 0
        if _is_filled(draft, place, resource, beg=begin, end=end, nb=places) and begin != end:
            closure = Closure(name, begin, end, places)
            if places and closure in seen:
                since = format_time(begin, draft.start_date)
                message = f"A consumption of the yard {shown(name)} from {since} is listed twice"
                draft.log.warn(f"{message}, and so takes twice the places")
            seen.add(closure)
            closures.append(closure)
            draft.places["closure", str(len(closures))] = place
    return tuple(closures), tuple(moves)


def _is_filled(draft: Draft, place: Place, resource: Resource, **cells: object) -> bool:
    empty = [column for column, value in cells.items() if value is None]
    if empty:
        message = f"a consumption of the {resource.kind} {shown(resource.name)} needs {', '.join(empty)}"
        draft.log.add(place, message, "Fill in the empty cells")
    return not empty
