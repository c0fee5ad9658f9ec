"""The values of Python, numpy and pandas as the nodes that a file would give. Neither is imported."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from datetime import timedelta
from numbers import Integral, Real
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.numbers import format_number
from lns_yard.files.sheets import tidy
from lns_yard.files.tables import Synonyms, match_columns
from lns_yard.files.yaml_file import MAX_DEPTH, Node

ORIGIN = "contents"


@dataclass(frozen=True)
class FrameNode(Node):
    """A DataFrame's rows. Like a table in a file, it may have columns that are not read."""

    labels: tuple[Node, ...] = ()
    """Its index, unless that only counts the rows."""
    index_name: str | None = None

    def records(self, key: str, keys: Sequence[str], log: FaultLog, synonyms: Synonyms | None) -> list[Node]:
        """The rows with the columns among `keys`. Without a column "name", the index holds the names."""
        rows = self.value if isinstance(self.value, tuple) else ()
        titles = dict.fromkeys(title for row in rows for title in row.entries)
        columns = match_columns(titles, keys, key, log, synonyms)
        records = [{title: cell for title, cell in row.entries.items() if title in columns} for row in rows]
        if (
            self.labels
            and "name" in keys
            and "name" not in columns.values()
            and self.index_name not in columns
        ):
            records = [{"name": label, **row} for label, row in zip(self.labels, records, strict=True)]
        return [replace(row, value=record) for row, record in zip(rows, records, strict=True)]


def is_frame(value: object) -> bool:
    return hasattr(value, "to_dict") and hasattr(value, "columns")


def frame_rows(frame: Any) -> list[dict[Any, Any]]:
    """A DataFrame's rows. An index that has a name counts as a column."""
    if repeated := [title for title, count in Counter(frame.columns).items() if count > 1]:
        raise InputError(Fault(f"two columns are named {shown(repeated[0])}", ORIGIN, fix="Remove one"))
    names = getattr(getattr(frame, "index", None), "names", ())
    if levels := [name for name in names if name is not None and name not in frame.columns]:
        frame = frame.reset_index(level=levels)
    # Older releases of pandas give no rows for a frame without columns.
    return list(frame.to_dict("records")) or [{} for _ in getattr(frame, "index", ())]


def plain_scalar(value: Any) -> Any:
    """None for each kind of missing value, and a timedelta for numpy's."""
    kind = type(value).__name__
    if kind == "timedelta64":
        return value.astype("timedelta64[us]").item()
    is_nan = isinstance(value, Real) and not isinstance(value, Integral) and math.isnan(value)
    return None if is_nan or kind in ("NAType", "NaTType") else value


def contents_node(value: Any, depth: int = 0) -> Node:
    """What `build` was given, as nodes."""
    if depth > MAX_DEPTH:
        raise InputError(Fault(f"nested more than {MAX_DEPTH} levels deep", ORIGIN))
    if isinstance(value, str | int | float | None):
        return Node(_text(value), ORIGIN)
    if is_frame(value):
        rows = tuple(contents_node(row, depth + 1) for row in frame_rows(value))
        if not _has_labels(value):
            return FrameNode(rows, ORIGIN)
        labels = tuple(map(contents_node, value.index))
        return FrameNode(rows, ORIGIN, labels=labels, index_name=_text(value.index.name))
    if isinstance(value, Mapping) or (hasattr(value, "to_dict") and _is_keyed(value)):
        return _mapping(value, depth)
    if isinstance(value, Set) and not isinstance(value, type({}.keys())):
        value = sorted(value, key=str)
    if isinstance(value, Iterable) and not isinstance(value, bytes) and getattr(value, "ndim", None) != 0:
        return Node(tuple(contents_node(item, depth + 1) for item in value), ORIGIN)
    return Node(_text(value), ORIGIN)


def _has_labels(frame: Any) -> bool:
    index = getattr(frame, "index", None)
    if index is None or index.nlevels > 1:
        return False
    return index.name is not None or list(index) != list(range(len(index)))


def _is_keyed(series: Any) -> bool:
    """A Series stands for a mapping if its index has a name or holds text, and otherwise for a list."""
    index = getattr(series, "index", None)
    return index is not None and (index.name is not None or any(isinstance(label, str) for label in index))


def _mapping(mapping: Any, depth: int) -> Node:
    entries: dict[str, Node] = {}
    for key, value in mapping.items():
        name = _text(key) or ""
        if name in entries:
            raise InputError(Fault(f"the key {shown(name)} is repeated", ORIGIN, fix="Rename or remove one"))
        entries[name] = contents_node(value, depth + 1)
    return Node(entries, ORIGIN)


def _text(value: Any) -> str | None:
    value = value if isinstance(value, str) else plain_scalar(value)
    if value is None:
        return None
    if isinstance(value, timedelta):
        return f"{format_number(value.total_seconds())} s"
    if isinstance(value, Real) and not isinstance(value, Integral) and float(value).is_integer():
        return format_number(float(value))  # One empty cell turns a column of train numbers into floats.
    text = tidy(str(value))
    try:
        text.encode()
    except UnicodeEncodeError:
        message = f"{shown(text)} is not Unicode text"
        raise InputError(Fault(message, ORIGIN, fix="Decode it with its own encoding")) from None
    return text
