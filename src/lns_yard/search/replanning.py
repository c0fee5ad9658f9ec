"""Replanning: a start plan is repaired with few changes, by lifting ever wider rings of trains."""

import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Generic, TypeVar

from lns_yard.core.background import GaveUpError, await_task
from lns_yard.core.deadline import Deadline
from lns_yard.core.diagrams import Diagrams
from lns_yard.core.formatting import listed
from lns_yard.core.verdict import Verdict
from lns_yard.search.changes import Diff, compare
from lns_yard.search.driver import Driver, Progress
from lns_yard.search.engine import Engine
from lns_yard.search.incumbent import Checked, Incumbent
from lns_yard.search.phases import Schedule
from lns_yard.search.selection import Counts
from lns_yard.search.start import Pins, Start
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import Clock, StopReason, StopRequest, StopRules

PlanT = TypeVar("PlanT")
BuiltT = TypeVar("BuiltT")

USUAL_PRICES = {"departure": 2.0, "platform": 1.5, "parking": 1.25, "time": 1.0}
"""As multiples of the problem's own price of a change."""
SLACK = 5
"""A repair has failed if it costs this many of that price more than the start plan did."""
STEP_SHARE = 0.1
"""Of the time, the most that one sub-MIP or annealing should take, so that the widest ring gets its turn."""
LOADING_SECONDS = 0.5
"""What a sub-MIP gets besides, since the first has to load HiGHS."""
LOOK_FURTHER = 2
"""While there is no plan, the rings are tried again with this many times the moves."""


@dataclass(frozen=True)
class Prices:
    """The section `replan.prices`, in the unit of the objective. A train pays the highest that applies."""

    departure: float | None = field(default=None, metadata={"min": 0, "max": 1e9})
    platform: float | None = field(default=None, metadata={"min": 0, "max": 1e9})
    parking: float | None = field(default=None, metadata={"min": 0, "max": 1e9})
    time: float | None = field(default=None, metadata={"min": 0, "max": 1e9})

    def or_usual(self, unit: float) -> dict[str, float]:
        """By kind of change."""
        return {
            kind: USUAL_PRICES[kind] * unit if price is None else price
            for kind, price in asdict(self).items()
        }


@dataclass(frozen=True)
class ReplanSettings:
    """The section `replan`."""

    prices: Prices
    enabled: bool = False


@dataclass(frozen=True, kw_only=True)
class PricedVerdict(Verdict):
    """A verdict whose objective includes the changes. The checker's own is `diff.after`."""

    diff: Diff


@dataclass(frozen=True, kw_only=True)
class Comparison(Generic[PlanT]):
    """Ranks plans by their objective plus their changes to the start plan."""

    check: Callable[[PlanT], Verdict]
    diagrams_of: Callable[[PlanT], Diagrams]
    old: Diagrams
    before: Verdict
    prices: Mapping[str, float]
    unit: float
    """The problem's own price of a change."""
    level: int
    """The level of the objective to which the prices are added."""
    sign: int

    def judge(self, plan: PlanT) -> PricedVerdict:
        own = self.check(plan)
        diff = compare(self.old, self.diagrams_of(plan), self.before, own)
        price = sum(max(self.prices[kind] for kind in change.kinds) for change in diff.changes)
        priced = replace(own, objective=own.objective + self.sign * price) if self.level == 0 else own
        if own.levels:
            name = own.levels[self.level]
            priced = replace(priced, terms={**own.terms, name: own.terms[name] + price})
        return PricedVerdict(**vars(priced), diff=diff)

    def is_within(self, one: Verdict, other: Verdict, slack: float) -> bool:
        """Whether `one` is no worse than the `other`, but for so many changes' worth. Both are unpriced."""
        ours, theirs = ([self.sign * own.objective, *own.ties][: self.level + 1] for own in (one, other))
        theirs[-1] += slack * self.unit
        return ours <= theirs


