"""Cuts a budget of moves or of seconds into phases and rounds."""

import time
from collections.abc import Callable, Iterable
from typing import Protocol

from lns_yard.search.selection import Counts
from lns_yard.search.workers import BATCH_WORK, CountedRound, TimedRound

ROUNDS_PER_PHASE = 300
"""Rounds are shortened until a phase has this many, so that cooling and prices move smoothly."""
ROUND_SECONDS = 0.03
SHORTEST_ROUND, LONGEST_ROUND = 0.001, 0.5
BATCH_SECONDS = 0.002
LONG_BATCHES = 3
"""Batches are this many times as long beside other work, since each ends with a wait for the interpreter."""
ROUND_TO_OVERHEAD = 10
"""A timed round lasts at least this many times as long as the engine takes to open and close it."""


class Budget(Protocol):
    """What the driver spends."""

    def spent(self) -> float:
        """The share of the whole that is gone, from 0 to 1."""

    def begin_phase(self, end: float) -> None:
        """Start a phase that lasts until the share `end` is spent."""

    def progress(self) -> float:
        """The share of the phase that is gone; 1 when it is over."""

    def next_round(self, beside_work: bool) -> CountedRound | TimedRound:
        """The size of the coming round, which may run beside other work."""

    def charge(self, done: Iterable[Counts], overhead: float) -> None:
        """Book a round, and the seconds that opening and closing it took."""

    def excuse(self, seconds: float) -> None:
        """Spread the cost of a pause over all phases, so that it does not wipe out a short one."""


class MoveBudget:
    """A number of iterations. Nothing here reads the clock."""

    def __init__(self, moves: int, workers: int) -> None:
        self._moves = moves
        self._workers = workers
        self._done = self._first = self._last = 0

    def spent(self) -> float:
        return min(self._done / self._moves, 1.0) if self._moves else 1.0

    def begin_phase(self, end: float) -> None:
        self._first = self._done
        self._last = round(end * self._moves)

    def progress(self) -> float:
        if self._done >= self._last:
            return 1.0
        return (self._done - self._first) / (self._last - self._first)

    def next_round(self, beside_work: bool) -> CountedRound:
        moves = max((self._last - self._first) // ROUNDS_PER_PHASE, self._workers)
        return CountedRound(min(moves, self._last - self._done, 2**31 - 1))

    def charge(self, done: Iterable[Counts], overhead: float) -> None:
        self._done += sum(counts.tries for counts in done)

    def excuse(self, seconds: float) -> None:
        """A pause takes no moves."""


class TimeBudget:
    """The seconds from now until `end()`, which moves as the cost of a checkpoint becomes known."""

    def __init__(self, end: Callable[[], float]) -> None:
        self._end = end
        self._start = time.monotonic()
        self._spent = self._first = self._last = 0.0
        self._overhead = 0.0
        self._work = float(BATCH_WORK)
        self._seconds = BATCH_SECONDS

    def spent(self) -> float:
        now = time.monotonic()
        end = self._end()
        if now >= end:
            return 1.0
        self._spent = max(self._spent, (now - self._start) / (end - self._start))
        return self._spent

    def begin_phase(self, end: float) -> None:
        self._first = self.spent()
        self._last = end

    def progress(self) -> float:
        spent = self.spent()
        if spent >= self._last or self._first >= self._last:
            return 1.0
        return max(spent - self._first, 0.0) / (self._last - self._first)

    def next_round(self, beside_work: bool) -> TimedRound:
        whole = self._end() - self._start
        seconds = min((self._last - self._first) * whole / ROUNDS_PER_PHASE, ROUND_SECONDS)
        seconds = min(max(seconds, ROUND_TO_OVERHEAD * self._overhead, SHORTEST_ROUND), LONGEST_ROUND)
        batch_work = (
            min(BATCH_SECONDS * (LONG_BATCHES if beside_work else 1), seconds / 2)
            * self._work
            / self._seconds
        )
        end = min(time.monotonic() + seconds, self._start + self._last * whole)
        return TimedRound(end, min(max(round(batch_work), 10), 10 * BATCH_WORK))

    def charge(self, done: Iterable[Counts], overhead: float) -> None:
        # One slow round, such as the first, which loads the kernels, must not lengthen many.
        self._overhead += 0.2 * (min(overhead, 2 * self._overhead + 1e-4) - self._overhead)
        work = seconds = 0.0
        for counts in done:
            work += counts.work
            seconds += counts.seconds
        if work > 0 and seconds > 0:
            weight = min(1.0, ROUND_SECONDS / seconds)
            self._work = 0.8 * self._work + weight * work
            self._seconds = 0.8 * self._seconds + weight * seconds

    def excuse(self, seconds: float) -> None:
        self._start += seconds
