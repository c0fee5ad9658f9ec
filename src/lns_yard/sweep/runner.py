"""Hands a sweep's runs to a pool, and saves each result as it comes."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, ExitStack
from itertools import islice

from lns_yard.config.cores import usable_cores
from lns_yard.config.settings import SEARCH
from lns_yard.run.compiling import fill_cache
from lns_yard.search.stopping import StopRequest
from lns_yard.sweep.cases import Case
from lns_yard.sweep.pools import Pool, cluster_pool, local_pool
from lns_yard.sweep.results import FAILED, ResultFolder, RunRecord
from lns_yard.sweep.task import Outcome
from lns_yard.sweep.worker import perform_apart
from lns_yard.version import __version__

POLL_SECONDS = 0.2

logger = logging.getLogger("lns_yard")


class Runner:
    """Knows which runs have a result. Those that failed before are tried again."""

    def __init__(self, cases: Sequence[Case], folder: ResultFolder, request: StopRequest) -> None:
        self._folder = folder
        self._request = request
        self.records: dict[Case, dict[int, RunRecord]] = {case: {} for case in cases}
        self.pending: list[tuple[Case, int]] = []
        # Seed by seed, so that a sweep that is cut short has looked at every variant.
        for seed in cases[0].seeds:
            for case in cases:
                if record := folder.load(case, seed):
                    self.records[case][seed] = record
                if record is None or record.status == FAILED:
                    self.pending.append((case, seed))
        kept = (record for records in self.records.values() for record in records.values())
        if others := sorted({record.release for record in kept if record.status != FAILED} - {__version__}):
            logger.warning("Results of lns-yard %s are kept. Another -o starts afresh.", ", ".join(others))

    def open_pool(self, jobs: int | None, scheduler: str | None) -> AbstractContextManager[Pool]:
        """The cluster at `scheduler`, or else as many processes as keep this machine's cores busy."""
        if scheduler is not None:
            return cluster_pool(scheduler, jobs)
        searched = (case.problem for case, _ in self.pending if case.config.method == SEARCH)
        for problem in {problem.name: problem for problem in searched}.values():
            fill_cache(problem, self._request)
        threads = max(case.config.worker_count for case, _ in self.pending)
        if jobs and jobs * threads > usable_cores():
            logger.warning("The runs have more threads than there are cores, so timed ones will do worse.")
        return local_pool(jobs or max(usable_cores() // threads, 1))

    def run(self, pool: Pool, watch: Callable[[RunRecord], None]) -> None:
        """Work until every run has a result, or a stop is asked for."""
        waiting = iter(self.pending)
        flying: dict[Future[Outcome], tuple[Case, int]] = {}
        while self._request.reason is None:
            for case, seed in islice(waiting, pool.window - len(flying)):
                flying[_submit(pool, case, seed)] = case, seed
            if not flying:
                return
            for future in wait(flying, POLL_SECONDS, FIRST_COMPLETED).done:
                case, seed = flying.pop(future)
                self.records[case][seed] = self._folder.save(case, seed, _outcome(future))
                watch(self.records[case][seed])


class SharedPool(ExitStack):
    """One pool for many runners in turn. It opens when the first has work, and closes with its block."""

    def __init__(self, jobs: int | None, scheduler: str | None, request: StopRequest) -> None:
        super().__init__()
        self._jobs = jobs
        self._scheduler = scheduler
        self.request = request
        self._pool: Pool | None = None

    @property
    def window(self) -> int:
        """How many runs it takes at a time, as far as that is known."""
        return self._pool.window if self._pool else self._jobs or 1

    def run(self, runner: Runner) -> None:
        if runner.pending:
            self._pool = self._pool or self.enter_context(runner.open_pool(self._jobs, self._scheduler))
            runner.run(self._pool, lambda _: None)


def _submit(pool: Pool, case: Case, seed: int) -> Future[Outcome]:
    try:
        return pool.executor.submit(perform_apart, case.task(seed))
    except Exception as error:  # Dask has no one class for a scheduler that is gone.
        refused: Future[Outcome] = Future()
        refused.set_exception(error)
        return refused


def _outcome(future: Future[Outcome]) -> Outcome:
    if future.cancelled():
        return Outcome(error="the cluster dropped the run, or its scheduler is gone")
    error = future.exception()
    return future.result() if error is None else Outcome(error=f"{type(error).__name__}: {error}")
