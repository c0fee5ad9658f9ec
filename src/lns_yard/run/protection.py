"""Keeps a command from writing over what it has read."""

import os
from collections.abc import Iterable
from pathlib import Path

from lns_yard.errors import Fault, InputError
from lns_yard.files.side_tables import SUFFIXES
from lns_yard.files.text import read_text
from lns_yard.run.instance import Instance


def is_one_of(path: Path, others: Iterable[Path | str | None]) -> bool:
    return any(other is not None and os.path.realpath(other) == os.path.realpath(path) for other in others)


def is_mentioned(path: Path, instance: Instance) -> bool:
    """Whether the instance may read this file, as it does a table beside it."""
    name = path.name.casefold()
    if not instance.source.is_file() or not name.endswith((*SUFFIXES, ".json")):
        return False
    try:
        texts = [read_text(instance.source), *instance.reading.overrides.values()]
    except InputError:  # A workbook or a zip, which names no other file.
        return False
    return name == "location.json" or any(name in text.casefold() for text in texts)


def refuse_to_replace_inputs(
    path: Path, what: str, instance: Instance, others: Iterable[Path | str | None] = ()
) -> None:
    if os.path.lexists(path) and (
        is_one_of(path, (instance.source, *others)) or is_mentioned(path, instance)
    ):
        raise InputError(Fault(f"{what} would replace an input file", str(path), fix="Choose another path"))
