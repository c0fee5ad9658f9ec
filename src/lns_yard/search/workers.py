"""One round of batches on every worker."""

import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context
from dataclasses import dataclass
from typing import Any

from lns_yard.core.rng import StableRandom
from lns_yard.search.acceptance import Acceptor
from lns_yard.search.engine import Batch, Engine
from lns_yard.search.phases import Phase, Schedule
from lns_yard.search.selection import Counts, OperatorScheduler, Weights
from lns_yard.search.stopping import StopRequest

BATCH_WORK = 2_000
ROUND_WORK = 30_000
"""For each worker, in a counted round."""
_ANY_MOVES = 2**31 - 1


@dataclass(frozen=True)
class CountedRound:
    """A round that ends by moves and work alone, and so repeats exactly."""

    moves: int
    """For all workers together."""


@dataclass(frozen=True)
class TimedRound:
    """A round that lasts until every worker has seen the clock pass `end`."""

    end: float
    batch_work: int


class WorkerPool:
    """The workers of one search. Worker 0 is the calling thread."""

    def __init__(self, engine: Engine[Any], workers: int, request: StopRequest) -> None:
        self.engine = engine
        self._request = request
        self._size = workers
        self._pool = ThreadPoolExecutor(max(workers - 1, 1), thread_name_prefix="lns-yard-worker")
        self._schedulers: list[OperatorScheduler] = []
        self._acceptors: list[Acceptor] = []
        self._finished = [False] * workers
        self._failed = False
        self._rounds = 0
        self._temperature = self._deadline = 0.0

    def begin_phase(self, phase: Phase, weights: Weights, schedule: Schedule) -> None:
        """Start the workers' turns and acceptance rules afresh."""
        acceptance, selection = phase.acceptance or schedule.acceptance, phase.selection or schedule.selection
        seeds = (schedule.seed << 64 | self._rounds << 16 | worker for worker in range(self._size))
        self._schedulers = [selection.scheduler(weights, StableRandom(seed)) for seed in seeds]
        self._acceptors = [Acceptor(acceptance, is_traced=schedule.is_traced) for _ in range(self._size)]

    def take_thresholds(self) -> tuple[float, int]:
        """The sum and the number of those that the workers have drawn since the last call."""
        sums, counts = zip(*(acceptor.take_thresholds() for acceptor in self._acceptors), strict=True)
        return sum(sums), sum(counts)

    def run(
        self, round_: CountedRound | TimedRound, temperature: float, deadline: float, workers: int
    ) -> dict[str, Counts]:
        """Run a round on the first so many workers, and add up what each neighbourhood did."""
        self._temperature = temperature
        self._deadline = deadline
        self._finished = [False] * workers
        self._rounds += 1
        others = [
            self._pool.submit(copy_context().run, self._work, worker, round_) for worker in range(1, workers)
        ]
        total = self._work(0, round_)
        for other in others:
            for name, counts in other.result().items():
                total[name].add(counts, counts.seconds)
        return dict(total)

    def dismiss(self) -> None:
        """End the threads, even in the middle of a round."""
        self._failed = True
        if not all(self._finished):
            self.engine.interrupt()
        self._pool.shutdown()

    def _work(self, worker: int, round_: CountedRound | TimedRound) -> defaultdict[str, Counts]:
        done: defaultdict[str, Counts] = defaultdict(Counts)
        scheduler = self._schedulers[worker]
        scheduler.open_round()

        def run_batch(name: str, moves: int, work: int) -> tuple[int, int]:
            batch = Batch(name, moves, work, self._temperature, self._deadline, self._acceptors[worker])
            began = time.monotonic()
            tally = self.engine.improve(worker, batch)
            done[name].add(tally, time.monotonic() - began)
            scheduler.charge(batch, tally)
            return tally.tries, tally.work

        try:
            if isinstance(round_, CountedRound):
                self._work_counted(worker, round_, run_batch)
            else:
                self._work_timed(worker, round_, run_batch)
        except BaseException:
            self._failed = True
            raise
        finally:
            self._finished[worker] = True
        return done

    def _work_counted(self, worker: int, round_: CountedRound, run_batch: "_RunBatch") -> None:
        moves, spare = divmod(round_.moves, self._size)
        # The odd moves go round, so that a worker with nothing to do cannot hold the last one for ever.
        if (worker + self._rounds) % self._size < spare:
            moves += 1
        work = ROUND_WORK
        while moves > 0 and work > 0 and self._may_go_on() and (name := self._schedulers[worker].pick()):
            tries, spent = run_batch(name, moves, BATCH_WORK)
            moves -= tries
            work -= spent

    def _work_timed(self, worker: int, round_: TimedRound, run_batch: "_RunBatch") -> None:
        # A worker that is past the end fills the wait with quick moves: a slow one would make others wait.
        finished = self._finished
        scheduler = self._schedulers[worker]
        while (
            not all(finished) and self._may_go_on() and (name := scheduler.pick(quick_only=finished[worker]))
        ):
            run_batch(name, _ANY_MOVES, round_.batch_work)
            finished[worker] = time.monotonic() >= round_.end

    def _may_go_on(self) -> bool:
        return not self._failed and self._request.reason is None and time.monotonic() < self._deadline


_RunBatch = Callable[[str, int, int], tuple[int, int]]
