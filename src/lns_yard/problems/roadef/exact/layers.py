"""Splits costs that lie too far apart for one LP into a dominant layer and the rest.

The objective is linear in the weights, so bounds for two sets of weights add up to a bound for their sum.
"""

from typing import NamedTuple

from lns_yard.problems.roadef.costs import (
    cost_scale,
    power_of_two,
    typical_costs,
    weights_of,
    with_weights,
)
from lns_yard.problems.roadef.instance import Instance

SPREAD = 10
"""An LP is given no reward of much more than this many times the cost scale."""
_REWARDS = "uncovered_cost", "reuse_cost"


class Layers(NamedTuple):
    """An instance's weights, or less: `ordinary` plus `dominant`. The largest dominant cost is `top`."""

    ordinary: dict[str, float]
    dominant: dict[str, float]
    top: float

    def blend(self, share: float) -> dict[str, float]:
        """The ordinary weights, and this share of the dominant ones."""
        return self.ordinary | {name: share * weight for name, weight in self.dominant.items()}


def split_weights(instance: Instance) -> Layers:
    """Nothing is dominant unless a reward is. Other costs can be avoided, so they are only cut down."""
    weights = weights_of(instance)
    prohibitive = SPREAD * sum(weights[name] for name in _REWARDS)
    weights = {name: min(weight, prohibitive) for name, weight in weights.items()}
    typical = typical_costs(with_weights(instance, weights))
    limit = SPREAD * cost_scale(instance)
    if all(typical[name] <= limit for name in _REWARDS):
        return Layers(weights, {}, 0.0)
    dominant = {name: weights.pop(name) for name, cost in typical.items() if cost > limit}
    return Layers(weights, dominant, max(typical.values()))


def well_scaled(instance: Instance) -> Instance:
    """For models that only propose matchings: costs of the usual size, the dominant ones scaled down."""
    layers, scale = split_weights(instance), cost_scale(instance)
    weights = layers.blend(SPREAD * scale / layers.top) if layers.dominant else layers.ordinary
    return with_weights(instance, weights, power_of_two(scale))
