"""The timetable, which has a row for each movement, and the delays that shift it."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import asdict, replace
from itertools import pairwise
from typing import Any

from lns_yard.files.entries import Entry, known
from lns_yard.files.scalars import within
from lns_yard.files.times import format_clock, parse_clock, parse_span
from lns_yard.problems.station.instance import (
    CROSS,
    ENTER,
    EXTERNAL,
    LEAVE,
    PLATFORM,
    Instance,
    Movement,
    Section,
    Train,
)

_TIMES = ("time", "earliest", "latest")
_COLUMNS = ("train", "movement", "via", "to", *_TIMES, "technical", "platforms", "run_time", "clear_time")
_KEYS_OF = {ENTER: {"time", "earliest"}, LEAVE: {"time", "latest"}, CROSS: {"to", "earliest", "latest"}}


def read_trains(top: Entry, sections: Mapping[str, Section]) -> dict[str, Train]:
    external, platforms = (
        [n for n, s in sections.items() if s.kind == kind] for kind in (EXTERNAL, PLATFORM)
    )
    classes = {name: (name,) for name in platforms} | top.lists("classes", known(platforms, "platform"))
    rows: dict[str, list[tuple[Entry, Movement]]] = defaultdict(list)
    for entry in top.entries("timetable", "movement", _COLUMNS):
        name = entry.text("train")
        entry.what = f"train {name!r}"
        rows[name].append((entry, _movement(entry, external)))
    trains = {name: _train(own, classes, platforms) for name, own in rows.items()}
    late, dwell = top.entry("delays", tuple(trains)), top.duration("late_dwell", 120)
    return {
        name: _delayed(train, late.duration(name), dwell) if late.has(name) else train
        for name, train in trains.items()
    }


def _movement(entry: Entry, external: list[str]) -> Movement:
    kind, way = entry.choice("movement", (ENTER, LEAVE, CROSS)), known(external, "external section")
    for key in ("to", *_TIMES) if entry.sound else ():
        if entry.has(key) and key not in _KEYS_OF[kind]:
            entry.fault(key, f"{key} has no meaning for the movement {kind!r}", "Leave it empty")
        elif not entry.has(key) and key in _KEYS_OF[kind] and (key == "time" or kind == CROSS):
            entry.fault(None, f"{key} is missing", "Fill it in")
    time, earliest, latest = (entry.optional(key, parse_clock) for key in _TIMES)
    known_times = [moment for moment in (earliest, time, latest) if moment is not None]
    if entry.sound and known_times != sorted(known_times):
        entry.fault(
            None,
            "its times are not in the order earliest, time, latest",
            "Write a time on the next day as d2 00:10",
        )
    speeds = entry.optional("run_time", parse_span), entry.optional("clear_time", within(parse_span, 1))
    ends = entry.value("via", way, ""), entry.optional("to", way)
    return Movement(kind, *ends, time, earliest, latest, entry.truth("technical", False), *speeds)


def _train(
    rows: list[tuple[Entry, Movement]], classes: Mapping[str, tuple[str, ...]], platforms: list[str]
) -> Train:
    allowed = platforms
    for entry, _ in rows:
        if named := entry.values("platforms", known(classes, "platform or class"), ()):
            allowed = [platform for platform in allowed if any(platform in classes[name] for name in named)]
    rows.sort(key=lambda row: row[1].kind != ENTER)
    movements, first = tuple(movement for _, movement in rows), rows[0][0]
    kinds = {movement.kind for movement in movements}
    if not all(entry.sound for entry, _ in rows) or (kinds == {CROSS} and len(rows) == 1):
        return Train((), movements)
    if kinds != {ENTER, LEAVE}:
        first.fault(None, "a train either enters and leaves, or crosses once", "Add or rename a movement")
    elif not allowed:
        first.fault("platforms", "no platform is allowed for all its movements", "Check its platforms")
    for (_, one), (entry, other) in pairwise(rows):
        if one.time is not None and other.time is not None and other.time < one.time:
            message = f"{format_clock(other.time)} is before its movement at {format_clock(one.time)}"
            entry.fault("time", message, "List them in order, and write a time on the next day as d2 00:10")
    return Train(tuple(allowed), movements)


def _delayed(train: Train, delay: int, dwell: int) -> Train:
    """It comes later, and leaves later if it would otherwise stand for less than `dwell`, or than planned."""
    arrival = max((m.time or 0 for m in train.movements if m.kind == ENTER), default=0)
    departure = min((m.time or 0 for m in train.movements if m.kind == LEAVE), default=0)
    push = max(0, arrival + delay + min(dwell, departure - arrival) - departure)

    def shifted(movement: Movement, seconds: int) -> Movement:
        times = {key: time + seconds for key in _TIMES if (time := getattr(movement, key)) is not None}
        return replace(movement, **times)

    return replace(
        train, movements=tuple(shifted(m, push if m.kind == LEAVE else delay) for m in train.movements)
    )


def timetable_rows(instance: Instance) -> list[dict[str, Any]]:
    every, rows = tuple(name for name, section in instance.sections.items() if section.kind == PLATFORM), []
    for name, train in instance.trains.items():
        for number, movement in enumerate(train.movements):
            fields = {
                key: value
                for key, value in asdict(movement).items()
                if value is not None and value is not False
            }
            row = {"train": name, "movement": fields.pop("kind")} | fields
            row |= {key: format_clock(row[key]) for key in _TIMES if key in row}
            is_limited = number == 0 and train.platforms not in ((), every)
            rows.append(row | ({"platforms": list(train.platforms)} if is_limited else {}))
    return rows
