"""The station search as the driver sees it."""

import math
from collections.abc import Mapping
from statistics import median
from typing import Self

from lns_yard.core.tally import Tally
from lns_yard.kernels.annealing import copy_tables, tally_of
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NEVER, NONE
from lns_yard.problems.station.demands import Placement, schedule_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.scope import Scope
from lns_yard.problems.station.search.moves.batch import (
    cancel_all,
    close,
    conclude,
    penalised_cost,
    put,
    run_batch,
)
from lns_yard.problems.station.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.station.search.options import Options, PhaseOptions
from lns_yard.problems.station.search.state.packing import Packed
from lns_yard.problems.station.search.state.tables import BUSIEST, CANCELLED, DEVIATION, SOLUTION, TERMS
from lns_yard.problems.station.search.sub_mips import Answer, Repairer, Situation
from lns_yard.search.engine import Batch, DualBound
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)
COUNTS_WORTH = 6
"""One unit of a level is worth this many of a counted level below it."""
LONG_WAIT = 7200
"""Stands for the most that a train waits, which no rule limits."""


def weights_of(scope: Scope) -> dict[str, float]:
    """The annealing's stand-in for the order of rank. The best plan is chosen by the order itself.

    Leaving a train out always costs more than the dearest way to run it, or else it would never be placed.
    """
    parameters = scope.instance.parameters
    weights = dict.fromkeys(TERMS, 0.0)
    weight = 1.0
    seconds_worth = 8 * max(parameters.technical_deviation, parameters.commercial_deviation, 1)
    most = _most_of_one_train(scope)
    dearest = 0.0
    for name in (*reversed(scope.levels), "missing"):
        if name in ("cancelled", "missing"):
            weight = max(weight, 2 * dearest)
        weights[name] = weight
        dearest += weight * most.get(name, 1)
        weight *= seconds_worth if name == "deviation" else COUNTS_WORTH
    return weights


def _most_of_one_train(scope: Scope) -> dict[str, int]:
    """The most that one train can add to each term."""
    most = {"deviation": 0, "waits": 0, "busiest": 0, "changes": 0}
    for demand in scope.demands.values():
        sections = sum(
            max((len(route.gaps) for own in leg.routes.values() for route in own), default=0)
            for leg in demand.legs
        )
        deviation = sum(leg.latest - leg.due for leg in demand.legs if leg.due is not None)
        own = {
            "deviation": deviation + scope.instance.parameters.wait_price * LONG_WAIT,
            "waits": sections,
            "busiest": sections,
            "changes": 1 + len(demand.legs),
        }
        most = {name: max(most[name], own[name]) for name in most}
    return most


