"""Runs a method that is no search, such as an exact model, under the same clock and checker."""

import math
import queue
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeVar

from lns_yard.cancellation import cancelled_by
from lns_yard.search.engine import NO_PROOF, Proof
from lns_yard.search.keeper import COST_TOLERANCE, Keeper, SearchError
from lns_yard.search.record import Record
from lns_yard.search.stopping import StopReason, StopRequest, StopRules

PlanT = TypeVar("PlanT")

POLL_SECONDS = 0.02
GRACE_SECONDS = 0.3
"""A method's deadline is this much before the run's, to hand in what it has."""
REQUEST_GRACE_SECONDS = 1.0
"""How long it may take for that after a request to stop."""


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
    try:
        for finding in _findings(lambda: method(deadline, stop), end, stop, abandoned, request):
            record.iterations += 1
            if finding.plan is not None:
                found = keeper.consider(finding.plan)
                record.note_cost(found.cost, found.verdict.ties)
            proof = Proof(max(proof.bound, finding.proof.bound), finding.proof.obstacle or proof.obstacle)
            if finding.optimal or proof.bound == math.inf:
                return Ending("optimal" if finding.optimal else "infeasible", finding.optimal, proof)
            if rules.target is not None and record.reaches(rules.target):
                return Ending("target", proof=proof)
            if record.iterations == rules.iterations:
                return Ending("iterations", proof=proof)
    finally:
        stop.set()
        abandoned.set()
    return Ending(request.reason or ("time" if time.monotonic() >= deadline else "exhausted"), proof=proof)


def hold_against(proof: Proof, keeper: Keeper[Any]) -> None:
    """A plan that beats a bound shows that the proof is wrong, and then no claim may be made."""
    if keeper.best is not None and keeper.cost < proof.bound - COST_TOLERANCE:
        message = f"a valid plan costs {keeper.cost:.3f}, less than the bound of {proof.bound:.3f}"
        raise SearchError(message, keeper.best.plan)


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
