"""Column generation with box-step stabilisation (Marsten, Hogan and Blankenship, 1975)."""

import copy
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, HotStart, Model, Solution, approximate_lp
from lns_yard.problems.roadef.exact.chain_data import Leg
from lns_yard.problems.roadef.exact.master import Master, Program
from lns_yard.problems.roadef.exact.pool import Graph, Pool, pool_of, united
from lns_yard.problems.roadef.exact.pricing.tables import NONE
from lns_yard.problems.roadef.exact.sweeping import Sweep

ROUGH_ITERATIONS, ITERATIONS = 300, 1000
"""Of the first-order method, for one LP. Any prices give a valid bound, so no LP need be solved exactly."""
ROUGH_WIDTH, WIDTH = 2, 4
"""The legs that a round proposes for each train, and for each block."""
ROUGH_LEGS, LEGS = 10, 40
"""What is kept of the pool after each LP, for each train. The LP's value needs few legs, but its prices
drift wherever one was dropped, and the bound pays for that."""
OPENING = (0.1, 0.1, 0.1, 0.15, 0.2, 0.2, 0.2, 0.1)
"""How far a price may move in each early round, in shares of `uncovCost`. A shortage moves it by 1."""
LEAST_RADIUS = 0.005
PRIMAL_WEIGHT = 3.0
"""How far prices are expected to move for each unit of flow that moves, in radii of the box."""
WILDEST_PRICE = 20
"""A dual above so many times `uncovCost` is not carried over to the next LP."""
USED_FLOW = 0.01
GAP = 1e-3
"""Between the LP's value and the bound, as a share, at which the work is done."""


class _BoxStep:
    """Keeps the duals of trains, departures and days in a box around their last values.

    Free duals jump by `uncovCost` wherever the pool lacks a leg, and then draw legs of no lasting use.
    """

    def __init__(self, master: Master, scale: float) -> None:
        self.rows = np.unique([*master.day_rows, *master.cover_rows.values(), *master.own_rows])
        self.centre = master.first_guess()[self.rows]
        self.radius = OPENING[0] * scale
        self.traded = math.inf
        """The capacity that the last LP bought or sold. With none, the box does not bind."""

    def attach(self, model: Model, most: float) -> None:
        """Let each row buy or sell at `most` this capacity."""
        limits = [self.centre + self.radius, self.radius - self.centre]
        columns = model.add_columns(limits, upper=most).reshape(2, -1)
        model.add_entries(self.rows, columns, [[-1], [1]])

    def move(self, prices: Floats, x: Floats) -> None:
        bought, sold = x[len(x) - 2 * len(self.rows) :].reshape(2, -1)
        self.traded = float(np.abs(bought - sold).sum())
        self.centre = prices[self.rows]


