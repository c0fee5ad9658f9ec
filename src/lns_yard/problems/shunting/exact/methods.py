"""`method=exact`: the whole model, with one stay more for each piece until more cannot pay."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.errors import Fault, InputError
from lns_yard.mip import Solution
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.matching import bound_parts
from lns_yard.problems.shunting.exact.model import ShuntingModel
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Plan
from lns_yard.search.engine import DualBound
from lns_yard.search.methods import SolutionUpdate, Task

NO_ROOM = "The trains do not fit in the yard."


class Found(NamedTuple):
    """Only an optimum has no slack in its lateness, and so the cost that the checker finds."""

    model: ShuntingModel
    solution: Solution

    @property
    def plan(self) -> Plan:
        assert self.solution.x is not None
        return self.model.plan(self.solution.x)


class Ladder:
    """The models for ever more stays, and the bound that they have proved."""

    def __init__(
        self, estimates: Estimates, network: Network, deadline: Deadline, nodes: int | None = None
    ) -> None:
        self._estimates = estimates
        self._network = network
        *_, parts = bound_parts(estimates, deadline, nodes)
        self.bound = sum(parts.values())
        self._matching = sum(list(parts.values())[:2])
        self.stays = 1
        self.is_over = self.bound == math.inf

    def solve(self, best: float, deadline: Deadline, nodes: int | None = None) -> Found | None:
        """Seek a plan that costs less than `best`. A model that is solved makes way for the next."""
        model = ShuntingModel(self._estimates.instance, self._network, self.stays, best)
        is_last = self.is_last
        solution = model.solve(deadline, nodes)
        best = min(best, solution.objective)
        is_solved = self.reaches(solution.bound, best)
        beyond = math.inf if is_last else self._matching + self.stays * self._estimates.move_cost
        if model.is_exact:
            self.bound = max(self.bound, min(best if is_solved else solution.bound, beyond))
        if is_solved:
            self.stays = self.stays + 1
            self.is_over = is_last or best <= beyond
        return None if solution.x is None else Found(model, solution)

    def reaches(self, bound: float, cost: float) -> bool:
        """Whether the two agree, as far as HiGHS can tell."""
        if not math.isfinite(bound):
            return bound > 0
        return bound >= cost - self._estimates.tolerance(bound)

    @property
    def is_last(self) -> bool:
        return self.stays >= self._estimates.instance.parameters.max_stays


def solve_exactly(instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
    if task.options.frozen or (task.start and task.start.is_pinned):
        raise InputError(
            Fault("pins and frozen decisions are for the search", "method", fix="Use method=search")
        )
    network = Network(instance)
    deadline = Deadline(task.deadline, task.stop)
    estimates = Estimates(instance, network)
    ladder = Ladder(estimates, network, deadline.share(0.2))
    yield SolutionUpdate(proof=DualBound(ladder.bound, next(estimates.obstacles(), "")))
    best = None
    cost = math.inf
    while not ladder.is_over and not deadline.passed():
        stays, is_last = ladder.stays, ladder.is_last
        if found := ladder.solve(cost, deadline.share(1 if is_last else 0.5)):
            best = found
            cost = found.solution.objective
        yield SolutionUpdate(
            found and found.plan, DualBound(ladder.bound, NO_ROOM if ladder.bound == math.inf else "")
        )
        if is_last or (best and ladder.reaches(ladder.bound, cost)):
            break
        # A model that takes too long is passed over, since the next one holds it.
        ladder.stays = stays + 1
    if best is not None:
        plan = best.model.break_ties(best.solution, deadline.share(0.5))
        yield SolutionUpdate(plan, DualBound(ladder.bound), ladder.reaches(ladder.bound, cost))
