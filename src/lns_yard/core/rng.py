"""The generators' random draws, which stay the same from one Python version to the next."""

import random
from collections.abc import Iterable, Sequence
from typing import TypeVar

T = TypeVar("T")


class StableRandom:
    """Builds every draw on `random()`, the one method whose sequence Python promises to keep."""

    def __init__(self, seed: int) -> None:
        # Random drops the sign of a seed, so negative ones are folded onto the odd numbers.
        self.random = random.Random(2 * seed if seed >= 0 else -2 * seed - 1).random

    def bernoulli(self, probability: float) -> bool:
        """True with this probability."""
        return self.random() < probability

    def between(self, low: int, high: int, step: int = 1) -> int:
        """One of low, low + step, and so on up to high."""
        return low + step * int(self.random() * ((high - low) // step + 1))

    def choice(self, choices: Sequence[T]) -> T:
        """One of the choices."""
        return choices[self.between(0, len(choices) - 1)]

    def shuffled(self, items: Iterable[T]) -> list[T]:
        """The items in a random order."""
        return sorted(items, key=lambda _: self.random())
