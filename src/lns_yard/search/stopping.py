"""When a search ends: the rules that users set, the clock, and requests from outside."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

DEFAULT_SECONDS = 60.0

StopReason = Literal[
    "time", "iterations", "target", "stagnation", "optimal", "infeasible", "exhausted", "signal", "callback"
]


@dataclass(frozen=True)
class StopRules:
    """The first rule that is met ends the search. `iterations`, or else `seconds`, is the budget."""

    seconds: float | None = field(default=None, metadata={"above": 0, "max": 10**9})
    iterations: int | None = field(default=None, metadata={"min": 0, "max": 10**15})
    target: float | None = None
    stagnation: int | None = field(default=None, metadata={"min": 1})
    """Iterations of the last phase without a better plan."""
    hard_deadline: bool = False


class Clock:
    """The time that a run has used and has left."""

    def __init__(self, seconds: float | None, started: float | None = None) -> None:
        self.limit = math.inf if seconds is None else seconds
        self._started = time.monotonic() if started is None else started

    @property
    def deadline(self) -> float:
        """The `time.monotonic()` by which the run must be over."""
        return self._started + self.limit

    def elapsed(self) -> float:
        """The seconds that count against the limit."""
        return time.monotonic() - self._started

    def excuse(self, seconds: float) -> None:
        """Do not count these seconds."""
        self._started += seconds


class StopRequest:
    """A wish from outside that the run should end now."""

    def __init__(self) -> None:
        self.reason: StopReason | None = None
        self.time = math.inf
        self.interrupt: Callable[[], None] | None = None
        """Wakes a search that waits for a solver."""

    def is_made(self) -> bool:
        return self.reason is not None

    def make(self, reason: StopReason) -> None:
        """Ask for the stop. Safe in a signal handler."""
        if self.reason is not None:
            return
        self.reason = reason
        self.time = time.monotonic()
        if self.interrupt is not None:
            # A handler may have cut into code that holds the very lock that `interrupt` takes.
            threading.Thread(target=self.interrupt, daemon=True).start()
