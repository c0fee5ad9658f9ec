"""The neighbourhoods that HiGHS solves: a few trains anew, and proofs about the whole."""

import math
import random
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.problems.capacity.demands import Demands
from lns_yard.problems.capacity.exact.bounds import joint_bounds
from lns_yard.problems.capacity.exact.methods import PINS_CLASH, clash_proof
from lns_yard.problems.capacity.exact.model import YardModel
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Schedule
from lns_yard.problems.capacity.search.options import Options
from lns_yard.search.engine import NO_BOUND, DualBound

NODES, MOST_NODES = 300, 1 << 28
REPAIR_ROUNDS = 8
WORK_PER_SOLVE, WORK_PER_ROW = 5000, 50


class Answer(NamedTuple):
    work: int = 0
    schedules: Mapping[str, Schedule | None] | None = None
    proof: DualBound = NO_BOUND


def _work(model: YardModel) -> int:
    return WORK_PER_SOLVE + WORK_PER_ROW * model.model.row_count


class Repairer:
    """Every call is limited by nodes, so that runs repeat."""

    def __init__(
        self, instance: Instance, whole: Demands, demands: Demands, options: Options, seed: int
    ) -> None:
        self._instance = instance
        self._options = options
        self._random = random.Random(seed)
        self._whole = whole
        self._demands = demands
        self._is_pinned = demands != whole
        self._is_blocked = False
        self._bounds: Iterator[float] | None = None
        self._model: YardModel | None = None
        self._suspects = 1
        self._nodes = NODES

    def _nearest(self, seed: str, names: list[str], count: int, noise: float) -> list[str]:
        services = self._instance.services
        lap = self._instance.period or math.inf

        def distance(name: str) -> float:
            apart = abs(services[name].arrival.earliest - services[seed].arrival.earliest)
            return (1 + min(apart, lap - apart)) * (1 + noise * self._random.random())

        return [seed, *sorted((name for name in names if name != seed), key=distance)][:count]

    def repair(
        self, demands: Demands, schedules: Mapping[str, Schedule], left_out: list[str], deadline: Deadline
    ) -> Answer:
        """Try to serve one more train by scheduling its nearest neighbours anew."""
        seed = self._random.choice([name for name in left_out if demands[name].needed] or left_out)
        names = self._nearest(seed, list(schedules), self._options.repair_services, noise=3)
        background = [schedule for name, schedule in schedules.items() if name not in names]
        window = {name: demands[name] for name in names}
        model = YardModel(self._instance, window, background, confirmed=False)
        work = 0
        for _, last in zip(range(REPAIR_ROUNDS), model.rounds(len(names), deadline, NODES), strict=False):
            work += _work(model)
            if last.schedules is not None:
                return Answer(work, last.schedules)
        return Answer(work)

    def prove(self, schedules: Mapping[str, Schedule], best: int, deadline: Deadline) -> Answer:
        """One step towards a proof that the fixed services clash, or that `best` is the most."""
        if best < 0:
            return self._seek_clash(schedules, deadline)
        self._bounds = self._bounds or joint_bounds(self._instance, self._whole, deadline)
        if (most := next(self._bounds, None)) is not None:
            return Answer(WORK_PER_SOLVE + 20 * WORK_PER_ROW * len(self._whole), proof=DualBound(-most))
        if len(self._whole) > self._options.prove_services or self._is_pinned:
            return Answer()
        self._model = model = self._model or YardModel(self._instance, self._whole)
        last = model.solve(best + 1, deadline, self._nodes)
        work = _work(model) * self._nodes // NODES
        if last.stalled:
            self._nodes = min(2 * self._nodes, MOST_NODES)
        found = {name: last.schedules.get(name) for name in self._whole} if last.schedules else None
        return Answer(work, found, DualBound(-best) if last.impossible else NO_BOUND)

    def _seek_clash(self, schedules: Mapping[str, Schedule], deadline: Deadline) -> Answer:
        """Try ever more of the needed services around one that the search cannot place."""
        needed = [name for name, demand in self._demands.items() if demand.needed]
        if self._is_blocked or not (missing := [name for name in needed if name not in schedules]):
            return Answer()
        names = self._nearest(self._random.choice(missing), needed, self._suspects, noise=0)
        suspects = {name: self._demands[name] for name in names}
        model = YardModel(self._instance, suspects)
        work = 0
        self._suspects = min(self._suspects + 1 + self._suspects // 3, MOST_NODES // NODES)
        for last in model.rounds(0, deadline, NODES * self._suspects):
            work += _work(model)
            if last.impossible:
                return Answer(work, proof=self._no_plan(suspects, model, deadline))
            if last.schedules and len(names) == len(needed):
                return Answer(work, {name: last.schedules.get(name) for name in self._whole})
        return Answer(work)

    def _no_plan(self, clashing: Demands, model: YardModel, deadline: Deadline) -> DualBound:
        """A clash proves something of the instance only if it is there without the pins too."""
        self._is_blocked = True
        fixed = {name: self._whole[name] for name in clashing if self._whole[name].needed}
        if fixed != clashing:
            model = YardModel(self._instance, fixed)
            *_, last = model.rounds(0, deadline, NODES * self._suspects)
            if not last.impossible:
                return DualBound(obstacle=PINS_CLASH)
        return clash_proof(self._instance, fixed, model.overloads, deadline)
