"""`method=exact`: the whole model, with one stay more for each piece until more cannot pay."""

import math
from collections.abc import Iterator

from lns_yard.errors import Fault, InputError
from lns_yard.mip import Deadline, solve_mip
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.matching import bound_parts
from lns_yard.problems.shunting.exact.model import ShuntingModel
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Plan
from lns_yard.search.engine import Proof
from lns_yard.search.methods import Finding, Task

TOLERANCES = {"mip_feasibility_tolerance": 1e-8}
"""The big M is about a day in seconds, and times must come out whole."""


def solve_exactly(instance: Instance, task: Task) -> Iterator[Finding[Plan]]:
    if task.options.frozen or (task.start and task.start.is_pinned):
        raise InputError(
            Fault("pins and frozen decisions are for the search", "method", fix="Use method=search")
        )
    network, deadline = Network(instance), Deadline(task.deadline, task.stop)
    estimates, most = Estimates(instance, network), instance.parameters.max_stays
    *_, parts = bound_parts(estimates, deadline.share(0.2))
    bound, best = sum(parts.values()), math.inf
    yield Finding(proof=Proof(bound, next(estimates.obstacles(), "")))
    for stays in range(1, most + 1):
        whole = ShuntingModel(estimates, network, stays)
        if best < math.inf:
            whole.model.add_row(
                range(whole.model.column_count), whole.model.costs, upper=best - whole.model.offset - 1e-3
            )
        found = solve_mip(whole.model, deadline.share(1 if stays == most else 0.5), options=TOLERANCES)
        beyond = sum(list(parts.values())[:2]) + stays * estimates.move_cost if stays < most else math.inf
        best = min(best, found.objective)
        if whole.is_exact:
            bound = max(bound, min(found.bound, best, beyond))
        proof = Proof(
            round(bound, 3),
            "The trains do not fit in the yard.",
        )
        yield Finding(
            None if found.x is None else whole.plan(found.x), proof, best <= bound + 1e-3 < math.inf
        )
        if deadline.passed() or (best <= beyond and found.bound >= best - 1e-3):
            return
