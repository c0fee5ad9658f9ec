"""The setting `selection`, and the schemes that pick neighbourhoods by their gain for the work spent."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from dataclasses import dataclass, field
from typing import ClassVar, Literal

from lns_yard.core.rng import StableRandom
from lns_yard.core.tally import Tally
from lns_yard.search.engine import Batch
from lns_yard.search.rules import fill_parameters
from lns_yard.search.selection import MAX_SHIFT, Counts, OperatorScheduler, Weights


@dataclass(frozen=True)
class Selection:
    """A parameter is None if the scheme has no use for it."""

    PARAMETERS: ClassVar[dict[str, dict[str, object]]] = {
        "fixed": {},
        "roulette": {"reaction": 0.1, "segment": 100},
        "bandit": {"exploration": 2.0, "discount": 0.999},
    }

    rule: Literal["fixed", "roulette", "bandit"] = "fixed"
    reaction: float | None = field(default=None, metadata={"min": 0, "max": 1})
    segment: int | None = field(default=None, metadata={"min": 1, "max": 10**9})
    exploration: float | None = field(default=None, metadata={"min": 0, "max": 1e9})
    discount: float | None = field(default=None, metadata={"min": 0.5, "max": 1})

    def __post_init__(self) -> None:
        fill_parameters(self, self.rule, self.PARAMETERS)

    def scheduler(self, weights: Weights, rng: StableRandom) -> OperatorScheduler:
        """For one worker in one phase."""
        if self.reaction is not None and self.segment is not None:
            return RouletteWheel(weights, self.reaction, self.segment, rng)
        if self.exploration is not None and self.discount is not None:
            return Bandit(weights, self.exploration, self.discount)
        return OperatorScheduler(weights)


class _AdaptiveScheduler(OperatorScheduler, ABC):
    """A slow neighbourhood is held to the share that was set, since one turn may take the work of many."""

    def __init__(self, weights: Weights) -> None:
        super().__init__(weights)
        self._spent = dict.fromkeys(weights.shares, 0)

    def pick(self, *, quick_only: bool = False) -> str | None:
        names = self._ready(quick_only)
        total, shares = sum(self._spent.values()), self._weights.shares
        due = [name for name in names if name not in self._slow or self._spent[name] <= shares[name] * total]
        return self._choose(due or names) if names else None

    def charge(self, batch: Batch, tally: Tally) -> None:
        super().charge(batch, tally)
        self._spent[batch.neighbourhood] += tally.work
        self._learn(batch, tally)

    @abstractmethod
    def _choose(self, names: list[str]) -> str: ...

    @abstractmethod
    def _learn(self, batch: Batch, tally: Tally) -> None: ...


class RouletteWheel(_AdaptiveScheduler):
    """The adaptive weights of ALNS (Ropke and Pisinger, 2006), with the gain for the work as the score."""

    def __init__(self, weights: Weights, reaction: float, segment: int, rng: StableRandom) -> None:
        super().__init__(weights)
        self._reaction = reaction
        self._segment = segment
        self._rng = rng
        self.wheel = dict(weights.shares)
        self._done: defaultdict[str, Counts] = defaultdict(Counts)
        self._batches = 0

    def _choose(self, names: list[str]) -> str:
        # Some neighbourhoods gain little themselves, but prepare the gains of others.
        widths = [max(self.wheel[name], self._weights.shares[name] / MAX_SHIFT) for name in names]
        point = self._rng.random() * sum(widths)
        for name, width in zip(names, widths, strict=True):
            point -= width
            if point < 0:
                return name
        return names[-1]

    def _learn(self, batch: Batch, tally: Tally) -> None:
        if tally.tries:
            self._done[batch.neighbourhood].add(tally, 0.0)
        self._batches += 1
        if self._batches % self._segment == 0:
            self._end_segment()

    def _end_segment(self) -> None:
        """Those that had a turn share their part of the wheel anew. The others keep theirs."""
        scores = {name: counts.gain / max(counts.work, 1) for name, counts in self._done.items()}
        self._done.clear()
        if total := sum(scores.values()):
            part = sum(self.wheel[name] for name in scores)
            for name, score in scores.items():
                self.wheel[name] += self._reaction * (part * score / total - self.wheel[name])


class Bandit(_AdaptiveScheduler):
    """Discounted UCB (Garivier and Moulines, 2011). The weights that were set divide the exploration."""

    def __init__(self, weights: Weights, exploration: float, discount: float) -> None:
        super().__init__(weights)
        self._exploration = exploration
        self._discount = discount
        self._plays = dict.fromkeys(weights.shares, 0.0)
        """In batches' worth of work."""
        self._gains = dict.fromkeys(weights.shares, 0.0)

    def _choose(self, names: list[str]) -> str:
        if unplayed := [name for name in names if not self._plays[name]]:
            return unplayed[0]
        means = {name: self._gains[name] / self._plays[name] for name in names}
        # Gains have no fixed range, so they count as shares of the best mean.
        best = max(means.values()) or 1.0
        horizon = math.log(1 + sum(self._plays.values()))

        def upper_bound(name: str) -> float:
            doubt = math.sqrt(self._weights.shares[name] * horizon / self._plays[name])
            return means[name] / best + self._exploration * doubt

        return max(names, key=upper_bound)

    def _learn(self, batch: Batch, tally: Tally) -> None:
        if not tally.tries:
            return
        for name in self._plays:
            self._plays[name] *= self._discount
            self._gains[name] *= self._discount
        self._plays[batch.neighbourhood] += max(tally.work, 1) / batch.work
        self._gains[batch.neighbourhood] += tally.gain
