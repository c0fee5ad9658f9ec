"""The timetable, which has a row for each movement, and the delays that shift it."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import pairwise
from typing import Any

from lns_yard.core.formatting import listed
from lns_yard.files.entries import DATE, UNLIMITED, Entry, known
from lns_yard.files.faults import shown
from lns_yard.files.scalars import UNSET, within
from lns_yard.files.times import DAY, format_clock, format_day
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
_PREFERRED = "preferred_platforms"
_KEYS_OF = {ENTER: {"time", "earliest"}, LEAVE: {"time", "latest"}, CROSS: {"to", "earliest", "latest"}}


_Row = tuple[Entry, Movement]


def read_trains(top: Entry, sections: Mapping[str, Section]) -> dict[str, Train]:
    external = {name: None for name, section in sections.items() if section.kind == EXTERNAL}
    platforms = tuple(name for name, section in sections.items() if section.kind == PLATFORM)
    classes = {name: (name,) for name in platforms} | top.lists("classes", known(platforms, "platform"))
    rows: dict[str, list[_Row]] = defaultdict(list)
    for entry in top.entries("timetable", "movement", (*_COLUMNS, _PREFERRED, DATE)):
        name = entry.text("train")
        entry.what = f"train {name!r}"
        rows[name].append((entry, _movement(entry, external)))
    trains = {name: _train(own, classes, platforms) for name, own in _by_visit(rows, top).items()}
    late = top.entry("delays", tuple(trains))
    dwell = top.duration("late_dwell", 120)
    return {
        name: _delayed(train, late.duration(name), dwell) if late.has(name) else train
        for name, train in trains.items()
    }


def _movement(entry: Entry, external: Collection[str]) -> Movement:
    kind = entry.choice("movement", (ENTER, LEAVE, CROSS))
    way = known(external, "external section")
    is_kind_known = entry.sound
    clock = entry.time_parser()
    duration = entry.duration_parser()
    movement = Movement(
        kind,
        via=entry.value("via", way, ""),
        to=entry.optional_name("to", external, way),
        time=entry.optional("time", clock),
        earliest=entry.optional("earliest", clock, (*UNSET, "unlimited")),
        latest=entry.optional("latest", clock, UNLIMITED),
        technical=entry.truth("technical", False),
        run_time=entry.optional("run_time", duration),
        clear_time=entry.optional("clear_time", within(duration, 1)),
    )
    if is_kind_known:
        _check_keys(entry, movement)
    times = [time for key in ("earliest", "time", "latest") if (time := getattr(movement, key)) is not None]
    if entry.sound and times != sorted(times):
        fix = "Write a time on the next day as d2 00:10"
        entry.fault(None, "its times are not in the order earliest, time, latest", fix)
    return movement


def _check_keys(entry: Entry, movement: Movement) -> None:
    kind = movement.kind
    was_read = entry.sound
    for key in ("to", *_TIMES):
        is_needed = key in _KEYS_OF[kind] and (key == "time" or kind == CROSS)
        if getattr(movement, key) is not None:
            if key not in _KEYS_OF[kind]:
                entry.fault(key, f"{key} has no meaning for the movement {kind!r}", "Leave it empty")
        elif is_needed and not entry.has(key):
            entry.fault(None, f"{key} is missing", "Fill it in")
        elif is_needed and was_read:
            entry.fault(key, f"{key} cannot be {shown(entry.node(key).value)} here", "Fill it in")


def _by_visit(rows: Mapping[str, list[_Row]], top: Entry) -> dict[str, list[_Row]]:
    """A number that comes again, as it does each day, is another train."""
    trains: dict[str, list[_Row]] = {}
    renamed = []
    for name, own in rows.items():
        _refuse_copies(own)
        trains[name], *later = _visits(own)
        for number, visit in enumerate(later, 2):
            day = _due(visit[0]) // DAY
            other = f"{name} ({format_day(day, top.start_date)})"
            if other in trains or day == _due(trains[name][0]) // DAY:
                other = f"{name} ({number})"
            while other in rows or other in trains:
                other += "'"
            trains[other] = visit
            renamed.append(other)
    if renamed:
        top.log.warn(f"A train that comes again is read as another train: {listed(map(shown, renamed))}")
    return trains


def _refuse_copies(rows: list[_Row]) -> None:
    """Rows that were pasted twice would pass for a train that couples and splits."""
    first: dict[Movement, Entry] = {}
    for entry, movement in rows:
        if entry.sound and (original := first.setdefault(movement, entry)) is not entry:
            where = f", here and at {original.place}" if original.place.line else ""
            fix = "Remove one. The parts of a train that couples or splits differ in time or in via"
            entry.fault(None, f"the same movement is listed twice{where}", fix)


def _due(row: _Row) -> int:
    return row[1].time or row[1].earliest or 0


def _visits(rows: list[_Row]) -> list[list[_Row]]:
    """The rows, cut wherever the train comes after it has gone, if that leaves only whole trains."""
    visits: list[list[_Row]] = []
    previous = CROSS
    for row in sorted(rows, key=lambda row: (_due(row), row[1].kind != ENTER)):
        kind = row[1].kind
        if CROSS in (previous, kind) or (previous, kind) == (LEAVE, ENTER):
            visits.append([])
        visits[-1].append(row)
        previous = kind
    are_whole = all({movement.kind for _, movement in visit} in ({CROSS}, {ENTER, LEAVE}) for visit in visits)
    return visits if len(visits) > 1 and are_whole and all(entry.sound for entry, _ in rows) else [rows]


def _train(rows: list[_Row], classes: Mapping[str, tuple[str, ...]], platforms: tuple[str, ...]) -> Train:
    allowed, wanted = platforms, set[str]()
    for entry, _ in rows:
        for name in entry.values(_PREFERRED, known(classes, "platform or class"), ()):
            wanted.update(classes[name])
        if named := entry.values("platforms", known(classes, "platform or class"), ()):
            chosen = {platform for name in named for platform in classes[name]}
            allowed = tuple(platform for platform in allowed if platform in chosen)
    rows.sort(key=lambda row: row[1].kind != ENTER)
    movements = tuple(movement for _, movement in rows)
    first = rows[0][0]
    kinds = {movement.kind for movement in movements}
    if not all(entry.sound for entry, _ in rows) or (kinds == {CROSS} and len(rows) == 1):
        return Train((), movements)
    if kinds != {ENTER, LEAVE}:
        first.fault(None, "a train either enters and leaves, or crosses once", "Add or rename a movement")
    elif not allowed:
        first.fault("platforms", "no platform is allowed for all its movements", "Check its platforms")
    elif wanted and wanted.isdisjoint(allowed):
        first.fault(_PREFERRED, "it may use none of the platforms that it prefers", "Check both lists")
    fix = "List them in order, and write a time on the next day as d2 00:10"
    if len(rows) > 2:
        fix += ". If these are two trains, rename one"
    for (_, one), (entry, other) in pairwise(rows):
        if one.time is not None and other.time is not None and other.time < one.time:
            later, sooner = (format_clock(own, 1, entry.start_date) for own in (one.time, other.time))
            entry.fault("time", f"{sooner} is before its movement at {later}", fix)
    return Train(allowed, movements, tuple(platform for platform in allowed if platform in wanted))


def _delayed(train: Train, delay: int, dwell: int) -> Train:
    """It comes later, and leaves later if it would otherwise stand for less than `dwell`, or than planned."""
    arrival = max((m.time or 0 for m in train.movements if m.kind == ENTER), default=0)
    departure = min((m.time or 0 for m in train.movements if m.kind == LEAVE), default=0)
    push = max(0, arrival + delay + min(dwell, departure - arrival) - departure)

    def shifted(movement: Movement, seconds: int) -> Movement:
        times = {key: time + seconds for key in _TIMES if (time := getattr(movement, key)) is not None}
        return replace(movement, delay=seconds, **times)

    return replace(
        train, movements=tuple(shifted(m, push if m.kind == LEAVE else delay) for m in train.movements)
    )


def timetable_rows(instance: Instance) -> list[dict[str, Any]]:
    every = tuple(name for name, section in instance.sections.items() if section.kind == PLATFORM)
    rows = []
    for name, train in instance.trains.items():
        for number, movement in enumerate(train.movements):
            fields = {
                key: value
                for key, value in vars(movement).items()
                if value is not None and value is not False and key != "delay"
            }
            row = {"train": name, "movement": fields.pop("kind")} | fields
            row |= {key: instance.clock(row[key]) for key in _TIMES if key in row}
            if number == 0 and train.platforms not in ((), every):
                row["platforms"] = list(train.platforms)
            if number == 0 and train.preferred:
                row[_PREFERRED] = list(train.preferred)
            rows.append(row)
    return rows
