"""Gets the kernels and an engine ready, in ways that a deadline or a signal can cut short."""

import logging
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from lns_yard.config.settings import Config
from lns_yard.core.background import GaveUpError, await_task
from lns_yard.files.cache import cache_trouble
from lns_yard.problems.base import AnyProblem
from lns_yard.run.compiling import Report, compile_kernels
from lns_yard.search.engine import Engine
from lns_yard.search.incumbent import EXIT_SECONDS
from lns_yard.search.start import Start
from lns_yard.search.stopping import Clock, StopRequest

GIVE_UP_SECONDS = 2 * EXIT_SECONDS
"""Before the deadline. Loading kernels holds the interpreter for stretches, so a poll may come late."""

logger = logging.getLogger("lns_yard")


class StartUp:
    """It gives up at a request to stop, or when no more time is left than the seconds in `reserve`."""

    def __init__(
        self, problem: AnyProblem, config: Config, clock: Clock, request: StopRequest, reserve: float = 0.0
    ) -> None:
        self._problem = problem
        self._config = config
        self._clock = clock
        self._request = request
        self._reserve = reserve
        self._advice = "Allow more time."
        self._has_kernels: bool | None = None

    def compile(self, report: Report | None = None) -> bool:
        """Whether the kernels are ready. Compiling puts the deadline off, unless that is hard."""
        if self._has_kernels is None:
            try:
                if not await_task(lambda: self._problem.kernels().are_cached(), self._is_over):
                    self._compile(report)
                self._has_kernels = True
            except GaveUpError:
                self._has_kernels = False
        return self._has_kernels

    def engine(self, instance: object, start: Start[Any] | None, report: Report | None) -> Engine[Any] | None:
        """Compile if need be, and set up the search. None if that was given up."""
        engine = self.build(instance, lambda: start, self._config.seed) if self.compile(report) else None
        if engine is None:
            self._warn_of_time()
        return engine

    def build(
        self, instance: object, find_start: Callable[[], Start[Any] | None], seed: int
    ) -> Engine[Any] | None:
        """The same once the kernels are ready, with a start that may take time to find."""

        def work() -> Engine[Any]:
            start = find_start()
            build = partial(self._problem.engine, instance) if start is None else start.engine
            return build(self._config.search, seed, self._config.worker_count)

        try:
            return await_task(work, self._is_over)
        except GaveUpError:
            return None

    def is_ready(self, report: Report | None) -> bool:
        """Like `compile`, for a run that sets up its own engines."""
        if not self.compile(report):
            self._warn_of_time()
        return bool(self._has_kernels)

    def _warn_of_time(self) -> None:
        if not self._request.is_made():
            logger.warning("The time ran out before the search could start. %s", self._advice)

    def _is_over(self) -> bool:
        margin = self._reserve + min(GIVE_UP_SECONDS, 0.1 * self._clock.limit)
        return self._request.is_made() or time.monotonic() >= self._clock.deadline - margin

    def _compile(self, report: Report | None) -> None:
        name = self._problem.name
        hard = self._config.stop.hard_deadline
        counted = "counts against the hard deadline" if hard else "does not count against the time limit"
        if trouble := cache_trouble():
            logger.warning("Compiling the %s search, which %s. %s", name, counted, trouble)
        else:
            self._advice = "Run 'lns-yard compile' once beforehand."
            logger.warning("Compiling the %s search. This is done once, and %s.", name, counted)
        began = time.monotonic()
        try:
            compile_kernels(self._problem, self._is_over if hard else self._request.is_made, report)
        finally:
            if not hard:
                self._clock.excuse(time.monotonic() - began)
