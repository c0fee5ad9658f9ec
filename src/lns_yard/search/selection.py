"""Which neighbourhood runs next. All is decided on counted work, never on the clock."""

from collections.abc import Mapping
from dataclasses import dataclass

from lns_yard.core.tally import Tally
from lns_yard.search.engine import Batch

MAX_SHIFT = 4.0
"""Adaptation keeps each weight within this factor of the one that was set."""
MEMORY = 0.98
"""The part of its past gain and work that a neighbourhood keeps from round to round."""
SLOW_WORK = 10_000
"""A neighbourhood that overspends a batch by this much is slow."""


@dataclass
class Counts:
    """What one neighbourhood has done."""

    tries: int = 0
    accepts: int = 0
    gain: float = 0.0
    work: int = 0
    seconds: float = 0.0

    def add(self, done: "Tally | Counts", seconds: float) -> None:
        """Count more moves."""
        self.tries += done.tries
        self.accepts += done.accepts
        self.gain += done.gain
        self.work += done.work
        self.seconds += seconds


class Weights:
    """The neighbourhoods' shares of a phase's work, shifted towards those that gained most for it lately."""

    def __init__(self, weights: Mapping[str, float], adaptation: float) -> None:
        self._base = _normalise({name: weight for name, weight in weights.items() if weight > 0})
        self._adaptation = adaptation
        self._gain = dict.fromkeys(self._base, 0.0)
        self._work = dict.fromkeys(self._base, 0.0)
        self.shares = self._base

    def learn(self, done: Mapping[str, Counts]) -> None:
        """Take in one round."""
        if self._adaptation == 0:
            return
        for name in self._base:
            counts = done.get(name, _NOTHING)
            self._gain[name] = MEMORY * self._gain[name] + counts.gain
            self._work[name] = MEMORY * self._work[name] + counts.work
        yields = {name: self._gain[name] / work for name, work in self._work.items() if work >= 1}
        mean = sum(self._base[name] * gain for name, gain in yields.items())
        if mean <= 0:
            self.shares = self._base
            return
        shifted = {}
        for name, share in self._base.items():
            shift = 1 + self._adaptation * (yields.get(name, mean) / mean - 1)
            shifted[name] = share * min(max(shift, 1 / MAX_SHIFT), MAX_SHIFT)
        self.shares = _normalise(shifted)


class OperatorScheduler:
    """One worker's turns, by deficit round robin.

    Each neighbourhood has a mark: the work it has had, divided by its share. The lowest mark, which is
    the largest deficit, goes next, so one that overspends waits until the others have caught up.
    """

    def __init__(self, weights: Weights) -> None:
        self._weights = weights
        self._marks = dict.fromkeys(weights.shares, 0.0)
        self._level = 0.0
        self._awake = list(self._marks)
        self._slow: set[str] = set()

    def open_round(self) -> None:
        """Wake the neighbourhoods that had nothing to do. They have no claim to the turns they missed."""
        self._awake = list(self._marks)
        for name, mark in self._marks.items():
            self._marks[name] = max(mark, self._level)

    def pick(self, *, quick_only: bool = False) -> str | None:
        """Whose turn it is, or None if none has anything to do in this round."""
        return min(self._ready(quick_only), key=self._marks.__getitem__, default=None)

    def _ready(self, quick_only: bool) -> list[str]:
        return [name for name in self._awake if name not in self._slow] if quick_only else self._awake

    def charge(self, batch: Batch, tally: Tally) -> None:
        """Book a batch. A neighbourhood that ran dry rests until the next round."""
        name = batch.neighbourhood
        self._marks[name] += max(tally.work, 1) / self._weights.shares[name]
        if tally.work > batch.work + SLOW_WORK:
            self._slow.add(name)
        if tally.tries < batch.moves and 2 * tally.work < batch.work:
            self._awake.remove(name)
        if self._awake:
            self._level = min(map(self._marks.__getitem__, self._awake))


_NOTHING = Counts()


def _normalise(weights: Mapping[str, float]) -> dict[str, float]:
    total = sum(weights.values())
    return {name: weight / total for name, weight in weights.items()}
