"""An instance as plain Python data: the rows of its tables, by table."""

import math
from collections.abc import Iterable, Iterator, Mapping
from datetime import timedelta
from numbers import Integral, Real
from typing import Any

from lns_yard.files.faults import FaultLog, Hint, Place, closest, shown
from lns_yard.files.numbers import format_number
from lns_yard.files.python_data import frame_rows, is_frame, plain_scalar
from lns_yard.files.sheets import Sheet
from lns_yard.files.tables import plain_name
from lns_yard.files.times import format_duration, format_time, parse_duration, parse_time
from lns_yard.problems.roadef.formats.instance_reader import read_sheets
from lns_yard.problems.roadef.formats.instance_writer import table_rows
from lns_yard.problems.roadef.formats.parameters import PER_EVENT
from lns_yard.problems.roadef.formats.schema import COLUMNS, OPTIONAL_TABLES
from lns_yard.problems.roadef.instance import Gate, Instance
from lns_yard.problems.roadef.invariants import PARAMETERS

_TABLES = {plain_name(name): name for name in COLUMNS}
_DURATIONS = {plain_name(name) for name, (_, allowed) in PARAMETERS.items() if allowed.seconds}
_ROWS = "Give a list with a dict for each row, or a DataFrame"


def contents(instance: Instance) -> dict[str, Any]:
    """Data that `build_instance` takes. Times and durations are seconds."""
    contents: dict[str, Any] = {
        table: [
            {
                column.name: str(value) if isinstance(value, Gate) else value
                for column, value in zip(COLUMNS[table], row, strict=True)
            }
            for row in rows
        ]
        for table, rows in table_rows(instance).items()
    }
    parameters = {name: getattr(instance.parameters, field) for name, (field, _) in PARAMETERS.items()}
    per_event = {PER_EVENT: True} if instance.parameters.junction_cost_per_event else {}
    return contents | {"parameters": parameters | per_event}


def build_instance(contents: Mapping[str, Any], overrides: Mapping[str, object]) -> Instance:
    """Goes through the reader of files, so that it refuses the same. A fault's line is the row, from 1."""
    log = FaultLog()
    sheets: dict[str, Sheet] = {}
    for key, rows in contents.items():
        if not (table := _TABLES.get(plain_name(str(key)))):
            fix = f"The tables are {', '.join(COLUMNS)}"
            log.add(Place(), f"unknown table {shown(key)}", fix, hint=Hint(str(key), COLUMNS))
        elif table in sheets:
            log.add(Place(table), "is given twice", "Keep one")
        else:
            header = [column.name for column in COLUMNS[table]]
            sheets[table] = Sheet(table, [header, *_cells(table, rows, log)], first_line=0)
    for table in COLUMNS:
        if table not in sheets and table not in OPTIONAL_TABLES:
            log.add(Place(), f"the table {table} is missing", "Add it")
    log.raise_faults()
    return read_sheets(sheets, "contents", overrides, log)


def _cells(table: str, rows: Any, log: FaultLog) -> Iterator[list[str]]:
    if is_frame(rows):
        rows = frame_rows(rows)
    elif table == "parameters" and hasattr(rows, "items"):
        rows = [{"parameterName": name, "value": value} for name, value in rows.items()]
    if isinstance(rows, str | Mapping) or not isinstance(rows, Iterable):
        log.add(Place(table), f"is a {type(rows).__name__}, not rows", _ROWS)
        return
    columns = {plain_name(column.name): column for column in COLUMNS[table]}
    keys: dict[object, str] = {}
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            log.add(Place(table, number), f"the row is a {type(row).__name__}", _ROWS)
            return
        keys |= {key: plain_name(str(key)) for key in row if key not in keys}
        values = {keys[key]: value for key, value in row.items()}
        is_duration = table == "parameters" and plain_name(str(values.get("parametername"))) in _DURATIONS
        yield [
            _text(values.get(key), parse_duration if is_duration else c.parse) for key, c in columns.items()
        ]
    for key in (key for key, plain in keys.items() if plain not in columns):
        if likely := closest(str(key), [column.name for column in columns.values()]):
            log.warn(f"The column {shown(key)} of {table} is not read. Did you mean {likely}?")


def _text(value: object, parse: object) -> str:
    """The cell that a file would hold."""
    value = plain_scalar(value)
    if value is None:
        return ""
    if isinstance(value, timedelta):
        value = value.total_seconds()
    if isinstance(value, bool) or not isinstance(value, Real):
        return str(value)
    if not isinstance(value, Integral) and not float(value).is_integer():
        return format_number(float(value))
    whole = math.floor(float(value)) if not isinstance(value, Integral) else int(value)
    if parse is parse_time:
        return format_time(whole)
    return format_duration(whole) if parse is parse_duration else str(whole)
