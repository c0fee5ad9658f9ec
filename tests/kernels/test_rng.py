"""Random numbers: in range, even, and the same with and without the compiler."""

import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import numba
import pytest

from lns_yard.kernels.rng import Rng, bernoulli, member, randint, seeded_state, uniform
from lns_yard.kernels.tables import Tables, new_table

MASK = 1 | 1 << 31 | 1 << 62


class Cup(Tables):
    rng: Rng


@numba.njit
def _draw(cup):
    return randint(cup.rng, 5), member(cup.rng, MASK), bernoulli(cup.rng, 0.25), uniform(cup.rng)


def draws(seed, stream, count):
    cup = Cup(rng=new_table(Rng, 1))
    cup.rng.state = seeded_state(seed, stream)
    return [tuple(map(float, _draw(cup))) for _ in range(count)]


def test_draws_are_even():
    numbers, members, chances, fractions = zip(*draws(1, 0, 20_000), strict=True)
    assert Counter(numbers) == pytest.approx(dict.fromkeys(range(5), 4000), rel=0.05)
    assert Counter(members) == pytest.approx(dict.fromkeys((0, 31, 62), 20_000 / 3), rel=0.05)
    assert (sum(chances), sum(fractions)) == pytest.approx((5000, 10_000), rel=0.05)
    assert 0 < min(fractions) < 0.001 < 0.999 < max(fractions) < 1


def test_each_seed_and_stream_has_its_own_draws():
    assert len({tuple(draws(seed, stream, 3)) for seed in (0, 1, 2**64) for stream in (0, 1)}) == 6


def test_uncompiled_draws_are_the_same():
    script = "from tests.kernels.test_rng import draws; print(draws(5, 1, 300))"
    printed = subprocess.check_output(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", script],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        cwd=Path(__file__).parents[2],
        text=True,
    )
    assert printed == f"{draws(5, 1, 300)}\n"
