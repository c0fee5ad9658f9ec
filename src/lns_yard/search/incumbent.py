"""The incumbent: the best checked plan, which is saved now and then."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from lns_yard.core.verdict import Verdict
from lns_yard.errors import LnsYardError
from lns_yard.search.engine import Engine
from lns_yard.search.stopping import Clock

PlanT = TypeVar("PlanT")
Rank = tuple[float, ...]
"""A cost and its ties. The lower rank is the better plan."""

COST_TOLERANCE = 0.01
SEARCH_TO_CHECKPOINT = 12
"""Between regular checkpoints the search runs at least this many times as long as one takes."""
SAFETY = 1.6
"""The last checkpoint may be this much slower than expected."""
CHECKPOINT_TO_CHECK = 2.5
"""A checkpoint also builds and writes its plan, and takes about this many times as long as the check."""
CHECKPOINT_TO_START_UP = 0.3
"""Until a checkpoint has been timed, it is expected to take this share of the start-up's time."""
MOST_GUESSED_SHARE = 0.3
"""That guess is at most this share of the time left, since a very short search has little to check."""
SHORT_RUN_SECONDS = 5.0
"""A search with less time left takes only its last checkpoint."""
EXIT_SECONDS = 0.15
"""For the last round, the summary and the end of the process."""


class SearchError(LnsYardError):
    """The checker did not bear out a plan of the search. This is a fault of lns-yard, not of its input."""

    def __init__(self, message: str, plan: object = None) -> None:
        super().__init__(message)
        self.plan = plan


@dataclass(frozen=True)
class Checked(Generic[PlanT]):
    """A plan that the checker has accepted. `cost` is its objective, signed so that lower is better."""

    plan: PlanT
    verdict: Verdict
    cost: float

    @property
    def rank(self) -> Rank:
        return (self.cost, *self.verdict.ties)


