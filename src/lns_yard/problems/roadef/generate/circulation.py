"""Runs units through the timetable, so that its links, reuses, mileages and initial trains fit together."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from lns_yard.core.rng import StableRandom
from lns_yard.problems.roadef.generate.recipe import Recipe
from lns_yard.problems.roadef.generate.services import Service
from lns_yard.problems.roadef.generate.station import Sector
from lns_yard.problems.roadef.generate.stock import HOUR, MINUTE, REGIONAL, SUBURBAN, Family
from lns_yard.problems.roadef.instance import DAY, Arrival, Category, Departure

_TURNAROUND = 40 * MINUTE
_TRIP_TO_DEPOT = 20 * MINUTE
_MAX_DWELL = 40 * MINUTE
_NIGHT_DWELL = 8 * HOUR
_PREFERRED_PLATFORMS = 5


@dataclass(frozen=True)
class Unit:
    """A unit at the station since `time`, or away and due back at `time`, and the event that put it there."""

    category: Category
    dbm: float
    tbm: int
    time: int = 0
    event: str | None = None

    def maintenance_times(self, dbm: float, tbm: int) -> list[int]:
        """How long each maintenance takes that it needs before such a journey."""
        category = self.category
        due = ((category.maintenance_time_d, self.dbm < dbm), (category.maintenance_time_t, self.tbm < tbm))
        return [duration for duration, is_due in due if is_due]


class Circulation:
    """A greedy matching that ignores tracks. Whenever it runs out of units, it adds an initial train."""

    def __init__(self, recipe: Recipe, rng: StableRandom) -> None:
        self._recipe = recipe
        self._rng = rng
        self._present: dict[tuple[str, Family], list[Unit]] = defaultdict(list)
        self._away: dict[tuple[str, Family], list[Unit]] = defaultdict(list)
        self._gain: Counter[str] = Counter()
        self._peak_gain: Counter[str] = Counter()
        self.arrivals: dict[str, Arrival] = {}
        self.departures: dict[str, Departure] = {}
        self.joint_arrivals: dict[str, tuple[str, ...]] = {}
        self.joint_departures: dict[str, tuple[str, ...]] = {}
        self.reuses: dict[str, str] = {}
        self.initial_units: dict[str, list[Unit]] = defaultdict(list)
        """By the yard of their sector."""
        self.maintenances = 0

    def run(self, services: Iterable[tuple[Sector, Service]]) -> None:
        """Turns the services into arrivals and departures, numbered in order of time."""
        for sector, service in sorted(services, key=lambda item: item[1].time):
            yard = sector.yard
            (self._arrive if service.is_arrival else self._depart)(yard, service)
            self._gain[yard] += service.size if service.is_arrival else -service.size
            self._peak_gain[yard] = max(self._peak_gain[yard], self._gain[yard])

    def peak_units(self, sector: Sector) -> int:
        """The most units that the sector holds at one time."""
        return len(self.initial_units[sector.yard]) + self._peak_gain[sector.yard]

    def _arrive(self, yard: str, service: Service) -> None:
        family, time = service.family, service.time
        names = tuple(f"Arr{len(self.arrivals) + 1 + member}" for member in range(service.size))
        joint = _add_joint(self.joint_arrivals, "JointArr", names)
        preferred = self._preferred_platforms(service)
        is_linked = self._rng.bernoulli(self._recipe.link_share)
        for name in names:
            unit = (is_linked and self._returning(yard, service)) or self._worn_unit(family, least_percent=5)
            self.arrivals[name] = Arrival(
                name=name,
                train=f"Train{len(self.arrivals) + 1}",
                time=time,
                sequence=service.line.inbound,
                category=unit.category.name,
                ideal_dwell=family.arrival_dwell,
                max_dwell=_NIGHT_DWELL if time % DAY >= 22 * HOUR else _MAX_DWELL,
                dbm=unit.dbm,
                tbm=unit.tbm,
                preferred_platforms=preferred,
                linked_departure=unit.event,
                joint=joint,
            )
            self._present[yard, family].append(replace(unit, time=time, event=name))

    def _returning(self, yard: str, service: Service) -> Unit | None:
        """The unit that left last among those that are due back."""
        away = self._away[yard, service.family]
        due = (index for index in reversed(range(len(away))) if away[index].time <= service.time)
        index = next(due, None)
        return None if index is None else away.pop(index)

    def _worn_unit(self, family: Family, least_percent: int) -> Unit:
        category = self._rng.choice(family.categories)
        dbm = category.max_dbm * self._rng.between(least_percent, 100) // 1000 * 10
        tbm = category.max_tbm * self._rng.between(least_percent, 100) // (1000 * MINUTE) * 10 * MINUTE
        return Unit(category, float(dbm), tbm)

    def _depart(self, yard: str, service: Service) -> None:
        family, time = service.family, service.time
        names = tuple(f"Dep{len(self.departures) + 1 + member}" for member in range(service.size))
        joint = _add_joint(self.joint_departures, "JointDep", names)
        preferred = self._preferred_platforms(service)
        tbm = self._rng.between(*family.journey_minutes, step=10) * MINUTE
        dbm = float(family.speed * tbm // (10 * HOUR) * 10)
        for name in names:
            unit = self._take_unit(yard, service, dbm, tbm)
            self.departures[name] = Departure(
                name=name,
                time=time,
                sequence=service.line.inbound[::-1],
                categories=self._accepted_categories(family, unit),
                ideal_dwell=family.departure_dwell,
                max_dwell=_NIGHT_DWELL if time % DAY < 7 * HOUR else _MAX_DWELL,
                dbm=dbm,
                tbm=tbm,
                preferred_platforms=preferred,
                joint=joint,
            )
            if unit.event and self._rng.bernoulli(self._recipe.reuse_share):
                self.reuses[unit.event] = name
            self.maintenances += len(unit.maintenance_times(dbm, tbm))
            dbm_left = (unit.dbm if unit.dbm >= dbm else unit.category.max_dbm) - dbm
            tbm_left = (unit.tbm if unit.tbm >= tbm else unit.category.max_tbm) - tbm
            self._away[yard, family].append(Unit(unit.category, dbm_left, tbm_left, time + tbm, name))

    def _take_unit(self, yard: str, service: Service, dbm: float, tbm: int) -> Unit:
        """The unit that has waited longest among those that can be ready, maintenance included."""
        present = self._present[yard, service.family]
        for index, unit in enumerate(present):
            work = sum(duration + _TRIP_TO_DEPOT for duration in unit.maintenance_times(dbm, tbm))
            if unit.time + _TURNAROUND + work <= service.time:
                return present.pop(index)
        self.initial_units[yard].append(self._worn_unit(service.family, least_percent=50))
        return self.initial_units[yard][-1]

    def _accepted_categories(self, family: Family, unit: Unit) -> frozenset[str]:
        """Mostly the whole family. Some departures need one category, and some take either local family."""
        if self._rng.bernoulli(0.05):
            return frozenset({unit.category.name})
        if family is SUBURBAN and self._rng.bernoulli(0.15):
            return SUBURBAN.names | REGIONAL.names
        return family.names

    def _preferred_platforms(self, service: Service) -> frozenset[str]:
        platforms = service.line.platforms
        count = min(_PREFERRED_PLATFORMS, max(1, len(platforms) - 1))
        first = self._rng.between(0, len(platforms) - count)
        return frozenset(platforms[first : first + count])


def _add_joint(joints: dict[str, tuple[str, ...]], prefix: str, members: tuple[str, ...]) -> str | None:
    if len(members) == 1:
        return None
    name = f"{prefix}{len(joints) + 1}"
    joints[name] = members
    return name
