"""The sources of settings, each as a tree of nodes, and how a later one is laid over an earlier one."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from lns_yard.config.scalars import fold, suggest
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import shown
from lns_yard.files.yaml_file import MAX_DEPTH, Node, node_of, parse_yaml, read_yaml
from lns_yard.problems.base import AnyProblem

FORMAT_VERSION = 1
PHASE_KEYS = ("phases", "warm_phases", "replan_phases")


def file_layer(path: Path, problem: AnyProblem) -> Node:
    """A settings file."""
    return document_layer(read_yaml(path), problem)


def document_layer(root: Node, problem: AnyProblem) -> Node:
    """What a settings file holds, less its `version` and `problem`, which are checked here."""
    if root.value is None:
        return replace(root, value={})
    if not isinstance(root.value, Mapping):
        raise InputError(root.fault("not a settings file", "Write lines such as 'seed: 1'"))
    entries = {}
    for key, node in root.value.items():
        if fold(key) not in ("version", "problem"):
            entries[key] = node
        elif not isinstance(node.value, str):
            raise InputError(node.fault(f"{key} takes one value", "Give it one, or remove the line"))
        elif fold(key) == "version" and node.value != str(FORMAT_VERSION):
            fix = f"This release reads version {FORMAT_VERSION}; a later version needs a later release"
            raise InputError(node.fault(f"unknown settings version {shown(node.value)}", fix))
        elif fold(key) == "problem" and fold(node.value) not in (fold(problem.name), problem.known_as):
            message = f"these settings are for the problem {shown(node.value)}, not {problem.name!r}"
            raise InputError(node.fault(message, "Use another file, or change this line"))
    return replace(root, value=entries)


def assignment_layer(assignment: str) -> Node:
    """One `--set KEY=VALUE`."""
    key, equals, text = (part.strip() for part in assignment.partition("="))
    if not equals or not key:
        raise InputError(
            Fault(f"{assignment!r} is not KEY=VALUE", "--set", fix="Write it like stop.seconds=10")
        )
    if text.startswith(("{", "[", "'", '"')) or text in ("", "~", "null"):
        return nest(key, parse_yaml(text, "--set", numbered=False))
    return nest(key, Node(text, "--set"))


def value_layer(key: str, value: object, origin: str) -> Node:
    """A Python value under a dotted key."""
    return nest(key, node_of(value, origin))


def with_dotted_overrides(layer: Node) -> Node:
    """The layer with one text for each dotted key under `instance`, however deep they were nested."""
    entries = {
        key: replace(node, value=dict(_dotted(node, "")))
        if fold(key) == "instance" and isinstance(node.value, Mapping)
        else node
        for key, node in layer.entries.items()
    }
    return replace(layer, value=entries)


def _dotted(node: Node, prefix: str) -> Iterator[tuple[str, Node]]:
    for name, entry in node.entries.items():
        if entry.entries:
            yield from _dotted(entry, f"{prefix}{name}.")
        elif entry.value is None or isinstance(entry.value, str):
            yield prefix + name, entry
        else:
            yield prefix + name, replace(entry, value=json.dumps(entry.plain(), ensure_ascii=False))


def merge(layers: Iterable[Node]) -> Node:
    """Lay each layer over those before it. Mappings merge by key; any other value replaces."""
    merged = Node({})
    for layer in layers:
        merged = _merge(merged, layer, "")
    return merged


def _merge(below: Node, above: Node, key: str) -> Node:
    if key in PHASE_KEYS:
        if isinstance(above.value, tuple):
            return _merge(Node(None), _name_phases(above, above.value), key)
        _refuse_new_phases(below, above)
    if above.value is None and isinstance(below.value, Mapping):
        return below
    if not isinstance(above.value, Mapping):
        return above
    entries = dict(below.entries)
    spelling = {fold(name): name for name in entries}
    seen = set()
    for name, node in above.value.items():
        if fold(name) in seen:
            raise InputError(node.fault(f"the key {name!r} is repeated in another spelling", "Keep one"))
        seen.add(fold(name))
        name = spelling.get(fold(name), name)
        entries[name] = _merge(entries.get(name, Node(None)), node, f"{key}.{name}" if key else fold(name))
    return replace(above, value=entries)


def _name_phases(phases: Node, items: tuple[Node, ...]) -> Node:
    """Turn a list of phases into the mapping by name that later layers can reach into."""
    named: dict[str, Node] = {}
    for item in items:
        entries = item.entries
        name = next((node.value for key, node in entries.items() if fold(key) == "name"), None)
        if not isinstance(name, str):
            raise InputError(item.fault("a phase in a list needs a name", "Begin it with '- name: NAME'"))
        if name in named:
            raise InputError(item.fault(f"two phases are named {name!r}", "Rename one"))
        named[name] = replace(item, value={key: node for key, node in entries.items() if fold(key) != "name"})
    return replace(phases, value=named)


def _refuse_new_phases(below: Node, above: Node) -> None:
    """A mapping adjusts phases that exist, so that a misspelt name does not add one."""
    if not isinstance(below.value, Mapping) or not isinstance(above.value, Mapping):
        return
    known = {fold(name) for name in below.value}
    advice = "To replace all phases, give them as a list, each with a 'name'"
    faults = [
        node.fault(f"unknown phase {name!r}", f"{advice}. {suggest(name, below.value)}")
        for name, node in above.value.items()
        if fold(name) not in known
    ]
    if faults:
        raise InputError(*faults)


def nest(key: str, node: Node) -> Node:
    """A node under a dotted key."""
    names = key.split(".")
    if len(names) > MAX_DEPTH:
        raise InputError(node.fault(f"a key has more than {MAX_DEPTH} parts"))
    for name in reversed(names):
        node = replace(node, value={name.strip(): node})
    return node
