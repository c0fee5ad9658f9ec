"""Runs an engine through its pilots and phases, round by round, until a stop rule is met."""

import math
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from lns_yard.core.deadline import Deadline
from lns_yard.search.budgets import Budget, MoveBudget, TimeBudget
from lns_yard.search.engine import DualBound, Engine, Outlook, SideTask
from lns_yard.search.incumbent import Incumbent
from lns_yard.search.phases import Phase, Repeat, Schedule, Stage, stages_of
from lns_yard.search.pilots import (
    CALIBRATION_SHARE,
    LEAST_CALIBRATION_MOVES,
    nominal_seconds,
    pilot_seconds,
    work_per_move,
)
from lns_yard.search.selection import Counts, Weights
from lns_yard.search.side_work import SideWork
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import StopReason, StopRequest, StopRules
from lns_yard.search.workers import WorkerPool

COMPILING = "compiling"
"""The name under which the progress of the compiler is shown."""
FIRST_EXTRACTION_WORK, EXTRACTION_WORK = 30_000, 500_000
"""The work of one worker between calls of `extract_plan`. It doubles from the first figure in each phase."""
SEARCH_TO_EXTRACTION = 25
"""Under a time limit, the search runs at least this many times as long as `extract_plan` took."""
LAST_PROGRESS = 0.999
"""The clock may pass a phase's end between the decision to run a round and its start."""
IDLE_ROUNDS = 50
"""A phase is over when no neighbourhood has had anything to try for this many rounds."""

Restart = Callable[[Any], Engine[Any] | None]
"""Gives a new engine that starts from this plan, or from scratch if there is none. None if it cannot."""


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `spent` is the share of the budget, and `cost` the engine's best."""

    phase: str
    spent: float
    iterations: int
    cost: float
    is_pilot: bool = False


