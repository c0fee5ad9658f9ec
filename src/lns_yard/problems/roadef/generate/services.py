"""The timetable of one sector: when trains come and go, with morning and evening peaks."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, cycle

from lns_yard.core.rng import StableRandom
from lns_yard.problems.roadef.generate.recipe import Recipe
from lns_yard.problems.roadef.generate.station import Line, Sector
from lns_yard.problems.roadef.generate.stock import FAMILIES, INTERCITY, MINUTE, Family
from lns_yard.problems.roadef.instance import DAY

_FIRST_HOUR = 5
# Relative traffic in each hour from 05:00 to 24:00. Departures lead, as units sleep at the station.
_ARRIVALS_BY_HOUR = (1, 4, 8, 12, 7, 3, 5, 5, 8, 7, 6, 5, 10, 11, 10, 7, 6, 5, 2)
_DEPARTURES_BY_HOUR = (2, 9, 8, 7, 4, 3, 5, 9, 7, 6, 8, 12, 12, 11, 7, 7, 3, 2, 0)
_MINUTES = range(_FIRST_HOUR * 60, 23 * 60 + 45)
_SPACING_MINUTES = 4
_UNITS_PER_FAMILY = 12
_COUPLED_DEPARTURES_PER_ARRIVAL = 0.85


@dataclass(frozen=True)
class Service:
    """One train of `size` coupled units that arrives or departs."""

    time: int
    is_arrival: bool
    family: Family
    size: int
    line: Line


@dataclass(frozen=True)
class Visit:
    """Another operator's train, which holds a line's first platform from `begin` to `end`."""

    line: Line
    begin: int
    end: int


class Timetabler:
    """Draws one weekday and repeats it. In each family and day, as many units leave as arrive."""

    def __init__(self, recipe: Recipe, sector: Sector, units: int, rng: StableRandom) -> None:
        self._recipe = recipe
        self._sector = sector
        self._rng = rng
        self._taken: dict[tuple[Line, bool], set[int]] = defaultdict(set)
        families = FAMILIES[: max(1, units // _UNITS_PER_FAMILY)]
        shares = split(units, [family.weight for family in families])
        self._weekday = [
            service
            for family, share in zip(families, shares, strict=True)
            for is_arrival in (True, False)
            for service in self._draw(family, share, is_arrival)
        ]
        self._weekend = self._thinned(self._weekday)
        visits = round(units * recipe.imposed_share)
        self._visits = [self._visit(minute) for minute in self._spread(visits, _DEPARTURES_BY_HOUR)]

    def services(self) -> list[Service]:
        """The services of the whole horizon."""
        return [
            replace(service, time=service.time + day * DAY)
            for day in range(self._recipe.days)
            for service in (self._weekday if day % 7 < 5 else self._weekend)
        ]

    def visits(self) -> list[Visit]:
        """Other operators' trains over the whole horizon."""
        days = range(0, self._recipe.days * DAY, DAY)
        return [
            Visit(visit.line, visit.begin + day, visit.end + day) for day in days for visit in self._visits
        ]

    def _draw(self, family: Family, units: int, is_arrival: bool) -> list[Service]:
        share = self._recipe.joint_share * (1 if is_arrival else _COUPLED_DEPARTURES_PER_ARRIVAL)
        sizes = self._rng.shuffled(
            _sizes(units, share, min(family.largest_joint, self._recipe.largest_joint))
        )
        minutes = self._spread(len(sizes), _ARRIVALS_BY_HOUR if is_arrival else _DEPARTURES_BY_HOUR)
        services = []
        for size, minute in zip(sizes, minutes, strict=True):
            line = self._line(family)
            seconds = 0 if self._recipe.whole_minutes else self._rng.between(0, 29)
            services.append(
                Service(self._slot(line, is_arrival, minute) + seconds, is_arrival, family, size, line)
            )
        return services

    def _line(self, family: Family) -> Line:
        """In a terminus, local units mostly keep to one line."""
        if family is INTERCITY or self._recipe.layout == "through" or self._rng.bernoulli(0.3):
            return self._rng.choice(self._sector.lines)
        return self._sector.lines[0 if family is FAMILIES[0] else 1]

    def _spread(self, count: int, by_hour: Sequence[int]) -> list[int]:
        """One minute of the day from each of `count` equal parts of the traffic."""
        before = [0, *accumulate(by_hour)]
        minutes = []
        for part in range(count):
            traffic = (part + self._rng.random()) / count * before[-1]
            hour = bisect_right(before, traffic) - 1
            minutes.append(int((_FIRST_HOUR + hour + (traffic - before[hour]) / by_hour[hour]) * 60))
        return minutes

    def _slot(self, line: Line, is_arrival: bool, wanted: int, earliest: int = 0) -> int:
        """The time nearest the wanted minute that keeps its distance from trains in the same direction."""
        taken = self._taken[line, is_arrival]
        free = (minute for minute in _MINUTES if minute >= earliest and minute not in taken)
        minute = min(free, key=lambda minute: abs(minute - wanted), default=min(wanted, _MINUTES[-1]))
        taken.update(range(minute - _SPACING_MINUTES + 1, minute + _SPACING_MINUTES))
        return minute * MINUTE

    def _visit(self, minute: int) -> Visit:
        line = self._rng.choice(self._sector.lines)
        begin = self._slot(line, True, minute)
        leaves = begin // MINUTE + self._rng.between(8, 25)
        return Visit(line, begin, max(self._slot(line, False, leaves, earliest=leaves), leaves * MINUTE))

    def _thinned(self, services: list[Service]) -> list[Service]:
        """Drops arrivals, each with the next departure of its family and size, to keep the balance."""
        waiting: dict[tuple[Family, int], list[int]] = defaultdict(list)
        dropped: set[int] = set()
        for index, service in sorted(enumerate(services), key=lambda item: item[1].time):
            kind = service.family, service.size
            if service.is_arrival and not self._rng.bernoulli(self._recipe.weekend_share):
                waiting[kind].append(index)
            elif not service.is_arrival and waiting[kind]:
                dropped |= {index, waiting[kind].pop()}
        return [service for index, service in enumerate(services) if index not in dropped]


def split(total: int, weights: Sequence[int]) -> list[int]:
    """Whole shares of `total` in proportion to the weights."""
    bounds = [total * weight // sum(weights) for weight in accumulate(weights)]
    return [high - low for low, high in zip([0, *bounds], bounds, strict=False)]


def _sizes(units: int, joint_share: float, largest: int) -> list[int]:
    """The sizes of the trains that carry `units`. Most joints are pairs."""
    coupled = round(units * joint_share)
    sizes: list[int] = []
    for size in cycle((2, largest, 2, 2, min(3, largest), 2, 2, 2, 2, 2)):
        if coupled < 2:
            break
        sizes.append(min(size, coupled))
        coupled -= sizes[-1]
    return sizes + [1] * (units - sum(sizes))
