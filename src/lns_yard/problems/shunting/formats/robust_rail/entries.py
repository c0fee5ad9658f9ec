"""Entries of the JSON files of the Robust-Rail-NL projects, which may leave out every field that is zero."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from lns_yard.errors import Fault, InputError
from lns_yard.files.entries import Entry
from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.scalars import parse_id
from lns_yard.files.text import read_text
from lns_yard.files.yaml_file import DATA_LIMITS, Node, node_of, parse_yaml
from lns_yard.problems.shunting.scenario import RELEASE_1

SCHEMA_VERSIONS = ("1", "2", "3")


def has_keys(path: Path, pattern: str) -> bool:
    """Whether the file looks like JSON with such a key."""
    try:
        text = read_text(path) if path.is_file() else ""
    except (InputError, OSError):
        return False
    return text.lstrip()[:1] == "{" and re.search(rf'"(?:{pattern})"\s*:', text) is not None


class Document(Entry):
    """The object at the top of a file."""

    def __init__(self, root: Node, log: FaultLog) -> None:
        super().__init__(root, "", tuple(root.entries), log, None)
        self.root = root


def open_json(path: Path, log: FaultLog) -> Document:
    """An unknown version is refused at once, since all else in the file may then be misread."""
    top = Document(parse_yaml(read_text(path), str(path), limits=DATA_LIMITS), log)
    version = top.node("schemaVersion")
    if version.value is not None and not (isinstance(version.value, str) and schema_of(top) != RELEASE_1):
        message = (
            f"schemaVersion {shown(version.value) if isinstance(version.value, str) else 'here'} is unknown"
        )
        fix = f"This lns-yard reads {', '.join(SCHEMA_VERSIONS)}, and files without one"
        raise InputError(Fault(message, version.file, version.line, fix=fix))
    return top


def schema_of(top: Entry) -> int:
    version = identifier(top, "schemaVersion")
    return int(version) if version in SCHEMA_VERSIONS else RELEASE_1


def identifier(entry: Entry, key: str = "id", default: str = "0") -> str:
    return entry.value(key, parse_id, default, default)


def first_key(entry: Entry, *keys: str) -> str:
    """The dialects have other names for one thing."""
    return next((key for key in keys if entry.has(key)), keys[0])


def part(entry: Entry, key: str) -> Entry:
    """The object under a key. Every key in it is taken as known, since we read only some."""
    return entry.nested(entry.node(key), entry.what, tuple(entry.node(key).entries))


def objects(entry: Entry, key: str, what: str) -> Iterator[Entry]:
    nodes = entry.node(key).value or ()
    if not isinstance(nodes, tuple):
        entry.fault(key, f"{key} is not a list", "Put its objects in [ ]")
        return
    for node in nodes:
        names = (
            node.entries[k].value for k in ("name", "id", "displayName", "typePrefix") if k in node.entries
        )
        yield entry.nested(node, f"{what} {next(filter(None, names), '0')!r}", tuple(node.entries))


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
