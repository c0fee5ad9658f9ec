"""The challenge's plan format: one row per event, train by train."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cache
from itertools import groupby
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import write_atomically
from lns_yard.files.dated_columns import in_seconds, surveying
from lns_yard.files.dates import DateSurvey
from lns_yard.files.faults import BadValueError, FaultLog, shown
from lns_yard.files.file_names import is_for_workbook, note_format
from lns_yard.files.sheets import format_rows
from lns_yard.files.side_tables import sheet_of
from lns_yard.files.tables import Column, plain_name, read_table
from lns_yard.files.text import read_bytes
from lns_yard.files.times import format_time, parse_time
from lns_yard.files.xlsx_writer import format_workbook
from lns_yard.problems.roadef.formats.schema import parse_gate
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Event, EventKind, Plan

_KINDS = {plain_name(kind): kind for kind in EventKind}
_MAINTENANCES = (EventKind.BEGIN_MAINTENANCE, EventKind.END_MAINTENANCE)
_CALLS = (EventKind.ARRIVAL, EventKind.DEPARTURE)
_DIGITS = re.compile(r"[0-9]+")
_FEWEST_STRANGERS = 3
_TITLE = "plan"
"""Of its worksheet."""


def _parse_kind(text: str) -> EventKind:
    if kind := _KINDS.get(plain_name(text)):
        return kind
    raise BadValueError("is unknown", "Write one of " + ", ".join(EventKind))


def _tidy_gate(text: str) -> str:
    """Text that is no gate is kept for the checker, which knows where a gate is due."""
    try:
        return str(parse_gate(text))
    except BadValueError:
        return text


_COLUMNS = (
    Column("Train"),
    Column("Time", parse_time, 0),
    Column("Event type", _parse_kind, EventKind.ENTER_SYSTEM),
    Column("Resource"),
    Column("Gate", _tidy_gate, optional=True),
    Column("Complement", optional=True),
)
_HEADER = format_rows([[column.name for column in _COLUMNS]])


def read_plan(path: str | Path, start_date: date | None = None) -> Plan:
    """Reads a plan as it stands; whether it keeps the rules is for the checker to say."""
    log = FaultLog()
    sheet = sheet_of(read_bytes(path), str(path), _TITLE, [column.name for column in _COLUMNS], log)
    survey = DateSurvey(start_date)
    # The challenge leaves the header's wording free.
    table = read_table(sheet, surveying(_COLUMNS, survey), log, any_header=True)
    if survey.dates:
        table = in_seconds(table, _COLUMNS, survey.calendar(of_instance=False), log)
    trains, *columns = table.columns
    events = [
        Event(time, kind, resource, gate or "", _tidy_complement(kind, complement) if complement else "")
        for time, kind, resource, gate, complement in zip(*columns, strict=True)
    ]
    schedules: dict[str, tuple[Event, ...]] = {}
    first_lines: dict[str, int] = {}
    start = 0
    previous = ""
    for train, rows in groupby(trains):
        end = start + len(list(rows))
        line = table.lines[start]
        if first_lines.setdefault(train, line) != line and train and train != previous:
            message = f"the rows of {shown(train)} are not together: they began at line {first_lines[train]}"
            log.add(table.place(line), message, "Sort the rows by train, keeping each train's order")
        schedules[train] = tuple(events[start:end])
        start = end
        previous = train or previous
    log.raise_faults()
    return Plan(schedules)


def _tidy_complement(kind: EventKind, text: str) -> str:
    if kind in _CALLS:
        return text
    if kind in _MAINTENANCES:
        return text.upper()
    return "+".join(train.strip() for train in text.split("+"))


def write_plan(plan: Plan, path: str | Path) -> None:
    """Replaces the file atomically, in the form that its name asks for. Equal plans give equal bytes."""
    path = Path(path)
    if is_for_workbook(path, "CSV text"):
        write_atomically(path, format_workbook({_TITLE: _rows(plan)}, str(path)))
    elif path.suffix.casefold() == ".tsv":
        write_atomically(path, format_rows(_rows(plan), "\t"))
    else:
        write_atomically(path, format_plan(plan))
        note_format(path, "CSV text", ".csv", ".tsv", ".xlsx")


def _in_order(plan: Plan) -> list[str]:
    """The trains in natural order (Train2 before Train10)."""
    return sorted(plan.schedules, key=lambda name: (_DIGITS.sub(lambda run: run[0].zfill(20), name), name))


def _rows(plan: Plan) -> list[Sequence[str]]:
    """The header, and a row for each event."""
    text_of = cache(format_time)
    events = (
        (train, text_of(time), str(kind), resource, gate, complement)
        for train in _in_order(plan)
        for time, kind, resource, gate, complement in plan.schedules[train]
    )
    return [[column.name for column in _COLUMNS], *events]


def format_plan(plan: Plan) -> str:
    """The plan as CSV text."""
    trains = _in_order(plan)
    times = {
        time: format_time(time) for time in {event[0] for train in trains for event in plan.schedules[train]}
    }
    kinds = {kind: kind.value for kind in EventKind}
    lines = [
        f"{train};{times[time]};{kinds[kind]};{resource};{gate};{complement};\n"
        for train in trains
        for time, kind, resource, gate, complement in plan.schedules[train]
    ]
    body = "".join(lines)
    if '"' in body or body.count(";") != len(_COLUMNS) * len(lines):
        # Some name needs quotes, which the faster lines above leave out.
        return format_rows(_rows(plan))
    return _HEADER + body


def check_plan_belongs(instance: Instance, plan: Plan, path: str | Path) -> None:
    """Raises InputError if most trains do not fit the instance. A few are the checker's to report."""
    trains = {*instance.initial_trains, *(arrival.train for arrival in instance.arrivals.values())}
    misfits = [
        reason
        for train, events in plan.schedules.items()
        if (reason := _misfit(instance, events) if train in trains else f"there is no train {shown(train)}")
    ]
    if len(misfits) >= _FEWEST_STRANGERS and 2 * len(misfits) > len(plan.schedules):
        message = (
            f"is a plan for another instance: {len(misfits):,} of its {len(plan.schedules):,} trains "
            f"do not fit this one (for example, {misfits[0]})"
        )
        raise InputError(Fault(message, str(path), fix="Give the instance that the plan was made for"))


def _misfit(instance: Instance, events: Sequence[Event]) -> str | None:
    for time, kind, resource, _, name in events:
        if resource not in instance.resources:
            return f"there is no resource {shown(resource)}"
        if kind in _CALLS:
            call = (instance.arrivals if kind == EventKind.ARRIVAL else instance.departures).get(name)
            if call is None or call.time != time:
                return f"there is no {kind.lower()} {shown(name)} at {instance.clock(time)}"
    return None