class StationWorker(Replica[Plan]):
    """One worker."""

    neighbourhoods = NEIGHBOURHOODS
    cost_scale = 1.0

    def __init__(self, packed: Packed, scope: Scope, options: Options, seed: int, worker: int) -> None:
        super().__init__(worker)
        self.packed = packed
        self._scope = scope
        self.state = s = packed.new_state(seed, worker, len(scope.levels))
        weights = weights_of(scope)
        as_array(s.weights)[:] = [weights[name] for name in TERMS]
        as_array(s.levels)[:] = self._terms = [TERMS.index(name) for name in scope.levels]
        s.rules.missing_price = weights["missing"]
        s.rules.noise = 0.5
        s.rules.chain = options.chain
        s.rules.target = NEVER
        times = [time for route in packed.routes for time in (*route.gaps[2:], route.tail)]
        self._section_time = median(times or [1]) + packed.instance.parameters.gap
        self.repairer: Repairer = Repairer(scope, options, weights, seeded_state(seed, -1 - worker))
        for resource, begin, end in packed.instance.closures:
            close(s, packed.resources[resource], begin, end)
        cancel_all(s)
        conclude(s, math.inf)

    @property
    def best_rank(self) -> tuple[float, ...]:
        if not self.state.counters.has_best:
            return (math.inf,) * len(self._terms)
        return tuple(float(self.state.best_totals[term]) for term in self._terms)

    @property
    def proof(self) -> DualBound:
        return self.repairer.proof

    @property
    def optimal(self) -> bool:
        """Under pins a plan that costs nothing is optimal too, and nothing else is proved."""
        return self.best_rank <= tuple(self.repairer.lower_bounds[name] for name in self._scope.levels)

    @property
    def penalised_cost(self) -> float:
        return penalised_cost(self.state)

    def begin_phase(self, options: PhaseOptions) -> None:
        self.state.rules.focus = options.focus

    def steer(self, progress: float) -> None:
        """Aim `busiest` just below the best plan's, once the levels above it are settled."""
        s = self.state
        levels = self._scope.levels
        if "busiest" in levels and s.counters.has_best:
            is_open = self._open_level() == BUSIEST or progress > 0.5
            s.rules.target = s.best_totals[BUSIEST] - 1 if is_open else NEVER
            s.totals[BUSIEST] = int((as_array(s.uses) - s.rules.target).clip(0).sum())

    def _open_level(self) -> int:
        """The first level that is not at its bound. Cancellations change by moves that cost nothing."""
        s = self.state
        lower_bounds = self.repairer.lower_bounds
        terms = [term for term in self._terms if term != CANCELLED] or [CANCELLED]
        return next((term for term in terms if s.best_totals[term] > lower_bounds[TERMS[term]]), terms[0])

    def _temperature(self, share: float) -> float:
        """A conflict costs about the time through one section, or 1 of a counted level."""
        term = self._open_level()
        step = self._section_time
        return float(self.state.weights[term] * (share * step if term == DEVIATION else 0.5 * share**0.3))

    @property
    def has_nothing_to_move(self) -> bool:
        return not self.packed.names

    def run_moves(self, move: int, batch: Batch) -> Tally:
        temperature = self._temperature(batch.temperature)
        run_batch(self.state, move, batch.moves, batch.work, temperature, batch.criterion)
        return tally_of(self.state.score)

    def repair(self, batch: Batch) -> Tally:
        return self._take(self.repairer.repair(self._situation(), self.deadline(batch)), self.penalised_cost)

    def prove(self, batch: Batch) -> Tally:
        return self._take(self.repairer.prove(self._situation(), self.deadline(batch)), math.inf)

    def _situation(self) -> Situation:
        costly = [self.packed.names[train] for train in as_array(self.state.costs).nonzero()[0]]
        return Situation(self.placement, costly, self.best_rank)

    def _take(self, answer: Answer, allowance: float) -> Tally:
        work, placements = answer
        before = self.penalised_cost
        is_accepted = placements is not None and self.adopt(placements, allowance)
        return Tally(int(work > 0), int(is_accepted), max(before - self.penalised_cost, 0.0), work)

    def placement(self, name: str) -> Placement | None:
        s = self.state
        return self.packed.placement(self.packed.numbers[name], s.chosen, s.taken, s.times)

    def adopt(self, placements: Mapping[str, Placement | None], allowance: float = math.inf) -> bool:
        """Change these trains together, if all fit and the state then costs at most `allowance`."""
        s = self.state
        numbers = self.packed.numbers
        for name in placements:
            put(s, numbers[name], NONE)
        fit = (
            put(s, numbers[n], self.packed.stage(s, numbers[n], p))
            for n, p in placements.items()
            if p is not None
        )
        return conclude(s, allowance if all(fit) else -math.inf)

    def follow(self, other: Self) -> None:
        s = self.state
        copy_tables(other.state, s, SOLUTION)
        s.counters.missing = other.state.counters.missing
        s.rules.target = other.state.rules.target
        as_array(s.is_unsaved)[:], as_array(s.unsaved)[:] = True, range(len(s.trains))
        s.counters.unsaved = len(s.trains)

    def best_plan(self) -> Plan:
        s = self.state
        demands = self.packed.demands
        best = (
            (n, self.packed.placement(t, s.best_chosen, s.best_taken, s.best_times))
            for t, n in enumerate(demands)
        )
        return Plan({name: schedule_of(demands[name], placement) for name, placement in best if placement})


def new_workers(scope: Scope, options: Options, seed: int, workers: int) -> list[StationWorker]:
    KERNELS.load()
    scope.log_warnings()
    packed = Packed(scope.instance, scope.demands)
    return [StationWorker(packed, scope, options, seed, worker) for worker in range(workers)]


def new_engine(instance: Instance, options: Options, seed: int, workers: int) -> Replicas[Plan]:
    return Replicas(new_workers(Scope.of(instance), options, seed, workers), options.meetings)
