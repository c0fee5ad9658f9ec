"""The objective of section 5, term by term."""

from collections.abc import Mapping, Sequence

from lns_yard.problems.roadef.check.assignments import Served, Units
from lns_yard.problems.roadef.check.convoys import Operation
from lns_yard.problems.roadef.check.routes import journeys_at
from lns_yard.problems.roadef.check.schedules import Trains
from lns_yard.problems.roadef.instance import Instance, Parameters


def tally(
    instance: Instance, trains: Trains, served: Served, operations: Sequence[Operation]
) -> dict[str, int]:
    """What the plan leaves out, and how many operations it has."""
    junctions = sum(operation.is_junction for operation in operations)
    return {
        "uncovered_arrivals": sum(arrival.train not in trains for arrival in instance.arrivals.values()),
        "unused_initial_trains": sum(name not in trains for name in instance.initial_trains),
        "uncovered_departures": len(instance.departures) - len(served),
        "maintenances": sum(len(train.maintenances) for train in trains.values()),
        "junctions": junctions,
        "disjunctions": len(operations) - junctions,
    }


def cost_terms(
    instance: Instance,
    trains: Trains,
    served: Served,
    units: Units,
    operations: Sequence[Operation],
    counts: Mapping[str, int],
) -> dict[str, float]:
    """The six terms of formula (23)."""
    parameters = instance.parameters
    left_out = counts["uncovered_arrivals"] + counts["unused_initial_trains"] + counts["uncovered_departures"]
    off_ideal, off_platform = _platform_misses(trains)
    lost_reuses = sum(
        departure not in served or served[departure].name != instance.arrivals[arrival].train
        for arrival, departure in instance.reuses.items()
    )
    return {
        "uncovered": float(parameters.uncovered_cost * left_out),
        "maintenance": _maintenance_cost(parameters, trains, units),
        "junction": _junction_cost(parameters, operations),
        "dwell": float(parameters.dwell_cost * off_ideal),
        "platform": float(parameters.platform_cost * off_platform),
        "reuse": float(parameters.reuse_cost * lost_reuses),
    }


def _maintenance_cost(parameters: Parameters, trains: Trains, units: Units) -> float:
    distance = 0.0
    time = 0
    for train in trains.values():
        for task in train.maintenances:
            if task.begin.complement == "D":
                distance += units[train.name].dbm
            elif task.begin.complement == "T":
                time += units[train.name].tbm
    return parameters.dbm_cost * distance + parameters.tbm_cost * time


def _junction_cost(parameters: Parameters, operations: Sequence[Operation]) -> float:
    cost = 0.0
    for operation in operations:
        price = parameters.junction_cost if operation.is_junction else parameters.disjunction_cost
        cost += price * (len(operation.parts) if parameters.junction_cost_per_event else 1)
    return cost


def _platform_misses(trains: Trains) -> tuple[int, int]:
    """Seconds away from the ideal dwell, and arrivals and departures away from a preferred platform."""
    seconds = misses = 0
    for train in trains.values():
        for visit in {train.arrival_visit, train.departure_visit}:
            if visit is not None:
                journeys = journeys_at(train, visit)
                seconds += abs(visit.end - visit.begin - sum(journey.ideal_dwell for journey in journeys))
                misses += sum(visit.resource.name not in journey.preferred_platforms for journey in journeys)
    return seconds, misses
