"""Trains, each with routes that hold edges in blocks; and a plan for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

OBJECTIVES = ("makespan", "end_sum")
KINDS = ("pass", "origin", "dest", "vanish", "appear")


class Block(NamedTuple):
    """`offset` is from the end of the block before."""

    edge: str
    duration: int
    offset: int
    stop: bool


class Route(NamedTuple):
    name: str
    platform: str
    least_dwell: int
    duration: int
    blocks: tuple[Block, ...]


class Train(NamedTuple):
    kind: str
    earliest: int
    routes: tuple[Route, ...]


@dataclass(frozen=True)
class Dispatch:
    objective: tuple[str, ...]
    edges: tuple[str, ...]
    trains: Mapping[str, Train]

    @cached_property
    def opening(self) -> int:
        """When the first train may start. Those that begin in the station stand there from then on."""
        return min((train.earliest for train in self.trains.values()), default=0)


class Order(NamedTuple):
    """`route` counts the train's own routes from 1."""

    route: int
    start: int
    dwell: int


@dataclass(frozen=True)
class Orders:
    orders: Mapping[str, Order]
