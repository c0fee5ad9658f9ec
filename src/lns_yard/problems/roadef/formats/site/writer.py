"""Writes an instance as a site file, with its timetable as a table beside it."""

import logging
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path
from typing import Any

from lns_yard.errors import InputError
from lns_yard.files.atomic import make_folder, write_atomically
from lns_yard.files.numbers import format_number
from lns_yard.files.own_formats import start_date_contents
from lns_yard.files.sheets import format_csv, is_formula
from lns_yard.files.times import format_duration
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.formats.site.fleets import ALTERNATIVE, NO_FLEET
from lns_yard.problems.roadef.formats.site.layout import MAINTENANCE_TYPES, PARTS
from lns_yard.problems.roadef.formats.site.parameters import parameter_contents
from lns_yard.problems.roadef.formats.site.reader import SITE, read_site
from lns_yard.problems.roadef.formats.site.rows import ARRIVES, DEPARTS
from lns_yard.problems.roadef.formats.site.timetable import NO_PLATFORM
from lns_yard.problems.roadef.instance import (
    Arrival,
    Category,
    Departure,
    Gate,
    Instance,
    Resource,
    ResourceKind,
    Side,
)
from lns_yard.problems.roadef.invariants import validate

_Record = dict[str, Any]

logger = logging.getLogger("lns_yard")


def write_site(instance: Instance, path: Path) -> None:
    """Raises InputError for a flawed instance. One that would not read back the same is written as tables."""
    validate(instance)
    contents = _contents(instance)
    if not _reads_back(contents, instance):
        logger.warning("A site file cannot hold this instance: see its names, and its reuses.")
        write_instance(instance, path)
        return
    make_folder(path.parent)
    rows = contents["timetable"]
    # In a table, a spreadsheet would take such a name for a formula.
    if (
        rows
        and path.suffix.casefold() != ".json"
        and not any(is_formula(c) for row in rows for c in row.values())
    ):
        table = path.with_name(f"{path.stem}-timetable.csv")
        header = list(dict.fromkeys(key for row in rows for key in row))
        write_atomically(table, format_csv([header, *([row.get(key, "") for key in header] for row in rows)]))
        contents["timetable"] = table.name
    SITE.write(path, contents)


def _reads_back(contents: _Record, instance: Instance) -> bool:
    try:
        return read_site(contents, {}) == instance
    except InputError:
        return False


def _contents(instance: Instance) -> _Record:
    resources = instance.resources
    outside = next(name for n in count() if (name := "outside" + "'" * n) not in resources)
    parts = {
        key: {name: _part(instance, own) for name, own in resources.items() if own.kind is kind}
        for kind, (key, _, _) in PARTS.items()
    }
    lists = {
        "fleets": {name: _fleet(own) for name, own in instance.categories.items()},
        "lines": [outside],
        **parts,
        "links": _fans(_links(instance, outside)),
        "stock": [
            {"name": own.name, "fleet": own.category, "track": own.resource}
            | {"distance_left": own.dbm, "time_left": format_duration(own.tbm)}
            for own in instance.initial_trains.values()
        ],
        "closures": [
            {"resource": own.resource, "from": instance.clock(own.begin), "until": instance.clock(own.end)}
            | ({"places": own.places} if resources[own.resource].kind is ResourceKind.YARD else {})
            for own in instance.closures
        ],
        "passing": [
            {"throat": own.resource, "time": instance.clock(own.time)}
            | {"from": str(own.origin), "to": str(own.destination)}
            for own in instance.imposed_moves
        ],
    }
    return {
        **start_date_contents(instance.start_date),
        **parameter_contents(instance.parameters),
        **{key: own for key, own in lists.items() if own or key == "links"},
        "timetable": [_row(instance, call) for call in _in_order(instance)],
    }


def _fleet(fleet: Category) -> _Record:
    durations = {
        "max_time": fleet.max_tbm,
        "distance_maintenance": fleet.maintenance_time_d,
        "time_maintenance": fleet.maintenance_time_t,
    }
    record = {"length": fleet.length, "group": fleet.group, "max_distance": fleet.max_dbm}
    return record | {key: format_duration(seconds) for key, seconds in durations.items()}


