"""The tables of a feed, which is a zip or a folder. They are streamed, since a country's can be gigabytes."""

import csv
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple, TypeVar

from lns_yard.errors import Fault, InputError
from lns_yard.files.dates import parse_date
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.text import unreadable

T = TypeVar("T")

_TIME = re.compile(r"(\d{1,3}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError)
_GET_IT_AGAIN = "Download the feed again"


class Record(NamedTuple):
    """A row, with the columns that were asked for. One that the table lacks is empty."""

    file: str
    line: int
    cells: dict[str, str]

    def value(self, column: str, parse: Callable[[str], T]) -> T:
        """Raises InputError."""
        try:
            return parse(self.cells[column])
        except BadValueError as error:
            problem, fix = error.problem, error.fix
        except ValueError:
            problem, fix = "is not a number", "Correct it"
        raise InputError(Fault(f"{column} {shown(self.cells[column])} {problem}", self.file, self.line, fix))

    def day(self, column: str) -> date:
        return self.value(column, parse_date)

    def seconds(self, column: str) -> int:
        """From the start of the service day. They go on past 24:00."""
        return self.value(column, _parse_time)


def _parse_time(text: str) -> int:
    if match := _TIME.fullmatch(text):
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    raise BadValueError("is not a time", "Write it as 07:05:00, or as 25:10:00 after midnight")


class Feed:
    """A zip may hold its tables in a folder."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._reading(str(path)):
            self._is_folder = path.is_dir()
            if self._is_folder:
                names = [entry.name for entry in path.iterdir()]
            else:
                with zipfile.ZipFile(path) as archive:
                    names = archive.namelist()
        self._members = {
            PurePosixPath(name).name.lower(): name for name in sorted(names, key=len, reverse=True)
        }

    def has(self, table: str) -> bool:
        return f"{table}.txt" in self._members

    def records(
        self,
        table: str,
        needed: Sequence[str],
        optional: Sequence[str] = (),
        keep: Callable[[str], bool] = lambda first: True,
    ) -> Iterator[Record]:
        """The rows that `keep` takes, by their cell in the first of the `needed` columns."""
        if not self.has(table):
            raise InputError(
                Fault(f"has no {table}.txt", str(self.path), fix="Give a GTFS feed: its zip or folder")
            )
        member = self._members[f"{table}.txt"]
        file = str(self.path / member)
        with self._reading(file), self._open(member) as stream:
            rows = csv.reader(io.TextIOWrapper(stream, "utf-8-sig", newline=""), skipinitialspace=True)
            header = [name.strip().lower() for name in next(rows, [])]
            if header and (missing := [name for name in needed if name not in header]):
                fix = "A feed's tables begin with their column names, with commas between them"
                raise InputError(Fault(f"the column {missing[0]} is missing", file, 1, fix))
            positions = {name: header.index(name) for name in (*needed, *optional) if name in header}
            blank = dict.fromkeys(optional, "")
            for row in filter(any, rows):
                row += [""] * (len(header) - len(row))
                if keep(row[positions[needed[0]]].strip()):
                    cells = {name: row[position].strip() for name, position in positions.items()}
                    yield Record(file, rows.line_num, blank | cells)

    @contextmanager
    def _open(self, member: str) -> Iterator[IO[bytes]]:
        if self._is_folder:
            with (self.path / member).open("rb") as stream:
                yield stream
        else:
            with zipfile.ZipFile(self.path) as archive, archive.open(member) as packed:
                yield packed

    @contextmanager
    def _reading(self, file: str) -> Iterator[None]:
        try:
            yield
        except UnicodeDecodeError:
            raise InputError(
                Fault("is not UTF-8 text, as GTFS requires", file, fix="Save it as UTF-8")
            ) from None
        except csv.Error:
            raise InputError(Fault("has a quote that is never closed", file, fix=_GET_IT_AGAIN)) from None
        except _DAMAGE:
            fix = f"Give a GTFS feed's zip or folder. {_GET_IT_AGAIN} if it is one"
            raise InputError(Fault("is no zip, or a damaged one", file, fix=fix)) from None
        except (OSError, ValueError) as error:
            raise unreadable(Path(file), error) from None
