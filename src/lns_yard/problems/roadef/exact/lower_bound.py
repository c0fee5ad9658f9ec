"""A cost that no valid plan can beat. docs/roadef/bound.md gives the argument."""

import logging
import math
from collections.abc import Iterator
from itertools import zip_longest
from threading import Event

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed
from lns_yard.mip import Model, prove_mip
from lns_yard.problems.base import Bound
from lns_yard.problems.roadef.costs import MAINTENANCE, cost_scale, power_of_two, weights_of, with_weights
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import Scope
from lns_yard.problems.roadef.exact.blocking import Movement, blocked_events
from lns_yard.problems.roadef.exact.chain_data import ChainData
from lns_yard.problems.roadef.exact.column_generation import ColumnGeneration
from lns_yard.problems.roadef.exact.forced_dwell import forced_costs
from lns_yard.problems.roadef.exact.layers import SPREAD, Layers, split_weights
from lns_yard.problems.roadef.exact.master import Master
from lns_yard.problems.roadef.exact.pricing.packing import LARGEST_JOINT
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import Instance

logger = logging.getLogger("lns_yard")

PARTS = ("blocked", "platforms", "reuses", "clashes", "chains")
PATIENCE = 20
"""Rounds of column generation without a better bound."""
GAIN = 1e-3
"""The share of the steering unit by which a bound must rise to count as better."""
ROUNDING = 1e-7
"""The share of an LP's largest reward that is given up for each train, against rounding errors."""
CLASH_NODES = 1000


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    """Ever better bounds, until no more can be proved or `stop` is set."""
    return bounds_from(Site(instance), Deadline(stop=stop))


def bounds_from(site: Site, deadline: Deadline, guide: ColumnGeneration | None = None) -> Iterator[Bound]:
    """A bound after each step. A `guide` that has been at work on this site saves the opening rounds."""
    parts = dict.fromkeys(PARTS, 0.0)
    instance = site.instance
    parameters = instance.parameters
    blocked = {event.event for event in blocked_events(instance, site.movements)}
    journeys = [j for movement in site.movements for j in movement.journeys if j.name not in blocked]
    parts["blocked"] = parameters.uncovered_cost * len(blocked)
    parts["platforms"] = sum(min(site.least_platform_cost(j), parameters.uncovered_cost) for j in journeys)
    parts["reuses"] = parameters.reuse_cost * sum(not blocked.isdisjoint(r) for r in instance.reuses.items())
    if guide is None:
        yield Bound(dict(parts))
        site.add_clashes(deadline)
    parts["clashes"] = _clash_cost(site, deadline)
    yield Bound(dict(parts))
    _warn_of_large_joints(instance)
    before_chains = sum(parts.values())
    for bound in _chain_bounds(site, deadline, guide):
        parts["chains"] = max(parts["chains"], bound - before_chains)
        yield Bound(dict(parts))


def _warn_of_large_joints(instance: Instance) -> None:
    joints = {**instance.joint_arrivals, **instance.joint_departures}
    parameters = instance.parameters
    large = [name for name, members in joints.items() if len(members) > LARGEST_JOINT]
    if large and (parameters.junction_cost or parameters.disjunction_cost):
        message = (
            "The bound counts no junctions or disjunctions, since more than %d trains are coupled in %s."
        )
        logger.warning(message, LARGEST_JOINT, listed(large))


def _chain_bounds(site: Site, deadline: Deadline, guide: ColumnGeneration | None = None) -> Iterator[float]:
    """The best bound after each round of column generation."""
    layers = split_weights(site.instance)
    if layers.dominant:
        yield from _layered_bounds(site, layers, deadline)
    else:
        yield from _lp_bounds(site.with_costs(with_weights(site.instance, layers.ordinary)), deadline, guide)


def _layered_bounds(site: Site, layers: Layers, deadline: Deadline) -> Iterator[float]:
    """Bound the dominant costs alone, and the others beside a share of them, which grows while that pays."""
    instance = site.instance
    scale = cost_scale(site.instance)
    dominant = _chain_bounds(site.with_costs(with_weights(instance, layers.dominant)), deadline)
    share = scale / layers.top
    upper = 0.0
    best = -math.inf
    while not deadline.passed():
        blended = _lp_bounds(site.with_costs(with_weights(instance, layers.blend(share))), deadline)
        lower = 0.0
        # In turns, so that both have had their say when the time is up.
        for new_upper, new_lower in zip_longest(dominant, blended, fillvalue=0.0):
            upper = max(upper, new_upper)
            lower = max(lower, new_lower)
            yield lower + (1 - share) * upper
        if share == 1 or (total := lower + (1 - share) * upper) <= best + GAIN * scale:
            return
        share = min(1.0, share * SPREAD)
        best = total


def _lp_bounds(site: Site, deadline: Deadline, guide: ColumnGeneration | None = None) -> Iterator[float]:
    instance = site.instance
    weights = {name: weight for name, weight in weights_of(instance).items() if weight}
    if not weights:
        return
    factor = power_of_two(cost_scale(instance))
    data = ChainData(site.with_costs(with_weights(instance, weights, factor)), Scope.whole(instance))
    master = Master(ArcCosts(data, relaxed=True, forced_costs=forced_costs(data.site)))
    generation = ColumnGeneration(master) if guide is None else guide.under(master, proving=True)
    margin = ROUNDING * data.reward * max(1, len(data.trains))
    # A lone weight is paid a whole number of times, unless it is for maintenance.
    step = sum(weights.values()) if len(weights) == 1 and weights.keys().isdisjoint(MAINTENANCE) else 0.0
    going = True
    best = generation.bound
    idle = 0
    while going and idle < PATIENCE:
        going = generation.step(deadline)
        idle = 0 if generation.bound > best + GAIN * data.unit else idle + 1
        best = generation.bound
        bound = max(0.0, best - margin) / factor
        yield step * math.ceil(bound / step) if step else bound


def _clash_cost(site: Site, deadline: Deadline) -> float:
    """The least that is lost to movements that block each other, and to joints that fit no platform whole."""
    cost = site.instance.parameters.uncovered_cost
    model = Model()
    if not cost:
        return 0.0
    factor = power_of_two(cost, 2**20)  # HiGHS's tolerances are absolute
    clashing = {movement for clash in site.clashes for movement in clash.movements}
    lost: dict[Movement, int] = {}
    for movement in site.movements:
        gains = [factor * max(0.0, cost - site.least_platform_cost(j)) for j in movement.journeys]
        gains.sort(reverse=True)
        room = site.room(movement)
        model.offset += sum(gains[room:])
        if movement in clashing:
            lost[movement] = model.add_column(sum(gains[:room]))
    for movements, limit in site.clashes:
        model.add_row([lost[movement] for movement in movements], lower=len(movements) - limit)
    return max(model.offset, prove_mip(model, deadline, nodes=CLASH_NODES).bound) / factor
