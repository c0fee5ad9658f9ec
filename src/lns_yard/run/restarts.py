"""New engines in the middle of a run, for the phases that do not go on from the current state."""

import logging
from functools import cached_property, partial
from typing import Any

from lns_yard.config.settings import Config
from lns_yard.run.instance import Instance
from lns_yard.run.startup import StartUp
from lns_yard.search.engine import Engine
from lns_yard.search.start import Start

SEED_STEP = 1_000_003
"""Keeps the seeds of restarts apart from those of a sweep's other runs."""

logger = logging.getLogger("lns_yard")


class Restarts:
    """A `Restart` for the driver. In a run with a start plan, scratch is that plan."""

    def __init__(self, instance: Instance, config: Config, start_plan: Any, start_up: StartUp) -> None:
        self._instance = instance
        self._config = config
        self._start_plan = start_plan
        self._start_up = start_up
        self._seed = config.seed

    def __call__(self, best: Any) -> Engine[Any] | None:
        if best is not None and not self._may_leave_start_plan:
            return None
        self._seed += SEED_STEP
        start = partial(self._start_from, self._start_plan if best is None else best)
        return self._start_up.build(self._instance.data, start, self._seed)

    def _start_from(self, plan: Any) -> Start[Any] | None:
        if plan is None:
            return None
        problem, data = self._instance.kind, self._instance.data
        return problem.warm_start(data, plan, problem.check(data, plan), self._config.pin)

    @cached_property
    def _may_leave_start_plan(self) -> bool:
        """With pins or breaches, changes to the start plan may count, so no other plan can take its place."""
        problem, data, plan = self._instance.kind, self._instance.data, self._start_plan
        if plan is None or (not self._config.pin and problem.check(data, plan).feasible):
            return True
        logger.warning(
            "With pins, or a start plan that has breaches, 'start_from: best' goes on from the current state."
        )
        return False
