"""Seeded random numbers whose state is a record, so that compiled and uncompiled runs draw the same."""

import hashlib

from lns_yard.kernels.bits import EVERY, count, lowest, wrapping_multiplier
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Record, i64

_scramble = wrapping_multiplier(6364136223846793005)


class Rng(Record):
    """A linear congruential generator of 63 bits, of which the top 31 are used."""

    state: i64


def seeded_state(seed: int, stream: int) -> int:
    """A start state. Hashing keeps neighbouring seeds and streams unrelated."""
    return int.from_bytes(hashlib.sha256(f"{seed}/{stream}".encode()).digest()[:8]) & EVERY


@inlined
def _roll(rng: Rng) -> int:
    rng.state = _scramble(rng.state) + 1 & EVERY
    return rng.state >> 32


@inlined
def randint(rng: Rng, limit: int) -> int:
    """An integer from 0 to `limit - 1`."""
    return _roll(rng) * limit >> 31


@inlined
def uniform(rng: Rng) -> float:
    """A number strictly between 0 and 1."""
    return (_roll(rng) + 0.5) / 2147483648.0


@inlined
def bernoulli(rng: Rng, probability: float) -> bool:
    """True with the given probability."""
    return uniform(rng) < probability


@kernel
def member(rng: Rng, mask: int) -> int:
    """One member of a mask that is not empty."""
    if mask & (mask - 1):
        for _ in range(randint(rng, count(mask))):
            mask &= mask - 1
    return lowest(mask)
