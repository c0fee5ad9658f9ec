"""A CSV file or a workbook that stands for a list in a YAML file beside it."""

from collections.abc import Sequence
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.archives import ZIP_SIGNATURE
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.sheets import Sheet
from lns_yard.files.tables import Synonyms, columns_named, is_blank, plain_name, read_rows, spellings_of
from lns_yard.files.text import decode, read_bytes
from lns_yard.files.workbooks import XLS_SIGNATURE, read_workbook
from lns_yard.files.yaml_file import Node

SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")


def names_a_table(node: Node) -> bool:
    """Whether the value looks like the name of such a file."""
    return isinstance(node.value, str) and node.value.casefold().endswith(SUFFIXES)


def read_side_table(
    name: Node,
    key: str,
    columns: Sequence[str],
    folder: Path | None,
    log: FaultLog,
    synonyms: Synonyms | None,
) -> list[Node]:
    """The rows of the file that `name` holds, each as a mapping. No `folder` means the current one."""
    if not names_a_table(name):
        fix = "Give a list, or the name of a .csv or .xlsx file"
        raise InputError(name.fault(f"{key} {shown(name.value)} is not a list", fix))
    path = in_any_case((folder or Path()) / str(name.value).replace("\\", "/"))
    try:
        data = read_bytes(path)
    except InputError as error:
        fault = error.faults[0]
        raise InputError(name.fault(f"{key}: {path}: {fault.message}", fault.fix)) from None
    sheet = sheet_of(data, str(path), key, spellings_of(columns, synonyms), log)
    return [
        Node({column: Node(cell, sheet.file, line) for column, cell in cells.items()}, sheet.file, line)
        for line, cells in read_rows(sheet, columns, log, synonyms)
    ]


def in_any_case(path: Path) -> Path:
    """Files that come from Windows often differ from their mention in letter case."""
    try:
        alike = [other for other in path.parent.iterdir() if other.name.casefold() == path.name.casefold()]
    except (OSError, ValueError):
        return path
    return alike[0] if len(alike) == 1 else path


def sheet_of(data: bytes, file: str, key: str, columns: Sequence[str], log: FaultLog) -> Sheet:
    """The table in a file, which is a workbook or text whatever its name says."""
    if not data.startswith((ZIP_SIGNATURE, XLS_SIGNATURE)):
        return Sheet(file, decode(data, file))
    sheets = read_workbook(data, file, lambda _: True)
    named = [sheet for title, sheet in sheets if plain_name(title) == plain_name(key)]
    filled = named or [sheet for _, sheet in sheets if not is_blank(sheet)]
    if len(filled) == 1:
        return filled[0]
    tables = [sheet for sheet in filled if columns_named(sheet, columns) >= min(2, len(columns))]
    if len(tables) != 1:
        raise InputError(Fault(f"has no sheet named {key}", file, fix="Give the right sheet that name"))
    # Arrivals and departures have much the same columns, so this may be the wrong one.
    log.warn(f"{tables[0].file} is read as the {key}, since no sheet has that name")
    return tables[0]
