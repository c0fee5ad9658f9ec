"""Entries of the JSON files of the Robust-Rail-NL projects, which leave out every field that is zero."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lns_yard.errors import InputError
from lns_yard.files.entries import Entry
from lns_yard.files.faults import FaultLog
from lns_yard.files.text import read_text
from lns_yard.files.yaml_file import DATA_LIMITS, Node, node_of, parse_yaml


def has_keys(path: Path, pattern: str) -> bool:
    """Whether the file looks like JSON with such a key."""
    try:
        text = read_text(path) if path.is_file() else ""
    except (InputError, OSError):
        return False
    return text.lstrip()[:1] == "{" and re.search(rf'"(?:{pattern})"\s*:', text) is not None


def open_json(path: Path, log: FaultLog) -> Entry:
    # JSON may be indented with tabs, and has none within its texts.
    root = parse_yaml(read_text(path).replace("\t", " "), str(path), limits=DATA_LIMITS)
    return Entry(root, "", tuple(root.entries), log, None)


def part(entry: Entry, key: str) -> Entry:
    """The object under a key. Every key in it is taken as known, since we read only some."""
    return entry.nested(entry.node(key), entry.what, tuple(entry.node(key).entries))


def objects(entry: Entry, key: str, what: str) -> Iterator[Entry]:
    nodes = entry.node(key).value or ()
    if not isinstance(nodes, tuple):
        entry.fault(key, f"{key} is not a list", "Put its objects in [ ]")
        return
    for node in nodes:
        name = next((node.entries[k].value for k in ("name", "id", "displayName") if k in node.entries), "0")
        yield entry.nested(node, f"{what} {name!r}", tuple(node.entries))


def task_name(entry: Entry) -> str:
    return entry.text("other", "") or entry.text("predefined", "Move")


def placed(entry: Entry, fields: Mapping[str, Any]) -> Node:
    """A record of our own format, whose faults are reported at the entry that it was made from."""

    def at_entry(node: Node) -> Node:
        value = node.value
        if isinstance(value, Mapping):
            value = {key: at_entry(inner) for key, inner in value.items()}
        return Node(tuple(map(at_entry, value)) if isinstance(value, tuple) else value, *entry.place)

    return at_entry(node_of(fields, ""))
