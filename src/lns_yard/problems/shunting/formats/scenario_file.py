"""A Robust-Rail-NL scenario, in the evaluator's dialect or the solver's, read as one of our instances."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.entries import Entry
from lns_yard.files.faults import FaultLog
from lns_yard.files.overrides import apply_overrides
from lns_yard.files.side_tables import in_any_case
from lns_yard.files.yaml_file import Node
from lns_yard.problems.base import Reading
from lns_yard.problems.shunting.formats.instance_file import INSTANCE, read_instance
from lns_yard.problems.shunting.formats.location_file import Location
from lns_yard.problems.shunting.formats.robust_rail import (
    has_keys,
    objects,
    open_json,
    part,
    placed,
    task_name,
)
from lns_yard.problems.shunting.formats.timetable import ANY
from lns_yard.problems.shunting.instance import Foreign, Instance
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE

_RULES = {
    "locking": "path",
    "ordered_tasks": False,
    "protection": False,
    "charge_all_moves": True,
    "max_stays": 20,
    "paths_per_pair": 4,
    # Their aim is a plan that works, so these terms are plain counts.
    "weights": {"move": 1, "move_second": 0, "coupling": 1},
}
_TYPE_FIELDS = ("combineDuration", "splitDuration", "backNormTime", "backAdditionTime")
_IGNORED = ("nonServiceTraffic", "disabledTrackPart", "workers")


def recognises(path: Path) -> bool:
    return has_keys(path, "trainUnitTypes|trainRequests|parkingTrackPart|firstParkingTrackPart")


def read_scenario(path: Path, reading: Reading) -> Instance:
    if not (beside := in_any_case(path.with_name("location.json"))).is_file():
        raise InputError(Fault("has no location.json beside it", str(path), fix="Put the yard's file there"))
    log = FaultLog()
    scenario = _Scenario(open_json(path, log), Location(beside, log))
    log.raise_faults()
    root = apply_overrides(scenario.converted, reading.overrides, log)
    instance = read_instance(Entry(root, "", INSTANCE.keys, log, path.parent), reading.rules)
    return replace(instance, foreign=scenario.foreign, warnings=(*instance.warnings, *scenario.warnings))


class _Scenario:
    def __init__(self, top: Entry, location: Location) -> None:
        self._top, self._location = top, location
        self._declared = {own.text("displayName"): own for own in objects(top, "trainUnitTypes", "type")}
        self._types: dict[str, Entry] = {}
        self._gateways: set[str] = set()
        self._occupied: set[str] = set()
        self._sides: dict[tuple[str, str], str] = {}
        self._tasks: list[Node] = []
        self._operations = dict.fromkeys(location.operations())
        records = {"arrivals": list(self._arrivals()), "departures": list(self._departures())}
        electric = {name: own.truth("needsElectricity", False) for name, own in self._types.items()}
        records |= location.layout(self._gateways, self._occupied, electric)
        crews = list(location.crews(self._gateways))
        records |= {
            "crews": [crew for _, crew in crews],
            "tasks": self._tasks,
            "types": list(self._type_nodes()),
        }
        times = {
            f"{word}_time": max((own.integer(key, 0) for own in self._types.values()), default=0)
            for word, key in (("coupling", "combineDuration"), ("uncoupling", "splitDuration"))
        }
        rules = placed(top, _RULES | times | {"operations": [{"name": name} for name in self._operations]})
        lists = {key: Node(tuple(nodes), *top.place) for key, nodes in records.items()}
        self.converted = Node({**rules.entries, **lists}, *top.place)
        self.foreign = Foreign(
            {name: key for key, name in location.names.items()},
            {str(crew.entries["name"].value): key for key, crew in crews},
            self._sides,
            {name: _description(own) for name, own in self._types.items()},
        )
        self.warnings = [f"{key} in the scenario is not read" for key in _IGNORED if top.node(key).value]
        self.warnings += ["movementConstant in the location is not read"] * location.has_constant

    def _trains(self, key: str, inner: str, what: str) -> Iterator[tuple[Entry, bool]]:
        """Each with whether it is stock. The solver's dialect has one more level."""
        for name, is_stock in ((f"{key}Standing", True), (key, False)):
            holder = (part(self._top, name), inner) if self._top.node(name).entries else (self._top, name)
            yield from ((entry, is_stock) for entry in objects(*holder, what))

    def _first(self, entry: Entry, *keys: str) -> str:
        return next((key for key in keys if entry.has(key)), keys[0])

    def _place(self, entry: Entry, is_stock: bool, *keys: str) -> tuple[str, dict[str, Any]]:
        key = entry.value(self._first(entry, "parkingTrackPart", *keys), self._location.reference, "", "0")
        (self._occupied if is_stock else self._gateways).add(key)
        return key, {"track" if is_stock else "platform": self._location.names.get(key, key)}

    def _arrivals(self) -> Iterator[Node]:
        trains = list(self._trains("in", "trains", "train"))
        for entry, is_stock in sorted(trains, key=lambda own: own[1] * own[0].number("standingIndex", 0)):
            name, (key, fields) = entry.text("id", "0"), self._place(entry, is_stock, "firstParkingTrackPart")
            side = self._sides[ARRIVAL, name] = entry.text(
                self._first(entry, "sideTrackPart", "entryTrackPart"), "0"
            )
            if is_stock and key in self._location.parts:
                fields["entered"] = self._location.end_towards(key, side)
            members = list(objects(entry, "members", f"{entry.what}, unit"))
            units = [part(own, "trainUnit") if own.has("trainUnit") else own for own in members]
            for member, unit in zip(members, units, strict=True):
                for task in objects(member, "tasks", f"{entry.what}, task"):
                    self._operations[operation := task_name(part(task, "type"))] = None
                    row = {"unit": [unit.text("id", "0")], "operation": [operation]}
                    if duration := task.integer("duration", 0):
                        self._tasks.append(placed(task, row | {"duration": duration}))
            fields |= {"name": name, "time": entry.integer(self._first(entry, "time", "arrival"), 0)}
            fields |= {
                "types": list(map(self._type, units)),
                "units": [unit.text("id", "0") for unit in units],
            }
            yield placed(entry, fields)

    def _departures(self) -> Iterator[Node]:
        for entry, is_stock in self._trains("out", "trainRequests", "train"):
            name = entry.text(self._first(entry, "id", "displayName"), "0")
            _, fields = self._place(entry, is_stock, "lastParkingTrackPart")
            self._sides[DEPARTURE, name] = entry.text(
                self._first(entry, "sideTrackPart", "leaveTrackPart"), "0"
            )
            time = entry.integer(self._first(entry, "time", "departure"), 0)
            if is_stock:
                time = self._top.integer("endTime", time)
                fields |= {"track": ANY} if entry.truth("canDepartFromAnyTrack", False) else {}
            units = list(objects(entry, self._first(entry, "members", "trainUnits"), f"{entry.what}, unit"))
            named = [ANY if (key := unit.text("id", ANY)) == "****" else key for unit in units]
            fields |= {"name": name, "time": time, "types": list(map(self._type, units)), "units": named}
            yield placed(entry, fields)

    def _type(self, unit: Entry) -> str:
        if unit.has("type"):
            kind = part(unit, "type")
            name = f"{kind.text('displayName')}-{kind.integer('carriages', 0)}"
            self._types.setdefault(name, kind)
        elif (name := unit.text("typeDisplayName")) in self._declared:
            self._types[name] = self._declared[name]
        elif name:
            unit.fault("typeDisplayName", f"the type {name!r} is not in trainUnitTypes", "Add it there")
        return name

    def _type_nodes(self) -> Iterator[Node]:
        for name, own in self._types.items():
            extra = own.integer("backAdditionTime", 0) * own.integer("carriages", 0)
            fields = {"length": own.number("length"), "reversal": own.integer("backNormTime", 0)}
            yield placed(own, {"name": name, **fields, "reversal_extra": extra})


def _description(kind: Entry) -> dict[str, object]:
    """A type as their plans write it."""
    name = kind.text("typePrefix", "") or kind.text("displayName")
    size = {"carriages": kind.integer("carriages", 0), "length": kind.number("length", 0)}
    return {"displayName": name, **size} | {key: str(kind.integer(key, 0)) for key in _TYPE_FIELDS}
