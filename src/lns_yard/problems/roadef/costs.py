"""The sizes of an instance's costs, to which temperatures, guidance and tolerances are tied."""

import math
from collections.abc import Mapping
from dataclasses import replace
from statistics import median_low

from lns_yard.problems.roadef.instance import Instance

TYPICAL_DWELL_ERROR = 200  # seconds
OUTLIER = 5
"""A cost of more than this many times the median says "avoid it", and is no guide to the others."""
USUAL_SCALE = 1000.0
"""The cost scale of the challenge's instances, which suits the absolute tolerances of HiGHS."""
TOLERANCE = 1e-9
"""The search takes costs to be equal that differ by less than this share of the cost scale."""

CHANGE_SHARE = 0.04
"""Of the steering unit."""

Weights = Mapping[str, float]
"""Costs by their fields in `Parameters`."""

_CHOICES = "junction_cost", "disjunction_cost", "platform_cost", "reuse_cost", "dwell_cost"
MAINTENANCE = "dbm_cost", "tbm_cost"


def weights_of(instance: Instance) -> dict[str, float]:
    """All eight."""
    return {name: getattr(instance.parameters, name) for name in ("uncovered_cost", *_CHOICES, *MAINTENANCE)}


def with_weights(instance: Instance, weights: Weights, factor: float = 1.0) -> Instance:
    """The instance with these costs, times `factor`, and no others."""
    changes = {name: factor * weights.get(name, 0.0) for name in weights_of(instance)}
    return replace(instance, parameters=replace(instance.parameters, **changes))  # type: ignore[arg-type]


def typical_costs(instance: Instance) -> dict[str, float]:
    """By weight, what one event pays. For maintenance it is the most."""
    categories = instance.categories.values()
    amounts = {
        "dwell_cost": TYPICAL_DWELL_ERROR,
        "dbm_cost": max((category.max_dbm for category in categories), default=0),
        "tbm_cost": max((category.max_tbm for category in categories), default=0),
    }
    return {name: weight * amounts.get(name, 1) for name, weight in weights_of(instance).items()}


def dearest_maintenance(instance: Instance) -> float:
    """The most that both types of maintenance can cost on one unit."""
    p = instance.parameters
    costs = (p.dbm_cost * c.max_dbm + p.tbm_cost * c.max_tbm for c in instance.categories.values())
    return max(costs, default=0.0)


def cost_scale(instance: Instance) -> float:
    """Annealing must tell the small costs apart, and not be so hot that covering counts for nothing."""
    typical = typical_costs(instance)
    uncovered = instance.parameters.uncovered_cost or math.inf
    # What costs more than leaving a pair uncovered is a rule, not a choice.
    costs = [typical[name] for name in _CHOICES if 0 < typical[name] <= 2 * uncovered]
    if costs:
        return min(7 * uncovered, 10 * max(cost for cost in costs if cost <= OUTLIER * median_low(costs)))
    scale = min(uncovered, dearest_maintenance(instance) or math.inf)
    return scale if scale < math.inf else 1.0


def steering_unit(instance: Instance) -> float:
    """What guidance is a share of: `uncovCost`, unless that would drown the other costs."""
    return min(instance.parameters.uncovered_cost, cost_scale(instance))


def cover_bonus_unit(instance: Instance) -> float:
    """Where a departure is worth little more than its route, a bonus would keep some that cost too much."""
    unit = steering_unit(instance)
    return unit * (unit / cost_scale(instance))


def change_price(instance: Instance) -> float:
    """What replanning pays to keep one train as it was."""
    return CHANGE_SHARE * (steering_unit(instance) or cost_scale(instance))


def power_of_two(cost: float, wanted: float = USUAL_SCALE) -> float:
    """The factor that brings a cost near to `wanted` and rounds nothing."""
    return 2.0 ** min(1000, round(math.log2(wanted) - math.log2(cost)))
