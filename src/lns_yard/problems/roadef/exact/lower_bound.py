"""A cost that no valid plan can beat. docs/bound.md gives the argument."""

from collections.abc import Iterator
from threading import Event

from lns_yard.mip import Deadline, Model, solve_mip
from lns_yard.problems.base import Bound
from lns_yard.problems.roadef.exact.assignment import Scope
from lns_yard.problems.roadef.exact.blocking import Movement, blocked_events
from lns_yard.problems.roadef.exact.generation import Generation
from lns_yard.problems.roadef.exact.market import Market
from lns_yard.problems.roadef.exact.master import Master
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.exact.tariff import Tariff
from lns_yard.problems.roadef.instance import Instance

PARTS = ("blocked", "platforms", "reuses", "clashes", "chains")
PATIENCE = 20
"""Rounds of column generation without a better bound."""
ROUNDING = 1e-7
"""The share of `uncovCost` that is given up for each train, against tolerances and rounding errors."""


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    """Ever better bounds, until no more can be proved or `stop` is set."""
    parts, deadline = dict.fromkeys(PARTS, 0.0), Deadline(stop=stop)
    parameters = instance.parameters
    site = Site(instance)
    blocked = {event.event for event in blocked_events(instance, site.movements)}
    journeys = [j for movement in site.movements for j in movement.journeys if j.name not in blocked]
    parts["blocked"] = parameters.uncovered_cost * len(blocked)
    parts["platforms"] = sum(min(site.least_platform_cost(j), parameters.uncovered_cost) for j in journeys)
    parts["reuses"] = parameters.reuse_cost * sum(not blocked.isdisjoint(r) for r in instance.reuses.items())
    yield Bound(dict(parts))
    parts["clashes"] = _clash_cost(site.add_clashes(deadline), deadline)
    yield Bound(dict(parts))
    floor = sum(parts.values())
    generation = Generation(Master(Tariff(Market(site, Scope.whole(instance)), relaxed=True)))
    margin = ROUNDING * generation.scale * len(generation.market.trains)
    going, best, idle = True, generation.bound, 0
    while going and idle < PATIENCE:
        going = generation.step(deadline)
        idle = 0 if generation.bound > best + 1e-3 * generation.scale else idle + 1
        best = generation.bound
        if best - margin > floor + parts["chains"]:
            parts["chains"] = best - margin - floor
            yield Bound(dict(parts))


def _clash_cost(site: Site, deadline: Deadline) -> float:
    """The least that is lost to movements that block each other, and to joints that fit no platform whole."""
    cost, model = site.instance.parameters.uncovered_cost, Model()
    clashing = {movement for clash in site.clashes for movement in clash.movements}
    lost: dict[Movement, int] = {}
    for movement in site.movements:
        gains = sorted(
            (max(0.0, cost - site.least_platform_cost(j)) for j in movement.journeys), reverse=True
        )
        room = site.room(movement)
        model.offset += sum(gains[room:])
        if movement in clashing:
            lost[movement] = model.add_column(sum(gains[:room]))
    for movements, limit in site.clashes:
        model.add_row([lost[movement] for movement in movements], lower=len(movements) - limit)
    return max(model.offset, solve_mip(model, deadline, nodes=1000).bound)
