"""Sets up a search that goes on from a start plan, and makes one under pins speak for the whole instance."""

import math
from collections.abc import Callable, Container
from dataclasses import replace

from lns_yard.core.tally import Tally
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.engine import RoadefEngine
from lns_yard.problems.roadef.search.options import Options, PhaseOptions
from lns_yard.problems.roadef.search.state.background import Background
from lns_yard.problems.roadef.search.state.layout import Layout
from lns_yard.problems.roadef.search.state.network import Network
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.warm.drafts import draft_plan
from lns_yard.problems.roadef.search.warm.filling import fill
from lns_yard.problems.roadef.search.warm.remainder import Remainder
from lns_yard.problems.roadef.search.warm.routes import RouteReader
from lns_yard.search.engine import NO_BOUND, Batch, Outlook, SideTask
from lns_yard.search.start import Outcome


class Import:
    """A start plan, drafted on its packed instance."""

    def __init__(self, instance: Instance, plan: Plan, background: Background | None = None) -> None:
        network = Network(instance, Layout(instance))
        reader = RouteReader(network)
        routes = {train: reader.route(events) for train, events in plan.schedules.items()}
        self._packed = Packed(instance, network, background)
        self._drafts = draft_plan(self._packed, plan, routes)
        self.outcomes: dict[str, Outcome] = {t: "dropped" for t, events in plan.schedules.items() if events}

    def engine(self, blamed: Container[str], options: Options, seed: int, workers: int) -> RoadefEngine:
        """A search that holds what it can of the plan. This fills in `outcomes`."""
        engine = RoadefEngine(self._packed, options, seed, workers)
        engine.start_from(lambda s: self.outcomes.update(fill(s, self._drafts, blamed)))
        return engine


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
        lacks_a_train = background.handovers and cost >= background.penalty - 0.5
        return math.inf if lacks_a_train else cost + self._remainder.pinned_cost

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
