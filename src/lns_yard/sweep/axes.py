"""The settings that a sweep varies: the values of a grid, and seeded random draws."""

import math
import random
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from lns_yard.config.fields import build
from lns_yard.config.scalars import fold
from lns_yard.errors import InputError
from lns_yard.files.numbers import format_number
from lns_yard.files.yaml_file import Node


@dataclass(frozen=True)
class Interval:
    """Numbers to draw from: evenly, or with `log` evenly in their logarithm."""

    min: float
    max: float
    log: bool = False
    whole: bool = False

    def at(self, share: float) -> float:
        """The number this far along, with no more digits than tell draws apart."""
        low, high = (math.ceil(self.min), math.floor(self.max) + 1) if self.whole else (self.min, self.max)
        number: float = low * (high / low) ** share if self.log else low + (high - low) * share
        if self.whole:
            return min(math.floor(number), high - 1)
        return self.rounded(number)

    def rounded(self, number: float) -> float:
        scale = min(number, self.max - self.min) if self.log else self.max - self.min
        return min(max(round(number, 3 - math.floor(math.log10(scale))), self.min), self.max)


Choices: TypeAlias = tuple[Node, ...]


def leaves(node: Node, key: str = "") -> Iterator[tuple[str, Node]]:
    """The values of nested settings by dotted key. A list is one value, and so is an interval."""
    if not isinstance(node.value, Mapping) or (key and {"min", "max"} & set(map(fold, node.value))):
        yield key, node
        return
    for name, entry in node.value.items():
        yield from leaves(entry, f"{key}.{name}" if key else name)


def read_choices(key: str, node: Node) -> Choices:
    """The values of a list, each once. A single value is a list of one."""
    if isinstance(node.value, Mapping):
        raise InputError(node.fault(f"{key}: a grid takes no interval", "List values, or use 'random'"))
    if not node.value:
        raise InputError(node.fault(f"{key} has no values", "List them, as in [1, 2, 3]"))
    choices = node.value if isinstance(node.value, tuple) else (node,)
    return tuple({spelled(choice): choice for choice in choices}.values())


def read_draws(key: str, node: Node, count: int, seed: int) -> Choices:
    """`count` values from a list or an interval. More draws, or other keys, leave these as they are."""
    rng = random.Random(f"{seed} {fold(key)}")
    shares = [rng.random() for _ in range(count)]
    if not isinstance(node.value, Mapping):
        choices = read_choices(key, node)
        return tuple(choices[int(share * len(choices))] for share in shares)
    interval = read_interval(key, node)
    return tuple(replace(node, value=format_number(interval.at(share))) for share in shares)


def read_interval(key: str, node: Node) -> Interval:
    interval = build(Interval, node)
    if interval.min >= interval.max:
        raise InputError(node.fault(f"{key}: min is not below max", "Swap them, or give one value"))
    if interval.log and interval.min < 1e-30:
        raise InputError(node.fault(f"{key}: 'log' needs a min above 0", "Raise min, or remove 'log'"))
    if interval.whole and math.ceil(interval.min) > interval.max:
        raise InputError(node.fault(f"{key}: no whole number lies between min and max", "Widen them"))
    return interval


def spelled(node: Node) -> str:
    """A value on one line, as in a YAML file."""
    if isinstance(node.value, Mapping):
        return "{" + ", ".join(f"{key}: {spelled(entry)}" for key, entry in node.value.items()) + "}"
    if isinstance(node.value, tuple):
        return "[" + ", ".join(map(spelled, node.value)) + "]"
    return "none" if node.value is None else node.value


def flattened(layers: list[Node]) -> dict[str, str]:
    """What these layers ask for, whatever the order, nesting and letter case of their keys."""
    asked: dict[str, str] = {}
    for layer in layers:
        for key, node in leaves(layer):
            asked = {other: value for other, value in asked.items() if not other.startswith(f"{fold(key)}.")}
            asked[fold(key)] = spelled(node)
    return dict(sorted(asked.items()))
