"""Lays the settings `instance.*` over the nodes of an instance's file, before it is read."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from lns_yard.errors import InputError
from lns_yard.files.faults import FaultLog, Hint, Place, shown
from lns_yard.files.side_tables import names_a_table
from lns_yard.files.tables import plain_name
from lns_yard.files.yaml_file import Node, parse_yaml


def apply_overrides(root: Node, overrides: Mapping[str, str], log: FaultLog) -> Node:
    """A dotted key leads through mappings by key, and through lists by each record's name."""
    for key, text in overrides.items():
        origin = f"instance.{key}"
        try:
            value = parse_yaml(text, origin, numbered=False) if text[:1] in ("[", "{") else Node(text, origin)
            _warn_of_lost_closures(root, key, log)
            root = _set(root, key.split("."), value, log)
        except InputError as error:
            log.absorb(error)
    return root


def _warn_of_lost_closures(root: Node, key: str, log: FaultLog) -> None:
    """Someone who adds one for a disruption would not expect the planned works to go."""
    has_some = any(plain_name(name) == "closures" and node.value for name, node in root.entries.items())
    if has_some and plain_name(key) == "closures":
        log.warn("instance.closures replaces the closures of the file. List those too if they still hold")


def _set(node: Node, path: list[str], value: Node, log: FaultLog) -> Node:
    if not path:
        return value
    if isinstance(node.value, tuple):
        return _set_in_list(node, node.value, path, value, log)
    if isinstance(node.value, str):
        fix = "Change that file instead" if names_a_table(node) else "Shorten the key"
        raise InputError(value.fault(f"{shown(path[0])} cannot be set within {shown(node.value)}", fix))
    entries, (name, *rest) = dict(node.entries), _joined(path, node.entries)
    name = name if name in entries else next((k for k in entries if plain_name(k) == plain_name(name)), name)
    # A misspelt name must not make a new record. Unknown keys elsewhere are refused by the reader.
    if name not in entries and rest and entries and all(entry.entries for entry in entries.values()):
        _refuse(name, list(entries), value, log)
        return node
    entries[name] = _set(entries.get(name, Node(None, value.file)), rest, value, log)
    return Node(entries, node.file, node.line)


def _set_in_list(node: Node, items: tuple[Node, ...], path: list[str], value: Node, log: FaultLog) -> Node:
    names = [str(item.entries["name"].value) if "name" in item.entries else "" for item in items]
    path = _joined(path, names)
    if path[0] not in names:
        _refuse(path[0], names, value, log)
        return node
    changed = (
        _set(item, path[1:], value, log) if name == path[0] else item
        for name, item in zip(names, items, strict=True)
    )
    return replace(node, value=tuple(changed))


def _joined(path: list[str], names: Collection[str]) -> list[str]:
    """The path with a name that has dots in it, such as "St. Anne", as one step."""
    for count in range(1, len(path) + 1):
        if (name := ".".join(path[:count])) in names:
            return [name, *path[count:]]
    return path


def _refuse(name: str, names: list[str], value: Node, log: FaultLog) -> None:
    message = f"the instance has no {shown(name)} there"
    log.add(Place(value.file), message, "Use a name from its file", hint=Hint(name, names))
