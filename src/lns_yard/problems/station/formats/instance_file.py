"""The station's graph and parameters. `timetable` has its trains."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.dates import START_DATE
from lns_yard.files.disruptions import CANCELLED, OUT_OF_SERVICE, Disruptions
from lns_yard.files.entries import DATE, Entry, known
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.forgotten_days import extremes, warn_of_order, warn_of_span
from lns_yard.files.own_formats import Format, start_date_contents
from lns_yard.files.scalars import one_of, within
from lns_yard.files.text_lists import is_one_item
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.station.formats.timetable import read_trains, timetable_rows
from lns_yard.problems.station.instance import (
    EXTERNAL,
    INTERNAL,
    LEVELS,
    PLATFORM,
    Closure,
    Doublet,
    Instance,
    Parameters,
    Section,
)

_PARAMETERS = (*Parameters.__dataclass_fields__, "model", "objective", "late_dwell", START_DATE)
_GRAPH = ("external", "platforms", "internal", "shared", "sections", "doublets")
INSTANCE = Format(
    "station", "instance", 1, (*_PARAMETERS, *_GRAPH, "classes", "timetable", "closures", "delays")
)
_WITH_PREFERENCES = ("cancelled", "deviation", "replatformed", "waits")
_KINDS = {"external": EXTERNAL, "platforms": PLATFORM, "internal": INTERNAL}


def read_instance(source: Source, reading: Reading) -> Instance:
    """From a file or from plain data."""
    if strangers := [name for name in reading.objective if name not in LEVELS]:
        raise InputError(
            Fault(
                f"{strangers[0]} is an objective of .dzn files", "objective", fix=f"Use {', '.join(LEVELS)}"
            )
        )
    # Delays and closures are keys of the file too.
    disruptions = Disruptions(reading.overrides, (CANCELLED, OUT_OF_SERVICE))
    instance = INSTANCE.read(source, partial(_instance, reading), disruptions.others)
    cancelled = disruptions.cancelled(instance.trains, "train")
    disruptions.refuse_units()
    disruptions.log.raise_faults()
    return replace(instance, trains={n: own for n, own in instance.trains.items() if n not in cancelled})


def _instance(reading: Reading, top: Entry) -> Instance:
    parameters, sections = _parameters(top), _sections(top)
    doublets = _doublets(top, sections)
    resource = known({*sections, *(doublet.connector for doublet in doublets)}, "section or connector")
    closures = []
    for entry in top.entries("closures", "closure", ("resource", "from", "until", DATE)):
        closures.append(Closure(entry.value("resource", resource, ""), *entry.interval()))
        if entry.sound and closures[-1].end <= closures[-1].begin:
            entry.fault("until", "it ends before it begins", "Write a time on the next day as d2 05:00")
    shared = frozenset(top.values("shared", resource, ()))
    trains = read_trains(top, sections)
    usual = _WITH_PREFERENCES if any(train.preferred for train in trains.values()) else LEVELS[:3]
    objective = (
        reading.objective or tuple(dict.fromkeys(top.values("objective", one_of(LEVELS), ()))) or usual
    )
    top.log.raise_faults()
    graph = (sections, doublets, shared, tuple(closures))
    instance = Instance(parameters, reading.rules, objective, *graph, trains, start_date=top.start_date)
    _warn_of_forgotten_days(instance, top.log)
    return replace(instance, warnings=top.log.warnings)


def _warn_of_forgotten_days(instance: Instance, log: FaultLog) -> None:
    trains = instance.trains
    warn_of_order({name: train.time for name, train in trains.items()}, "train", log, instance.clock)
    times = extremes(m.time or m.earliest or 0 for train in trains.values() for m in train.movements)
    for resource, begin, end in instance.closures:
        warn_of_span(f"The closure of {shown(resource)}", begin, end, times, log, instance.clock)


def _parameters(top: Entry) -> Parameters:
    model = top.integer("model", 3, least=1, most=3)
    commercial = top.duration("commercial_deviation", 600)
    return Parameters(
        run_time=top.duration("run_time"),
        clear_time=top.value("clear_time", within(top.duration_parser(), 1), 1),
        gap=top.duration("gap", 0),
        technical_deviation=top.duration("technical_deviation", 600),
        commercial_deviation=commercial if model > 1 else 0,
        waits=top.truth("waits", model > 1),
        cancelling=top.truth("cancelling", model > 2),
        coupling_time=top.duration("coupling_time", 0),
        locking=top.choice("locking", ("section", "path", "sequential"), "section"),
        wait_price=top.integer("wait_price", 0, most=100),
    )


def _sections(top: Entry) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    for key, kind in _KINDS.items():
        for name in top.values(key, str, ()):
            if name in sections:
                top.fault(key, f"the section {name!r} is listed twice", "Keep one")
            sections[name] = Section(kind)
    for entry in top.entries("sections", "section", ("name", "run_time")):
        if name := entry.value("name", known(sections, "section"), ""):
            run_time = entry.duration("run_time")
            if sections[name].run_time not in (None, run_time):
                top.log.warn(f"The section {shown(name)} is given two run times. The last one counts")
            sections[name] = sections[name]._replace(run_time=run_time)
    return sections


def _doublets(top: Entry, sections: Mapping[str, Section]) -> tuple[Doublet, ...]:
    doublets: dict[Doublet, None] = {}
    joints: dict[frozenset[str], str] = {}
    for entry in top.entries("doublets", "doublet", ("over", "from", "to", "one_way")):
        connector = entry.text("over")
        one_way = entry.truth("one_way", False)
        if connector in sections:
            entry.fault(
                "over", f"{connector!r} is a section", "Name the connector at which the sections meet"
            )
        for origin, target in product(
            *(entry.values(key, known(sections, "section")) for key in ("from", "to"))
        ):
            if origin == target:
                entry.fault("to", f"{origin!r} leads to itself", "Remove it from one side")
            elif (other := joints.setdefault(frozenset((origin, target)), connector)) != connector:
                message = f"{origin!r} and {target!r} are joined by {other!r} already"
                entry.fault("over", message, "Two sections meet at one connector at most")
            doublets[Doublet(origin, connector, target)] = None
            if not one_way:
                doublets[Doublet(target, connector, origin)] = None
    return tuple(sorted(doublets))


def contents(instance: Instance) -> dict[str, Any]:
    """Plain data. Delays have become part of the timetable."""
    fans: dict[tuple[str, str, bool], list[str]] = defaultdict(list)
    doublets = set(instance.doublets)
    for origin, connector, target in instance.doublets:
        one_way = (target, connector, origin) not in doublets
        if one_way or origin < target:
            fans[connector, origin, one_way].append(target)
    sections = instance.sections.items()
    return {
        **start_date_contents(instance.start_date),
        **{key: own for key, own in asdict(instance.parameters).items() if own or key != "wait_price"},
        "objective": list(instance.objective),
        **{key: [name for name, section in sections if section.kind == kind] for key, kind in _KINDS.items()},
        "shared": sorted(instance.shared),
        "sections": {name: {"run_time": own.run_time} for name, own in sections if own.run_time is not None},
        "doublets": [
            {"from": origin if is_one_item(origin) else [origin], "over": connector, "to": targets}
            | ({"one_way": True} if one_way else {})
            for (connector, origin, one_way), targets in sorted(fans.items())
        ],
        "closures": [
            {"resource": r, "from": instance.clock(a), "until": instance.clock(b)}
            for r, a, b in instance.closures
        ],
        "timetable": timetable_rows(instance),
    }


def write_instance(instance: Instance, path: Path) -> None:
    INSTANCE.write(path, contents(instance))
