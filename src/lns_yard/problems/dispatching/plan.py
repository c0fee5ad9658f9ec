"""A dispatching plan: each train's route, start and dwell."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Order(NamedTuple):
    """What one train is told. `route` counts the train's own routes from 1."""

    route: int
    start: int
    dwell: int


@dataclass(frozen=True)
class Plan:
    orders: Mapping[str, Order]
