"""Column generation with box-step stabilisation (Marsten, Hogan and Blankenship, 1975)."""

import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Model, solve_lp
from lns_yard.mip.highs import HighsOptions
from lns_yard.mip.model import Floats
from lns_yard.problems.roadef.exact.chain_data import Leg, Node
from lns_yard.problems.roadef.exact.master import Master, Program
from lns_yard.problems.roadef.exact.pricing import Sweep

# Without crossover the duals are central, and need a fraction of the rounds that a vertex's do.
INTERIOR: HighsOptions = {
    "solver": "ipm",
    "run_crossover": "off",
    "presolve": "off",
    "ipm_optimality_tolerance": 1e-5,
}
ROUGH_WIDTH, WIDTH = 2, 4
"""The legs that a round proposes for each train, and for each block."""
ROUGH_LEGS, LEGS = 10, 40
"""What is kept of the pool after each LP, for each train. The LP's value needs few legs, but its prices
drift wherever one was dropped, and the bound pays for that."""
OPENING = (0.1, 0.1, 0.1, 0.15, 0.2, 0.2, 0.2, 0.1)
"""How far a price may move in each early round, in shares of `uncovCost`. A shortage moves it by 1."""
LEAST_RADIUS = 0.005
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
        self.kept = dict.fromkeys(legs)
        self.pool = dict(self.kept)
        self.flows: dict[Leg, float] = {}
        self.reduced_costs: dict[Leg, float] = {}
        self.bound = -math.inf
        self.value = math.inf
        self.rounds = 0
        self.converged = False

    @property
    def _is_rough(self) -> bool:
        return self.rounds < len(OPENING) or not self.proving

    def step(self, deadline: Deadline) -> bool:
        """Run one round. False if no other is worth running, or the time is over."""
        master = self.master
        unit = self.data.unit
        duals = self._solve(deadline) if self.rounds else (master.first_guess(), {})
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
        new = [leg for leg in sweep.legs if leg not in self.pool]
        self.pool.update(dict.fromkeys(new))
        settled = self.value - self.bound < GAP * max(unit, self.value) or not (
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

    def _solve(self, deadline: Deadline) -> tuple[Floats, dict[Node, float]] | None:
        # A leg that earns more than the box asks for its rows, as a dear reuse does, makes the LP unbounded.
        for most in (math.inf, 1.0):
            program = self.master.program(self.pool)
            self.box.attach(program.model, most)
            solution = solve_lp(program.model, deadline, options=INTERIOR)
            if solution.x is None:
                solution = solve_lp(program.model, deadline)
            if solution.x is not None or deadline.passed():
                break
        if solution.x is None or solution.duals is None:
            return None
        self.value = solution.objective
        prices = np.maximum(-solution.duals, 0)
        self.flows = dict(zip(program.legs, solution.x[program.first_leg :].tolist(), strict=False))
        self.box.move(prices, solution.x)
        return prices, self._review(program, prices)

    def _review(self, program: Program, row_prices: Floats) -> dict[Node, float]:
        """Thin the pool if it is large, and return a price for each condition that its legs lead to."""
        rows, columns, weights = program.model.entries()
        model = program.model
        node_rows = list(program.node_rows.values())
        is_node = np.zeros(model.row_count, bool)
        is_node[node_rows] = True
        inflow = is_node[rows] & (weights < 0)
        fanout = np.bincount(columns[inflow], minlength=model.column_count)
        prices = row_prices.copy()
        # A condition is priced as high as the legs into it allow, lest it draw legs that nothing can reach.
        for attempt in range(4):
            reduced = np.array(model.costs) + np.bincount(columns, weights * prices[rows], model.column_count)
            if not attempt:
                self.reduced_costs = dict(
                    zip(program.legs, reduced[program.first_leg :].tolist(), strict=False)
                )
            slack = np.full(model.row_count, np.inf)
            np.minimum.at(slack, rows[inflow], (reduced / np.maximum(fanout, 1))[columns[inflow]])
            prices += np.where(np.isfinite(slack), np.maximum(slack, 0), 0)
        size = (ROUGH_LEGS if self._is_rough else LEGS) * len(self.data.trains)
        if len(self.pool) > size:
            self.pool = self.cheapest(size)
        known = {node for leg in self.pool for node in (*leg.nodes, *self.data.successors(leg))}
        return {node: float(prices[row]) for node, row in program.node_rows.items() if node in known}

    def cheapest(self, size: int) -> dict[Leg, None]:
        """The legs that the LP uses or that must be kept, and up to `size` in all by reduced cost."""
        ranked = sorted(self.pool, key=lambda leg: self.reduced_costs.get(leg, 0.0))
        chosen = self.kept | dict.fromkeys(
            ranked[:size] + [leg for leg in ranked if self.flows.get(leg, 0) > 1e-2]
        )
        reached: dict[int, set[Node]] = defaultdict(set)
        legs: dict[Leg, None] = {}

        def is_fed(node: Node) -> bool:
            return node.own or any(
                self.data.surplus_cost(other, node) < math.inf for other in reached[node.train]
            )

        for leg in sorted(chosen, key=lambda leg: leg.nodes[0].train):
            if all(map(is_fed, leg.nodes)):
                legs[leg] = None
                for node in self.data.successors(leg):
                    reached[node.train].add(node)
        return legs
