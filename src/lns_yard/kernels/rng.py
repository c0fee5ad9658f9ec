"""Seeded random numbers whose state is a record, so that compiled and uncompiled runs draw the same."""

import hashlib

from lns_yard.kernels.bits import EVERY, count, lowest, wrapping_multiplier
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Record, i64

_scramble = wrapping_multiplier(6364136223846793005)


class Dice(Record):
    """A linear congruential generator of 63 bits, of which the top 31 are used."""

    state: i64


def seeded_state(seed: int, stream: int) -> int:
    """A start state. Hashing keeps neighbouring seeds and streams unrelated."""
    return int.from_bytes(hashlib.sha256(f"{seed}/{stream}".encode()).digest()[:8]) & EVERY


@inlined
def _roll(dice: Dice) -> int:
    dice.state = _scramble(dice.state) + 1 & EVERY
    return dice.state >> 32


@inlined
def below(dice: Dice, limit: int) -> int:
    """An integer from 0 to `limit - 1`."""
    return _roll(dice) * limit >> 31


@inlined
def uniform(dice: Dice) -> float:
    """A number strictly between 0 and 1."""
    return (_roll(dice) + 0.5) / 2147483648.0


@inlined
def chance(dice: Dice, probability: float) -> bool:
    """True with the given probability."""
    return uniform(dice) < probability


@kernel
def member(dice: Dice, mask: int) -> int:
    """One member of a mask that is not empty."""
    if mask & (mask - 1):
        for _ in range(below(dice, count(mask))):
            mask &= mask - 1
    return lowest(mask)
