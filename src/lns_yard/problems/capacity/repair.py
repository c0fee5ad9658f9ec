"""The neighbourhoods that HiGHS solves: a few trains anew, and proofs about the whole."""

import math
import random
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lns_yard.mip import Deadline
from lns_yard.problems.capacity.demands import Demands, demands_of
from lns_yard.problems.capacity.exact.bounds import joint_bounds
from lns_yard.problems.capacity.exact.model import YardModel
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.methods import clash_proof
from lns_yard.problems.capacity.options import Options
from lns_yard.problems.capacity.plan import Schedule
from lns_yard.search.engine import NO_PROOF, Proof

NODES = 300
REPAIR_ROUNDS = 8
WORK_PER_SOLVE, WORK_PER_ROW = 5000, 50
HEAD_START = 3000
"""The work that the moves get for each service before HiGHS has its first turn."""


class Answer(NamedTuple):
    work: int = 0
    schedules: Mapping[str, Schedule | None] | None = None
    proof: Proof = NO_PROOF


def _work(model: YardModel) -> int:
    return WORK_PER_SOLVE + WORK_PER_ROW * model.model.row_count


class Repairer:
    """Every call is limited by nodes, so that runs repeat."""

    def __init__(self, instance: Instance, demands: Demands, options: Options, seed: int) -> None:
        self._instance, self._options, self._random = instance, options, random.Random(seed)
        self._whole = demands_of(instance)
        self._is_pinned = demands != self._whole
        self._bounds: Iterator[float] | None = None
        self._model: YardModel | None = None
        self._suspects, self._nodes, self._waited = 1, NODES, set[str]()

    def _waits(self, name: str) -> Answer | None:
        if name in self._waited:
            return None
        self._waited.add(name)
        return Answer(HEAD_START * len(self._whole) // 20 + 1)

    def _nearest(self, seed: str, names: list[str], count: int, noise: float) -> list[str]:
        services, lap = self._instance.services, self._instance.period or math.inf

        def distance(name: str) -> float:
            apart = abs(services[name].arrival.earliest - services[seed].arrival.earliest)
            return (1 + min(apart, lap - apart)) * (1 + noise * self._random.random())

        return [seed, *sorted((name for name in names if name != seed), key=distance)][:count]

    def repair(self, demands: Demands, schedules: Mapping[str, Schedule], deadline: Deadline) -> Answer:
        """Try to serve one more train by scheduling its nearest neighbours anew."""
        left_out = [name for name, demand in demands.items() if demand.options and name not in schedules]
        if not left_out or (waiting := self._waits("repair")):
            return waiting if left_out and waiting else Answer()
        seed = self._random.choice([name for name in left_out if demands[name].needed] or left_out)
        names = self._nearest(seed, list(schedules), self._options.repair_services, noise=3)
        background = [schedule for name, schedule in schedules.items() if name not in names]
        model, work = YardModel(self._instance, {name: demands[name] for name in names}, background), 0
        for _, last in zip(range(REPAIR_ROUNDS), model.rounds(len(names), deadline, NODES), strict=False):
            work += _work(model)
            if last.schedules is not None:
                return Answer(work, last.schedules)
        return Answer(work)

    def prove(self, schedules: Mapping[str, Schedule], best: int, deadline: Deadline) -> Answer:
        """One step towards a proof that the fixed services clash, or that `best` is the most."""
        if waiting := self._waits("prove"):
            return waiting
        if best < 0:
            return self._seek_clash(schedules, deadline)
        self._bounds = self._bounds or joint_bounds(self._instance, self._whole, deadline)
        if (most := next(self._bounds, None)) is not None:
            return Answer(WORK_PER_SOLVE + 20 * WORK_PER_ROW * len(self._whole), proof=Proof(-most))
        if len(self._whole) > self._options.prove_services or self._is_pinned:
            return Answer()
        self._model = model = self._model or YardModel(self._instance, self._whole)
        last, work = model.solve(best + 1, deadline, self._nodes), _work(model) * self._nodes // NODES
        self._nodes *= 1 + last.stalled
        found = {name: last.schedules.get(name) for name in self._whole} if last.schedules else None
        return Answer(work, found, Proof(-best) if last.impossible else NO_PROOF)

    def _seek_clash(self, schedules: Mapping[str, Schedule], deadline: Deadline) -> Answer:
        """Try ever more of the fixed services around one that the search cannot place."""
        fixed = self._instance.fixed
        if not (missing := [name for name in fixed if name not in schedules]):
            return Answer()
        names = self._nearest(self._random.choice(missing), fixed, self._suspects, noise=0)
        suspects = {name: self._whole[name] for name in names}
        model, work = YardModel(self._instance, suspects), 0
        self._suspects += 1 + self._suspects // 3
        for last in model.rounds(0, deadline, NODES * self._suspects):
            work += _work(model)
            if last.impossible:
                return Answer(work, proof=clash_proof(self._instance, suspects, model.overloads, deadline))
            if last.schedules and len(names) == len(fixed) and not self._is_pinned:
                return Answer(work, {name: last.schedules.get(name) for name in self._whole})
        return Answer(work)
