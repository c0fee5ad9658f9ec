"""Upper bounds on the number served, from the time that each resource has to give."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.core.formatting import listed
from lns_yard.mip import Model, Solution, confirm, prove_lp, solve_lp, solve_mip
from lns_yard.problems.capacity.calendar import budget
from lns_yard.problems.capacity.demands import Demand, Demands, Option, runs_of
from lns_yard.problems.capacity.exact.rush_hours import RushHours
from lns_yard.problems.capacity.instance import Instance
from lns_yard.search.engine import DualBound

TRACKS = "all tracks"
NODES = 200
CUT_ROUNDS = 40
BOUND_TOLERANCE = 1e-3
MOST_BINARIES = 2000
"""A larger model is solved as an LP, whose bound is nearly as good and far quicker."""
STALLED_ROUNDS = 2
"""The cuts for such a model end after this many rounds without a gain."""


class Knapsack(NamedTuple):
    """The minutes that a resource, or all tracks together, can give, and the least that each option takes."""

    name: str
    minutes: int
    takes: Mapping[tuple[str, str], int]

    def least(self, service: str, demand: Demand) -> int:
        return min((self.takes[service, option.plan] for option in demand.options), default=0)


def use_of(instance: Instance, plan: str) -> Counter[str]:
    """The least that a plan adds to each resource's utilisation."""
    steps = instance.steps(plan)
    use = Counter[str]()
    for resource, first, last in runs_of(instance, plan):
        may_be_free = instance.basis == "open" and instance.resources[resource].closures
        use[resource] += sum(step.work for step in steps[first:last]) + (
            0 if may_be_free else instance.epsilon
        )
    return use


def least_use(instance: Instance, demand: Demand) -> dict[str, int]:
    uses = [use_of(instance, option.plan) for option in demand.options]
    return {name: min((use[name] for use in uses), default=0) for name in instance.resources}


def knapsacks(instance: Instance, demands: Demands) -> Iterator[Knapsack]:
    """U2 for each resource, and U1 for the tracks. U3 follows from U2."""
    options = {(name, option.plan): option for name, demand in demands.items() for option in demand.options}
    uses = {plan: use_of(instance, plan) for plan in instance.plans}
    budgets = {
        name: minutes for name in instance.resources if (minutes := budget(instance, name)) is not None
    }
    for name, minutes in budgets.items():
        yield Knapsack(name, minutes, {key: uses[key[1]][name] for key in options})
    tracks = {
        n
        for n in budgets
        if (r := instance.resources[n]).track and not (r.closures and instance.basis == "open")
    }

    def track_time(option: Option) -> int:
        steps = instance.steps(option.plan)
        stay = option.windows[-1].earliest - option.windows[0].latest
        on_track = all(tracks.intersection(step.resources) for step in steps)
        return max(stay * on_track, sum(uses[option.plan][name] for name in tracks))

    if tracks:
        takes = {key: track_time(option) for key, option in options.items()}
        yield Knapsack(TRACKS, sum(budgets[name] for name in tracks), takes)


def most_served(knapsack: Knapsack, demands: Demands) -> float:
    """Charge what is needed, and then take the cheapest first. Minus infinity if the needed do not fit."""
    takes = {name: knapsack.least(name, demand) for name, demand in demands.items() if demand.options}
    left = knapsack.minutes - sum(minutes for name, minutes in takes.items() if demands[name].needed)
    optional = sorted(minutes for name, minutes in takes.items() if not demands[name].needed)
    fitting = int(np.sum(np.cumsum(optional) <= left))
    return -math.inf if left < 0 else len(takes) - len(optional) + fitting


def quick_proof(instance: Instance, demands: Demands) -> DualBound:
    """The bound that needs no solver, as a cost: minus the number served."""
    if stuck := [name for name, demand in demands.items() if demand.needed and not demand.options]:
        return DualBound(math.inf, f"No plan of {listed(stuck)} fits between its arrival and its departure.")
    most: float = sum(bool(demand.options) for demand in demands.values())
    for knapsack in knapsacks(instance, demands):
        most = min(most, most_served(knapsack, demands))
        if most < 0:
            takes = {name: knapsack.least(name, demand) for name, demand in demands.items() if demand.needed}
            names = sorted(takes, key=lambda name: -takes[name])
            names = names[: int(np.sum(np.cumsum([takes[name] for name in names]) <= knapsack.minutes)) + 1]
            needs = f"need {sum(map(takes.__getitem__, names)):,} min on {knapsack.name}"
            allowed = f"the ceiling allows {knapsack.minutes:,} in all"
            return DualBound(math.inf, f"The fixed services {listed(names, 20)} {needs}, and {allowed}.")
    return DualBound(-most)


def _most(bound: float) -> float:
    """The number served that a bound on the cost allows."""
    return math.floor(BOUND_TOLERANCE - bound) if math.isfinite(bound) else -bound


def _solve(model: Model, known: float, deadline: Deadline) -> Solution:
    """A bound that beats the `known` one is a new claim, which a second run or the duals must bear out."""
    is_large = model.column_count > MOST_BINARIES
    solution = solve_lp(model, deadline) if is_large else solve_mip(model, deadline, nodes=NODES)
    if _most(solution.bound) >= known:
        return solution
    if not is_large:
        return confirm(model, solution, deadline, nodes=NODES)
    if solution.duals is None:
        return prove_lp(model, deadline)
    return Solution(solution.x, solution.objective, model.dual_bound(solution.duals))


def joint_bounds(instance: Instance, demands: Demands, deadline: Deadline = NO_LIMIT) -> Iterator[float]:
    """Ever lower limits on the number served, from all knapsacks together and from the rush hours."""
    model = Model()
    columns = dict[tuple[str, str], int]()
    for name, (needed, options) in demands.items():
        own = {(name, option.plan): model.add_column(-1) for option in options}
        model.add_row(list(own.values()), lower=needed, upper=1)
        columns |= own
    if columns:
        for knapsack in knapsacks(instance, demands):
            model.add_row(
                list(columns.values()), [knapsack.takes[key] for key in columns], upper=knapsack.minutes
            )
    rush_hours = RushHours(instance, demands)
    most: float = sum(bool(demand.options) for demand in demands.values())
    stalled = 0
    if columns:
        for _ in range(CUT_ROUNDS):
            solution = _solve(model, most, deadline)
            size = model.row_count
            stalled = 0 if _most(solution.bound) < most else stalled + 1
            most = min(most, _most(solution.bound))
            yield most
            if solution.x is None or (model.column_count > MOST_BINARIES and stalled == STALLED_ROUNDS):
                return
            for takes, minutes in rush_hours.overfull(solution.x):
                if deadline.passed():
                    return
                model.add_row(np.flatnonzero(takes), takes[takes > 0].tolist(), upper=minutes)
            if model.row_count == size:
                return