def _part(instance: Instance, resource: Resource) -> _Record:
    words = {letter: word for word, letter in MAINTENANCE_TYPES.items()}
    record: _Record = {
        "length": resource.length,
        "capacity": resource.capacity,
        "maintenance": resource.maintenance and words[resource.maintenance],
        "parking": None if resource.parking else False,
    }
    if resource.kind is ResourceKind.TRACK_GROUP:
        record |= {"run": format_duration(resource.travel_time), "headway": format_duration(resource.headway)}
    if resource.categories != instance.categories.keys():
        record["fleets"] = [name for name in instance.categories if name in resource.categories]
    return {key: value for key, value in record.items() if value is not None}


def _links(instance: Instance, outside: str) -> Iterator[_Record]:
    """One for each track. It names a gate only where the reader would choose another."""
    taken: dict[str, set[Gate]] = defaultdict(set)

    def end(key: str, side: Side, at: tuple[str, Gate] | None) -> _Record:
        if at is None:
            return {key: [outside]}
        part, gate = at
        usual = next(own for n in count(1) if (own := Gate(side, n)) not in taken[part])
        taken[part].add(gate)
        return {key: [part]} | ({} if gate == usual else {f"{key}_gate": str(gate)})

    for resource in sorted(
        instance.resources.values(), key=lambda own: own.kind is not ResourceKind.TRACK_GROUP
    ):
        for gate, target in sorted(resource.gates.items()):
            if gate not in taken[resource.name]:
                here = resource.name, gate
                left, right = (here, target) if gate.side == "B" else (target, here)
                yield end("left", "B", left) | end("right", "A", right)


def _fans(links: Iterable[_Record]) -> list[_Record]:
    """Links in a row from one part, or to one part, become one."""
    fans: list[_Record] = []
    for link in links:
        last = fans[-1] if fans and fans[-1].keys() == link.keys() == {"left", "right"} else {}
        if last.get("left") == link["left"]:
            last["right"] += link["right"]
        elif last.get("right") == link["right"]:
            last["left"] += link["left"]
        else:
            fans.append(link)
    return fans


def _in_order(instance: Instance) -> list[Arrival | Departure]:
    """By time, and the members of a joint from left to right."""
    joints = {**instance.joint_arrivals, **instance.joint_departures}
    calls: list[Arrival | Departure] = [*instance.arrivals.values(), *instance.departures.values()]
    return sorted(
        calls, key=lambda call: (call.time, joints.get(call.joint or "", (call.name,)).index(call.name))
    )


def _row(instance: Instance, call: Arrival | Departure) -> dict[str, str]:
    """One unit. All cells are text, as in the table."""
    platforms = [name for name, own in instance.resources.items() if own.kind is ResourceKind.PLATFORM]
    preferred = [name for name in platforms if name in call.preferred_platforms]
    fleets = (
        [call.category]
        if isinstance(call, Arrival)
        else [c for c in instance.categories if c in call.categories]
    )
    row = {
        "name": call.name,
        "movement": ARRIVES if isinstance(call, Arrival) else DEPARTS,
        "time": instance.clock(call.time),
        "fleet": ALTERNATIVE.join(fleets) or NO_FLEET,
        "platform": "" if preferred == platforms else ", ".join(preferred) or NO_PLATFORM,
        "over": ", ".join(call.sequence),
        "coupled": call.joint or "",
        "dwell": format_duration(call.ideal_dwell),
        "max_dwell": format_duration(call.max_dwell),
    }
    distance, time = format_number(call.dbm), format_duration(call.tbm)
    if isinstance(call, Departure):
        return row | {"distance_needed": distance, "time_needed": time}
    return row | {
        "forms": instance.reuses.get(call.name, ""),
        "left_as": call.linked_departure or "",
        "unit": call.train,
        "distance_left": distance,
        "time_left": time,
    }
