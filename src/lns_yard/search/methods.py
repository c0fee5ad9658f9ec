"""Runs a method that is no search, such as an exact model, under the same clock and checker."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from lns_yard.core.background import Background, leave_if_cancelled
from lns_yard.search.engine import NO_BOUND, DualBound
from lns_yard.search.incumbent import COST_TOLERANCE, Incumbent, Rank, SearchError
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import StopReason, StopRequest, StopRules

PlanT = TypeVar("PlanT")

GRACE_SECONDS = 0.3
"""A method's deadline is this much before the run's, to hand in what it has."""
REQUEST_GRACE_SECONDS = 1.0
"""How long it may take for that after a request to stop."""
LAST_SECONDS, LAST_SHARE = 1.5, 0.25
"""Solvers are given a margin. A method that ends within the smaller of these has run out of time."""


@dataclass(frozen=True)
class Task:
    """What a method gets besides the instance."""

    options: Any
    """The settings under `search`."""
    seed: int
    start: Any
    """What the problem's `warm_start` made of the start plan and the pins, or None."""
    deadline: float
    """The `time.monotonic()` by which to hand in the last update."""
    stop: threading.Event


@dataclass(frozen=True)
class SolutionUpdate(Generic[PlanT]):
    """One step of a method, which counts as an iteration. A plan must be valid."""

    plan: PlanT | None = None
    proof: DualBound = NO_BOUND
    optimal: bool = False
    """Whether no plan beats this one, or the best before it, on any level."""


class Termination(NamedTuple):
    """How a search or a method ended."""

    reason: StopReason
    optimal: bool = False
    proof: DualBound = NO_BOUND


def follow(
    method: Callable[[float, threading.Event], Iterator[SolutionUpdate[Any]]],
    rules: StopRules,
    incumbent: Incumbent[Any],
    statistics: Statistics,
    request: StopRequest,
) -> Termination:
    """Take the updates of a method, which gets a deadline and a stop event, until a stop rule is met."""
    stop = threading.Event()
    proof = NO_BOUND
    end = incumbent.search_end(statistics.cost)
    deadline = end - min(GRACE_SECONDS, 0.1 * (end - time.monotonic()))
    nearly_over = end - min(LAST_SECONDS, LAST_SHARE * (end - time.monotonic()))
    own_best: Rank | None = None
    with closing(_updates(lambda: method(deadline, stop), end, stop, request)) as updates:
        for update in updates:
            statistics.iterations += 1
            if update.plan is not None:
                found = incumbent.consider(update.plan)
                statistics.note_cost(found.cost, found.verdict.ties)
                own_best = min(own_best or found.rank, found.rank)
            proof = DualBound(max(proof.bound, update.proof.bound), update.proof.obstacle or proof.obstacle)
            if update.optimal and own_best is not None:
                hold_optimum_against(own_best, incumbent)
            if update.optimal or proof.bound == math.inf:
                return Termination("optimal" if update.optimal else "infeasible", update.optimal, proof)
            if rules.target is not None and statistics.reaches(rules.target):
                return Termination("target", proof=proof)
            if statistics.iterations == rules.iterations:
                return Termination("iterations", proof=proof)
    return Termination(
        request.reason or ("time" if time.monotonic() >= nearly_over else "exhausted"), proof=proof
    )


def hold_against(proof: DualBound, incumbent: Incumbent[Any]) -> None:
    """A plan that beats a bound shows that the proof is wrong, and then no claim may be made."""
    if incumbent.best is not None and _is_clearly_less(incumbent.cost, proof.bound):
        message = f"a valid plan costs {incumbent.cost:.3f}, less than the bound of {proof.bound:.3f}"
        raise SearchError(message, incumbent.best.plan)


def hold_optimum_against(optimum: Rank, incumbent: Incumbent[Any]) -> None:
    """The same for a plan that is called optimal, which the start plan or the fallback may beat."""
    if incumbent.best is None:
        return
    for held, claimed in zip(incumbent.best.rank, optimum, strict=False):
        if _is_clearly_less(held, claimed):
            message = f"a valid plan costs {held:.3f}, less than the supposed optimum of {claimed:.3f}"
            raise SearchError(message, incumbent.best.plan)
        if held != claimed:
            return


def _is_clearly_less(cost: float, bound: float) -> bool:
    """Whether a cost is below a bound by more than solvers and checkers round."""
    return cost < bound and not math.isclose(cost, bound, rel_tol=1e-9, abs_tol=COST_TOLERANCE)


def _updates(
    method: Callable[[], Iterator[SolutionUpdate[Any]]],
    end: float,
    stop: threading.Event,
    request: StopRequest,
) -> Generator[SolutionUpdate[Any], None, None]:
    """The method runs on a thread, which is not waited for. It ends soon after this generator does."""
    inbox: deque[SolutionUpdate[Any]] = deque()

    def work() -> None:
        for update in method():
            inbox.append(update)
            leave_if_cancelled()

    def is_late() -> bool:
        if request.is_made():
            stop.set()
        return time.monotonic() >= min(end, request.time + REQUEST_GRACE_SECONDS)

    background = Background(work, "method")
    try:
        while not background.wait(give_up=lambda: is_late() or bool(inbox)):
            if is_late():
                background.cancel()
                # What was handed in while an earlier plan was being checked still counts.
                yield from list(inbox)
                return
            yield inbox.popleft()
        yield from inbox
        background.result()
    finally:
        stop.set()
        background.cancel()
