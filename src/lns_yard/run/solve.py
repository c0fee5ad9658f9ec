"""One run, from an instance and its settings to a checked result."""

import logging
import math
import platform
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from lns_yard.config.cores import usable_cores
from lns_yard.config.documents import as_document
from lns_yard.config.settings import SEARCH, Config, schedule_of
from lns_yard.errors import InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.files.model_folder import exporting_models
from lns_yard.problems.base import Bound
from lns_yard.run.bound import prove_bound, tightest, unless_refuted
from lns_yard.run.compiling import as_phase
from lns_yard.run.instance import Instance
from lns_yard.run.restarts import Restarts
from lns_yard.run.start_plan import report_notes, resume
from lns_yard.run.startup import StartUp
from lns_yard.run.time_shares import TimeShares
from lns_yard.search.driver import Driver, Progress
from lns_yard.search.engine import NO_BOUND, DualBound
from lns_yard.search.incumbent import Checked, Incumbent, SearchError
from lns_yard.search.methods import (
    SolutionUpdate,
    Task,
    Termination,
    follow,
    hold_against,
    hold_optimum_against,
)
from lns_yard.search.replanning import Comparison, Replanning, diff_of
from lns_yard.search.result import Result, Status
from lns_yard.search.start import Start
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import Clock, StopRequest
from lns_yard.version import __version__

SIGNAL_SECONDS = 1.7
"""After a signal, the last checkpoint is skipped if it would end later than this."""

logger = logging.getLogger("lns_yard")