class ColumnGeneration:
    """A pool of legs that grows towards the optimum of the chain LP, and the best bound on the way."""

    def __init__(self, master: Master, legs: Iterable[Leg] = (), *, proving: bool = True) -> None:
        """Unless it is `proving`, all pricing is rough."""
        self.proving = proving
        self.master = master
        self.data = master.data
        self.box = _BoxStep(master, self.data.reward)
        self.pool = pool_of(legs, master.arc_costs.width)
        self._kept = len(self.pool)
        """The first so many legs stay in the pool."""
        self.flows: Floats = np.zeros(len(self.pool))
        self._reduced_costs: Floats = np.zeros(len(self.pool))
        self._last: tuple[Program, Solution] | None = None
        self.bound = -math.inf
        self.value = math.inf
        self.rounds = 0
        self.converged = False

    def under(self, master: Master, *, proving: bool) -> "ColumnGeneration":
        """Go on from this pool and these prices with a master that has the same rows and other costs."""
        twin = copy.deepcopy(
            self, {id(self.master): master, id(self.data): master.data, id(self._last): self._last}
        )
        twin.proving = proving
        twin.bound = -math.inf
        twin.converged = False
        return twin

    @property
    def day_prices(self) -> Floats:
        """What a maintenance slot is worth on each day."""
        return np.asarray(self.box.centre[self.master.day_rows])

    @property
    def _is_rough(self) -> bool:
        return self.rounds < len(OPENING) or not self.proving

    def step(self, deadline: Deadline) -> bool:
        """Run one round. False if no other is worth running, or the time is over."""
        master = self.master
        unit = self.data.unit
        duals = (
            self._solve(deadline) if self.rounds else (master.first_guess(), master.arc_costs.own_nodes[:0])
        )
        if duals is None:
            return False
        opening = self.rounds < len(OPENING)
        rough = self._is_rough
        width = ROUGH_WIDTH if rough and self.rounds else WIDTH
        threshold = -1e-4 * unit if self.rounds else math.inf
        sweep = Sweep(master.arc_costs, master.prices(duals[0]), duals[1], width, rough)
        if not sweep.run(threshold, deadline):
            return False
        self.bound = max(self.bound, sweep.bound)
        sweep.follow(self.box.radius / 4, deadline)
        new = self._add(sweep.legs)
        settled = abs(self.value - self.bound) < GAP * max(unit, self.value) or not (
            new or (rough and self.proving)
        )
        self.converged = settled and self.box.traded < 0.01
        if opening:
            self.box.radius = OPENING[self.rounds] * self.data.reward
        elif self.proving:
            trusted = self.value - sweep.bound < 0.1 * self.data.reward * self.box.traded
            self.box.radius = max(self.box.radius * (1.5 if trusted else 0.6), LEAST_RADIUS * unit)
        self.rounds += 1
        return not self.converged

    def _add(self, legs: Pool) -> int:
        """Put legs into the pool, and count the new ones."""
        self.pool = united(self.pool, legs)
        new = len(self.pool) - len(self.flows)
        self.flows = np.append(self.flows, np.zeros(new))
        self._reduced_costs = np.append(self._reduced_costs, np.zeros(new))
        return new

    def _solve(self, deadline: Deadline) -> tuple[Floats, NDArray[Any]] | None:
        # A leg that earns more than the box asks for its rows, as a dear reuse does, makes the LP unbounded.
        for most in (math.inf, 1.0):
            program = self.master.program(self.pool)
            self.box.attach(program.model, most)
            iterations = ROUGH_ITERATIONS if self._is_rough else ITERATIONS
            solution = approximate_lp(program.model, deadline, iterations, self._hot_start(program))
            if solution.x is not None or deadline.passed():
                break
        if solution.x is None or solution.duals is None:
            return None
        self._last = program, solution
        self.value = solution.objective
        prices = np.maximum(-solution.duals, 0)
        self.flows = solution.x[program.leg_columns]
        self.box.move(prices, solution.x)
        return prices, self._review(program, prices)

    def _hot_start(self, program: Program) -> HotStart:
        """The last LP's point and duals, carried over to the rows and columns of the next."""
        model, fixed = program.model, self.master.fixed
        x = np.zeros(model.column_count)
        prices = np.zeros(model.row_count)
        prices[: fixed.row_count] = self.master.first_guess()
        x[program.leg_columns] = self.flows
        if self._last is not None:
            before, solution = self._last
            assert solution.x is not None and solution.duals is not None
            x[: fixed.column_count] = solution.x[: fixed.column_count]
            prices[: fixed.row_count] = -solution.duals[: fixed.row_count]
            numbers = program.graph.numbers_in(before.graph)
            prices[program.node_rows[numbers != NONE]] = -solution.duals[
                before.node_rows[numbers[numbers != NONE]]
            ]
            for window in program.day_columns.keys() & before.day_columns.keys():
                x[program.day_columns[window]] = solution.x[before.day_columns[window]]
        # The dual of a row that nothing can use has no upper limit.
        prices[prices > WILDEST_PRICE * self.data.reward] = 0
        for window, row in program.window_rows.items():
            prices[row] = window.size * prices[self.master.day_rows[window.days]].min()
        # A new condition is priced so that no leg from it gains.
        rows, columns, weights = model.entries()
        is_new = np.zeros(model.row_count, bool)
        is_new[program.node_rows] = prices[program.node_rows] == 0
        outflow = is_new[rows] & (weights > 0)
        fanin = np.maximum(np.bincount(columns[outflow], minlength=model.column_count), 1)
        costs = np.array(model.costs)
        for _ in range(6):
            reduced = costs + np.bincount(columns, weights * prices[rows], model.column_count)
            rise = np.zeros(model.row_count)
            np.maximum.at(rise, rows[outflow], (-reduced / fanin)[columns[outflow]])
            prices += rise
        return HotStart(x, -prices, PRIMAL_WEIGHT * self.box.radius)

    def _review(self, program: Program, row_prices: Floats) -> NDArray[Any]:
        """Thin the pool if it is large, and return the conditions that its legs lead to, with prices."""
        model = program.model
        rows, columns, weights = model.entries()
        costs = np.array(model.costs)
        is_node = np.zeros(model.row_count, bool)
        is_node[program.node_rows] = True
        inflow = is_node[rows] & (weights < 0)
        fanout = np.bincount(columns[inflow], minlength=model.column_count)
        prices = row_prices.copy()
        # A condition is priced as high as the legs into it allow, lest it draw legs that nothing can reach.
        for attempt in range(4):
            reduced = costs + np.bincount(columns, weights * prices[rows], model.column_count)
            if not attempt:
                self._reduced_costs = reduced[program.leg_columns]
            slack = np.full(model.row_count, np.inf)
            np.minimum.at(slack, rows[inflow], (reduced / np.maximum(fanout, 1))[columns[inflow]])
            prices += np.where(np.isfinite(slack), np.maximum(slack, 0), 0)
        size = (ROUGH_LEGS if self._is_rough else LEGS) * len(self.data.trains)
        chosen = (
            self._cheapest(program.graph, size) if len(self.pool) > size else np.ones(len(self.pool), bool)
        )
        self.pool = self.pool[chosen]
        self.flows = self.flows[chosen]
        self._reduced_costs = self._reduced_costs[chosen]
        known = program.graph.touched(chosen)
        nodes: NDArray[Any] = program.graph.nodes[known]
        nodes["price"] = prices[program.node_rows[known]]
        return nodes

    def cheapest(self, size: int) -> Pool:
        """The legs that the LP uses or that must be kept, and up to `size` in all by reduced cost."""
        return self.pool[self._cheapest(Graph(self.master.arc_costs.network, self.pool), size)]

    def _cheapest(self, graph: Graph, size: int) -> NDArray[np.bool_]:
        chosen = self.flows > USED_FLOW
        chosen[: self._kept] = True
        chosen[self._reduced_costs.argsort(kind="stable")[:size]] = True
        return graph.reachable(chosen)
