"""A freight yard and its train services. Times are minutes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from lns_yard.files.times import format_clock

MINUTE = 60
"""In seconds, the unit of breaches and views."""


class Window(NamedTuple):
    """The times from `earliest` to `latest`, both included."""

    earliest: int
    latest: int


class Closure(NamedTuple):
    """Work pauses from `begin` until `end`, in every period."""

    begin: int
    end: int


@dataclass(frozen=True)
class Resource:
    """A pool of identical tracks or machines."""

    units: int
    track: bool
    closures: tuple[Closure, ...] = ()
    label: str = field(default="", compare=False)
    """What it is, in words for the report."""


@dataclass(frozen=True)
class Operation:
    """Holds one unit of each resource for `work`, and for up to `extra` more. None means for ever."""

    resources: tuple[str, ...]
    work: int
    extra: int | None


@dataclass(frozen=True)
class Service:
    """A train. A periodic one leaves on the unrolled clock, perhaps after the period's end."""

    fixed: bool
    plans: tuple[str, ...]
    arrival: Window
    departure: Window


@dataclass(frozen=True)
class Instance:
    period: int | None
    horizon: int | None
    """Stands for the period in the ceiling of a plain problem."""
    epsilon: int
    """How long a unit stays blocked after its release."""
    ceiling: float
    basis: str
    """Whether utilisation is a share of the whole `period`, or of the time that a resource is `open`."""
    resources: Mapping[str, Resource]
    operations: Mapping[str, Operation]
    plans: Mapping[str, tuple[str, ...]]
    services: Mapping[str, Service]
    warnings: tuple[str, ...] = field(default=(), compare=False)
    start_date: date | None = field(default=None, compare=False)
    """That of day 1. It only changes how times are written."""

    def clock(self, time: int) -> str:
        """A time as people read it."""
        return format_clock(time, MINUTE, self.start_date)

    def steps(self, plan: str) -> list[Operation]:
        """A plan's operations in order."""
        return [self.operations[name] for name in self.plans[plan]]

    @cached_property
    def merged_closures(self) -> dict[tuple[str, ...], list[Closure]]:
        """The memo of `calendar.pauses`, by the names of the resources."""
        return {}

    @property
    def fixed(self) -> list[str]:
        """The names of the services that must be served."""
        return [name for name, service in self.services.items() if service.fixed]
