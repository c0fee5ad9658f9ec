"""A set of named tables in any of its forms: a folder, a zip, one file with banners, or a workbook."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest
from pathlib import Path, PurePosixPath

from lns_yard.errors import Fault, InputError
from lns_yard.files.archives import MAX_MEMBERS, ZIP_SIGNATURE, check_members, open_zip, unpack
from lns_yard.files.faults import FaultLog, Place, closest, shown
from lns_yard.files.sheets import DELIMITERS, Sheet
from lns_yard.files.tables import plain_name
from lns_yard.files.text import decode, read_bytes, unreadable
from lns_yard.files.workbooks import XLS_SIGNATURE, XLSX_MEMBER, read_workbook

_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls")
# A line of stars, or one such as /******/arrivals.csv/******/. Spreadsheets add quotes and delimiters.
_BANNER = re.compile(r'^[ \t"]*/\*+/(?:([^/*\n]+)/\*+/)?[ \t";,|]*$', re.MULTILINE)
_KEEP_ONE = "Keep one of the two"

_Load = Callable[[str], bytes]
_Sheets = dict[str, Sheet | None]


@dataclass(frozen=True)
class Bundle:
    """The names of the tables, and the name (without suffix) of a file that holds them all."""

    tables: Sequence[str]
    whole: str

    def is_at(self, path: Path) -> bool:
        """Whether `path` looks like such a set, judged by names alone. Raises nothing."""
        try:
            if path.is_dir():
                return bool(self._choose(entry.name for entry in path.iterdir()))
            if not path.is_file():
                return False
            if self._choose([path.name]):
                return True
            data = read_bytes(path)
            if path.suffix.lower() in _WORKBOOK_SUFFIXES and data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
                return True
            if data.startswith(ZIP_SIGNATURE):
                with open_zip(data, str(path)) as archive:
                    return bool(self._choose(archive.namelist()))
            return any(self._table(name or "") for name in _BANNER.findall(decode(data, str(path))))
        except InputError:
            return path.suffix.lower() in (".zip", *_WORKBOOK_SUFFIXES)  # Reading it will say what is wrong.
        except (OSError, ValueError):
            return False

    def read(self, path: Path, log: FaultLog) -> Mapping[str, Sheet | None]:
        """The sheets that are present, by table. One that cannot be read is None and noted in `log`."""
        try:
            names = sorted(entry.name for entry in path.iterdir()) if path.is_dir() else None
        except (OSError, ValueError) as error:
            raise unreadable(path, error) from None
        if names is None:
            sheets = self._read_file(read_bytes(path), str(path), log)
        else:
            sheets = self._read_folder(str(path), names, lambda name: read_bytes(path / name), log)
        if not sheets:
            fix = f"Give the folder with {self.tables[0]}.csv and the rest, its zip, or {self.whole}.csv"
            raise InputError(Fault("is not a whole instance", str(path), fix=fix))
        return sheets

    def _table(self, title: str) -> str | None:
        """The table that a file name, a banner or a worksheet's title stands for."""
        title = title.strip().lower()
        key = plain_name(title.rpartition(".")[0] if title.endswith(_TEXT_SUFFIXES) else title)
        return next((table for table in self.tables if plain_name(table) == key), None)

    def _choose(self, names: Iterable[str]) -> list[str]:
        """The files to read: separate tables if there are any, or else the files that hold them all."""
        paths = {name: PurePosixPath(name.replace("\\", "/").lower()) for name in names}
        visible = {name: path for name, path in paths.items() if not path.name.startswith((".", "~"))}
        tables = [
            n for n, path in visible.items() if path.suffix in _TEXT_SUFFIXES and self._table(path.name)
        ]
        for suffix in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
            tables = tables or [n for n, path in visible.items() if path.name == self.whole.lower() + suffix]
        return tables

    def _read_folder(self, folder: str, names: list[str], load: _Load, log: FaultLog) -> _Sheets:
        chosen = self._choose(names)
        if len(chosen) == 1 and not self._table(_base_name(chosen[0])):
            return self._read_whole(load(chosen[0]), str(Path(folder, chosen[0])), log)
        sheets: _Sheets = {}
        origins: dict[str, str] = {}
        for name in chosen:
            table, file = self._table(_base_name(name)) or self.whole, str(Path(folder, name))
            if origins.setdefault(table, file) != file:
                raise InputError(Fault(f"{table} is also in {origins[table]}", file, fix=_KEEP_ONE))
            try:
                sheets[table] = Sheet(file, decode(load(name), file))
            except InputError as error:
                sheets[table] = None
                log.absorb(error)
        self._warn_of_near_misses(map(_base_name, names), sheets, log)
        return sheets

    def _read_file(self, data: bytes, file: str, log: FaultLog) -> _Sheets:
        if not data.startswith(ZIP_SIGNATURE):
            return self._read_whole(data, file, log)
        with open_zip(data, file) as archive:
            names = archive.namelist()
            chosen = {name: archive.getinfo(name) for name in self._choose(names)}
            check_members(list(chosen.values()), file)
            contents = {name: unpack(archive, member) for name, member in chosen.items()}
        if XLSX_MEMBER in names:
            return self._read_whole(data, file, log)
        return self._read_folder(file, names, contents.__getitem__, log)

    def _read_whole(self, data: bytes, file: str, log: FaultLog) -> _Sheets:
        """Reads a workbook, or a text with banners."""
        if data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
            parts = read_workbook(data, file, lambda title: self._table(title) is not None)
        else:
            parts = _sections(decode(data, file), file)
        sheets: _Sheets = {}
        for title, sheet in parts:
            if table := self._table(title):
                if first := sheets.get(table):
                    message = f"{table} is also at {Place(first.file, first.first_line)}"
                    raise InputError(Fault(message, sheet.file, sheet.first_line, _KEEP_ONE))
                sheets[table] = sheet
        self._warn_of_near_misses((title for title, _ in parts), sheets, log)
        return sheets

    def _warn_of_near_misses(self, titles: Iterable[str], present: Iterable[str], log: FaultLog) -> None:
        """A misnamed optional table would otherwise pass for an absent one."""
        absent = sorted(set(self.tables).difference(present))
        for title in islice(titles, 200 if absent else 0):
            if not self._choose([title + ".csv", title]) and (
                likely := closest(title.partition(".")[0], absent)
            ):
                log.warn(f"{shown(title)} is not read. If it is the table {likely}, name it {likely}.csv")


def format_sections(texts: Mapping[str, str]) -> str:
    """Several files as one, each under a banner with its name."""
    return "".join(f"/******/{name}/******/\n{text}" for name, text in texts.items())


def _base_name(name: str) -> str:
    return name.replace("\\", "/").rpartition("/")[2]


def _sections(text: str, file: str) -> list[tuple[str, Sheet]]:
    """The text under each banner, with the banner's title."""
    banners = list(islice(_BANNER.finditer(text), 3 * MAX_MEMBERS))
    sections: list[tuple[str, Sheet]] = []
    title, line, position = "", 1, 0
    for banner, following in zip_longest(banners, banners[1:]):
        title = banner[1] or title
        line += text.count("\n", position, banner.end())
        position = banner.end()
        body = text[position + 1 : following.start() if following else None]
        if title and body.strip(DELIMITERS + ' "\n'):
            sections.append((title, Sheet(file, body, line + 1)))
    return sections
