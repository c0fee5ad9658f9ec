"""Which services run, by which plan, and when."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Schedule(NamedTuple):
    """The start of each step of a plan, and then the departure."""

    plan: str
    times: tuple[int, ...]


@dataclass(frozen=True)
class Plan:
    schedules: Mapping[str, Schedule]
    units: Mapping[str, int] = field(default_factory=dict)
    """The yard that it was made for, which a carry-over to a larger one needs."""
