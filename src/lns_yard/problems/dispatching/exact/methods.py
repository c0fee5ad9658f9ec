"""`method=exact`: the model is solved for each level of the objective in turn."""

import math
from collections.abc import Iterator

from lns_yard.core.deadline import Deadline
from lns_yard.problems.dispatching.exact.model import DispatchModel
from lns_yard.problems.dispatching.exact.obstacles import no_plan
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Plan
from lns_yard.search.engine import NO_BOUND, DualBound
from lns_yard.search.methods import SolutionUpdate, Task


def solve_exactly(instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
    pinned, now = (task.start.pinned, task.start.now) if task.start else ({}, 0)
    deadline = Deadline(task.deadline, task.stop)
    is_whole = not (pinned or now)
    for level, orders, value, proved in DispatchModel(instance, pinned, now).outcomes(deadline):
        proof = DualBound(value) if is_whole and level == instance.objective[0] else NO_BOUND
        if value == math.inf:
            proof = no_plan(instance, is_whole)
        optimal = proved and is_whole and level == instance.objective[-1]
        yield SolutionUpdate(None if orders is None else Plan(orders), proof, optimal)
