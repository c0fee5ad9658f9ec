"""The capacity search as the driver sees it."""

import math
from collections.abc import Mapping
from typing import Self

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.annealing import copy_tables, totals
from lns_yard.kernels.jit import Kernels
from lns_yard.kernels.rng import seeded_state
from lns_yard.kernels.tables import as_array
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import quick_proof
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Plan, Schedule
from lns_yard.problems.capacity.search.moves.batch import conclude, put, run_batch, standing
from lns_yard.problems.capacity.search.options import MOVES, Options, PhaseOptions
from lns_yard.problems.capacity.search.state.packing import Packed
from lns_yard.problems.capacity.search.state.tables import SOLUTION
from lns_yard.problems.capacity.search.sub_mips import Repairer
from lns_yard.problems.capacity.search.tolerance import near_schedules
from lns_yard.search.engine import Batch, DualBound, Tally
from lns_yard.search.replicas import Replica, Replicas

KERNELS = Kernels(__name__)


class Saturation(Replica[Plan]):
    """One worker. Its cost is minus the number served."""

    cost_scale = 1.0

    def __init__(
        self, packed: Packed, whole: Demands, proof: DualBound, options: Options, seed: int, worker: int
    ) -> None:
        super().__init__()
        self.packed, self.state = packed, packed.new_state(seed, worker)
        self.earlier_units: Mapping[str, int] = {}
        self.state.rules.retimings, self.state.rules.noise = options.retimings, options.noise
        self._repairer = Repairer(
            packed.instance, whole, packed.demands, options, seeded_state(seed, -1 - worker)
        )
        self._worker, self._demands = worker, packed.demands
        self._learn(proof)
        conclude(self.state)

    def _learn(self, proof: DualBound) -> None:
        if proof.bound > self.proof.bound:
            self.proof = proof
            self.state.rules.enough = int(max(-proof.bound, 0))
        elif proof.obstacle:
            self.proof = DualBound(self.proof.bound, proof.obstacle)

    @property
    def best_rank(self) -> tuple[float]:
        return (math.inf if self.state.ledger.best == NONE else -float(self.state.ledger.best),)

    @property
    def standing(self) -> float:
        return standing(self.state)

    @property
    def schedules(self) -> Mapping[str, Schedule]:
        return self.packed.schedules(self.state.chosen, self.state.times)

    def begin_phase(self, options: PhaseOptions) -> None:
        s, instance, self._demands = self.state, self.packed.instance, self.packed.demands
        # Until all that is needed is served there is no schedule to stay near.
        if options.tolerance is not None and not s.ledger.missing:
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
        s.ledger.crowding = float(((loads**2).sum(axis=1) / as_array(s.pools)["units"].clip(1)).sum())

    def improve(self, batch: Batch) -> Tally:
        s, name = self.state, batch.neighbourhood
        if not self.packed.names:
            return Tally()
        if name in MOVES:
            run_batch(s, MOVES.index(name), batch.moves, batch.work, batch.temperature)
            return Tally(*totals(s.score))
        deadline, served = Deadline(batch.deadline, self.interrupted), int(s.ledger.served)
        if name == "repair":
            answer = self._repairer.repair(self._demands, self.schedules, deadline)
        elif self._worker == 0:
            answer = self._repairer.prove(self.schedules, int(s.ledger.best), deadline)
        else:
            return Tally()
        self._learn(answer.proof)
        accepted = answer.schedules is not None and self.adopt(answer.schedules)
        return Tally(int(answer.work > 0), accepted, max(int(s.ledger.served) - served, 0), answer.work)

    def adopt(self, schedules: Mapping[str, Schedule | None]) -> bool:
        """Change these services together, unless that overloads the yard."""
        s, packed = self.state, self.packed
        for name, schedule in schedules.items():
            if schedule is not None:
                as_array(s.trial)[: len(schedule.times)] = schedule.times
            put(s, packed.services[name], NONE if schedule is None else packed.numbers[name, schedule.plan])
        return conclude(s)

    def follow(self, other: Self) -> None:
        best, self._demands = int(self.state.ledger.best), other._demands
        copy_tables(other.state, self.state, (*SOLUTION, "ledger", "services", "options", "steps"))
        self.state.ledger.best, self.state.ledger.blamed = best, 0
        as_array(self.state.blame)[:] = 0

    def best_plan(self) -> Plan:
        units = {name: resource.units for name, resource in self.packed.instance.resources.items()}
        return Plan(self.packed.schedules(self.state.best_chosen, self.state.best_times), units)


def new_workers(
    instance: Instance, demands: Demands | None, options: Options, seed: int, workers: int
) -> list[Saturation]:
    """`demands` narrow what the instance allows. Proofs are always of the whole instance."""
    KERNELS.load()
    whole = demands_of(instance)
    packed, proof = Packed(instance, demands or whole), quick_proof(instance, whole)
    return [Saturation(packed, whole, proof, options, seed, worker) for worker in range(workers)]


def new_engine(instance: Instance, options: Options, seed: int, workers: int) -> Replicas[Plan]:
    return Replicas(new_workers(instance, None, options, seed, workers), options.meetings)
