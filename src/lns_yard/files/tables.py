"""Finds named columns in a sheet and parses their cells."""

import difflib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress
from typing import Any, NamedTuple

from lns_yard.core.formatting import listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import BadValueError, FaultLog, Place, closest, shown
from lns_yard.files.numbers import format_number, may_be_thousands, parse_number
from lns_yard.files.sheets import DELIMITERS, MAX_CELLS, Formatted, Sheet, tidy, too_many_cells

MAX_TITLE_LINES = 100

Synonyms = Mapping[str, Sequence[str]]
"""By a column's name, the titles that stand for it where a table lacks that name; the likeliest first."""


@dataclass(frozen=True)
class Column:
    """A column to read. An empty cell of an `optional` one is None; a faulty cell becomes `stand_in`."""

    name: str
    parse: Callable[[str], Any] = str
    stand_in: Any = ""
    optional: bool = False


@dataclass(frozen=True)
class Table:
    """Parsed cells by column. Iterating gives each row as its line number followed by its values."""

    file: str
    lines: Sequence[int] = ()
    columns: Sequence[Sequence[Any]] = ()

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        return zip(self.lines, *self.columns, strict=True)

    def place(self, line: int) -> Place:
        """Where a row stands."""
        return Place(self.file, line)


class _Header(NamedTuple):
    line: int
    delimiter: str
    cells: list[str]


def plain_name(name: str) -> str:
    """A header or a table's name, without the letter case, spaces and punctuation that people vary."""
    return "".join(filter(str.isalnum, name.casefold()))


def read_table(sheet: Sheet, columns: Sequence[Column], log: FaultLog, *, any_header: bool = False) -> Table:
    """Reads `columns`, noting faulty rows in `log`. Raises InputError if the sheet cannot be read at all.

    With `any_header`, a sheet whose header names none of them is read in the order of `columns`.
    """
    header, named = _find_header(sheet, columns)
    if any_header and named < len(columns) and (guess := _positional_header(sheet, columns, header)):
        header, positions = guess, list(range(len(columns)))
    else:
        positions = _positions(sheet, header, columns, log)
    lines, rows = _body(sheet, header, positions, log)
    parsed = [
        _parse_column(column, [row[position] for row in rows], Table(sheet.file, lines), log)
        for column, position in zip(columns, positions, strict=True)
    ]
    return Table(sheet.file, lines, parsed)


def read_rows(
    sheet: Sheet, names: Sequence[str], log: FaultLog, synonyms: Synonyms | None = None
) -> list[tuple[int, dict[str, str]]]:
    """Each row's line and its filled cells, of those columns among `names` that the sheet has."""
    header, _ = _find_header(sheet, [Column(name) for name in spellings_of(names, synonyms)])
    found = match_columns(header.cells, names, sheet.file, log, synonyms)
    titles = {name: name if plain_name(name) == plain_name(title) else title for title, name in found.items()}
    titles = titles or {name: name for name in names}
    columns = [Column(title, lambda cell: cell, stand_in=None, optional=True) for title in titles.values()]
    return [
        (line, {name: cell for name, cell in zip(titles, cells, strict=True) if cell is not None})
        for line, *cells in read_table(sheet, columns, log)
    ]


def spellings_of(names: Sequence[str], synonyms: Synonyms | None) -> list[str]:
    """Every title that is read."""
    return [*names, *(title for titles in (synonyms or {}).values() for title in titles)]


def match_columns(
    titles: Iterable[str], names: Sequence[str], where: str, log: FaultLog, synonyms: Synonyms | None = None
) -> dict[str, str]:
    """The name of each title that is one of `names`. Others are not read; near misses are warned of.

    A table that has `synonyms` comes with its authors' own titles, so all that are not read are named.
    """
    spellings = {plain_name(name): name for name in names}
    found = {title: spellings.get(plain_name(title)) for title in titles}
    for name, others in (synonyms or {}).items():
        alike = [title for other in others for title in found if plain_name(title) == plain_name(other)]
        if alike and name not in found.values():
            found[alike[0]] = name
    absent = [name for name in names if name not in found.values()]
    unread: list[str] = []
    for title in (title for title, name in found.items() if name is None):
        if likely := closest(plain_name(title), absent):
            log.warn(f"{where}: the column {shown(title)} is not read. Did you mean {likely}?")
        elif plain_name(title):
            unread.append(shown(title))
    if synonyms and unread:
        log.warn(f"{where}: nothing is read from {listed(unread, last='or')}")
    return {title: name for title, name in found.items() if name}