@dataclass(kw_only=True)
class Replanning(Generic[PlanT]):
    """What a problem gets for its repair: the task, the annealing, and the way to hand in plans."""

    plan: PlanT
    start: Start[PlanT]
    pins: Pins
    hit: frozenset[str]
    comparison: Comparison[PlanT]
    options: Any
    seed: int
    workers: int
    schedule: Schedule
    rules: StopRules
    incumbent: Incumbent[PlanT]
    statistics: Statistics
    request: StopRequest
    watch: Callable[[Progress], None] | None = None
    obstacle: str = ""
    """For a user who gets no plan."""
    bound: float = -math.inf
    """Infinite once it is proved that the instance has no plan."""
    _has_offers: bool = False
    _moves_per_second: float = math.inf

    def __post_init__(self) -> None:
        self.obstacle = (
            f"No repair was found for {listed(sorted(self.hit)) or 'the breaches'}. "
            "A run without replanning may show whether there is any plan."
        )
        # A run with a number of iterations must repeat, so its steps do not follow the clock.
        self.step_seconds = STEP_SHARE * self.deadline.left() if self.rules.iterations is None else math.inf

    @property
    def deadline(self) -> Deadline:
        """For a solver."""
        return Deadline(self.incumbent.search_end(self.incumbent.cost))

    def prove_infeasible(self, obstacle: str) -> None:
        """End the repair, since the instance has no plan, whatever is pinned."""
        self.bound, self.obstacle = math.inf, obstacle

    def stop_reason(self) -> StopReason | None:
        if self.request.reason is not None:
            return self.request.reason
        if self.bound == math.inf:
            return "infeasible"
        if self.rules.target is not None and self.statistics.reaches(self.rules.target):
            return "target"
        if self.rules.iterations is not None and self.statistics.iterations >= self.rules.iterations:
            return "iterations"
        return "time" if self.deadline.passed() else None

    def is_done(self) -> bool:
        """Whether a stop rule is met, or the best plan leaves out no more and costs little more."""
        if self.stop_reason():
            return True
        if not self._has_offers or (best := self.best) is None:
            return False
        return not best.left_out and self.comparison.is_within(best.after, best.before, SLACK)

    @property
    def best(self) -> Diff | None:
        """Of the best plan so far."""
        return None if self.incumbent.best is None else diff_of(self.incumbent.best)

    def efforts(self) -> Iterator[int]:
        """A factor on the moves for each pass through the rings. One pass is enough if it finds a plan."""
        effort = 1
        while not self._has_offers and not self.stop_reason():
            before = self.statistics.iterations
            yield effort
            if self.statistics.iterations == before:
                return
            effort *= LOOK_FURTHER

    def offer(self, plan: PlanT) -> Checked[PlanT]:
        """Have a plan checked, and held if it is the best."""
        found = self.incumbent.consider(plan)
        self.statistics.note_cost(found.cost, found.verdict.ties)
        self._has_offers = True
        return found

    def build(self, make: Callable[[], BuiltT]) -> BuiltT | None:
        """What `make` returns, or None if the run has to stop first."""
        try:
            return await_task(make, lambda: self.stop_reason() is not None)
        except GaveUpError:
            return None

    def solve(self, name: str, work: Callable[[Deadline], BuiltT]) -> BuiltT | None:
        """The same for a sub-MIP, which is counted under its name."""
        began = time.monotonic()
        stop = threading.Event()
        deadline = Deadline(min(self.deadline.at, began + self.step_seconds + LOADING_SECONDS), stop)
        try:
            solved = self.build(lambda: work(deadline))
        finally:
            stop.set()
        counts = self._counts_of(name)
        counts.tries += 1
        counts.seconds += time.monotonic() - began
        return solved

    def note_gain(self, name: str, gain: float) -> None:
        """By how much a sub-MIP has beaten the best repair before it, prices included."""
        counts = self._counts_of(name)
        counts.accepts += gain > 0
        counts.gain += gain

    def _counts_of(self, name: str) -> Counts:
        return self.statistics.counts_of(next(iter(self.schedule.phases)), name)

    def anneal(self, engine: Engine[Any], moves: int, effort: int) -> None:
        """Run an engine through the phases, with `effort` times these moves or times those of one step."""
        began = time.monotonic()
        moves = effort * math.ceil(min(moves, self._moves_per_second * self.step_seconds))
        if self.rules.iterations is not None:
            moves = min(moves, self.rules.iterations - self.statistics.iterations)
        own = Statistics(Clock(None))
        rules = StopRules(iterations=max(moves, 0))
        watch = self._show if self.watch else None
        Driver(engine, rules, self.workers, self.incumbent, own, self.request, watch, saves=False).run(
            self.schedule
        )
        if own.iterations:
            self._moves_per_second = own.iterations / (time.monotonic() - began)
        for phase, counts in own.counts().items():
            self.statistics.note_round(phase, counts)

    def _show(self, progress: Progress) -> None:
        assert self.watch is not None
        iterations = self.statistics.iterations + progress.iterations
        self.watch(replace(progress, iterations=iterations, cost=self.incumbent.cost))


def diff_of(found: Checked[Any]) -> Diff:
    """Of a plan that `Comparison.judge` has judged."""
    assert isinstance(found.verdict, PricedVerdict)
    return found.verdict.diff
