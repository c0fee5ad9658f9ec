"""A station's track graph and a timetable. Times are seconds."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from lns_yard.files.times import format_clock
from lns_yard.version import Added

EXTERNAL, INTERNAL, PLATFORM = "external", "internal", "platform"
ENTER, LEAVE, CROSS = "enter", "leave", "cross"
LEVELS = ("cancelled", "deviation", "waits", "busiest", "replatformed")


class Section(NamedTuple):
    kind: str
    run_time: int | None = None


class Doublet(NamedTuple):
    """Permission to run from one section to another."""

    origin: str
    connector: str
    target: str


class Closure(NamedTuple):
    resource: str
    begin: int
    end: int


@dataclass(frozen=True)
class Movement:
    """One run through the station. `via` is its external section, and a crossing goes on `to` another."""

    kind: str
    via: str
    to: str | None = None
    time: int | None = None
    """Of the arrival at the platform, or the departure from it. A crossing has none."""
    earliest: int | None = None
    latest: int | None = None
    technical: bool = False
    run_time: int | None = None
    clear_time: int | None = None
    delay: int = field(default=0, compare=False)
    """By how much a delay has put its times off. This is for people, and no rule reads it."""

    @property
    def published(self) -> int | None:
        """Its `time` without the delay."""
        return None if self.time is None else self.time - self.delay


@dataclass(frozen=True)
class Train:
    """Its entering movements come first. A crossing has one movement and no platform."""

    platforms: tuple[str, ...]
    movements: tuple[Movement, ...]
    preferred: Added[tuple[str, ...]] = ()
    """On any other platform it counts as replatformed, unless there are none."""

    @property
    def time(self) -> int:
        """When it is first due."""
        return self.movements[0].time or self.movements[0].earliest or 0


@dataclass(frozen=True)
class Parameters:
    run_time: int
    """Δ: inside a section."""
    clear_time: int
    """Θ: to clear a connector."""
    gap: int
    technical_deviation: int
    commercial_deviation: int
    """This and the next two follow from the model, unless they are given."""
    waits: bool
    cancelling: bool
    coupling_time: int
    locking: str
    wait_price: Added[int] = 0
    """What a second of waiting on the way adds to the deviation."""


@dataclass(frozen=True)
class Instance:
    parameters: Parameters
    rules: str
    objective: tuple[str, ...]
    sections: Mapping[str, Section]
    doublets: tuple[Doublet, ...]
    shared: frozenset[str]
    closures: tuple[Closure, ...]
    trains: Mapping[str, Train]
    warnings: tuple[str, ...] = field(default=(), compare=False)
    start_date: date | None = field(default=None, compare=False)
    """That of day 1. It only changes how times are written."""

    def clock(self, time: int) -> str:
        """A time as people read it."""
        return format_clock(time, start_date=self.start_date)

    @property
    def connectors(self) -> list[str]:
        return list(dict.fromkeys(doublet.connector for doublet in self.doublets))

    @property
    def may_cancel(self) -> bool:
        """A goal that does not count cancellations would be met by cancelling everything."""
        return self.parameters.cancelling and "cancelled" in self.objective

    def run_time(self, movement: Movement, section: str) -> int:
        """The section's own, or else the movement's, or else the station's."""
        times = (self.sections[section].run_time, movement.run_time, self.parameters.run_time)
        return next(time for time in times if time is not None)

    def clear_time(self, movement: Movement) -> int:
        return movement.clear_time or self.parameters.clear_time

    def most_deviation(self, movement: Movement) -> int:
        return (
            self.parameters.technical_deviation
            if movement.technical
            else self.parameters.commercial_deviation
        )
