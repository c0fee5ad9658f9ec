"""Excel workbooks as sheets of text. The libraries come with the `excel` extra."""

import datetime
import io
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from itertools import zip_longest
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.archives import ZIP_SIGNATURE, check_members, open_zip, unpack
from lns_yard.files.number_formats import number_as_text
from lns_yard.files.numbers import format_number
from lns_yard.files.sheets import MAX_CELLS, MAX_ROWS, Merged, Sheet, too_many_cells
from lns_yard.files.times import DAY, format_duration

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
XLSX_MEMBER = "xl/workbook.xml"
_EXCEL_DAY_ZERO = datetime.datetime(1899, 12, 31)
_MAC_DURATIONS = datetime.datetime(1905, 3, 1)
"""Workbooks of the 1904 date system hold a duration as a date before this."""
_UNCALCULATED = object()

_MERGED = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")

_Grids = Iterator[tuple[str, Iterable[Iterable[object]], list[Merged]]]


def read_workbook(data: bytes, file: str, wanted: Callable[[str], bool]) -> list[tuple[str, Sheet]]:
    """The worksheets of an .xls or .xlsx file with their titles. Those not `wanted` come back empty."""
    grids = _xlsx_grids if data.startswith(ZIP_SIGNATURE) else _xls_grids
    try:
        with warnings.catch_warnings(action="ignore"):
            return [
                (title, _sheet(f"{file}[{title}]", rows, merged))
                for title, rows, merged in grids(data, file, wanted)
            ]
    except ImportError as error:
        fix = "Install it with pip install 'lns-yard[excel]', or save the sheets as CSV files"
        raise InputError(Fault(f"reading a workbook needs {error.name}", file, fix=fix)) from None
    except InputError:
        raise
    except Exception as error:  # Neither library has a closed set of errors for damaged files.
        message = "is a workbook that is damaged, cut short or encrypted"
        raise InputError(Fault(message, file, fix="Open it and save it again, without a password")) from error


def _xlsx_grids(data: bytes, file: str, wanted: Callable[[str], bool]) -> _Grids:
    import openpyxl

    with open_zip(data, file) as archive:
        check_members(archive.infolist(), file)
        # openpyxl unpacks without a bound, so first prove that no member understates its size.
        has_formulas = sum(b"</f>" in unpack(archive, member) for member in archive.infolist()) > 0
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    typed: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else None
    for sheet in book.worksheets:
        if wanted(sheet.title):
            yield (
                sheet.title,
                _xlsx_rows(sheet, typed and typed[sheet.title], book.epoch),
                _xlsx_merged(sheet),
            )
        else:
            yield sheet.title, (), []


def _xlsx_merged(sheet: Any) -> list[Merged]:
    """openpyxl lists merged cells only if it loads the whole workbook, with an object for each of them."""
    from openpyxl.utils import range_boundaries

    with sheet._get_source() as source:
        areas: list[Any] = [range_boundaries(area.decode()) for area in _MERGED.findall(source.read())]
    return [Merged(range(top - 1, bottom), range(left - 1, right)) for left, top, right, bottom in areas]


def _xlsx_rows(sheet: Any, typed: Any, epoch: datetime.datetime) -> Iterator[list[object]]:
    """`typed` is the same sheet with formulas in place of their results, if the workbook has any."""

    def value(cell: Any, source: Any) -> object:
        if source is not None and source.data_type == "f" and cell.value is None and cell.data_type == "n":
            return _UNCALCULATED  # openpyxl gives None, and an optional cell would silently be empty
        if isinstance(cell.value, datetime.datetime) and epoch.year == 1904 and cell.value < _MAC_DURATIONS:
            return cell.value - epoch
        if type(cell.value) in (int, float):
            return number_as_text(cell.value, cell.number_format)
        return cell.value

    for own in filter(None, (sheet, typed)):
        own.reset_dimensions()  # Some programs declare a wrong extent.
    for row, sources in zip_longest(sheet.iter_rows(), typed.iter_rows() if typed else (), fillvalue=()):
        yield [value(cell, source) for cell, source in zip_longest(row, sources)]


def _xls_grids(data: bytes, file: str, wanted: Callable[[str], bool]) -> _Grids:
    import xlrd  # type: ignore[import-untyped]

    def value(cell: Any) -> object:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return datetime.timedelta(days=cell.value)
        if cell.ctype == xlrd.XL_CELL_NUMBER:
            style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
            return number_as_text(cell.value, (style and style.format_str) or "General")
        return xlrd.error_text_from_code[cell.value] if cell.ctype == xlrd.XL_CELL_ERROR else cell.value

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True, formatting_info=True
    )
    for title in book.sheet_names():
        if wanted(title):
            sheet = book.sheet_by_name(title)
            merged = [Merged(range(*area[:2]), range(*area[2:])) for area in sheet.merged_cells]
            yield title, (map(value, row) for row in sheet.get_rows()), merged
        else:
            yield title, (), []


def _sheet(file: str, grid: Iterable[Iterable[object]], merged: list[Merged]) -> Sheet:
    rows, cells = list[list[str]](), 0
    for row in grid:
        values = list(row)
        if _UNCALCULATED in values:
            message = f"the formula in column {values.index(_UNCALCULATED) + 1} has never been calculated"
            raise InputError(Fault(message, file, len(rows) + 1, "Open the workbook and save it again"))
        rows.append([_text(cell) for cell in values])
        cells += len(rows[-1])
        if len(rows) > MAX_ROWS or cells > MAX_CELLS:
            raise too_many_cells(file)
    return Sheet(file, rows, merged=merged)


def _text(cell: object) -> str:
    """A cell as a CSV file would have it. Excel holds a duration as a time, or as a date in early 1900."""
    if cell is None:
        return ""
    if isinstance(cell, str):
        return cell
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(_EXCEL_DAY_ZERO, cell)
    if isinstance(cell, datetime.datetime) and cell < datetime.datetime(1900, 3, 1):
        cell -= _EXCEL_DAY_ZERO
    if isinstance(cell, datetime.timedelta):
        if cell.days > 30 * 365:
            return _text(_EXCEL_DAY_ZERO + cell - datetime.timedelta(seconds=DAY))
        return format_duration(round(cell.total_seconds()))
    if isinstance(cell, datetime.datetime):  # A fraction of a day is seldom a whole number of seconds.
        return str((cell + datetime.timedelta(seconds=0.5)).replace(microsecond=0))
    return format_number(cell) if isinstance(cell, float) else str(cell)