def is_blank(sheet: Sheet) -> bool:
    """Whether the sheet holds nothing, not even a header."""
    if isinstance(sheet.content, str):
        return not sheet.content.strip(DELIMITERS + " \n")
    return not any(cell.strip() for row in sheet.content for cell in row)


def columns_named(sheet: Sheet, names: Sequence[str]) -> int:
    """How many of these columns the sheet has."""
    return _find_header(sheet, [Column(name) for name in names])[1]


def _find_header(sheet: Sheet, columns: Sequence[Column]) -> tuple[_Header, int]:
    """The first of the top rows that names the most columns, and how many it names."""
    wanted = {plain_name(column.name) for column in columns}
    best, most = _Header(sheet.first_line, DELIMITERS[0], []), 0
    for delimiter in DELIMITERS:
        for line, cells in sheet.top(delimiter, MAX_TITLE_LINES):
            named = len(wanted.intersection(map(plain_name, cells)))
            if named > most:
                best, most = _Header(line, delimiter, cells), named
            if most == len(wanted):
                return best, most
    return best, most


def _positional_header(sheet: Sheet, columns: Sequence[Column], found: _Header) -> _Header | None:
    """A header just above the first row of data, if the columns seem to be in their standard order."""
    keys = [plain_name(column.name) for column in columns]
    if any(key in keys and keys.index(key) != n for n, key in enumerate(map(plain_name, found.cells))):
        return None
    for delimiter in DELIMITERS:
        for line, cells in sheet.top(delimiter, MAX_TITLE_LINES):
            if any(map(_is_typed_value, columns, cells)):
                return _Header(line - 1, delimiter, keys)
    return None


def _is_typed_value(column: Column, cell: str) -> bool:
    """Whether the cell holds a value, such as a time, that no header or title would."""
    try:
        return column.parse is not str and not column.optional and column.parse(tidy(cell)) is not None
    except BadValueError:
        return False


def _positions(sheet: Sheet, header: _Header, columns: Sequence[Column], log: FaultLog) -> list[int]:
    """Where each column stands. A misspelt header counts if it stands in its column's usual place."""
    fix = "The header should be " + ";".join(column.name for column in columns)
    if not header.cells:
        top = (cell for _, cells in sheet.top(DELIMITERS[0], MAX_TITLE_LINES) for cell in cells)
        if any(plain_name(cell).startswith(plain_name("".join(c.name for c in columns[:2]))) for cell in top):
            fix = "Split the text into columns at semicolons, commas or tabs"
            raise InputError(Fault("has each row in a single cell", sheet.file, sheet.first_line, fix))
        message = "is empty" if is_blank(sheet) else "has no header that names its columns"
        raise InputError(Fault(message, sheet.file, sheet.first_line, fix))
    keys = [plain_name(cell) for cell in header.cells]
    wanted = [plain_name(column.name) for column in columns]
    faults = []
    for usual, (key, column) in enumerate(zip(wanted, columns, strict=True)):
        there = keys[usual] if usual < len(keys) and keys[usual] not in wanted else ""
        if keys.count(key) > 1:
            faults.append(
                Fault(f"two columns are named {column.name}", sheet.file, header.line, "Remove one")
            )
        elif key not in keys and difflib.get_close_matches(key, [there], cutoff=0.8):
            log.warn(f"The header {shown(header.cells[usual])} is read as {column.name}")
            keys[usual] = key
        elif key not in keys:
            faults.append(Fault(f"the column {column.name} is missing", sheet.file, header.line, fix))
    if faults:
        raise InputError(*faults)
    return [keys.index(key) for key in wanted]