class Run:
    """Ties a problem's engine, checker and files to the driver. `started` is when the time began to count."""

    def __init__(
        self,
        instance: Instance,
        config: Config,
        *,
        start: Any = None,
        output: Path | None = None,
        on_best: Callable[[Result], object] | None = None,
        started: float | None = None,
        request: StopRequest | None = None,
        shares: TimeShares | None = None,
    ) -> None:
        self.instance = instance
        self._problem = instance.kind
        self._workers = config.worker_count
        self._config = replace(config, pin=config.pin.without_date(instance.start_date))
        self._shares = shares or TimeShares(config.stop.seconds)
        self.bound: Bound | None = None
        """What was proved before the search, if any time went to that."""
        self._left_at_start = 0.0
        self._start_plan = start
        self._start: Start[Any] | None = None
        self._output = output
        self._saved: Checked[Any] | None = None
        self._on_best = on_best
        self.request = request or StopRequest()
        self._clock = Clock(config.stop.seconds, started)
        self._fingerprint = instance.fingerprint()
        self._reading_seconds = self._clock.elapsed()
        self._sign = sign = 1 if self._problem.sense == "min" else -1
        interval = 0.0 if on_best else config.checkpoint_seconds if output else math.inf
        self._start_up = StartUp(
            self._problem, config, self._clock, self.request, self._shares.for_report(0, 0)
        )
        self._statistics = Statistics(self._clock, sign)
        self._incumbent: Incumbent[Any] = Incumbent(
            partial(self._problem.check, instance.data),
            self._publish,
            self._clock,
            interval,
            sign,
            lambda checkpoint: self._shares.for_report(checkpoint, self._left_at_start),
            calls_back=on_best is not None,
        )

    @property
    def deadline(self) -> float:
        """The `time.monotonic()` at which the time limit ends. Compiling may put it off."""
        return self._clock.deadline

    def solve(self, watch: Callable[[Progress], None] | None = None) -> Result:
        """Search until a stop rule is met. Whatever goes wrong, `output` keeps the last valid plan."""
        if self._output is not None:
            ensure_writable(self._output)
        with exporting_models(self._config.mip.export):
            return self._solve(watch)

    def _solve(self, watch: Callable[[Progress], None] | None) -> Result:
        self._start, comparison = resume(self.instance, self._config, self._start_plan, self._incumbent)
        if self._start is not None and (held := self._incumbent.best) is not None:
            self._statistics.note_cost(held.cost, held.verdict.ties)
        if self._config.stop.hard_deadline:
            self._incumbent.publish()
        if seconds := self._shares.for_bound():
            if self._problem.bounds_need_kernels():
                self._start_up.compile(as_phase(watch))
            end = min(time.monotonic() + seconds, self._clock.deadline)
            self.bound = prove_bound(self.instance, end, self.request)
        try:
            if comparison is not None:
                termination = self._replan(comparison, watch)
            elif self._config.method == SEARCH:
                termination = self._search(watch)
            else:
                termination = self._follow_method()
            hold_against(termination.proof, self._incumbent)
        except SearchError as error:
            raise SearchError(f"{error}\n{self._set_aside(error.plan)}", error.plan) from None
        if termination.reason == "time" and self._config.stop.iterations is not None:
            logger.warning("The time limit came before the last iteration, so this run may not repeat.")
        self._save_last()
        self._incumbent.publish()
        return self._with_bound(self._result(termination))

    def _with_bound(self, result: Result) -> Result:
        self.bound = unless_refuted(self.bound, result.verdict, result.sense)
        if self.bound is not None and math.isinf(self.bound.value) and not result.feasible:
            return replace(result, status="infeasible", bound=None)
        best = tightest(self.bound, result)
        return result if best is None else replace(result, bound=best.value)

    def _search(self, watch: Callable[[Progress], None] | None) -> Termination:
        config, request, incumbent = self._config, self.request, self._incumbent
        self._warn_of_spare_workers()
        began = self._clock.elapsed()
        engine = self._start_up.engine(self.instance.data, self._start, as_phase(watch))
        if self._start is not None:
            report_notes(self._start)
        if engine is None:
            return Termination(request.reason or "time")
        incumbent.note_start_up(self._reading_seconds + self._clock.elapsed() - began)
        self._note_start()
        restart = Restarts(self.instance, config, self._start_plan, self._start_up)
        driver = Driver(
            engine, config.stop, self._workers, incumbent, self._statistics, request, watch, restart=restart
        )
        reason = driver.run(schedule_of(config, self._problem, has_start=self._start is not None))
        engine = driver.best_engine
        by = self._clock.deadline if config.stop.hard_deadline else math.inf
        if request.reason == "signal" and self._output is not None:
            by = min(by, request.time + SIGNAL_SECONDS)
        incumbent.finish(engine, by)
        if engine.optimal:
            hold_optimum_against((engine.best_cost, *engine.best_ties), incumbent)
        return Termination(reason, engine.optimal and incumbent.is_up_to_date(engine), driver.proof)

    def _replan(self, comparison: Comparison[Any], watch: Callable[[Progress], None] | None) -> Termination:
        assert self._start is not None
        config, data = self._config, self.instance.data
        hit = self._problem.trains_hit(data, self._start_plan, comparison.before)
        if comparison.before.feasible and not hit:
            return Termination("exhausted")
        self._warn_of_spare_workers()
        if not self._start_up.is_ready(as_phase(watch)):
            return Termination(self.request.reason or "time")
        self._note_start()
        job = Replanning(
            plan=self._start_plan,
            start=self._start,
            pins=config.pin,
            hit=frozenset(hit),
            comparison=comparison,
            options=config.search,
            seed=config.seed,
            workers=self._workers,
            schedule=schedule_of(config, self._problem, has_start=True),
            rules=config.stop,
            incumbent=self._incumbent,
            statistics=self._statistics,
            request=self.request,
            watch=watch,
        )
        self._problem.replan(data, job)
        return Termination(job.stop_reason() or "exhausted", proof=DualBound(job.bound, job.obstacle))

    def _note_start(self) -> None:
        self._left_at_start = max(self._clock.limit - self._clock.elapsed(), 0.0)

    def _warn_of_spare_workers(self) -> None:
        asked, cores = self._config.workers or 0, usable_cores()
        if asked <= cores:
            return
        excess = f"{asked} workers are more than the {cores} usable core{'s' if cores > 1 else ''}"
        if self._workers < asked:
            logger.warning("%s, which would make the plan worse. The search uses %s.", excess, self._workers)
        else:
            logger.warning("%s. They are kept so that the run repeats, but slow it down.", excess)

    def _follow_method(self) -> Termination:
        config = self._config

        def method(deadline: float, stop: Event) -> Iterator[SolutionUpdate[Any]]:
            task = Task(config.search, config.seed, self._start, deadline, stop)
            return self._problem.run_method(config.method, self.instance.data, task)

        self._note_start()
        termination = follow(method, config.stop, self._incumbent, self._statistics, self.request)
        if self._start is not None:
            report_notes(self._start)
        return termination

    def _publish(self, best: Checked[Any]) -> None:
        try:
            self._save(best)
        except InputError as error:
            logger.warning("%s. The search goes on, and will try again.", error)
        if self._on_best is not None and self._on_best(self._result(None)):
            self.request.make("callback")

    def _save(self, best: Checked[Any] | None) -> None:
        if self._output is not None and best is not None and best is not self._saved:
            self._problem.write_plan(self.instance.data, best.plan, self._output)
            self._saved = best

    def _save_last(self) -> None:
        """A disk that has filled up during the run must not cost its result."""
        try:
            self._save(self._incumbent.best)
        except InputError as error:
            assert self._output is not None and self._incumbent.best is not None
            with suppress(OSError, InputError):
                spare = Path(tempfile.mkdtemp(prefix="lns-yard-"), self._output.name)
                self._problem.write_plan(self.instance.data, self._incumbent.best.plan, spare)
                error = InputError(
                    *(replace(f, fix=f"{f.fix}. The plan is in {spare}") for f in error.faults)
                )
            raise error from None

    def _set_aside(self, rejected: object) -> str:
        """Save a plan that failed its check beside the output, and say what is where."""
        seed, iteration = self._config.seed, self._statistics.iterations
        where = f"This is a fault in lns-yard (seed {seed}, iteration {iteration})."
        if self._output is None:
            return where
        path = self._output.with_name(f"{self._output.stem}.rejected{self._output.suffix}")
        self._problem.write_plan(self.instance.data, rejected, path)
        # The fallback is not worth writing over the plan of an earlier run.
        if not self._output.exists():
            self._save(self._incumbent.best)
        kept = f" The last valid plan is in {self._output}." if self._saved else ""
        return f"{where} The rejected plan is in {path}.{kept}"

    def _result(self, termination: Termination | None) -> Result:
        """Without an ending, the run goes on."""
        best, proof = self._incumbent.best, termination.proof if termination else NO_BOUND
        status: Status = "infeasible" if proof.bound == math.inf else "unknown"
        # A solver's rounding may leave a bound a hair beyond the plan.
        bound = self._sign * min(proof.bound, self._incumbent.cost) if math.isfinite(proof.bound) else None
        if best is not None:
            status, bound = (
                ("optimal", best.verdict.objective)
                if termination and termination.optimal
                else ("feasible", bound)
            )
        diff = diff_of(best) if best and self._config.replan.enabled else None
        return Result(
            problem=self._problem.known_as,
            sense=self._problem.sense,
            status=status,
            stopped_by=termination.reason if termination else None,
            plan=best.plan if best else None,
            verdict=diff.after if diff else best.verdict if best else None,
            seconds=self._clock.elapsed(),
            iterations=self._statistics.iterations,
            seed=self._config.seed,
            trace=tuple(self._statistics.trace),
            neighbourhoods=self._statistics.counts(),
            provenance=self._provenance(),
            start_notes=tuple(self._start.notes) if self._start else (),
            tie_trace=tuple(self._statistics.tie_trace),
            bound=bound,
            obstacle="" if best else proof.obstacle,
            diff=diff,
            search_trace=tuple(self._statistics.search_trace.points),
        )

    def _provenance(self) -> dict[str, Any]:
        libraries = {
            name: version
            for name in ("numba", "numpy", "scipy")
            if (version := getattr(sys.modules.get(name), "__version__", None))
        }
        return {
            "versions": {"lns-yard": __version__, "python": platform.python_version(), **libraries},
            "machine": f"{platform.system()} {platform.machine()}",
            "instance": str(self.instance.source),
            "instance_hash": self._fingerprint,
            "settings": as_document(self._config, self._problem) | {"workers": self._workers},
        }