class Driver:
    """One search. With a number of iterations, only a time limit or a request can make two runs differ."""

    def __init__(
        self,
        engine: Engine[Any],
        rules: StopRules,
        workers: int,
        incumbent: Incumbent[Any],
        statistics: Statistics,
        request: StopRequest,
        watch: Callable[[Progress], None] | None = None,
        *,
        saves: bool = True,
        restart: Restart | None = None,
    ) -> None:
        """Unless it `saves`, it takes no checkpoints, and the incumbent only tells it when to end."""
        self._saves = saves
        self._engine = self._earlier = engine
        self._earlier_proof = engine.proof
        self._restart = restart
        self._rules = rules
        self._workers = workers
        self._incumbent = incumbent
        self._statistics = statistics
        self._request = request
        self._watch = watch
        self._pool = WorkerPool(engine, workers, request)
        self._budget: Budget = (
            TimeBudget(self._end) if rules.iterations is None else MoveBudget(rules.iterations, workers)
        )
        # Which rounds lack a worker depends on the clock, so a run that must repeat keeps them all.
        self._side_work = SideWork(spare_worker=workers > 1 and rules.iterations is None)
        self._is_saving = False
        self._stop_tasks = threading.Event()
        self._outlook = Outlook()
        self._has_moved = False
        self._work_since_extraction = 0.0
        self._extraction_work = FIRST_EXTRACTION_WORK
        self._extract_after = 0.0
        self._stagnation_from = math.inf

    @property
    def best_engine(self) -> Engine[Any]:
        """The one that has the best plan, which after a restart may be an earlier one."""
        if self._earlier is self._engine:
            return self._engine
        return min(self._engine, self._earlier, key=lambda engine: (engine.best_cost, *engine.best_ties))

    @property
    def proof(self) -> DualBound:
        """The strongest of any engine."""
        return max(self._engine.proof, self._earlier_proof, key=lambda proof: proof.bound)

    def run(self, schedule: Schedule) -> StopReason:
        """Search, leave the best plan in `best_engine`, and say why the search ended."""
        self._request.interrupt = self._interrupt
        self._note_best()
        try:
            reason = self._run_schedule(schedule)
        finally:
            self._request.interrupt = None
            self._stop_tasks.set()
            self._pool.dismiss()
            if self._is_saving:
                self._side_work.finish()
            self._side_work.abandon()
        if reason:
            return reason
        if self._budget.spent() < 1:
            return "exhausted"
        return "time" if self._rules.iterations is None else "iterations"

    def _interrupt(self) -> None:
        self._stop_tasks.set()
        self._engine.interrupt()

    def _run_schedule(self, schedule: Schedule) -> StopReason | None:
        """Run the pilots, which neither repeat nor restart, and then the main run."""
        phases = schedule.phases
        once, work = stages_of(phases, Repeat()), None
        moves = self._rules.iterations
        if moves is None:
            seconds = self._end() - time.monotonic()
        else:
            seconds = 0.0  # until it is measured, which is as good as too short for anything but moves
            if schedule.pilot_share and CALIBRATION_SHARE * moves >= LEAST_CALIBRATION_MOVES * len(once):
                if reason := self._run_once(schedule, once, CALIBRATION_SHARE, seconds):
                    return reason
                work = work_per_move(phases, self._statistics.counts())
                once = stages_of(phases, Repeat(), work)
                seconds = nominal_seconds(moves, once, work) / self._workers
        for length in pilot_seconds(seconds, schedule.pilot_share):
            if reason := self._run_once(schedule, once, self._budget.spent() + length / seconds, seconds):
                return reason
        return self._run_once(schedule, stages_of(phases, schedule.repeat, work), 1.0, seconds)

    def _run_once(
        self, schedule: Schedule, stages: Sequence[Stage], last: float, total_seconds: float
    ) -> StopReason | None:
        """Go through the phases, until the share `last` of the budget is spent."""
        if reason := self._stop_reason():
            return reason
        first = self._budget.spent()
        self._outlook = Outlook(
            seconds=max(last - first, 0.0) * total_seconds,
            total_seconds=total_seconds,
            is_pilot=last < 1,
            is_timed=self._rules.iterations is None,
            has_spare_worker=self._side_work.has_spare_worker,
            uses_mip=schedule.uses_mip,
        )
        self._engine.begin_run(self._outlook)
        for name, phase, end in stages:
            if phase.start_from != "current" and not self._outlook.is_pilot:
                self._start_again(from_best=phase.start_from == "best")
            if reason := self._run_phase(schedule, name, phase, last - (1 - end) * (last - first)):
                return reason
        self._incumbent.hasten()
        return None

    def _start_again(self, *, from_best: bool) -> None:
        """Go on with a new engine. Of the old ones, that with the best plan is kept."""
        best = self.best_engine
        if self._restart is None or (from_best and not math.isfinite(best.best_cost)):
            return
        began = time.monotonic()
        self._stop_tasks.set()
        self._side_work.finish()
        self._stop_tasks = threading.Event()
        if not self._stop_reason() and (engine := self._restart(best.best_plan() if from_best else None)):
            self._earlier, self._earlier_proof = best, self.proof
            self._engine = self._pool.engine = engine
            engine.begin_run(self._outlook)
            self._incumbent.hasten()
        self._budget.excuse(time.monotonic() - began)

    def _run_phase(self, schedule: Schedule, name: str, phase: Phase, end: float) -> StopReason | None:
        self._budget.begin_phase(end)
        if (reason := self._stop_reason()) or self._budget.progress() >= 1:
            return reason
        weights = Weights(phase.neighbourhoods, phase.adaptation)
        self._engine.begin_phase(phase.options)
        self._pool.begin_phase(phase, weights, schedule)
        cooling = (phase.acceptance or schedule.acceptance).cooling
        self._extraction_work = FIRST_EXTRACTION_WORK
        if end == 1:
            self._stagnation_from = self._statistics.iterations
        idle_rounds = 0
        while idle_rounds < IDLE_ROUNDS and self._budget.progress() < 1:
            self._start_side_work(name)
            if reason := self._stop_reason():
                break
            progress = min(self._budget.progress(), LAST_PROGRESS)
            done = self._run_round(progress, phase.temperature.at(progress, cooling))
            weights.learn(done)
            self._statistics.note_round(name, done)
            self._note_best()
            idle_rounds = 0 if any(counts.tries for counts in done.values()) else idle_rounds + 1
            self._extract_if_due(done)
            if schedule.is_traced:
                self._trace(name, done)
            if self._watch is not None:
                figures = self._budget.spent(), self._statistics.iterations, self._statistics.cost
                self._watch(Progress(name, *figures, self._outlook.is_pilot))
            if reason := self._stop_reason():
                break
        self._extract()
        return reason or self._stop_reason()

    def _run_round(self, progress: float, temperature: float) -> dict[str, Counts]:
        began = time.monotonic()
        is_busy = self._side_work.is_busy()
        workers = self._workers - 1 if is_busy else self._workers
        self._engine.open_round(progress, workers)
        temperature *= self._engine.cost_scale
        opened = time.monotonic()
        done = self._pool.run(self._budget.next_round(is_busy), temperature, self._end(), workers)
        worked = time.monotonic()
        self._engine.close_round()
        self._has_moved = True
        self._budget.charge(done.values(), opened - began + time.monotonic() - worked)
        return done

    def _trace(self, phase: str, done: Mapping[str, Counts]) -> None:
        if self._statistics.search_trace.note_round(done.values(), *self._pool.take_thresholds()):
            self._statistics.note_state(phase, self._engine.current_cost)

    def _start_side_work(self, phase: str) -> None:
        """Start a checkpoint if one is due, or else the engine's tasks. All phases share their time."""
        if self._side_work.is_busy():
            return
        began = time.monotonic()
        best = self.best_engine
        self._is_saving = self._saves and self._incumbent.is_due(best.best_cost, best.best_ties)
        if self._is_saving:
            job = self._incumbent.prepare_checkpoint(best)
            self._side_work.start(job, at_once=self._incumbent.calls_back)
        while (
            not self._side_work.is_busy() and not self._stop_reason() and (task := self._engine.next_task())
        ):
            self._is_saving = False
            self._side_work.start(self._timed(task, phase))
        self._budget.excuse(time.monotonic() - began)

    def _timed(self, task: SideTask, phase: str) -> Callable[[], None]:
        """The task as a job that counts its seconds."""
        counts = self._statistics.counts_of(phase, task.name)
        deadline = Deadline(self._end(), self._stop_tasks)

        def job() -> None:
            began = time.monotonic()
            task.run(deadline)
            counts.seconds += time.monotonic() - began

        return job

    def _extract_if_due(self, done: Mapping[str, Counts]) -> None:
        self._work_since_extraction += sum(counts.work for counts in done.values()) / self._workers
        affordable = self._rules.iterations is not None or time.monotonic() >= self._extract_after
        # A search is not called stagnant before its current state has had its chance.
        if (self._work_since_extraction >= self._extraction_work and affordable) or self._is_stagnant():
            self._extract()
            self._extraction_work = min(2 * self._extraction_work, EXTRACTION_WORK)

    def _extract(self) -> None:
        if not self._has_moved:
            return
        began = time.monotonic()
        self._engine.extract_plan()
        seconds = time.monotonic() - began
        # Early in a phase the plan changes fast, and a slow first call may only have loaded its kernel.
        pause = SEARCH_TO_EXTRACTION * seconds * self._extraction_work / EXTRACTION_WORK
        self._extract_after = began + seconds + pause
        self._incumbent.closing_seconds = seconds
        self._has_moved = False
        self._work_since_extraction = 0.0
        self._note_best()

    def _note_best(self) -> None:
        self._statistics.note_cost(self._engine.best_cost, self._engine.best_ties)

    def _stop_reason(self) -> StopReason | None:
        if self._request.reason is not None:
            return self._request.reason
        if self._engine.optimal:
            return "optimal"
        if self._engine.proof.bound == math.inf:
            return "infeasible"
        if self._rules.target is not None and self._statistics.reaches(self._rules.target):
            return "target"
        if self._rules.iterations is not None and self._statistics.iterations >= self._rules.iterations:
            return "iterations"
        if time.monotonic() >= self._end():
            return "time"
        return "stagnation" if self._is_stagnant() else None

    def _is_stagnant(self) -> bool:
        since = max(self._stagnation_from, self._statistics.improved_at)
        return (
            self._rules.stagnation is not None
            and self._statistics.iterations - since >= self._rules.stagnation
        )

    def _end(self) -> float:
        return self._incumbent.search_end(self._statistics.cost)
