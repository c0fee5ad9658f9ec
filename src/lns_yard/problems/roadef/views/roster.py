"""Who is where and in what condition, as a plan has it."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import accumulate

from lns_yard.problems.roadef.instance import DAY, Arrival, Departure, Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.schedules import (
    Origin,
    Visit,
    VisitReader,
    departure_of,
    maintenances_of,
    origins_of,
)


@dataclass(frozen=True)
class Train:
    """A train of the plan. It has no visits if its events do not make a schedule."""

    name: str
    unit: Origin
    """Its origin, with the category, DBM and TBM that it inherits."""
    departure: Departure | None
    visits: list[Visit]
    maintenances: dict[str, int]

    @property
    def arrival(self) -> Arrival | None:
        return self.unit if isinstance(self.unit, Arrival) else None


def available_from(unit: Origin) -> int:
    """When a unit arrives, or 0 if it is there from the start."""
    return unit.time if isinstance(unit, Arrival) else 0


class Roster:
    """The plan's trains in order of arrival. Those that the instance lacks are left out."""

    def __init__(self, instance: Instance, plan: Plan) -> None:
        self.instance = instance
        self.units: dict[str, Origin] = {}
        """Of all trains, used or not."""
        self.trains: dict[str, Train] = {}
        self.served: dict[str, Train] = {}
        self.visitors: dict[str, list[tuple[Train, Visit]]] = defaultdict(list)
        """By resource."""
        reader = VisitReader(instance)
        for name, origin in sorted(origins_of(instance).items(), key=lambda item: available_from(item[1])):
            self.units[name] = unit = self._inherited(origin)
            if events := plan.schedules.get(name):
                departure = instance.departures.get(departure_of(events) or "")
                self._add(Train(name, unit, departure, reader.visits(events), maintenances_of(events)))
        self.maintenances = Counter(
            (time // DAY, kind) for train in self.trains.values() for kind, time in train.maintenances.items()
        )
        """By day, counted from 0, and type."""

    def length(self, train: str) -> float:
        return self.instance.categories[self.units[train].category].length

    def yard_load(self, yard: str) -> list[tuple[int, float]]:
        """The trains in a yard, from each time on."""
        return levels((visit.begin, visit.end, 1) for _, visit in self.visitors[yard])

    def yard_room(self, yard: str) -> list[tuple[int, float]]:
        """Its places that others do not take."""
        taken = levels((c.begin, c.end, c.places) for c in self.instance.closures if c.resource == yard)
        return [(time, (self.instance.resources[yard].capacity or 0) - places) for time, places in taken]

    def _add(self, train: Train) -> None:
        self.trains[train.name] = train
        if train.departure:
            self.served.setdefault(train.departure.name, train)
        for visit in train.visits:
            self.visitors[visit.resource].append((train, visit))

    def _inherited(self, origin: Origin) -> Origin:
        source = self.served.get(origin.linked_departure or "") if isinstance(origin, Arrival) else None
        if source is None or source.departure is None:
            return origin
        category = self.instance.categories[source.unit.category]
        dbm = category.max_dbm if "D" in source.maintenances else source.unit.dbm
        tbm = category.max_tbm if "T" in source.maintenances else source.unit.tbm
        journey = source.departure
        return replace(origin, category=category.name, dbm=dbm - journey.dbm, tbm=tbm - journey.tbm)


def levels(spans: Iterable[tuple[int, int, float]]) -> list[tuple[int, float]]:
    """The sum of the amounts of spans (begin, end, amount), from time 0 and from each change on."""
    changes: dict[int, float] = defaultdict(int, {0: 0})
    for begin, end, amount in spans:
        if begin < end:
            changes[begin] += amount
            changes[end] -= amount
    times = sorted(changes)
    return list(zip(times, accumulate(changes[time] for time in times), strict=True))
