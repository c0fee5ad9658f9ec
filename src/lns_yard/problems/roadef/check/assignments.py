"""Which train serves which departure, what linked arrivals inherit, and whether each train is fit."""

from collections.abc import Mapping
from typing import NamedTuple

from lns_yard.problems.roadef.check.rules import TOLERANCE, Findings, Rule
from lns_yard.problems.roadef.check.schedules import Train, Trains
from lns_yard.problems.roadef.instance import Arrival, Category, Departure, Instance


class Unit(NamedTuple):
    """The rolling stock behind a train, with the distance and time it has left before maintenance."""

    category: Category
    dbm: float
    tbm: int


Units = Mapping[str, Unit]
"""Each train's unit as it enters the system."""

Served = Mapping[str, Train]
"""The train of each covered departure."""


def assign_departures(trains: Trains, findings: Findings) -> Served:
    """Section 4.2.1. Of several trains on one departure, the first is taken to serve it."""
    served: dict[str, Train] = {}
    for train in trains.values():
        if train.departure is None:
            continue
        first = served.setdefault(train.departure.name, train)
        if first is not train:
            text = f"{first.name} and {train.name} both serve {train.departure.name}"
            findings.violation(
                Rule.ONE_TRAIN, text, [first.name, train.name], _platform(train), train.departure.time
            )
    return served


def inherit_units(instance: Instance, trains: Trains, served: Served) -> Units:
    """Carry category, DBM and TBM from each covered departure to its linked arrival (section 2.6)."""
    units: dict[str, Unit] = {}
    for train in sorted(trains.values(), key=_arrival_time):
        origin = train.origin
        unit = Unit(instance.categories[origin.category], origin.dbm, origin.tbm)
        if isinstance(origin, Arrival) and origin.linked_departure is not None:
            source = served.get(origin.linked_departure)
            # A source that is not known by now departs before it arrives, which its route reports.
            if source is not None and source.name in units:
                journey = instance.departures[origin.linked_departure]
                category, dbm, tbm = _maintained(source, units[source.name])
                unit = Unit(category, dbm - journey.dbm, tbm - journey.tbm)
        units[train.name] = unit
    return units


def check_assignments(trains: Trains, units: Units, findings: Findings) -> None:
    """Sections 4.2.2 to 4.2.4 and 4.3.1."""
    for train in trains.values():
        unit = units[train.name]
        if train.departure is not None:
            _check_fitness(train, _maintained(train, unit), train.departure, findings)
        category = unit.category.name
        for visit in train.visits:
            if category not in visit.resource.categories:
                text = f"{train.name} is of category {category}, which cannot use {visit.resource.name}"
                findings.violation(
                    Rule.RESOURCE_CATEGORY, text, [train.name], visit.resource.name, visit.begin
                )


def _arrival_time(train: Train) -> int:
    return train.origin.time if isinstance(train.origin, Arrival) else -1


def _platform(train: Train) -> str | None:
    return train.departure_visit.resource.name if train.departure_visit else None


def _maintained(train: Train, unit: Unit) -> Unit:
    done = [task.begin.complement for task in train.maintenances]
    return Unit(
        unit.category,
        unit.category.max_dbm if "D" in done else unit.dbm,
        unit.category.max_tbm if "T" in done else unit.tbm,
    )


def _check_fitness(train: Train, unit: Unit, departure: Departure, findings: Findings) -> None:
    broken = []
    if unit.dbm < departure.dbm - TOLERANCE:
        broken.append((Rule.DBM, f"has {unit.dbm:.10g} km left", f"needs {departure.dbm:.10g} km"))
    if unit.tbm < departure.tbm:
        broken.append((Rule.TBM, f"has {unit.tbm} s left", f"needs {departure.tbm} s"))
    if unit.category.name not in departure.categories:
        broken.append((Rule.DEPARTURE_CATEGORY, f"is of category {unit.category.name}", "does not take it"))
    for rule, state, need in broken:
        text = f"{train.name} {state}, but {departure.name} {need}"
        findings.violation(rule, text, [train.name], _platform(train), departure.time)
