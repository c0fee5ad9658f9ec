"""Each train's platform, and each movement's path and timing. A train that is absent is cancelled."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple


class Run(NamedTuple):
    """How one movement goes."""

    time: int
    """Its arrival, its departure, or the start of a crossing."""
    path: tuple[str, ...]
    """Sections and connectors in turn."""
    waits: tuple[tuple[str, int], ...] = ()
    due: int | None = None
    """The timetable's time when the plan was made, which tells a rescheduling that the train is late."""


class Schedule(NamedTuple):
    platform: str | None
    runs: tuple[Run, ...]


@dataclass(frozen=True)
class Plan:
    schedules: Mapping[str, Schedule]
