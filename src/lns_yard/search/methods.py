"""Runs a method that is no search, such as an exact model, under the same clock and checker."""

import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from lns_yard.core.cancellation import cancelled_by
from lns_yard.search.engine import NO_PROOF, Proof
from lns_yard.search.incumbent import COST_TOLERANCE, Keeper, Rank, SearchError
from lns_yard.search.statistics import Record
from lns_yard.search.stopping import StopReason, StopRequest, StopRules

PlanT = TypeVar("PlanT")

POLL_SECONDS = 0.02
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
    """The `time.monotonic()` by which to hand in the last finding."""
    stop: threading.Event


@dataclass(frozen=True)
class Finding(Generic[PlanT]):
    """One step of a method, which counts as an iteration. A plan must be valid."""

    plan: PlanT | None = None
    proof: Proof = NO_PROOF
    optimal: bool = False
    """Whether no plan beats this one, or the best before it, on any level."""


class Ending(NamedTuple):
    """How a search or a method ended."""

    reason: StopReason
    optimal: bool = False
    proof: Proof = NO_PROOF


def follow(
    method: Callable[[float, threading.Event], Iterator[Finding[Any]]],
    rules: StopRules,
    keeper: Keeper[Any],
    record: Record,
    request: StopRequest,
) -> Ending:
    """Take the findings of a method, which gets a deadline and a stop event, until a stop rule is met."""
    stop, abandoned, proof = threading.Event(), threading.Event(), NO_PROOF
    end = keeper.search_end(record.cost)
    deadline = end - min(GRACE_SECONDS, 0.1 * (end - time.monotonic()))
    nearly_over = end - min(LAST_SECONDS, LAST_SHARE * (end - time.monotonic()))
    own_best: Rank | None = None
    try:
        for finding in _findings(lambda: method(deadline, stop), end, stop, abandoned, request):
            record.iterations += 1
            if finding.plan is not None:
                found = keeper.consider(finding.plan)
                record.note_cost(found.cost, found.verdict.ties)
                own_best = min(own_best or found.rank, found.rank)
            proof = Proof(max(proof.bound, finding.proof.bound), finding.proof.obstacle or proof.obstacle)
            if finding.optimal and own_best is not None:
                hold_optimum_against(own_best, keeper)
            if finding.optimal or proof.bound == math.inf:
                return Ending("optimal" if finding.optimal else "infeasible", finding.optimal, proof)
            if rules.target is not None and record.reaches(rules.target):
                return Ending("target", proof=proof)
            if record.iterations == rules.iterations:
                return Ending("iterations", proof=proof)
    finally:
        stop.set()
        abandoned.set()
    return Ending(request.reason or ("time" if time.monotonic() >= nearly_over else "exhausted"), proof=proof)


def hold_against(proof: Proof, keeper: Keeper[Any]) -> None:
    """A plan that beats a bound shows that the proof is wrong, and then no claim may be made."""
    if keeper.best is not None and _is_clearly_less(keeper.cost, proof.bound):
        message = f"a valid plan costs {keeper.cost:.3f}, less than the bound of {proof.bound:.3f}"
        raise SearchError(message, keeper.best.plan)


def hold_optimum_against(optimum: Rank, keeper: Keeper[Any]) -> None:
    """The same for a plan that is called optimal, which the start plan or the fallback may beat."""
    if keeper.best is None:
        return
    for held, claimed in zip(keeper.best.rank, optimum, strict=False):
        if _is_clearly_less(held, claimed):
            message = f"a valid plan costs {held:.3f}, less than the supposed optimum of {claimed:.3f}"
            raise SearchError(message, keeper.best.plan)
        if held != claimed:
            return


def _is_clearly_less(cost: float, bound: float) -> bool:
    """Whether a cost is below a bound by more than solvers and checkers round."""
    return cost < bound and not math.isclose(cost, bound, rel_tol=1e-9, abs_tol=COST_TOLERANCE)


def _findings(
    method: Callable[[], Iterator[Finding[Any]]],
    end: float,
    stop: threading.Event,
    abandoned: threading.Event,
    request: StopRequest,
) -> Iterator[Finding[Any]]:
    """The method runs on a thread, which is not waited for. It ends soon after `abandoned` is set."""
    inbox: queue.SimpleQueue[Finding[Any] | Exception | None] = queue.SimpleQueue()

    def work() -> None:
        try:
            with cancelled_by(abandoned):
                for finding in method():
                    inbox.put(finding)
                    if abandoned.is_set():
                        break
            inbox.put(None)
        except Exception as error:
            inbox.put(error)

    # Not a daemon: Python must not shut down under a call to HiGHS.
    threading.Thread(target=work, name="lns-yard-method").start()
    while True:
        if request.reason is not None:
            stop.set()
        if time.monotonic() >= min(end, request.time + REQUEST_GRACE_SECONDS):
            # What was handed in while an earlier plan was being checked still counts.
            abandoned.set()
            if inbox.empty():
                return
        try:
            message = inbox.get(timeout=POLL_SECONDS)
        except queue.Empty:
            continue
        if message is None:
            return
        if isinstance(message, Exception):
            raise message
        yield message
