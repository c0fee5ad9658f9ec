"""Puts station, timetable and circulation together into an instance."""

import math
from collections.abc import Iterator, Mapping

from lns_yard.core.rng import StableRandom
from lns_yard.problems.roadef.generate.circulation import Circulation
from lns_yard.problems.roadef.generate.recipe import Recipe
from lns_yard.problems.roadef.generate.services import Timetabler, Visit, split
from lns_yard.problems.roadef.generate.station import Sector, Station
from lns_yard.problems.roadef.generate.stock import CATEGORIES, HOUR, MINUTE
from lns_yard.problems.roadef.instance import (
    DAY,
    Closure,
    ImposedMove,
    InitialTrain,
    Instance,
    Parameters,
    Resource,
)


def generate(recipe: Recipe, seed: int) -> Instance:
    """The instance of this recipe and seed, which is the same on every machine and Python version."""
    rng = StableRandom(seed)
    station = Station(recipe)
    shares = split(recipe.arrivals_per_day, [1] * len(station.sectors))
    timetables = [
        (s, Timetabler(recipe, s, units, rng)) for s, units in zip(station.sectors, shares, strict=True)
    ]
    circulation = Circulation(recipe, rng)
    circulation.run((sector, service) for sector, timetable in timetables for service in timetable.services())
    resources = station.resources(
        {s.yard: max(2, math.ceil(recipe.yard_factor * circulation.peak_units(s))) for s in station.sectors}
    )
    visits = [visit for _, timetable in timetables for visit in timetable.visits()]
    closures = [Closure(visit.line.platforms[0], visit.begin, visit.end) for visit in visits]
    closures += [work for sector in station.sectors for work in _works(recipe, sector, resources, rng)]
    moves = [move for visit in visits for move in _moves(visit, resources)]
    return Instance(
        parameters=_parameters(
            recipe.days, math.ceil(recipe.quota_factor * circulation.maintenances / recipe.days)
        ),
        categories=dict(CATEGORIES),
        resources=resources,
        arrivals=circulation.arrivals,
        departures=circulation.departures,
        initial_trains=_initial_trains(station, circulation),
        joint_arrivals=circulation.joint_arrivals,
        joint_departures=circulation.joint_departures,
        reuses=circulation.reuses,
        closures=tuple(sorted(closures, key=lambda closure: closure.begin)),
        imposed_moves=tuple(sorted(moves, key=lambda move: move.time)),
    )


def _parameters(days: int, quota: int) -> Parameters:
    """The durations and costs of the challenge's instances, so that objectives are on their scale."""
    return Parameters(
        days=days,
        max_maintenances_per_day=quota,
        junction_time=5 * MINUTE,
        disjunction_time=5 * MINUTE,
        reversal_time=3 * MINUTE,
        min_assembled_time=10 * MINUTE,
        min_resource_time=MINUTE,
        max_dwell_time=5 * MINUTE,
        uncovered_cost=1000.0,
        junction_cost=100.0,
        disjunction_cost=100.0,
        dbm_cost=0.2,
        tbm_cost=5e-5,
        platform_cost=100.0,
        dwell_cost=0.5,
        reuse_cost=100.0,
    )


def _initial_trains(station: Station, circulation: Circulation) -> dict[str, InitialTrain]:
    """Of a sector's units, two share its first siding, one is in its depot, and the rest are in its yard."""
    trains: dict[str, InitialTrain] = {}
    for sector in station.sectors:
        places = [sector.yard, *sector.sidings[:1] * 2, sector.facilities[0]]
        for position, unit in enumerate(circulation.initial_units[sector.yard]):
            name = f"Train{len(circulation.arrivals) + len(trains) + 1}"
            place = places[position] if position < len(places) else sector.yard
            trains[name] = InitialTrain(name, unit.category.name, place, unit.dbm, unit.tbm)
    return trains


def _moves(visit: Visit, resources: Mapping[str, Resource]) -> Iterator[ImposedMove]:
    """The way in and the way out of another operator's train."""
    elapsed = 0
    for group, (outer, inner) in zip(visit.line.inbound[::-1], visit.line.edge_path[::-1], strict=True):
        yield ImposedMove(group, visit.end + elapsed, inner, outer)
        elapsed += resources[group].travel_time
        yield ImposedMove(group, visit.begin - elapsed, outer, inner)


def _works(
    recipe: Recipe, sector: Sector, resources: Mapping[str, Resource], rng: StableRandom
) -> Iterator[Closure]:
    """Closed tracks and taken yard places, by day, when most units are out."""
    if recipe.works_per_day:
        for day in range(0, recipe.days * DAY, DAY):
            tracks = rng.shuffled([*sector.facilities, *sector.sidings])[: recipe.works_per_day]
            for name in [*tracks, sector.yard]:
                begin = day + rng.between(9 * HOUR, 12 * HOUR, 30 * MINUTE)
                places = max(1, (resources[name].capacity or 0) // 6) if name == sector.yard else 0
                yield Closure(name, begin, begin + rng.between(2 * HOUR, 5 * HOUR, 30 * MINUTE), places)
