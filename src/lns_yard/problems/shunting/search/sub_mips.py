"""What HiGHS does for the search: new matchings, a bound, and the sequential algorithms' first steps."""

import logging
import math
import random
import threading
from collections.abc import Mapping
from functools import cached_property

from lns_yard.core.deadline import Deadline
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.matching import NODES, MatchingModel
from lns_yard.problems.shunting.exact.methods import Ladder
from lns_yard.problems.shunting.exact.parking import GreedyParking
from lns_yard.problems.shunting.exact.servicing import Servicing, longest_move
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.paths import Network
from lns_yard.problems.shunting.plan import Piece, Plan
from lns_yard.problems.shunting.sketch import Sketch, first_come

FIRST_STEP_SHARE = 0.1
FIRST_NODES, PROOF_WORK = 2000, 10_000

logger = logging.getLogger("lns_yard")


class Models:
    """Shared by the workers."""

    def __init__(self, instance: Instance, network: Network) -> None:
        self._instance = instance
        self.network = network
        self.estimates = Estimates(instance, network)
        self._lock = threading.RLock()
        self._sketches = dict[str, Sketch]()
        self._ladder: Ladder | None = None
        self._nodes = FIRST_NODES
        self.found: tuple[float, Plan | None] = math.inf, None

    def prove(self, best: float, may_solve: bool, deadline: Deadline) -> tuple[float, int]:
        """One step towards a bound, which it gives with the work. It may leave a better plan in `found`."""
        if self._ladder is None:
            self._ladder = Ladder(self.estimates, self.network, deadline, NODES)
            return self._ladder.bound, 2 * PROOF_WORK
        if self._ladder.is_over or not may_solve:
            return self._ladder.bound, 0
        stays = self._ladder.stays
        nodes = self._nodes
        found = self._ladder.solve(best, deadline, nodes)
        self._nodes *= 1 if self._ladder.stays > stays else 2
        if found is not None and found.solution.optimal:
            self.found = found.solution.objective, found.model.break_ties(found.solution, deadline)
        return self._ladder.bound, PROOF_WORK * nodes // FIRST_NODES

    @cached_property
    def _travel(self) -> int:
        return longest_move(self.estimates, self.network)

    def first_step(self, name: str, deadline: Deadline) -> Sketch:
        """Each builds on the one before."""
        with self._lock:
            if name not in self._sketches:
                self._sketches[name] = self._solve_step(name, deadline)
            return self._sketches[name]

    def _solve_step(self, name: str, deadline: Deadline) -> Sketch:
        if name == "matching_model":
            model = MatchingModel(self.estimates, self.estimates.charge)
            return model.solve(deadline.share(FIRST_STEP_SHARE)) or first_come(self._instance)
        if name == "servicing_model":
            matching = self.first_step("matching_model", deadline)
            return Servicing(self.estimates, self._travel, matching).solve(deadline.share(FIRST_STEP_SHARE))
        servicing = self.first_step("servicing_model", deadline)
        parked = GreedyParking(self._instance, self.network, self._travel, servicing).solve()
        if parked is None:
            logger.warning("Greedy parking finds no track for some piece, so the search chooses the parking.")
        return parked or servicing

    def rematch(
        self, served: Mapping[str, Piece], size: int, noise: float, rng: random.Random, deadline: Deadline
    ) -> tuple[Sketch | None, int]:
        """Match some trains of one type anew, and give the work. Noise makes each answer another."""
        instance = self._instance
        arrivals = dict[str, None]()
        departures = dict[str, None]()
        serves = {unit: name for name, units in served.items() for unit in units}
        seed = rng.choice(list(instance.units))
        kind = instance.units[seed].type
        time = instance.arrivals[instance.arrival_of[seed]].time
        alike = [unit for unit, own in instance.units.items() if own.type == kind]
        for unit in sorted(
            alike, key=lambda unit: abs(instance.arrivals[instance.arrival_of[unit]].time - time)
        ):
            reached = [unit] if sum(len(instance.arrivals[name].units) for name in arrivals) < size else []
            for own in reached:
                if (name := instance.arrival_of[own]) not in arrivals:
                    arrivals[name] = None
                    departures |= dict.fromkeys(
                        serves[u] for u in instance.arrivals[name].units if u in serves
                    )
                    reached += (u for departure in departures for u in served[departure])
        departures |= {
            name: None
            for name, own in instance.departures.items()
            if name not in served and kind in own.types
        }
        model = MatchingModel(
            self.estimates,
            lambda *pair: self.estimates.charge(*pair) + noise * rng.random(),
            (arrivals, departures),
        )
        found = model.solve(deadline)
        work = 4000 + 40 * model.model.column_count
        if found is not None:
            found.departures = {
                name: units for name, units in served.items() if name not in departures
            } | dict(found.departures)
        return found, work
