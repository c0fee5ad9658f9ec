"""Repairs a ROADEF plan, ring by ring."""

import math
from collections.abc import Collection
from functools import partial

from lns_yard.core.deadline import Deadline
from lns_yard.core.formatting import listed
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.replan.choice import candidates_of, choose
from lns_yard.problems.roadef.search.replan.groups import Joints
from lns_yard.problems.roadef.search.replan.rings import rings_around
from lns_yard.problems.roadef.search.replan.worker import SAMPLES, RingWorker
from lns_yard.problems.roadef.search.state.decoding import snapshot
from lns_yard.problems.roadef.search.state.growth import grow_full_buckets
from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher
from lns_yard.problems.roadef.search.warm import WarmStart
from lns_yard.search.replanning import Replanning
from lns_yard.search.replicas import Replicas

RUNS = 4
"""Annealings of each ring. Workers share them."""
MOVES_PER_CALL, LEAST_MOVES, MOST_MOVES = 100, 1500, 40_000
"""For one annealing."""


def repair(job: Replanning[Plan]) -> None:
    if (repairer := job.build(partial(_Repairer, job))) is not None:
        repairer.run()


class _Repairer:
    def __init__(self, job: Replanning[Plan]) -> None:
        assert isinstance(job.start, WarmStart)
        self._job = job
        self._import = imported = job.start.imported(job.comparison.prices)
        self._start = imported.state
        packed = imported.packed
        self._joints = Joints(packed)
        matcher = Matcher(packed)
        self._workers = [RingWorker(packed, matcher, job.options, job.seed, n) for n in range(job.workers)]
        for worker in self._workers:
            as_array(worker.state.changed)[:] = True
        self._tables = snapshot(self._start)
        self._repairs: list[tuple[float, Arrays]] = []
        self._samples: list[Arrays] = []
        self._offered = math.inf

    def run(self) -> None:
        job = self._job
        hit = self._import.calls_hit()
        moments = [v.time for v in job.comparison.before.violations if v.time is not None]
        for effort in job.efforts():
            for ring in rings_around(self._start, self._joints, hit, moments):
                if job.is_done():
                    return
                self._anneal(ring, effort)
                if job.schedule.uses_mip and self._repairs:
                    annealed = self._repairs[0][0]
                    job.solve("choose", self._choose)
                    job.note_gain("choose", annealed - self._repairs[0][0])
                self._offer_best()

    def _anneal(self, ring: Collection[int], effort: int) -> None:
        job, workers = self._job, self._workers
        moves = min(max(MOVES_PER_CALL * len(ring), LEAST_MOVES), MOST_MOVES)
        for _ in range(math.ceil(RUNS / len(workers))):
            for worker in workers:
                worker.reset(self._start, ring)
            if ring:
                job.anneal(Replicas(workers, 0), moves * len(workers), effort)
            for worker in workers:
                self._collect(worker)
            grow_full_buckets([self._start, *(worker.state for worker in workers)])
            if job.stop_reason():
                return

    def _collect(self, worker: RingWorker) -> None:
        worker.drop_unrouted()
        worker.keep_if_best()
        if math.isfinite(worker.best_rank[0]):
            self._repairs.append((worker.best_rank[0], worker.best_plan()))
            self._repairs.sort(key=lambda pair: pair[0])
        self._samples = (worker.samples[::-1] + self._samples)[: SAMPLES * RUNS]

    def _choose(self, deadline: Deadline) -> None:
        worker = self._workers[0]
        repairs = [*(tables for _, tables in self._repairs), *self._samples]
        candidates, lifted = candidates_of(self._joints, self._tables, repairs, self._import.packed.legs)
        worker.reset(self._start, range(len(self._start.calls)))
        if candidates and choose(worker.state, candidates, lifted, deadline):
            self._collect(worker)

    def _offer_best(self) -> None:
        if not self._repairs or self._repairs[0][0] >= self._offered:
            return
        self._offered, tables = self._repairs[0]
        needed = self._import.needed
        if stranded := [self._import.trains[slot] for slot in needed if tables["holders"][slot] == NONE]:
            self._job.obstacle = f"No way on was found for {listed(stranded)}. Pin less, or an earlier time."
            return
        changed = {
            *self._joints.changed_calls(tables),
            *self._import.calls_hit(),
            *self._import.retimed(tables),
        }
        slots = [slot for slots, _ in self._joints.groups(tables, changed) for slot in slots]
        self._job.offer(self._import.plan_with(tables, slots))
