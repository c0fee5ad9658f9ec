"""The checker, written from Ramond and Marcos's problem description. It shares no logic with the search."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from lns_yard.core.verdict import Verdict
from lns_yard.problems.roadef.check.assignments import assign_departures, check_assignments, inherit_units
from lns_yard.problems.roadef.check.conflicts import check_conflicts
from lns_yard.problems.roadef.check.convoys import follow_convoys
from lns_yard.problems.roadef.check.costs import cost_terms, tally
from lns_yard.problems.roadef.check.joints import check_joint_departures
from lns_yard.problems.roadef.check.loads import check_loads
from lns_yard.problems.roadef.check.maintenance import check_maintenance
from lns_yard.problems.roadef.check.order import check_order
from lns_yard.problems.roadef.check.routes import check_route
from lns_yard.problems.roadef.check.rules import Findings
from lns_yard.problems.roadef.check.schedules import read_schedules, visits_by_resource
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Plan

__all__ = ["check"]


@contextmanager
def _collector_paused() -> Iterator[None]:
    """A check makes many small objects and no cycles, so the collector's passes over them are wasted."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


@_collector_paused()
def check(instance: Instance, plan: Plan) -> Verdict:
    """Find every breach in a plan, earliest first, and its cost by term."""
    findings = Findings()
    trains = read_schedules(instance, plan, findings)
    served = assign_departures(trains, findings)
    units = inherit_units(instance, trains, served)
    for train in trains.values():
        check_route(instance, train, findings)
    check_assignments(trains, units, findings)
    check_maintenance(instance, trains, units, findings)

    # The rules below need to know which trains are coupled, and in what order.
    operations = follow_convoys(instance, trains, findings)
    check_joint_departures(instance, trains, served, units, findings)
    visits = visits_by_resource(trains)
    check_order(instance, visits, operations, findings)
    check_loads(instance, visits, units, findings)
    check_conflicts(instance, visits, findings)

    counts = tally(instance, trains, served, operations)
    terms = cost_terms(instance, trains, served, units, operations, counts)
    return Verdict(sum(terms.values()), terms, findings.violations(), counts, findings.warnings())
