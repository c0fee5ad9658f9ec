"""Masks and sets of words, compiled, against Python's own sets."""

import numba
from hypothesis import given
from hypothesis import strategies as st

from lns_yard.kernels import bits
from lns_yard.kernels.tables import Table, Tables, i64, new_table

SIZE = 128
masks = st.integers(1, bits.EVERY) | st.integers(0, bits.WIDTH - 1).map(lambda bit: 1 << bit)
members = st.integers(0, SIZE - 1) | st.sampled_from([0, 31, 32, 63, 64, SIZE - 1])
_times_three = bits.wrapping_multiplier(3)


class Store(Tables):
    words: Table[i64]


@numba.njit
def _describe(mask):
    return bits.lowest(mask), bits.highest(mask), bits.count(mask), _times_three(mask)


@numba.njit
def _assign(store, member, present):
    bits.assign(store.words, member, present)


@numba.njit
def _ends(store, low, high):
    return bits.first_from(store.words, low, high + 1), bits.last_from(store.words, high, low - 1)


@given(masks)
def test_masks(mask):
    present = [bit for bit in range(64) if mask >> bit & 1]
    assert _describe(mask) == (present[0], present[-1], len(present), 3 * mask % 2**63)


@given(st.lists(st.tuples(members, st.booleans())), members, members)
def test_sets_of_words(changes, low, high):
    store = Store(words=new_table(i64, bits.words_for(SIZE)))
    for member, present in changes:
        _assign(store, member, present)
    within = [member for member, present in dict(changes).items() if present and low <= member <= high]
    assert _ends(store, low, high) == (min(within, default=-1), max(within, default=-1))