class Incumbent(Generic[PlanT]):
    """The only way from the engine to a file or a result, and it leads through the checker."""

    def __init__(
        self,
        check: Callable[[PlanT], Verdict],
        publish: Callable[[Checked[PlanT]], None],
        clock: Clock,
        interval: float,
        sign: int = 1,
        afterwards: Callable[[float], float] = lambda _: 0.0,
        calls_back: bool = False,
    ) -> None:
        """`afterwards` gives the seconds to keep for work after the run, from those of a checkpoint.

        If `publish` `calls_back` a user's function, it must be called on the user's thread.
        """
        self.calls_back = calls_back
        self._is_hastened = False
        self._afterwards = afterwards
        self.check = check
        self._publish = publish
        self._clock = clock
        self._interval = interval
        self._sign = sign
        self.best: Checked[PlanT] | None = None
        self._published: Checked[PlanT] | None = None
        self._offered: Checked[PlanT] | None = None
        self._fallback_cost: float | None = None
        self._taken_at: float | None = None
        self._seconds = self._guessed_seconds = 0.0
        self._claimed: Rank = (math.inf,)
        self.closing_seconds = 0.0
        """How long the engine takes to extract its plan, as it does once more at the end."""

    @property
    def cost(self) -> float:
        """The cost of the plan held; infinite if there is none."""
        return math.inf if self.best is None else self.best.cost

    def offer_fallback(self, plan: PlanT | None) -> None:
        """Hold a plan that took no search, if it is valid. It is not published yet."""
        if plan is not None and (verdict := self.check(plan)).feasible:
            self.best = self._offered = Checked(plan, verdict, self._sign * verdict.objective)
            self._fallback_cost = self.best.cost

    def offer_start(self, plan: PlanT, verdict: Verdict, check_seconds: float) -> None:
        """Hold a valid start plan, unless the fallback is better. It is not published yet."""
        start = Checked(plan, verdict, self._sign * verdict.objective)
        if self.best is None or start.rank <= self.best.rank:
            self.best = self._offered = start
        self.note_check(check_seconds)

    def note_check(self, seconds: float) -> None:
        """Expect checkpoints to be as slow as this check of a start plan, since the first may be the last."""
        self._seconds = CHECKPOINT_TO_CHECK * seconds

    def publish(self) -> None:
        """Hand on the plan held, unless that has been done."""
        if self.best is not None and self.best is not self._published:
            self._published = self.best
            self._publish(self.best)

    def search_end(self, cost: float) -> float:
        """The `time.monotonic()` at which to stop searching, to have a plan of this cost saved in time."""
        least = min(1.0, 0.1 * self._clock.limit)
        saving = SAFETY * self._expected_seconds(cost)
        if self._taken_at is None:
            saving = max(saving, least, SAFETY * self._guessed_seconds)
        afterwards = self._afterwards(self._expected_seconds(cost))
        return self._clock.deadline - min(EXIT_SECONDS, least) - self.closing_seconds - saving - afterwards

    def note_start_up(self, seconds: float) -> None:
        """Guess from the start-up how long a checkpoint takes. Both grow with the instance and the load."""
        left = max(self._clock.deadline - time.monotonic(), 0.0)
        self._guessed_seconds = min(CHECKPOINT_TO_START_UP * seconds, MOST_GUESSED_SHARE * left)

    def is_due(self, cost: float, ties: Rank = ()) -> bool:
        """Whether to take a checkpoint now, if the engine's best plan has this cost."""
        if not self._improves(cost, ties):
            return False
        now = time.monotonic()
        if self._taken_at is None:
            # A run that is about to end needs its time more than an early plan, unless the work
            # afterwards must be estimated from a checkpoint.
            is_short = self.search_end(cost) - now < min(self._interval, SHORT_RUN_SECONDS)
            return not is_short or self._afterwards(0.0) > 0
        if self._is_hastened and self._interval < math.inf:
            return self.search_end(cost) - now >= SEARCH_TO_CHECKPOINT * self._seconds
        if self._growth(cost) >= 2:
            return True
        pause = max(self._interval, SEARCH_TO_CHECKPOINT * self._seconds)
        return now - self._taken_at >= pause and self.search_end(cost) - now >= pause / 2

    def hasten(self) -> None:
        """Let the next checkpoint come without a pause, as after a pilot, whose plan will stand for long."""
        self._is_hastened = True

    def checkpoint(self, engine: Engine[PlanT]) -> None:
        """Check the engine's best plan, hold it and publish it."""
        self.prepare_checkpoint(engine)()

    def prepare_checkpoint(self, engine: Engine[PlanT]) -> Callable[[], None]:
        """The same as a job, which may run beside the search."""
        began = time.monotonic()
        self._is_hastened = False
        return partial(self._take, engine.detach_best(), (engine.best_cost, *engine.best_ties), began)

    def _take(self, plan: Callable[[], PlanT], claimed: Rank, began: float) -> None:
        found = self._checked(plan())
        if not all(map(_agree, found.rank, claimed)) or len(claimed) != len(found.rank):
            terms = ", ".join(f"{name} {value:.3f}" for name, value in found.verdict.terms.items())
            ours, theirs = (" / ".join(f"{level:.3f}" for level in rank) for rank in (claimed, found.rank))
            message = f"the search put a plan's cost at {ours} and the checker at {theirs} ({terms})"
            raise SearchError(message, found.plan)
        # The engine's count may drift a little, so the checker decides whether a start plan is beaten.
        if self._offered is None or _beats(found.rank, self._offered.rank):
            self.best = found
        self._claimed = claimed
        self.publish()
        self._taken_at = time.monotonic()
        self._seconds = self._taken_at - began

    def consider(self, plan: PlanT) -> Checked[PlanT]:
        """Check a plan whose cost no engine has counted. Hold and publish it, unless it is worse."""
        began = time.monotonic()
        found = self._checked(plan)
        if self.best is None or found.rank <= self.best.rank:
            self.best = found
            self.publish()
        self._taken_at = time.monotonic()
        self._seconds = self._taken_at - began
        return found

    def _checked(self, plan: PlanT) -> Checked[PlanT]:
        verdict = self.check(plan)
        if not verdict.feasible:
            violations = "".join(
                f"\n  {violation.rule}: {violation.message}" for violation in verdict.violations[:5]
            )
            raise SearchError(
                f"the search made a plan with {len(verdict.violations)} breaches:{violations}", plan
            )
        return Checked(plan, verdict, self._sign * verdict.objective)

    def finish(self, engine: Engine[PlanT], by: float) -> None:
        """Take the last checkpoint, unless it would end after `by` and an earlier one can stand in."""
        cost = engine.best_cost
        in_time = self._taken_at is None or time.monotonic() + self._expected_seconds(cost) <= by
        if in_time and (self._improves(cost, engine.best_ties) or self._holds_a_tie(engine)):
            self.checkpoint(engine)

    def is_up_to_date(self, engine: Engine[PlanT]) -> bool:
        """Whether the plan held is as good as the engine's best, on every level."""
        return self.best is not None and not self._improves(engine.best_cost, engine.best_ties)

    def _holds_a_tie(self, engine: Engine[PlanT]) -> bool:
        """Which of two equal plans a run returns must not depend on when its checkpoints fell."""
        if self.best is None or self.best is self._offered or self._taken_at is None:
            return False
        if not _agree(engine.best_cost, self._claimed[0]):
            return False
        return engine.best_plan() != self.best.plan

    def _improves(self, cost: float, ties: Rank) -> bool:
        # After a checkpoint, the engine's count is compared with its own, which rounding cannot upset.
        if self._taken_at is not None:
            return (cost, *ties) < self._claimed
        return cost < math.inf if self.best is None else _beats((cost, *ties), self.best.rank)

    def _expected_seconds(self, cost: float) -> float:
        return self._seconds * min(self._growth(cost), 4.0)

    def _growth(self, cost: float) -> float:
        """How much more a plan of this cost holds than the one last checked, by its gain on the fallback."""
        if self._fallback_cost is None or self.cost >= self._fallback_cost:
            return 1.0
        return max((self._fallback_cost - cost) / (self._fallback_cost - self.cost), 1.0)


def _agree(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9, abs_tol=COST_TOLERANCE)


def _beats(rank: Rank, other: Rank) -> bool:
    """Whether a rank is better by more than the noise of sums, whatever the scale of the costs."""
    for ours, theirs in zip(rank, other, strict=False):
        if not math.isclose(ours, theirs, rel_tol=1e-12):
            return ours < theirs
    return False
