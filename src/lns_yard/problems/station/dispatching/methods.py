"""`method=exact`: the model is solved for each level of the objective in turn."""

import math
from collections.abc import Iterator

from lns_yard.errors import Fault, InputError
from lns_yard.mip import Deadline, solve_mip
from lns_yard.problems.station.dispatching.exact import DispatchModel
from lns_yard.problems.station.dispatching.instance import Dispatch, Orders
from lns_yard.search.engine import NO_PROOF, Proof
from lns_yard.search.methods import Finding, Task


def solve_exactly(instance: Dispatch, task: Task) -> Iterator[Finding[Orders]]:
    exact, deadline = DispatchModel(instance, task), Deadline(task.deadline, task.stop)
    model, is_whole = exact.model, not (task.start and (task.start.pinned or task.start.now))
    for name in instance.objective:
        model.costs[exact.levels[name]] = 1
        while True:
            solution = solve_mip(model, deadline)
            orders = None if solution.x is None else exact.orders(solution.x.tolist())
            is_first = is_whole and name == instance.objective[0]
            proof = (
                Proof(round(solution.bound) if math.isfinite(solution.bound) else solution.bound)
                if is_first
                else NO_PROOF
            )
            if orders is None or not exact.separate(orders):
                break
            yield Finding(proof=proof)
        optimal = solution.optimal and is_whole and name == instance.objective[-1]
        yield Finding(None if orders is None else Orders(orders), proof, optimal)
        if not solution.optimal:
            return
        model.costs[exact.levels[name]], model.upper[exact.levels[name]] = 0, round(solution.objective)


def _refuse_rolling(instance: Dispatch, task: Task) -> Iterator[Finding[Orders]]:
    raise InputError(Fault("a .dzn instance has no rolling horizon", "method", fix="Use search or exact"))


METHODS = {"exact": solve_exactly, "rolling": _refuse_rolling}
