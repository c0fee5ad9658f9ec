"""`method=exact`: the paper's series of feasibility problems, each for one more service than the last."""

import math
from collections.abc import Iterator

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import quick_proof
from lns_yard.problems.capacity.exact.model import Overload, YardModel
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Plan
from lns_yard.search.engine import DualBound
from lns_yard.search.methods import SolutionUpdate, Task

CLASH_NODES = 2000
PINS_CLASH = "With these pins, the services that must run do not all fit, so a longer run cannot help."


def solve_exactly(instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
    deadline = Deadline(task.deadline, task.stop)
    whole = demands_of(instance)
    is_pinned = task.start is not None and task.start.is_pinned
    proof = quick_proof(instance, whole)
    demands = task.start.demands if is_pinned else whole
    yield SolutionUpdate(proof=proof)
    model = YardModel(instance, demands)
    wanted = 0
    units = {name: resource.units for name, resource in instance.resources.items()}
    while wanted <= -proof.bound:
        *_, last = model.rounds(wanted, deadline)
        if last.schedules is not None:
            wanted = len(last.schedules) + 1
            yield SolutionUpdate(Plan(last.schedules, units), optimal=wanted > -proof.bound)
            continue
        if last.impossible and is_pinned and not wanted:
            yield SolutionUpdate(proof=DualBound(obstacle=PINS_CLASH))
        elif last.impossible and not is_pinned:
            fixed = {name: demand for name, demand in whole.items() if demand.needed}
            proof = (
                DualBound(1 - wanted) if wanted else clash_proof(instance, fixed, model.overloads, deadline)
            )
            yield SolutionUpdate(proof=proof, optimal=wanted > 0)
        return


def clash_proof(
    instance: Instance, clashing: Demands, overloads: list[Overload], deadline: Deadline
) -> DualBound:
    """Drop services from a set that cannot be scheduled for as long as that stays so, and name the rest."""
    for name in reversed(list(clashing)):
        fewer = {other: demand for other, demand in clashing.items() if other != name}
        model = YardModel(instance, fewer)
        if list(model.rounds(0, deadline, CLASH_NODES))[-1].impossible:
            clashing = fewer
            overloads = model.overloads
    if len(clashing) > 1:
        text = f"The fixed services {listed(clashing, 20)} cannot be scheduled together"
    else:
        text = f"The fixed service {listed(clashing)} cannot be scheduled"
    if not overloads:
        closed = {
            name
            for demand in clashing.values()
            for option in demand.options
            for step in instance.steps(option.plan)
            for name in step.resources
            if instance.resources[name].closures
        }
        first = min(instance.services[name].arrival.earliest for name in clashing)
        cause = f"the closures of {listed(sorted(closed))} leave" if closed else "the ceiling leaves"
        return DualBound(math.inf, f"{text}: {cause} too little time after {instance.clock(first)}.")
    resource, time = max(
        overloads, key=lambda one: sum(other.resource == one.resource for other in overloads)
    )
    where = (
        f"has no unit to spare at {instance.clock(time)}" if time is not None else "would pass its ceiling"
    )
    return DualBound(math.inf, f"{text}: {resource} {where}.")
