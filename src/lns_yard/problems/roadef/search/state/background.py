"""What pinned schedules leave behind in the instance that is searched, beyond their imposed moves."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Side


class PinnedStay(NamedTuple):
    """One pinned train on one place. A side is None at the edge of the horizon."""

    train: str
    length: float
    resource: str
    begin: int
    end: int
    side_in: Side | None
    side_out: Side | None


class Handover(NamedTuple):
    """The past of a train that the search takes over at `time`, as an initial train."""

    time: int
    since: int
    side: Side | None
    served: frozenset[str]
    """The types of maintenance that it has had."""
    reuse: str | None


@dataclass(frozen=True)
class Background:
    """Empty unless something is pinned."""

    stays: tuple[PinnedStay, ...] = ()
    maintenances: Mapping[int, int] = field(default_factory=dict)
    """How many start on each day, counted from 0."""
    handovers: Mapping[str, Handover] = field(default_factory=dict)
    initial_order: tuple[str, ...] = ()
    """The initial trains of the whole instance, pinned or not."""
    penalty: float = 0.0
    """For leaving out a train that was handed over."""
