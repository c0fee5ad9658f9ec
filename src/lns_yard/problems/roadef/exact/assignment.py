"""What the models decide, and the part of a timetable that they are asked about."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Instance, MaintenanceType

TOLERANCE = 2e-6
"""On lengths and distances. It is above the checker's, so that nothing it accepts is ruled out here."""

SERVICES: tuple[tuple[MaintenanceType, ...], ...] = ((), ("D",), ("T",), ("D", "T"))
"""The maintenance that a train can have. A service is an index here, so bit 0 is D and bit 1 is T."""


class Condition(NamedTuple):
    """A unit's category, and the distance and time that it has left."""

    category: str
    dbm: float
    tbm: int


class Return(NamedTuple):
    """What a linked arrival outside the scope needs of the unit that comes back."""

    categories: frozenset[str]
    dbm: float = 0.0
    tbm: int = 0

    def accepts(self, unit: Condition) -> bool:
        return unit.category in self.categories and unit.dbm >= self.dbm - TOLERANCE and unit.tbm >= self.tbm


@dataclass(frozen=True)
class Duty:
    """What one train does. Without a departure it stays to the end of the horizon."""

    departure: str | None = None
    maintenance: Mapping[MaintenanceType, int] = field(default_factory=dict)
    """The day, from 0, on which each begins."""
    arrival_platform: str | None = None
    departure_platform: str | None = None


@dataclass(frozen=True)
class Assignment:
    """The duty of each train that is used, and the cost by term as far as it is known before routing."""

    duties: Mapping[str, Duty]
    terms: Mapping[str, float] = field(default_factory=dict)

    @property
    def cost(self) -> float:
        return sum(self.terms.values())


@dataclass(frozen=True)
class Scope:
    """The trains and departures to match. Members of a joint that are left out count as uncovered."""

    trains: Mapping[str, Condition]
    """If a train's linked departure is in the scope too, its condition is the instance's, not this one."""
    departures: Collection[str]
    quota: Sequence[int]
    """The maintenances that may begin on each day of the horizon."""
    returns: Mapping[str, Return] = field(default_factory=dict)
    """By departure. One that the incumbent covers stays covered unless the arrival's own unit would do."""
    taken: Collection[str] = frozenset()
    """Arrivals and departures outside the scope that are covered, and so may block those inside."""

    @classmethod
    def whole(cls, instance: Instance) -> "Scope":
        trains = {name: Condition(t.category, t.dbm, t.tbm) for name, t in instance.initial_trains.items()}
        trains |= {a.train: Condition(a.category, a.dbm, a.tbm) for a in instance.arrivals.values()}
        parameters = instance.parameters
        return cls(
            trains, tuple(instance.departures), [parameters.max_maintenances_per_day] * parameters.days
        )
