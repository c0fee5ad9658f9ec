"""Runs an engine through its phases, round by round, until a stop rule is met."""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from lns_yard.search.budgets import Budget, MoveBudget, TimeBudget
from lns_yard.search.engine import Engine
from lns_yard.search.incumbent import Incumbent
from lns_yard.search.phases import Phase, phase_ends
from lns_yard.search.selection import Counts, Weights
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import StopReason, StopRequest, StopRules
from lns_yard.search.workers import WorkerPool

FIRST_EXTRACTION_WORK, EXTRACTION_WORK = 30_000, 500_000
"""The work of one worker between calls of `extract_plan`. It doubles from the first figure in each phase."""
SEARCH_TO_EXTRACTION = 25
"""Under a time limit, the search runs at least this many times as long as `extract_plan` took."""
IDLE_ROUNDS = 50
"""A phase is over when no neighbourhood has had anything to try for this many rounds."""


@dataclass(frozen=True)
class Progress:
    """Where a search stands. `spent` is the share of the budget, and `cost` the engine's best."""

    phase: str
    spent: float
    iterations: int
    cost: float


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
    ) -> None:
        self._engine = engine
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
        self._has_moved = False
        self._work_since_extraction = 0.0
        self._extraction_work = FIRST_EXTRACTION_WORK
        self._extract_after = 0.0
        self._stagnation_from = math.inf

    def run(self, phases: Mapping[str, Phase]) -> StopReason:
        """Search, leave the best plan in the engine, and say why the search ended."""
        self._request.interrupt = self._engine.interrupt
        self._note_best()
        try:
            for name, end in phase_ends(phases).items():
                if reason := self._run_phase(name, phases[name], end):
                    return reason
        finally:
            self._request.interrupt = None
            self._pool.dismiss()
        if self._budget.spent() < 1:
            return "exhausted"
        return "time" if self._rules.iterations is None else "iterations"

    def _run_phase(self, name: str, phase: Phase, end: float) -> StopReason | None:
        self._budget.begin_phase(end)
        if (reason := self._stop_reason()) or self._budget.progress() >= 1:
            return reason
        weights = Weights(phase.neighbourhoods, phase.adaptation)
        self._engine.begin_phase(phase.options)
        self._pool.begin_phase(weights)
        self._extraction_work = FIRST_EXTRACTION_WORK
        if end == 1:
            self._stagnation_from = self._statistics.iterations
        idle_rounds = 0
        while not reason and idle_rounds < IDLE_ROUNDS and (progress := self._budget.progress()) < 1:
            done = self._run_round(phase, progress)
            weights.learn(done)
            self._statistics.note_round(name, done)
            self._note_best()
            idle_rounds = 0 if any(counts.tries for counts in done.values()) else idle_rounds + 1
            self._extract_if_due(done)
            reason = self._stop_reason()
            if not reason and self._incumbent.is_due(self._engine.best_cost, self._engine.best_ties):
                self._checkpoint()
                reason = self._stop_reason()
            if self._watch is not None:
                self._watch(
                    Progress(name, self._budget.spent(), self._statistics.iterations, self._statistics.cost)
                )
        self._extract()
        return reason or self._stop_reason()

    def _run_round(self, phase: Phase, progress: float) -> dict[str, Counts]:
        began = time.monotonic()
        self._engine.open_round(progress)
        temperature = phase.temperature.at(progress) * self._engine.cost_scale
        opened = time.monotonic()
        done = self._pool.run(self._budget.next_round(), temperature, self._end())
        worked = time.monotonic()
        self._engine.close_round()
        self._has_moved = True
        self._budget.charge(done.values(), opened - began + time.monotonic() - worked)
        return done

    def _checkpoint(self) -> None:
        began = time.monotonic()
        self._incumbent.checkpoint(self._engine)
        self._budget.excuse(time.monotonic() - began)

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
