"""The files that `new` writes: a commented instance, and the tables beside it."""

import csv
import os
import re
from collections.abc import Mapping, Sequence
from datetime import date
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import make_folder, write_together
from lns_yard.files.own_formats import MAIN_FILE
from lns_yard.files.sheets import format_csv
from lns_yard.files.times import DAY, parse_duration
from lns_yard.files.xlsx_writer import Cell, Styled, date_cell, format_workbook

_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_CLOCK = re.compile(r"([01]\d|2[0-3]):\d\d(:\d\d)?", re.ASCII)


class Template(NamedTuple):
    text: str
    """Of the main file. It names each table in a line such as "timetable: timetable.csv"."""
    tables: Mapping[str, Sequence[Sequence[str]]]
    """The header and the rows, by name."""


def read_template(folder: Path) -> Template:
    tables = {
        path.stem: list(csv.reader(path.read_text("utf-8").splitlines()))
        for path in sorted(folder.glob("*.csv"))
    }
    return Template((folder / MAIN_FILE).read_text("utf-8"), tables)


def write_template(template: Template, folder: Path, *, as_workbooks: bool) -> list[Path]:
    """Replaces nothing. Gives the files, the main one first."""
    if as_workbooks and find_spec("openpyxl") is None:
        fix = "Install it with pip install 'lns-yard[excel]', or leave out --workbook"
        raise InputError(Fault("reading a workbook needs openpyxl", fix=fix))
    text = template.text
    files: dict[Path, str | bytes] = {}
    for name, rows in template.tables.items():
        if as_workbooks:
            text = text.replace(f"{name}: {name}.csv", f"{name}: {name}.xlsx")
            cells = [list(map(_typed, rows[0], row)) for row in rows]
            files[folder / f"{name}.xlsx"] = format_workbook({name: cells}, f"{name}.xlsx", for_people=True)
        else:
            files[folder / f"{name}.csv"] = format_csv(rows)
    files = {folder / MAIN_FILE: text, **files}
    for path in files:
        refuse_to_replace(path)
    make_folder(folder)
    write_together(files)
    return list(files)


def refuse_to_replace(path: Path) -> None:
    if os.path.lexists(path):
        raise InputError(
            Fault("is there already", str(path), fix="Choose another folder, or delete it first")
        )


def _typed(column: str, cell: str) -> Cell:
    if column == "date" and _DATE.fullmatch(cell):
        return date_cell(date.fromisoformat(cell), 0, "yyyy-mm-dd")
    if column == "time" and (clock := _CLOCK.fullmatch(cell)):
        return Styled(parse_duration(cell) / DAY, "hh:mm:ss" if clock[2] else "hh:mm")
    return cell
