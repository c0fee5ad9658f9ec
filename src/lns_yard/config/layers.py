"""The sources of settings, each as a tree of nodes, and how a later one is laid over an earlier one."""

import json
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from lns_yard.config.fields import RULE
from lns_yard.config.phase_lists import by_name, with_insertions
from lns_yard.config.scalars import fold
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import shown
from lns_yard.files.scalars import UNSET
from lns_yard.files.yaml_file import MAX_DEPTH, Node, node_of, parse_yaml, read_yaml
from lns_yard.problems.base import AnyProblem

FORMAT_VERSION = 1
PHASE_KEYS = ("phases", "warm_phases", "replan_phases")
RULE_KEYS = ("acceptance", "selection")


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
            return _merge(Node(None), by_name(above, above.value), key)
        below, above = with_insertions(below, above)
    if _is_rule_key(key) and isinstance(above.value, Mapping):
        below = _rule_to_build_on(below, above)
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


def _is_rule_key(key: str) -> bool:
    section, *rest = map(fold, key.split("."))
    return (section in RULE_KEYS and not rest) or (
        section in PHASE_KEYS and len(rest) > 1 and rest[-1] in RULE_KEYS
    )


def _rule_to_build_on(below: Node, above: Node) -> Node:
    """Parameters adjust the rule below. Another rule begins afresh, since its parameters are its own."""
    if isinstance(below.value, str) and fold(below.value) not in UNSET:
        below = replace(below, value={RULE: below})
    old, new = (
        next((fold(str(entry.value)) for name, entry in node.entries.items() if fold(name) == RULE), None)
        for node in (below, above)
    )
    return below if new in (None, old) or old is None else Node(None)


def with_inherited_rules(settings: Node) -> Node:
    """A phase that gives parameters of a rule adjusts the rule of the whole run."""
    rules = {fold(name): node for name, node in settings.entries.items() if fold(name) in RULE_KEYS}

    def inherit(phase: Node) -> Node:
        entries = {
            name: _merge(rules[fold(name)], node, fold(name))
            if fold(name) in rules and node.entries
            else node
            for name, node in phase.entries.items()
        }
        return replace(phase, value=entries) if entries else phase

    sections = {
        key: replace(node, value={name: inherit(phase) for name, phase in node.entries.items()})
        for key, node in settings.entries.items()
        if fold(key) in PHASE_KEYS and node.entries
    }
    return replace(settings, value={**settings.entries, **sections})


def nest(key: str, node: Node) -> Node:
    """A node under a dotted key."""
    names = key.split(".")
    if len(names) > MAX_DEPTH:
        raise InputError(node.fault(f"a key has more than {MAX_DEPTH} parts"))
    for name in reversed(names):
        node = replace(node, value={name.strip(): node})
    return node
