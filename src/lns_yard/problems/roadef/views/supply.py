"""Proofs that no unit can get to a departure, and that an arrival has nowhere to go."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from operator import attrgetter
from typing import NamedTuple

from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.blocking import possible_categories
from lns_yard.problems.roadef.exact.reach import Places, Reach
from lns_yard.problems.roadef.instance import Arrival, Departure
from lns_yard.problems.roadef.schedules import Origin
from lns_yard.problems.roadef.views.roster import available_from

_TIME = attrgetter("time")


class Reserves(NamedTuple):
    """A distance and a time before maintenance."""

    dbm: float
    tbm: int

    def suffice(self, departure: Departure) -> bool:
        return departure.dbm <= self.dbm + TOLERANCE and departure.tbm <= self.tbm

    def or_more(self, other: "Reserves") -> "Reserves":
        return Reserves(max(self.dbm, other.dbm), max(self.tbm, other.tbm))


class _Unit(NamedTuple):
    """A train in one of the categories that it may have, with the most that it may have left."""

    time: int
    max_dwell: int
    category: str
    starts: Places
    reserves: Reserves


class Supply:
    """The units that may be on site, whatever the plan. It must be asked in order of time."""

    def __init__(self, reach: Reach) -> None:
        self.reach = reach
        self.instance = reach.instance
        self._coming = sorted(reach.site.origins.values(), key=available_from)[::-1]
        self._longest_dwell = _longest_dwell(reach)
        self._units: list[_Unit] = []
        self._by_area: dict[str, dict[Places, Reserves]] = defaultdict(dict)
        self.best: dict[str, Reserves] = {}
        """By category, the most that any unit so far can have left, wherever it is."""

    def advance(self, time: int) -> None:
        """Take in the units that are there by then."""
        while self._coming and available_from(self._coming[-1]) <= time:
            for unit in list(self._variants(self._coming.pop())):
                self._add(unit)

    def can_serve(self, departure: Departure) -> bool:
        """Whether a unit can be shunted to its platform, or can wait there for it."""
        platforms = {name: self.reach.site.access(departure, name).platforms for name in departure.categories}
        for category, wanted in platforms.items():
            areas = self._by_area[category].items()
            if any(left.suffice(departure) and not area.isdisjoint(wanted) for area, left in areas):
                return True
        first = bisect_left(self._units, departure.time - self._longest_dwell, key=_TIME)
        return any(
            departure.time - unit.time <= max(unit.max_dwell, departure.max_dwell)
            and unit.reserves.suffice(departure)
            and not unit.starts.isdisjoint(platforms.get(unit.category, ()))
            for unit in map(self._units.__getitem__, range(first, len(self._units)))
        )

    def _variants(self, origin: Origin) -> Iterator[_Unit]:
        time = available_from(origin)
        dwell = origin.max_dwell if isinstance(origin, Arrival) else 0
        conditions = [(origin.category, Reserves(origin.dbm, origin.tbm))]
        if isinstance(origin, Arrival) and origin.linked_departure:
            categories = self.instance.departures[origin.linked_departure].categories
            conditions += [(name, left) for name, left in self.best.items() if name in categories]
        for category, left in conditions:
            yield _Unit(time, dwell, category, self.reach.starts(origin, category), left)

    def _add(self, unit: _Unit) -> None:
        category = self.instance.categories[unit.category]
        area = self.reach.area(unit.starts, unit.category)
        quota = self.instance.parameters.max_maintenances_per_day
        offered = self.reach.services(area) | self.reach.services(unit.starts) if quota else frozenset()
        left = unit.reserves.or_more(
            Reserves(category.max_dbm if "D" in offered else 0, category.max_tbm if "T" in offered else 0)
        )
        self._units.append(unit)
        areas = self._by_area[unit.category]
        areas[area] = left.or_more(areas.get(area, left))
        self.best[unit.category] = left.or_more(self.best.get(unit.category, left))


def stranded(reach: Reach) -> Iterator[Arrival]:
    """The arrivals that can neither be shunted off their platform nor wait there until they may leave."""
    instance = reach.instance
    site = reach.site
    longest_dwell = _longest_dwell(reach)
    departures = sorted(instance.departures.values(), key=_TIME)

    def has_way_out(arrival: Arrival, category: str) -> bool:
        starts = reach.starts(arrival, category)
        if reach.area(starts, category) or instance.parameters.end - arrival.time <= arrival.max_dwell:
            return True
        first = bisect_left(departures, arrival.time, key=_TIME)
        end = bisect_right(departures, arrival.time + longest_dwell, key=_TIME)
        return any(
            category in departure.categories
            and departure.time - arrival.time <= max(arrival.max_dwell, departure.max_dwell)
            and (arrival.linked_departure or Reserves(arrival.dbm, arrival.tbm).suffice(departure))
            and not starts.isdisjoint(site.access(departure, category).platforms)
            for departure in map(departures.__getitem__, range(first, end))
        )

    for arrival in instance.arrivals.values():
        if not any(has_way_out(arrival, name) for name in possible_categories(instance, arrival)):
            yield arrival


def _longest_dwell(reach: Reach) -> int:
    return max((journey.max_dwell for m in reach.site.movements for journey in m.journeys), default=0)
