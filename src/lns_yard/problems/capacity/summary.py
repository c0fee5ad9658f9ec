"""What can be said of an instance without a search."""

import math
from collections.abc import Iterator
from threading import Event

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import counted, listed
from lns_yard.problems.base import Bound, Summary
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import joint_bounds, knapsacks, most_served, quick_proof
from lns_yard.problems.capacity.instance import MINUTE, Instance


def summarise(instance: Instance) -> Summary:
    demands = demands_of(instance)
    warnings = list(instance.warnings)
    if hopeless := [name for name, demand in demands.items() if not demand.needed and not demand.options]:
        warnings.append(f"No plan fits between the arrival and the departure of {listed(hopeless)}")
    warnings += _unusable_resources(instance, demands)
    if obstacle := quick_proof(instance, demands).obstacle:
        warnings.append(obstacle)
    for knapsack in knapsacks(instance, demands):
        if 0 <= (most := most_served(knapsack, demands)) < len(demands) - len(hopeless):
            warnings.append(f"The ceiling on {knapsack.name} allows {counted(int(most), 'service')} at most")
    sizes = {
        "fixed_services": len(instance.fixed),
        "candidates": len(instance.services) - len(instance.fixed),
        **{name: len(getattr(instance, name)) for name in ("resources", "operations", "plans")},
    }
    durations = {name: getattr(instance, name) for name in ("period", "horizon", "epsilon")}
    parameters = {name: minutes * MINUTE for name, minutes in durations.items() if minutes is not None}
    return Summary(sizes, parameters | {"ceiling": instance.ceiling}, tuple(warnings))


def _unusable_resources(instance: Instance, demands: Demands) -> Iterator[str]:
    if empty := [name for name, resource in instance.resources.items() if not resource.units]:
        yield f"No train can use {listed(empty, 20)}, which {'has' if len(empty) == 1 else 'have'} no units"
    plans = {option.plan for demand in demands.values() for option in demand.options}
    used = {name for plan in plans for step in instance.steps(plan) for name in step.resources}
    if demands and (idle := [name for name in instance.resources if name not in used and name not in empty]):
        yield f"No train can reach {listed(idle, 20)} by a plan that it may follow and that fits its windows"


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    """The number of services, and what each argument takes off it."""
    demands = demands_of(instance)
    parts: dict[str, float] = {"services": len(demands)}

    def lowered(name: str, most: float) -> Bound:
        if most < (so_far := sum(parts.values())):
            parts[name] = parts.get(name, 0) + most - so_far
        return Bound(dict(parts))

    possible = all(demand.options for demand in demands.values() if demand.needed)
    yield lowered("no plan fits", sum(bool(d.options) for d in demands.values()) if possible else -math.inf)
    for knapsack in sorted(knapsacks(instance, demands), key=lambda knapsack: most_served(knapsack, demands)):
        yield lowered(f"ceiling on {knapsack.name}", most_served(knapsack, demands))
    for most in joint_bounds(instance, demands, Deadline(stop=stop)):
        yield lowered("rush hours", most)
