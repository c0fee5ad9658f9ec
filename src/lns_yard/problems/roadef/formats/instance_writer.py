"""Writes an instance as the challenge's folder of CSV files, or in one of its other forms."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import astuple
from pathlib import Path
from typing import Any

from lns_yard.files.archives import pack
from lns_yard.files.atomic import make_folder, write_atomically, write_together
from lns_yard.files.bundles import format_sections
from lns_yard.files.file_names import is_for_workbook, note_format
from lns_yard.files.numbers import format_number, parse_integer, parse_number
from lns_yard.files.sheets import format_rows
from lns_yard.files.tables import Column
from lns_yard.files.times import format_duration, format_time, parse_duration, parse_time
from lns_yard.files.xlsx_writer import format_workbook
from lns_yard.problems.roadef.formats.extensions import extension_rows
from lns_yard.problems.roadef.formats.infrastructure import RESOURCE_TABLES
from lns_yard.problems.roadef.formats.parameters import parameter_rows
from lns_yard.problems.roadef.formats.schema import COLUMNS, EXTENSIONS
from lns_yard.problems.roadef.instance import Arrival, Departure, Instance, ResourceKind
from lns_yard.problems.roadef.invariants import validate

_Cell = str | float
_Tables = dict[str, Iterable[Sequence[object]]]
_FORMATS: Mapping[object, Any] = {
    parse_time: format_time,
    parse_duration: format_duration,
    parse_number: float,
    parse_integer: int,
}
_FOLDER = "a folder of CSV files"


def write_instance(instance: Instance, path: str | Path) -> None:
    """Writes all tables in the form that the name asks for. Raises InputError for a flawed instance."""
    validate(instance)
    path = Path(path)
    tables = table_rows(instance)
    if os.path.lexists(path / f"{EXTENSIONS}.csv"):  # An earlier instance's rows must not stay.
        tables.setdefault(EXTENSIONS, [])
    grids = {name: _grid(columns, tables[name]) for name, columns in COLUMNS.items() if name in tables}
    texts = {f"{name}.csv": format_rows(_as_text(grid)) for name, grid in grids.items()}
    suffix = "" if os.path.isdir(path) else path.suffix.casefold()  # noqa: PTH112  (it raises nothing)
    if suffix and is_for_workbook(path, _FOLDER):
        whole: str | bytes = format_workbook(grids, str(path))
    elif suffix == ".zip":
        whole = pack(texts)
    elif suffix == ".csv":
        whole = format_sections(texts)
    else:
        make_folder(path)
        write_together({path / name: text for name, text in texts.items()})
        note_format(path, _FOLDER, ".xlsx", ".zip", ".csv", ".yaml")
        return
    make_folder(path.parent)
    write_atomically(path, whole)


def table_rows(instance: Instance) -> _Tables:
    """The values of each table's rows, in the order of its columns."""
    tables = _station_tables(instance) | _event_tables(instance) | _list_tables(instance)
    if rows := extension_rows(instance):
        tables[EXTENSIONS] = rows
    return tables


def _grid(columns: Sequence[Column], rows: Iterable[Sequence[Any]]) -> list[list[_Cell]]:
    """The header and the rows. Numbers stay numbers, for a workbook."""
    formats = [_FORMATS.get(column.parse, str) for column in columns]
    cells = (
        ["" if value is None else show(value) for show, value in zip(formats, row, strict=True)]
        for row in rows
    )
    return [[column.name for column in columns], *cells]


def _as_text(grid: Iterable[Sequence[_Cell]]) -> Iterator[list[str]]:
    return ([cell if isinstance(cell, str) else format_number(cell) for cell in row] for row in grid)


def _pairs(sets: Mapping[str, frozenset[str]], order: Iterable[str]) -> list[tuple[str, str]]:
    """Sets have no order of their own, so their members are written as they were declared."""
    rank = {name: position for position, name in enumerate(order)}
    return [(owner, name) for owner, names in sets.items() for name in sorted(names, key=rank.__getitem__)]


def _ranked(lists: Iterable[tuple[str, tuple[str, ...]]]) -> list[tuple[str, str, int]]:
    return [(name, member, rank) for name, members in lists for rank, member in enumerate(members, 1)]


def _station_tables(instance: Instance) -> _Tables:
    resources = instance.resources.values()
    tables: _Tables = {
        table: [(r.name, *(getattr(r, field) for field in fields)) for r in resources if r.kind == kind]
        for kind, (table, fields) in RESOURCE_TABLES.items()
    }
    tables["parameters"] = parameter_rows(instance.parameters)
    tables["trainCategories"] = [astuple(category) for category in instance.categories.values()]
    tables["initialTrains"] = [astuple(train) for train in instance.initial_trains.values()]
    tables["gates"] = [
        (r.name, *gate, *((target[0], *target[1]) if target else (None, None, None)))
        for r in resources
        for gate, target in r.gates.items()
    ]
    yards = {r.name for r in resources if r.kind == ResourceKind.YARD}
    tables["imposedConsumptions"] = [
        *(
            (c.resource, c.begin, c.end, c.places if c.resource in yards else None, None, None, None)
            for c in instance.closures
        ),
        *((m.resource, None, None, None, m.origin, m.destination, m.time) for m in instance.imposed_moves),
    ]
    return tables


def _sequence_names(prefix: str, events: Iterable[Arrival | Departure]) -> dict[tuple[str, ...], str]:
    distinct = dict.fromkeys(event.sequence for event in events)
    return {sequence: f"{prefix}{number}" for number, sequence in enumerate(distinct, 1)}


def _event_tables(instance: Instance) -> _Tables:
    inbound = _sequence_names("ArrSeq", instance.arrivals.values())
    outbound = _sequence_names("DepSeq", instance.departures.values())
    return {
        "arrivals": [
            (
                a.name,
                a.train,
                a.time,
                inbound[a.sequence],
                a.joint,
                a.linked_departure,
                a.category,
                *_needs(a),
            )
            for a in instance.arrivals.values()
        ],
        "departures": [
            (d.name, d.time, outbound[d.sequence], d.joint, *_needs(d)) for d in instance.departures.values()
        ],
        "arrDepSequences": _ranked((name, groups) for groups, name in [*inbound.items(), *outbound.items()]),
    }


def _needs(event: Arrival | Departure) -> tuple[int, int, float, int]:
    return event.ideal_dwell, event.max_dwell, event.dbm, event.tbm


def _list_tables(instance: Instance) -> _Tables:
    events: dict[str, Arrival | Departure] = {**instance.arrivals, **instance.departures}
    return {
        "prefPlat": _pairs({name: e.preferred_platforms for name, e in events.items()}, instance.resources),
        "compCatDep": _pairs(
            {name: d.categories for name, d in instance.departures.items()}, instance.categories
        ),
        "compCatRes": _pairs(
            {name: r.categories for name, r in instance.resources.items()}, instance.categories
        ),
        "reuses": instance.reuses.items(),
        "jointArrDep": _ranked([*instance.joint_arrivals.items(), *instance.joint_departures.items()]),
    }
