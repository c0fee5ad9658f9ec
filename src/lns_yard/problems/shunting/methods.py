"""`method=exact`: the whole model, with one stay more for each piece until more cannot pay."""

import math
from collections.abc import Iterator

from lns_yard.errors import Fault, InputError
from lns_yard.mip import Deadline, Solution, solve_mip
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
GAIN = 1e-3


class Ladder:
    """The models for ever more stays, and the bound that they have proved."""

    def __init__(
        self, estimates: Estimates, network: Network, deadline: Deadline, nodes: int | None = None
    ) -> None:
        self._estimates, self._network = estimates, network
        *_, parts = bound_parts(estimates, deadline, nodes)
        self.bound, self._matching = sum(parts.values()), sum(list(parts.values())[:2])
        self.stays, self.is_over = 1, self.bound == math.inf

    def solve(
        self, best: float, deadline: Deadline, nodes: int | None = None
    ) -> tuple[Plan | None, Solution]:
        """Seek a plan that costs less than `best`. A model that is solved makes way for the next."""
        whole, is_last = ShuntingModel(self._estimates, self._network, self.stays), self.is_last
        model = whole.model
        if best < math.inf:
            model.add_row(range(model.column_count), model.costs, upper=best - model.offset - GAIN)
        found = solve_mip(model, deadline, nodes=nodes, options=TOLERANCES)
        best = min(best, found.objective)
        beyond = math.inf if is_last else self._matching + self.stays * self._estimates.move_cost
        if whole.is_exact:
            self.bound = max(self.bound, round(min(found.bound, best, beyond), 4))
        if found.bound >= best - 2 * GAIN:
            self.stays, self.is_over = self.stays + 1, is_last or best <= beyond
        return None if found.x is None else whole.plan(found.x), found

    @property
    def is_last(self) -> bool:
        return self.stays >= self._estimates.instance.parameters.max_stays


def solve_exactly(instance: Instance, task: Task) -> Iterator[Finding[Plan]]:
    if task.options.frozen or (task.start and task.start.is_pinned):
        raise InputError(
            Fault("pins and frozen decisions are for the search", "method", fix="Use method=search")
        )
    network, deadline, best = Network(instance), Deadline(task.deadline, task.stop), math.inf
    estimates = Estimates(instance, network)
    ladder = Ladder(estimates, network, deadline.share(0.2))
    yield Finding(proof=Proof(ladder.bound, next(estimates.obstacles(), "")))
    while not ladder.is_over and not deadline.passed():
        stays, is_last = ladder.stays, ladder.is_last
        plan, found = ladder.solve(best, deadline.share(1 if is_last else 0.5))
        # A model that takes too long is passed over, since the next one holds it.
        best, ladder.stays = min(best, found.objective), stays + (not is_last)
        obstacle = "The trains do not fit in the yard." * (ladder.bound == math.inf)
        yield Finding(plan, Proof(ladder.bound, obstacle), best <= ladder.bound + GAIN < math.inf)
        if is_last:
            return


METHODS = {"exact": solve_exactly}
