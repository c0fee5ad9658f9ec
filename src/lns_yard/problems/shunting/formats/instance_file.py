"""An instance's parameters, weights and types. `layout` and `timetable` have the rest."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from lns_yard.files.dates import START_DATE
from lns_yard.files.entries import Entry
from lns_yard.files.own_formats import Format, start_date_contents
from lns_yard.problems.shunting.formats.forgotten_days import warn_of_forgotten_days
from lns_yard.problems.shunting.formats.layout import LAYOUT_KEYS, layout_contents, parse_length, read_layout
from lns_yard.problems.shunting.formats.timetable import (
    TIMETABLE_KEYS,
    Timetable,
    read_crews,
    timetable_contents,
)
from lns_yard.problems.shunting.instance import PRESETS, Instance, Parameters, UnitType, Weights

_KEYS = (*Parameters.__dataclass_fields__, "weights", "types", "operations", *LAYOUT_KEYS, *TIMETABLE_KEYS)
INSTANCE = Format("shunting", "instance", 1, (START_DATE, *_KEYS))


def read_instance(top: Entry, rules: str) -> Instance:
    parameters = _parameters(top)
    weights = _weights(top.entry("weights", ("preset", *Weights._fields)))
    types = _types(top.named("types", "type", ("name", *UnitType._fields)))
    operations = top.named("operations", "operation", ("name", "duration", "cancel_cost"))
    layout = read_layout(top, types, operations)
    timetable = Timetable(top, layout, types, operations, weights)
    crews = read_crews(top, operations, layout.tracks)
    top.log.raise_faults()
    trains = timetable.units, timetable.arrivals, timetable.departures, timetable.passing
    instance = Instance(parameters, weights, rules, layout, types, tuple(operations), *trains, crews)
    instance = replace(instance, start_date=top.start_date)
    warn_of_forgotten_days(instance, top.log)
    return replace(instance, warnings=top.log.warnings)


def _parameters(top: Entry) -> Parameters:
    coupling_time = top.duration("coupling_time", 0)
    return Parameters(
        min_stay=top.duration("min_stay", 0),
        coupling_time=coupling_time,
        uncoupling_time=top.duration("uncoupling_time", coupling_time),
        dwell=top.duration("dwell", 0),
        max_stays=top.integer("max_stays", 6, least=1, most=100),
        max_reversals=top.integer("max_reversals", 2, most=6),
        paths_per_pair=top.integer("paths_per_pair", 5, least=1, most=30),
        locking=top.choice("locking", ("section", "path", "move"), "section"),
        ordered_tasks=top.truth("ordered_tasks", True),
        protection=top.truth("protection", True),
        charge_all_moves=top.truth("charge_all_moves", False),
        start_up=top.duration("start_up", 0),
        over_platforms=top.truth("over_platforms", False),
    )


def _weights(entry: Entry) -> Weights:
    preset = PRESETS[entry.choice("preset", PRESETS, "calibrated")]
    return Weights(*(float(entry.number(key, usual)) for key, usual in preset._asdict().items()))


def _types(entries: Mapping[str, Entry]) -> dict[str, UnitType]:
    return {
        name: UnitType(
            entry.value("length", parse_length, 1.0),
            entry.number("pace", 1.0, least=0.01, most=100),
            entry.duration("reversal", 0),
            entry.duration("reversal_extra", 0),
        )
        for name, entry in entries.items()
    }


def contents(instance: Instance) -> dict[str, Any]:
    usual = PRESETS["calibrated"]
    plain = UnitType(0)
    parameters = asdict(instance.parameters)
    for key in ("start_up", "over_platforms"):
        if not parameters[key]:
            del parameters[key]
    return {
        **start_date_contents(instance.start_date),
        **parameters,
        "weights": {
            key: own for key, own in instance.weights._asdict().items() if own != getattr(usual, key)
        },
        "types": {
            name: {key: own for key, own in kind._asdict().items() if own != getattr(plain, key)}
            for name, kind in instance.types.items()
        },
        "operations": {name: {} for name in instance.operations},
        **layout_contents(instance.layout, instance.types, instance.clock),
        **timetable_contents(instance),
    }


def write_instance(instance: Instance, path: Path) -> None:
    INSTANCE.write(path, contents(instance))
