"""A dispatching plan: each train's route, start and dwell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Order(NamedTuple):
    """What one train is told. `route` counts the train's own routes from 1."""

    route: int
    start: int
    dwell: int


class Pin(NamedTuple):
    """An order that must hold. A train that `stands` at its platform may still leave at another time."""

    route: int
    start: int
    dwell: int
    stands: bool = False


@dataclass(frozen=True)
class Plan:
    orders: Mapping[str, Order]
