"""The names of output files: where they go by default, and a notice if one promises another format."""

import logging
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from lns_yard.core.formatting import listed

logger = logging.getLogger("lns_yard")

RUNS = Path("runs")

_FORMATS = {".csv", ".tsv", ".xls", ".xlsx", ".xlsm", ".ods", ".zip", ".gz", ".yaml", ".yml", ".json"}
_FORMATS |= {".dzn", ".xml", ".toml", ".parquet", ".html", ".htm", ".pdf", ".docx", ".png", ".svg"}


def promises_a_format(path: Path) -> bool:
    """Whether the name ends as that of some well-known kind of file does."""
    return path.suffix.casefold() in _FORMATS


@lru_cache(maxsize=100)  # A run saves its plan many times, and should say this once.
def note_format(path: Path, written: str, *suffixes: str) -> None:
    """Says what is `written`, if the name ends as another format's does and not in one of `suffixes`."""
    suffix = path.suffix.casefold()
    if suffix in _FORMATS and suffix not in suffixes:
        fix = f"Use a name that ends in {listed(suffixes, last='or')}"
        logger.warning("%s is written as %s, despite its name. %s.", path, written, fix)


@lru_cache(maxsize=100)
def is_for_workbook(path: Path, otherwise: str) -> bool:
    """Whether the name asks for a workbook, and we could read one back. If not the latter, says so."""
    if path.suffix.casefold() != ".xlsx":
        return False
    if find_spec("openpyxl") is None:
        fix = "A workbook needs pip install 'lns-yard[excel]'"
        logger.warning("%s is written as %s, despite its name. %s.", path, otherwise, fix)
        return False
    return True
