"""Delimited text as a grid of cells, and back."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from lns_yard.errors import Fault, InputError

if TYPE_CHECKING:
    from _csv import Reader

MAX_ROWS = 3_000_000
MAX_CELLS = 30_000_000
DELIMITERS = ";,\t|"
_INVISIBLE = "".join(filter(str.isspace, map(chr, range(0x3001)))) + "\ufeff\u200b\u200e\u200f"
_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)

Row = tuple[int, list[str]]
"""A line number, and the cells of the row that starts there."""


class Formatted(str):
    """A workbook's number that shows as another text, such as 800 as "0800". Only a time is read as shown."""

    shown: str


def as_shown(text: str) -> str:
    return text.shown if isinstance(text, Formatted) else text


class Merged(NamedTuple):
    """The rows and columns, counted from 0, of a worksheet's cells that are merged into one."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Sheet:
    """The raw content of one table: delimited text, or the cells of a worksheet."""

    file: str
    content: str | Sequence[list[str]]
    first_line: int = 1
    merged: Sequence[Merged] = ()

    def top(self, delimiter: str, count: int) -> list[Row]:
        """The first rows, each line taken by itself. For finding the header."""
        if not isinstance(self.content, str):
            return list(enumerate(self.content[:count], self.first_line))
        lines = self.content[:1_000_000].split("\n", count)[:count]
        cells = (next(_reader([line[:100_000]], delimiter), []) for line in lines)
        return list(enumerate(cells, self.first_line))

    def rows(self, delimiter: str, start: int) -> tuple[Sequence[int], Sequence[list[str]]]:
        """The line numbers and cells of the rows from line `start` on."""
        if not isinstance(self.content, str):
            rows = self.content[start - self.first_line :]
            return range(start, start + len(rows)), rows
        if self.content.count("\n") > MAX_ROWS or self.content.count(delimiter) > MAX_CELLS:
            raise too_many_cells(self.file)
        lines = self.content.split("\n")[start - self.first_line :]
        if '"' in self.content:
            return self._quoted_rows(lines, delimiter, start)
        return range(start, start + len(lines)), [line.split(delimiter) for line in lines]

    def _quoted_rows(self, lines: list[str], delimiter: str, start: int) -> tuple[list[int], list[list[str]]]:
        # The extra empty line comes back as a row of its own unless an open quote swallows it.
        reader = _reader((line + "\n" for line in [*lines, ""]), delimiter)
        starts, rows = [start], []
        try:
            for row in reader:
                rows.append(row)
                starts.append(start + reader.line_num)
        except csv.Error:
            pass
        else:
            starts.pop()
            if not rows.pop():
                return starts[:-1], rows
        fix = "Close or remove the quote, and check that the file is whole"
        raise InputError(
            Fault("a quote is never closed, or a cell is far too long", self.file, starts[-1], fix)
        )


def _reader(lines: Iterable[str], delimiter: str) -> "Reader":
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True)


def too_many_cells(file: str) -> InputError:
    """The error for a table past the limits."""
    message = f"has more than the limit of {MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
    return InputError(Fault(message, file, fix="Check that this is the right file"))


def tidy(cell: str) -> str:
    """A cell without the spaces and invisible marks around it, and with each accent in one spelling."""
    if cell.isascii():
        return cell.strip()
    return unicodedata.normalize("NFC", cell.strip(_INVISIBLE))


def format_rows(rows: Iterable[Sequence[object]], delimiter: str = ";") -> str:
    """Rows as text with a delimiter after every cell, and quotes only where they are needed."""
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows((*row, "") for row in rows)
    return text.getvalue()


def format_csv(rows: Iterable[Sequence[object]]) -> str:
    """Rows with commas, for a spreadsheet. Excel needs the byte-order mark to read any text beyond ASCII."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\r\n").writerows(map(inert, row) for row in rows)
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def is_formula(cell: object) -> bool:
    """Whether a spreadsheet would calculate this cell of a CSV file."""
    return isinstance(cell, str) and _FORMULA.match(cell) is not None and not _NUMBER.fullmatch(cell)


def inert(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a name for a formula."""
    return f"'{cell}" if is_formula(cell) else cell
