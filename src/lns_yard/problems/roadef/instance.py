"""A ROADEF/EURO 2014 instance. Times and durations are seconds; time 0 is d1 00:00:00."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from typing import Literal, NamedTuple

from lns_yard.files.times import format_time
from lns_yard.version import Added

DAY = 86_400
JUNCTION_PER_EVENT = "junction-per-event"
RULES = ("standard", JUNCTION_PER_EVENT)

Side = Literal["A", "B"]
MaintenanceType = Literal["D", "T"]


class Gate(NamedTuple):
    """A way into or out of a resource. Numbers rise along each side."""

    side: Side
    number: int

    def __str__(self) -> str:
        return f"{self.side}{self.number}"


class ResourceKind(StrEnum):
    """The five kinds of infrastructure."""

    PLATFORM = "platform"
    SINGLE_TRACK = "single track"
    FACILITY = "facility"
    YARD = "yard"
    TRACK_GROUP = "track group"


@dataclass(frozen=True)
class Resource:
    """A piece of infrastructure. A limit that its kind does not have is None."""

    name: str
    kind: ResourceKind
    categories: frozenset[str]
    gates: Mapping[Gate, tuple[str, Gate] | None]
    """The resource and gate that each gate leads to, or None at the boundary of the system."""
    length: float | None = None
    capacity: int | None = None
    maintenance: MaintenanceType | None = None
    travel_time: int = 0
    headway: int = 0
    parking: Added[bool] = True
    """Our own rule: if false, no train stands idle here for more than `Parameters.longest_stop`."""


@dataclass(frozen=True)
class Category:
    """A series of identical units. A joint departure takes categories of one `group` only."""

    name: str
    length: float
    group: str
    max_dbm: float
    max_tbm: int
    maintenance_time_d: int
    maintenance_time_t: int


@dataclass(frozen=True)
class Arrival:
    """The end of a journey. Category, DBM and TBM hold unless the linked departure is covered."""

    name: str
    train: str
    time: int
    sequence: tuple[str, ...]
    category: str
    ideal_dwell: int
    max_dwell: int
    dbm: float
    tbm: int
    preferred_platforms: frozenset[str] = frozenset()
    linked_departure: str | None = None
    joint: str | None = None


@dataclass(frozen=True)
class Departure:
    """The start of a journey, with the distance and time that it takes off the train."""

    name: str
    time: int
    sequence: tuple[str, ...]
    categories: frozenset[str]
    ideal_dwell: int
    max_dwell: int
    dbm: float
    tbm: int
    preferred_platforms: frozenset[str] = frozenset()
    joint: str | None = None


@dataclass(frozen=True)
class InitialTrain:
    """A train that stands in the station at time 0."""

    name: str
    category: str
    resource: str
    dbm: float
    tbm: int


@dataclass(frozen=True)
class Closure:
    """A track that is closed, or `places` of a yard that are taken, from `begin` until before `end`."""

    resource: str
    begin: int
    end: int
    places: int = 0


@dataclass(frozen=True)
class ImposedMove:
    """Somebody else's train that enters a track group at `time`."""

    resource: str
    time: int
    origin: Gate
    destination: Gate


@dataclass(frozen=True)
class Parameters:
    """The durations, limits and costs that hold for the whole instance."""

    days: int
    max_maintenances_per_day: int
    junction_time: int
    disjunction_time: int
    reversal_time: int
    min_assembled_time: int
    min_resource_time: int
    max_dwell_time: int
    uncovered_cost: float
    junction_cost: float
    disjunction_cost: float
    dbm_cost: float
    tbm_cost: float
    platform_cost: float
    dwell_cost: float
    reuse_cost: float
    junction_cost_per_event: bool = False
    """Charge a junction or disjunction once for each train in it, not once for the operation."""

    @property
    def end(self) -> int:
        """The last second of the horizon."""
        return self.days * DAY - 1

    @property
    def longest_stop(self) -> int:
        """On a place without parking. It always leaves the time to reverse."""
        return max(self.max_dwell_time, self.reversal_time, self.min_resource_time)


@dataclass(frozen=True)
class Instance:
    """A station and its timetable. Mappings are keyed by name and keep the order of the files.

    Every reference resolves. The members of a joint share their time and sequence. A linked departure
    leaves before its arrival, and no two arrivals are linked to the same departure.
    """

    parameters: Parameters
    categories: Mapping[str, Category]
    resources: Mapping[str, Resource]
    arrivals: Mapping[str, Arrival]
    departures: Mapping[str, Departure]
    initial_trains: Mapping[str, InitialTrain]
    joint_arrivals: Mapping[str, tuple[str, ...]]
    """The arrivals of each joint, from side A of the platform."""
    joint_departures: Mapping[str, tuple[str, ...]]
    reuses: Mapping[str, str]
    """The preferred departure, by arrival."""
    closures: tuple[Closure, ...] = ()
    imposed_moves: tuple[ImposedMove, ...] = ()
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """What the reader assumed or left out."""
    start_date: date | None = field(default=None, compare=False)
    """That of day 1. It only changes how times are written."""

    def clock(self, time: int) -> str:
        """A time as people read it."""
        return format_time(time, self.start_date)
