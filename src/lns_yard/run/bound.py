"""Proves a bound within a time limit."""

import logging
import math
import threading
from typing import TypeGuard

from lns_yard.config.settings import Config
from lns_yard.core.background import Background
from lns_yard.core.verdict import Verdict
from lns_yard.files.model_folder import exporting_models
from lns_yard.problems.base import Bound
from lns_yard.run.instance import Instance
from lns_yard.run.startup import StartUp
from lns_yard.search.incumbent import EXIT_SECONDS
from lns_yard.search.result import Result
from lns_yard.search.stopping import Clock, StopRequest

ROUNDING = 1e-9
"""The share by which sums of the same costs may differ."""

logger = logging.getLogger("lns_yard")


def prove_bound(instance: Instance, deadline: float, request: StopRequest | None = None) -> Bound:
    """The best bound by the `time.monotonic()` given, or by a request to stop.

    The proof runs on a thread, which is told to stop and is not waited for.
    """
    stop = threading.Event()
    found = [instance.kind.plain_bound(instance.data)]

    def prove() -> None:
        for bound in instance.kind.bounds(instance.data, stop):
            found.append(bound)
            if stop.is_set():
                return
        found.append(Bound(found[-1].parts, complete=not stop.is_set()))

    proof = Background(prove, "bound")
    try:
        if proof.wait(deadline - 2 * EXIT_SECONDS, (request or StopRequest()).is_made):
            proof.result()
    finally:
        stop.set()
        proof.cancel()
    return found[-1]


def bound_within(instance: Instance, config: Config, clock: Clock, request: StopRequest) -> Bound:
    """The same for a bound on its own, after any compiling that it needs."""
    if instance.kind.bounds_need_kernels():
        StartUp(instance.kind, config, clock, request).compile()
    with exporting_models(config.mip.export):
        return prove_bound(instance, clock.deadline, request)


def unless_refuted(bound: Bound | None, verdict: Verdict | None, sense: str) -> Bound | None:
    """A bound that a valid plan beats is wrong, and is not shown."""
    if bound is None or verdict is None or not verdict.feasible:
        return bound
    sign = 1 if sense == "min" else -1
    if sign * (bound.value - verdict.objective) > ROUNDING * max(abs(verdict.objective), 1.0):
        logger.warning(
            "A valid plan at %s beats the bound of %s, so that is left out. Unless it is the bound of "
            "another instance or objective, this is a fault in lns-yard.",
            verdict.objective,
            bound.value,
        )
        return None
    return bound


def in_words(bound: float, sense: str) -> str:
    """To two decimals, rounded so that it still holds."""
    hundredths = round(100 * bound, 4)
    return f"{(math.floor(hundredths) if sense == 'min' else math.ceil(hundredths)) / 100:,.2f}"


def gap_in_words(share: float) -> str:
    """In per cent, rounded up, so that only a plan that meets its bound has none."""
    return f"{math.ceil(round(1000 * share, 6)) / 1000:.1%}"


def tightest(bound: Bound | None, result: Result | None) -> Bound | None:
    """The better of a bound and the one that a run has proved."""
    known = [bound] if bound is not None and math.isfinite(bound.value) else []
    if result is None or result.bound is None:
        return known[0] if known else None
    own = Bound({"found by the run": result.bound}, complete=result.status == "optimal")
    # Of two that are equal, the one with parts says more, unless the run has proved its plan optimal.
    candidates = [own, *known] if own.complete else [*known, own]
    better = max if result.sense == "min" else min
    return better(candidates, key=lambda candidate: candidate.value)


def says_something(bound: Bound | None) -> TypeGuard[Bound]:
    """A proof that was cut off before it showed anything would only give a gap of 100 %."""
    return bound is not None and bool(bound.value or bound.complete)


def gap(objective: float, bound: float) -> float:
    """How far a plan may be from the best one, as a share of the larger of the two figures."""
    return abs(objective - bound) / (max(abs(objective), abs(bound)) or 1.0)
