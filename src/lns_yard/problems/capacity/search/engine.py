"""The capacity search as the driver sees it."""

import math
from collections.abc import Mapping
from itertools import combinations
from typing import Self

from lns_yard.core.tally import Tally
from lns_yard.kernels.annealing import copy_tables, tally_of
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import quick_proof
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Plan, Schedule
from lns_yard.problems.capacity.search.moves.batch import conclude, penalised_cost, put, run_batch
from lns_yard.problems.capacity.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.capacity.search.options import Options, PhaseOptions
from lns_yard.problems.capacity.search.state.packing import Packed
from lns_yard.problems.capacity.search.state.tables import SOLUTION
from lns_yard.problems.capacity.search.sub_mips import Answer, Repairer
from lns_yard.problems.capacity.search.tolerance import near_schedules
from lns_yard.search.engine import NO_BOUND, Batch, DualBound
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)
MOST_FOR_PAIRS = 60


class CapacityWorker(Replica[Plan]):
    """One worker. Its cost is minus the number served."""

    neighbourhoods = NEIGHBOURHOODS
    cost_scale = 1.0

    def __init__(
        self, packed: Packed, whole: Demands, proof: DualBound, options: Options, seed: int, worker: int
    ) -> None:
        super().__init__(worker)
        self.packed = packed
        self.state = packed.new_state(seed, worker)
        self.earlier_units: Mapping[str, int] = {}
        self.state.rules.retimings = options.retimings
        self.state.rules.noise = options.noise
        self._repairer = Repairer(
            packed.instance, whole, packed.demands, options, seeded_state(seed, -1 - worker)
        )
        self._demands = packed.demands
        self._proof = NO_BOUND
        self._learn(proof)
        conclude(self.state)

    def _learn(self, proof: DualBound) -> None:
        if proof.bound > self._proof.bound:
            self._proof = proof
            self.state.rules.enough = int(max(-proof.bound, 0))
        elif proof.obstacle:
            self._proof = DualBound(self._proof.bound, proof.obstacle)

    @property
    def proof(self) -> DualBound:
        return self._proof

    @property
    def has_nothing_to_move(self) -> bool:
        return not self.packed.names

    @property
    def best_rank(self) -> tuple[float]:
        return (math.inf if self.state.totals.best == NONE else -float(self.state.totals.best),)

    @property
    def penalised_cost(self) -> float:
        return penalised_cost(self.state)

    @property
    def schedules(self) -> Mapping[str, Schedule]:
        return self.packed.schedules(self.state.chosen, self.state.times)

    def begin_phase(self, options: PhaseOptions) -> None:
        s = self.state
        instance = self.packed.instance
        self._demands = self.packed.demands
        # Until all that is needed is served there is no schedule to stay near.
        if options.tolerance is not None and not s.totals.missing:
            self._demands = near_schedules(instance, self._demands, self.schedules, options.tolerance)
        self.packed.restrict(s, self._demands)
        stays = as_array(s.services)["end"] - as_array(s.services)["begin"]
        s.rules.balancing, s.rules.thrift = (
            options.balance,
            options.thrift * len(stays) / max(4 * stays.sum(), 1),
        )
        loads = as_array(s.loads).astype(int)
        for number, (name, resource) in enumerate(instance.resources.items()):
            earlier = self.earlier_units.get(name, resource.units) if options.balance else resource.units
            s.pools[number].units = min(resource.units, max(earlier, loads[number].max(), 1))
        s.totals.crowding = float(((loads**2).sum(axis=1) / as_array(s.pools)["units"].clip(1)).sum())

    def run_moves(self, move: int, batch: Batch) -> Tally:
        run_batch(self.state, move, batch.moves, batch.work, batch.temperature, batch.criterion)
        return tally_of(self.state.score)

    def left_out(self) -> list[str]:
        """The services that could run and do not."""
        served = self.schedules
        return [name for name, demand in self._demands.items() if demand.options and name not in served]

    def repair(self, batch: Batch) -> Tally:
        answer = self._repairer.repair(self._demands, self.schedules, self.left_out(), self.deadline(batch))
        return self._take(answer)

    def prove(self, batch: Batch) -> Tally:
        return self._take(
            self._repairer.prove(self.schedules, int(self.state.totals.best), self.deadline(batch))
        )

    def _take(self, answer: Answer) -> Tally:
        served = int(self.state.totals.served)
        self._learn(answer.proof)
        is_accepted = answer.schedules is not None and self.adopt(answer.schedules)
        gain = max(int(self.state.totals.served) - served, 0)
        return Tally(int(answer.work > 0), int(is_accepted), gain, answer.work)

    def adopt(self, schedules: Mapping[str, Schedule | None]) -> bool:
        """Change these services together, unless that overloads the yard."""
        s, packed = self.state, self.packed
        for name, schedule in schedules.items():
            if schedule is not None:
                as_array(s.trial)[: len(schedule.times)] = schedule.times
            put(s, packed.services[name], NONE if schedule is None else packed.numbers[name, schedule.plan])
        return conclude(s)

    def put_back(self, old: Mapping[str, Schedule]) -> Plan:
        """The best plan, with the old schedule for each service that still has room for it."""
        best = self.best_plan()
        self.adopt({name: best.schedules.get(name) for name in self.packed.names})
        changed = [
            name
            for name, schedule in old.items()
            if name in self._demands and best.schedules.get(name) != schedule
            if any(option.admits(schedule) for option in self._demands[name].options)
        ]
        # Two trains that have traded places can go back only together.
        for size in (1, 2, 1) if len(changed) <= MOST_FOR_PAIRS else (1, 1):
            for names in combinations(changed, size):
                if set(names).issubset(changed) and self.adopt({name: old[name] for name in names}):
                    changed = [name for name in changed if name not in names]
        return Plan(self.schedules, best.units)

    def follow(self, other: Self) -> None:
        best = int(self.state.totals.best)
        self._demands = other._demands
        copy_tables(other.state, self.state, (*SOLUTION, "totals", "services", "options", "steps"))
        self.state.totals.best = best
        self.state.totals.penalised = 0
        as_array(self.state.penalties)[:] = 0

    def best_plan(self) -> Plan:
        units = {name: resource.units for name, resource in self.packed.instance.resources.items()}
        return Plan(self.packed.schedules(self.state.best_chosen, self.state.best_times), units)


def new_workers(
    instance: Instance, whole: Demands, demands: Demands, options: Options, seed: int, workers: int
) -> list[CapacityWorker]:
    """`demands` narrow the `whole`, which is what the instance allows. Proofs are always of the whole."""
    KERNELS.load()
    packed = Packed(instance, demands)
    proof = quick_proof(instance, whole)
    return [CapacityWorker(packed, whole, proof, options, seed, worker) for worker in range(workers)]


def new_engine(instance: Instance, options: Options, seed: int, workers: int) -> Replicas[Plan]:
    whole = demands_of(instance)
    return Replicas(new_workers(instance, whole, whole, options, seed, workers), options.meetings)
