"""The neighbourhood `prove`: the exact model for a few trains, and for any number while there is no plan."""

import math
from collections.abc import Iterator, Mapping

from lns_yard.core.deadline import Deadline
from lns_yard.problems.dispatching.blocking_times import lower_bounds
from lns_yard.problems.dispatching.exact.model import DispatchModel
from lns_yard.problems.dispatching.exact.obstacles import no_plan, suspects
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Order, Pin
from lns_yard.search.engine import DualBound

NODES, MOST_NODES = 400, 1 << 28


class Prover:
    """Each turn is one solve, limited by nodes, so that runs repeat."""

    def __init__(self, instance: Instance, pinned: Mapping[str, Pin], now: int) -> None:
        self._instance = instance
        self._pinned = pinned
        self._now = now
        self._is_whole = not (pinned or now)
        self._turns: Iterator[int] | None = None
        self._impossible: DualBound | None = None
        self.lower_bounds: dict[str, float] = dict(lower_bounds(instance))
        """What no plan can beat on a level, if it is at the lower bounds of the levels before."""
        self.orders: dict[str, Order] = {}
        self.rank: tuple[float, ...] = (math.inf,) * len(instance.objective)
        """Of `orders`, the best plan that the model has found. Not every plan can be decoded from a list."""

    @property
    def proof(self) -> DualBound:
        bound = self.lower_bounds[self._instance.objective[0]]
        if self._impossible is None:
            return DualBound(bound)
        return DualBound(max(bound, self._impossible.bound), self._impossible.obstacle)

    def take_turn(self, deadline: Deadline) -> int:
        """The work done."""
        self._turns = self._turns or self._solve(deadline)
        return next(self._turns, 0)

    def _solve(self, deadline: Deadline) -> Iterator[int]:
        """Ever more of the trains, and then all with ever more nodes."""
        others = 6
        nodes = NODES
        while not deadline.passed():
            part = suspects(self._instance, others)
            is_all = len(part.trains) == len(self._instance.trains)
            pinned = {name: order for name, order in self._pinned.items() if name in part.trains}
            model = DispatchModel(part, pinned, self._now)
            for level, orders, value, proved in model.outcomes(deadline, nodes):
                if value == math.inf:
                    self._impossible = no_plan(part, self._is_whole)
                elif is_all and self._is_whole:
                    self.lower_bounds[level] = max(self.lower_bounds[level], value)
                if is_all and orders is not None:
                    self._keep(orders)
                yield (10_000 + 150 * model.model.row_count) * nodes // NODES
                if self._impossible or (is_all and proved and level == part.objective[-1]):
                    return
            if is_all:
                nodes = min(2 * nodes, MOST_NODES)
            else:
                others *= 2

    def _keep(self, orders: dict[str, Order]) -> None:
        trains = self._instance.trains
        ends = [o.start + o.dwell + trains[name].routes[o.route - 1].duration for name, o in orders.items()]
        terms = {"makespan": max(ends, default=0), "end_sum": sum(ends)}
        rank = tuple(float(terms[name]) for name in self._instance.objective)
        if rank < self.rank:
            self.rank = rank
            self.orders = orders
