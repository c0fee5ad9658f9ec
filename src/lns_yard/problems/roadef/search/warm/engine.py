"""Sets up a search that goes on from a start plan, and makes one under pins speak for the whole instance."""

import math
from collections.abc import Callable
from dataclasses import replace

from lns_yard.core.tally import Tally
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.engine import RoadefEngine
from lns_yard.problems.roadef.search.options import Options, PhaseOptions
from lns_yard.problems.roadef.search.warm.importing import Import
from lns_yard.problems.roadef.search.warm.remainder import Remainder
from lns_yard.search.engine import NO_BOUND, Batch, Engine, Outlook, SideTask


def resumed_engine(imported: Import, options: Options, seed: int, workers: int) -> Engine[Plan]:
    engine = RoadefEngine(imported.packed, options, seed, workers)
    engine.start_from(imported.state)
    return engine if imported.remainder is None else PinnedEngine(engine, imported.remainder)


class PinnedEngine:
    """See `Engine`. The search runs on the remainder, and its costs and plans get the pins back."""

    best_ties: tuple[float, ...] = ()
    proof = NO_BOUND

    def __init__(self, engine: RoadefEngine, remainder: Remainder) -> None:
        self._engine = engine
        self._remainder = remainder
        self.cost_scale = engine.cost_scale

    @property
    def best_cost(self) -> float:
        cost = self._engine.best_cost
        background = self._remainder.background
        lacks_a_train = background.needed and cost >= background.penalty - 0.5
        return math.inf if lacks_a_train else cost + self._remainder.pinned_cost

    @property
    def current_cost(self) -> float:
        return self._engine.current_cost + self._remainder.pinned_cost

    @property
    def optimal(self) -> bool:
        """Of the whole instance: the best plan under the pins need not be."""
        return self.best_cost == 0

    def best_plan(self) -> Plan:
        return self._remainder.whole_of(self._engine.best_plan())

    def detach_best(self) -> Callable[[], Plan]:
        part = self._engine.detach_best()
        return lambda: self._remainder.whole_of(part())

    def begin_run(self, outlook: Outlook) -> None:
        # A bound on the remainder would say nothing of plans that break the pins.
        self._engine.begin_run(replace(outlook, uses_mip=False))

    def next_task(self) -> SideTask | None:
        return self._engine.next_task()

    def begin_phase(self, options: PhaseOptions) -> None:
        self._engine.begin_phase(options)

    def open_round(self, progress: float, workers: int) -> None:
        self._engine.open_round(progress, workers)

    def improve(self, worker: int, batch: Batch) -> Tally:
        return self._engine.improve(worker, batch)

    def close_round(self) -> None:
        self._engine.close_round()

    def extract_plan(self) -> None:
        self._engine.extract_plan()

    def interrupt(self) -> None:
        self._engine.interrupt()