def _body(
    sheet: Sheet, header: _Header, positions: Sequence[int], log: FaultLog
) -> tuple[list[int], list[list[str]]]:
    """The rows under the header that hold something, padded to its width."""
    all_lines, all_rows = sheet.rows(header.delimiter, header.line + 1)
    if sheet.merged:
        all_rows = _unmerged(sheet, all_rows, header.line + 1 - sheet.first_line, positions)
    # The header comes again where one export was pasted under another.
    filled = [bool("".join(row).strip()) and row != header.cells for row in all_rows]
    lines, rows = list(compress(all_lines, filled)), list(compress(all_rows, filled))
    if isinstance(sheet.content, str) and rows and filled[-1] and _is_cut_short(header, rows):
        fix = "Copy or save the file again. If the row is whole, end it with a line break"
        log.add(Place(sheet.file, lines.pop()), "the file ends in the middle of this row", fix)
        rows.pop()
    width = max(position for position, cell in enumerate(header.cells, 1) if cell.strip())
    if len(rows) * width > MAX_CELLS:
        raise too_many_cells(sheet.file)
    for line, row in zip(lines, rows, strict=True):
        if len(row) < width:
            row += [""] * (width - len(row))
        elif any(row[width:]) and (extra := "".join(row[width:]).strip()):
            fix = "Quote any cell that holds the delimiter, or give the extra column a header"
            log.add(Place(sheet.file, line), f"{shown(extra)} stands beyond the last column", fix)
    return lines, rows


def _unmerged(sheet: Sheet, rows: Sequence[list[str]], top: int, positions: Sequence[int]) -> list[list[str]]:
    """The sheet's `rows` from `top` on, with the value of a merged cell in each place that it covers.

    A row that has nothing of its own to read is only the lower part of a tall one, and is emptied.
    """
    width = max(positions) + 1
    own = [row + [""] * (width - len(row)) for row in rows]
    unmerged = [list(row) for row in own]
    for area in sheet.merged:
        first, column = area.rows[0] - top, area.columns[0]
        if not 0 <= first < len(own) or column >= width:
            continue
        for number in range(first, min(first + len(area.rows), len(own))):
            if number > first and not any(own[number][position].strip() for position in positions):
                unmerged[number] = []
                continue
            for position in positions:
                if position in area.columns and unmerged[number]:
                    unmerged[number][position] = own[first][column]
    return unmerged


def _is_cut_short(header: _Header, rows: list[list[str]]) -> bool:
    """Whether a last row without a line end is the only one that is narrower than the header."""
    width = len(header.cells)
    return len(rows[-1]) < width and all(len(row) >= width for row in rows[:-1])


def _parse_column(column: Column, cells: list[str], table: Table, log: FaultLog) -> list[Any]:
    """Parses each distinct text once: long tables repeat few values."""
    keys = [(cell, cell.shown) if isinstance(cell, Formatted) else cell for cell in cells]
    values: dict[object, Any] = {}
    faulty: dict[object, tuple[str, str]] = {}
    for key, cell in dict(zip(keys, cells, strict=True)).items():
        text = cell if isinstance(cell, Formatted) else tidy(cell)
        try:
            values[key] = _parse_cell(column, text)
        except BadValueError as error:
            values[key] = column.stand_in
            subject = f"{column.name} {shown(text)}" if text else column.name
            faulty[key] = f"{subject} {error.problem}", error.fix
        if column.parse is parse_number and may_be_thousands(text):
            log.warn(f"{column.name} {text} is read as {format_number(values[key])}, not as thousands")
    if faulty:
        for line, key in zip(table.lines, keys, strict=True):
            if key in faulty:
                log.add(table.place(line), *faulty[key])
    return [values[key] for key in keys]


def _parse_cell(column: Column, text: str) -> Any:
    if "\n" in text:
        raise BadValueError("runs over several lines", "Close the quote, or remove the line break")
    if text:
        return column.parse(text)
    if not column.optional:
        raise BadValueError("is empty", "Fill it in")
    return None
