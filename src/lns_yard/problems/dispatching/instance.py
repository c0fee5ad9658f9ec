"""Trains, each with routes that hold edges in blocks. Times are seconds."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from lns_yard.version import Added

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


class Closure(NamedTuple):
    edge: str
    begin: int
    end: int


@dataclass(frozen=True)
class Instance:
    objective: tuple[str, ...]
    edges: tuple[str, ...]
    trains: Mapping[str, Train]
    closures: Added[tuple[Closure, ...]] = ()
    """Our own addition to the benchmark."""

    @cached_property
    def opening(self) -> int:
        """When the first train may start. Those that begin in the station stand there from then on."""
        return min((train.earliest for train in self.trains.values()), default=0)
