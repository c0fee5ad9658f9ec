"""Fills dataclasses from YAML nodes, by the types and limits of their fields."""

import math
import re
from collections.abc import Collection, Mapping
from dataclasses import MISSING, Field, fields, is_dataclass, replace
from types import NoneType, UnionType
from typing import Any, Literal, TypeVar, Union, get_args, get_origin, get_type_hints

from lns_yard.config.scalars import fold, suggest
from lns_yard.errors import Fault, InputError
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.numbers import parse_integer, parse_number
from lns_yard.files.scalars import UNSET, one_of, parse_truth, within
from lns_yard.files.yaml_file import Node

T = TypeVar("T")

Kinds = Mapping[tuple[type, str], Any]
"""The types of the fields that vary by problem, by their class and name."""
RULE = "rule"
"""A section that has this key may be written as its value alone."""

_LARGEST = 1e30


def build(cls: type[T], node: Node, kinds: Kinds | None = None) -> T:
    """Make a `cls`, or raise all that is wrong."""
    builder = _Builder(kinds or {})
    built: T = builder.value(cls, node, "", {})
    if builder.faults:
        raise InputError(*sorted(builder.faults, key=lambda fault: (fault.file or "", fault.line or 0)))
    return built


def field_types(cls: type, kinds: Kinds) -> dict[str, Any]:
    return get_type_hints(cls) | {name: kind for (of, name), kind in kinds.items() if of is cls}


class _Builder:
    """Walks types and nodes together. After a fault it goes on, to find the others."""

    def __init__(self, kinds: Kinds) -> None:
        self._kinds = kinds
        self.faults: list[Fault] = []

    def value(self, kind: Any, node: Node, key: str, limits: Mapping[str, Any]) -> Any:
        origin, arguments = get_origin(kind), get_args(kind)
        if origin in (Union, UnionType):
            if node.value is None or (isinstance(node.value, str) and fold(node.value) in UNSET):
                return None
            (kind,) = (argument for argument in arguments if argument is not NoneType)
            return self.value(kind, node, key, limits)
        if isinstance(kind, type) and is_dataclass(kind):
            return self._record(kind, node, key)
        if origin is Mapping:
            entries = self._entries(node, key, get_args(arguments[0]) or None, {})
            return {
                name: self.value(arguments[1], entry, f"{key}.{name}", limits)
                for name, entry in entries.items()
            }
        if origin is tuple:
            items = node.value if isinstance(node.value, tuple) else (node,)
            if get_origin(arguments[0]) is Literal and isinstance(node.value, str):
                items = tuple(replace(node, value=word) for word in node.value.replace(",", " ").split())
            return tuple(self.value(arguments[0], item, key, limits) for item in items)
        return self._scalar(kind, node, key, limits)

    def _record(self, cls: Any, node: Node, key: str) -> Any:
        faults_before = len(self.faults)
        known = {field.name: field for field in fields(cls)}
        hints = field_types(cls, self._kinds)
        if RULE in known and isinstance(node.value, str):
            node = replace(node, value={RULE: node})
        deeper = {
            fold(inner.name): _join(key, f"{name}.{inner.name}")
            for name in known
            if is_dataclass(hints[name])
            for inner in fields(hints[name])
        }
        entries = self._entries(node, key, known, deeper)
        well_formed = len(self.faults) == faults_before
        values = {}
        for name, field in known.items():
            kind, inner = hints[name], _join(key, name)
            if name in entries:
                values[name] = self.value(kind, entries[name], inner, field.metadata)
            elif _is_required(field) and well_formed:
                values[name] = self.value(kind, replace(node, value=None), inner, field.metadata)
        try:
            return cls(**values) if len(self.faults) == faults_before else None
        except BadValueError as error:
            self.faults.append(node.fault(f"{key}: {error.problem}", error.fix))
            return None

    def _entries(
        self, node: Node, key: str, known: Collection[str] | None, deeper: Mapping[str, str]
    ) -> dict[str, Node]:
        """A mapping's entries under their proper names. Any name will do if none are `known`.

        `deeper` has the full keys of the names that belong one level down, where a lost indent puts them.
        """
        if node.value is None:
            return {}
        if not isinstance(node.value, Mapping):
            example = next(iter(known)) if known else "NAME"
            message = f"{key} takes keys and values, not {_describe(node)}"
            self.faults.append(node.fault(message, f"Set {key}.{example}, for example"))
            return {}
        if known is None:
            return dict(node.value)
        proper = {fold(name): name for name in known}
        entries = {}
        for name, entry in node.value.items():
            if fold(name) in proper:
                entries[proper[fold(name)]] = entry
            else:
                fix = _fix_for_key(name, known, deeper)
                self.faults.append(entry.fault(f"unknown setting {shown(_join(key, name))}", fix))
        return entries

    def _scalar(self, kind: Any, node: Node, key: str, limits: Mapping[str, Any]) -> Any:
        if node.value is None:
            self.faults.append(node.fault(f"{key} has no value", "Give it one"))
            return None
        if not isinstance(node.value, str):
            self.faults.append(node.fault(f"{key} takes one value, not {_describe(node)}"))
            return None
        try:
            if get_origin(kind) is Literal:
                choices = {str(choice): choice for choice in get_args(kind)}
                return choices[one_of(choices)(node.value)]
            if kind is bool:
                return parse_truth(node.value)
            if kind in (int, float):
                return _number(node.value, kind, limits)
        except BadValueError as error:
            self.faults.append(node.fault(f"{key}: {_describe(node)} {error.problem}", error.fix))
            return None
        if kind is not str:
            raise TypeError(f"settings cannot hold a {kind}")
        return node.value


def _number(text: str, kind: type, limits: Mapping[str, Any]) -> float:
    """`limits` may hold `min`, `max` and `above`, the last for a bound that is excluded."""
    if re.fullmatch(r"\d+(:\d+)+", text):
        raise BadValueError("is not a number", "Give a duration in seconds, such as 90")
    parse = parse_integer if kind is int else parse_number
    least, most = limits.get("min", -_LARGEST), limits.get("max", _LARGEST)
    return within(parse, least, most, above=limits.get("above", -math.inf))(text)


def _fix_for_key(name: str, known: Collection[str], deeper: Mapping[str, str]) -> str:
    if name.isdigit():
        return "Inside { }, write decimals with a point"
    if ":" in name:
        return "Put a space after the ':'"
    if fold(name) in deeper:
        return f"Did you mean {deeper[fold(name)]!r}?"
    return suggest(name, known)


def _is_required(field: Field[Any]) -> bool:
    return field.default is MISSING and field.default_factory is MISSING


def _join(key: str, name: str) -> str:
    return f"{key}.{name}" if key else name


def _describe(node: Node) -> str:
    if isinstance(node.value, str):
        return shown(node.value)
    return "a list" if isinstance(node.value, tuple) else "a mapping"
