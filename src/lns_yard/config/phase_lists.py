"""The two ways to write phases: a list that replaces them all, and a mapping that adjusts or adds some."""

from collections.abc import Mapping
from dataclasses import replace

from lns_yard.config.scalars import fold, suggest
from lns_yard.errors import InputError
from lns_yard.files.faults import shown
from lns_yard.files.yaml_file import Node

AFTER, BEFORE, LIKE = PLACING_KEYS = ("after", "before", "like")


def by_name(phases: Node, items: tuple[Node, ...]) -> Node:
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


def with_insertions(below: Node, above: Node) -> tuple[Node, Node]:
    """The phases `below` with those that `above` places, and `above` less the keys that place them.

    A new phase must be placed, so that a misspelt name does not add one.
    """
    if not isinstance(below.value, Mapping) or not isinstance(above.value, Mapping):
        return below, above
    phases, adjustments = dict(below.value), dict(above.value)
    faults = []
    for written, node in above.value.items():
        name = _spelling(written, phases) or written
        placing = {fold(key): entry for key, entry in node.entries.items() if fold(key) in PLACING_KEYS}
        if placing:
            phases = _placed(phases, name, placing)
            rest = {key: entry for key, entry in node.entries.items() if fold(key) not in PLACING_KEYS}
            adjustments[written] = replace(node, value=rest)
        elif name not in phases:
            advice = "To add a phase, give it 'after: NAME'. To replace all phases, give them as a list"
            faults.append(node.fault(f"unknown phase {name!r}", f"{advice}. {suggest(name, phases)}"))
    if faults:
        raise InputError(*faults)
    return replace(below, value=phases), replace(above, value=adjustments)


def _placed(phases: dict[str, Node], name: str, placing: Mapping[str, Node]) -> dict[str, Node]:
    others = {other: phase for other, phase in phases.items() if other != name}
    named = {key: _named(key, node, others) for key, node in placing.items()}
    if AFTER in named and BEFORE in named:
        raise InputError(placing[BEFORE].fault("a phase takes either 'after' or 'before'", "Keep one"))
    phase = others[named[LIKE]] if LIKE in named else phases.get(name, Node({}))
    if name in phases and named.keys() == {LIKE}:
        return phases | {name: phase}
    order = list(others.items())
    neighbour = named.get(BEFORE) or named.get(AFTER) or named[LIKE]
    order.insert(list(others).index(neighbour) + (BEFORE not in named), (name, phase))
    return dict(order)


def _named(key: str, node: Node, phases: Mapping[str, Node]) -> str:
    text = node.value if isinstance(node.value, str) else ""
    if (name := _spelling(text, phases)) is None:
        raise InputError(node.fault(f"{key}: there is no other phase {shown(text)}", suggest(text, phases)))
    return name


def _spelling(name: str, phases: Mapping[str, Node]) -> str | None:
    return next((known for known in phases if fold(known) == fold(name)), None)
