"""A plan as a flat table."""

from typing import Any

from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import maintenances_of
from lns_yard.problems.roadef.views.roster import Roster


def rows_of(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    """One row for each train's time on each resource."""
    return [
        {
            "train": train.name,
            "category": train.unit.category,
            "arrival": train.arrival and train.arrival.name,
            "departure": train.departure and train.departure.name,
            "resource": visit.resource,
            "resource_kind": instance.resources[visit.resource].kind.value,
            "begin": visit.begin,
            "end": visit.end,
            "begin_time": instance.clock(visit.begin),
            "end_time": instance.clock(visit.end),
            "entry_gate": visit.entry and str(visit.entry),
            "exit_gate": visit.exit and str(visit.exit),
            "arrives": visit.has(EventKind.ARRIVAL),
            "departs": visit.has(EventKind.DEPARTURE),
            "maintenance": "".join(maintenances_of(visit.activities)) or None,
            "junctions": sum(event.kind is EventKind.BEGIN_JUNCTION for event in visit.activities),
            "disjunctions": sum(event.kind is EventKind.BEGIN_DISJUNCTION for event in visit.activities),
        }
        for train in Roster(instance, plan).trains.values()
        for visit in train.visits
    ]
