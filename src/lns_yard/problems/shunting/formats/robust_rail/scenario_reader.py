"""A Robust-Rail-NL scenario with its location, read as one of our instances."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from lns_yard.core.formatting import listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.entries import Entry
from lns_yard.files.faults import FaultLog
from lns_yard.files.overrides import apply_overrides
from lns_yard.files.side_tables import in_any_case
from lns_yard.files.text import read_text
from lns_yard.files.yaml_file import Node
from lns_yard.problems.base import Reading
from lns_yard.problems.shunting.formats.instance_file import INSTANCE, read_instance
from lns_yard.problems.shunting.formats.robust_rail import unused
from lns_yard.problems.shunting.formats.robust_rail.entries import (
    Document,
    has_keys,
    open_json,
    placed,
    schema_of,
)
from lns_yard.problems.shunting.formats.robust_rail.location import Location
from lns_yard.problems.shunting.formats.robust_rail.obstacles import obstacles
from lns_yard.problems.shunting.formats.robust_rail.trains import Trains
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.scenario import NO_REVERSING_MOVES, RELEASE_1, Scenario

_RULES = {
    "locking": "move",
    "ordered_tasks": False,
    "protection": False,
    "charge_all_moves": True,
    "over_platforms": True,
    "max_stays": 20,
    "paths_per_pair": 4,
    # Their aim is a plan that works, so these terms are plain counts.
    "weights": {"move": 1, "move_second": 0, "coupling": 1},
}
_LONGEST_OF_ANY_TYPE = {
    "coupling_time": "combineDuration",
    "uncoupling_time": "splitDuration",
    "start_up": "startUpTime",
}
_TYPE_FIELDS = ("combineDuration", "splitDuration", "backNormTime", "backAdditionTime")


def recognises(path: Path) -> bool:
    return has_keys(path, "trainUnitTypes|trainRequests|parkingTrackPart|firstParkingTrackPart")


def read_scenario(path: Path, reading: Reading) -> Instance:
    if not (beside := in_any_case(path.with_name("location.json"))).is_file():
        raise InputError(Fault("has no location.json beside it", str(path), fix="Put the yard's file there"))
    log = FaultLog()
    top = open_json(path, log)
    location = Location(beside, log)
    trains = Trains(top, location)
    schema = schema_of(top)
    log.raise_faults()
    gateways = {own.part for own in (*trains.coming, *trains.going) if not own.is_stock}
    tracks = location.tracks(gateways, {own.part for own in (*trains.coming, *trains.going) if own.is_stock})
    crews = list(location.crews(tracks, is_release_1=schema == RELEASE_1))
    converted = _converted(top, location, trains, gateways, tracks, [crew for _, crew in crews])
    log.raise_faults()
    root = apply_overrides(converted, reading.overrides, log)
    instance = read_instance(Entry(root, "", INSTANCE.keys, log, path.parent), reading.rules)
    facilities = {str(crew.entries["name"].value): key for key, crew in crews}
    scenario = _scenario(schema, location, trains, facilities)._replace(
        has_numeric_ids=re.search(r'"id"\s*:\s*\d', read_text(path)) is not None,
        obstacles=tuple(obstacles(top, location, trains, tracks)),
    )
    warnings = [f"The evaluator accepts no plan for this scenario: {own}" for own in scenario.obstacles]
    warnings += _notices(top, location, trains)
    return replace(instance, scenario=scenario, warnings=(*warnings, *instance.warnings))


def _converted(
    top: Entry,
    location: Location,
    trains: Trains,
    gateways: Collection[str],
    tracks: Collection[str],
    crews: list[Node],
) -> Node:
    electric = {name: own.truth("needsElectricity", False) for name, own in trains.types.items()}
    records = location.layout(gateways, tracks, electric)
    records |= {"arrivals": trains.arrivals, "departures": trains.departures, "tasks": trains.tasks}
    records |= {"crews": crews, "types": [_type_record(name, own) for name, own in trains.types.items()]}
    operations = [name for facility in location.facilities for name in facility.operations]
    operations += (operation for _, operation in trains.durations)
    rules = _RULES | {"operations": [{"name": name} for name in dict.fromkeys(operations)]}
    for ours, theirs in _LONGEST_OF_ANY_TYPE.items():
        rules[ours] = max((own.integer(theirs, 0) for own in trains.types.values()), default=0)
    if schema_of(top) >= NO_REVERSING_MOVES:
        rules["max_reversals"] = 0
    lists = {key: Node(tuple(nodes), *top.place) for key, nodes in records.items()}
    return Node({**placed(top, rules).entries, **lists}, *top.place)


def _type_record(name: str, kind: Entry) -> Node:
    extra = kind.integer("backAdditionTime", 0) * kind.integer("carriages", 0)
    fields = {"length": kind.number("length"), "reversal": kind.integer("backNormTime", 0)}
    return placed(kind, {"name": name, **fields, "reversal_extra": extra})


def _scenario(schema: int, location: Location, trains: Trains, facilities: dict[str, str]) -> Scenario:
    names = location.names
    first_facilities = dict[str, str]()
    for facility in location.facilities:
        for key in facility.parts:
            first_facilities.setdefault(names[key], facility.id)
    # Release 1 counts units, and refuses one only when there are too many already.
    limits = {
        own.id: own.places(0) + 1 for own in location.facilities if own.operations and schema == RELEASE_1
    }
    return Scenario(
        schema=schema,
        part_ids={name: key for key, name in names.items()},
        turned=frozenset(name for key, name in names.items() if location.is_turned(key)),
        sides={(own.kind, own.name): own.side for own in (*trains.coming, *trains.going)},
        a_sides={name: location.a_side(key) for key, name in names.items()},
        types={name: _description(own) for name, own in trains.types.items()},
        start_ups={name: own.integer("startUpTime", 0) for name, own in trains.types.items()},
        durations=trains.durations,
        optional=frozenset(trains.optional),
        first_facilities=first_facilities,
        unit_limits=limits,
        facilities=facilities,
    )


def _description(kind: Entry) -> dict[str, object]:
    """A type as the plans of release 1 write it."""
    name = kind.text("typePrefix", "") or kind.text("displayName")
    size = {"carriages": kind.integer("carriages", 0), "length": kind.number("length", 0)}
    return {"displayName": name, **size} | {key: str(kind.integer(key, 0)) for key in _TYPE_FIELDS}


def _notices(top: Document, location: Location, trains: Trains) -> Iterator[str]:
    is_electric = any(own.truth("needsElectricity", False) for own in trains.types.values())
    if is_electric and (unmarked := location.unmarked()):
        yield f"{listed(unmarked, 3)} are taken to have wires, since no part of their kind has isElectrified"
    for name, entry, shape in (
        ("scenario", top, unused.RELEASE_1_SCENARIO if schema_of(top) == RELEASE_1 else unused.SCENARIO),
        ("location", location.top, unused.LOCATION),
    ):
        fields = list(dict.fromkeys(unused.unused_fields(entry.root, shape)))
        if fields:
            yield f"These fields of the {name} are not used: {', '.join(fields)}"
