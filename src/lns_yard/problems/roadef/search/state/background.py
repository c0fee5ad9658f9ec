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


class Convoy(NamedTuple):
    """Coupled trains, or one alone, that the search takes over at `time`."""

    trains: tuple[str, ...]
    """In the order in which they would leave from side A of a platform."""
    is_flipped: bool
    """Whether they now stand the other way round."""
    time: int
    since: int
    """When the last of them came to their place."""
    side: Side | None
    coupled: int
    """When they were last added to."""


class Handover(NamedTuple):
    """The past of a train that the search takes over, as an initial train."""

    convoy: Convoy
    entered: int
    arrival_dwells: tuple[int, int] | None
    """The ideal and the longest, if it stands on the platform of its arrival."""
    served: frozenset[str]
    """The types of maintenance that it has had."""
    served_here: frozenset[str]
    """Those that it has had during this stay."""
    reuse: str | None
    track_mates: tuple[str, ...]
    """In a yard, those that share its track because they came with it."""


@dataclass(frozen=True)
class Background:
    """Empty unless something is pinned."""

    now: int = 0
    stays: tuple[PinnedStay, ...] = ()
    maintenances: Mapping[int, int] = field(default_factory=dict)
    """How many start on each day, counted from 0."""
    handovers: Mapping[str, Handover] = field(default_factory=dict)
    depths: Mapping[str, int] = field(default_factory=dict)
    """Ranks from side A, from 0 on, of the trains that stand in the station at `now`, pinned or not."""
    needed: frozenset[str] = frozenset()
    """The trains that cannot be left out."""
    penalty: float = 0.0
    """For leaving one out all the same."""
