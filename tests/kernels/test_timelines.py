import numba
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lns_yard.kernels import timelines
from lns_yard.kernels.timelines import Timelines, new_timelines

ADD, DROP, CLASH, NEXT, OVERLAP = range(5)


@numba.njit
def ask(s, what, begin, end, owner):
    if what == ADD:
        timelines.add_hold(s, 1, begin, end, owner)
    elif what == DROP:
        timelines.drop_hold(s, 1, begin, end, owner)
    elif what == CLASH:
        return timelines.first_conflict(s, 1, begin, end)
    elif what == NEXT:
        return timelines.next_gap(s, 1, begin, end - begin)
    return timelines.overlap(s, 1, begin, end) if what == OVERLAP else 0


spans = st.tuples(st.integers(-5, 40), st.integers(1, 15)).map(lambda span: (span[0], sum(span)))


def filled(holds):
    s = Timelines(**new_timelines([2, 12, 1]))
    for (begin, end), owner in holds:
        ask(s, ADD, begin, end, owner)
    return s


@given(st.lists(st.tuples(spans, st.integers(0, 2)), max_size=12), st.integers(0, 12), spans)
def test_queries_agree_with_a_plain_list_and_dropping_leaves_no_trace(holds, dropped, span):
    s, kept = filled(holds), holds[dropped:]
    for (begin, end), owner in holds[:dropped]:
        ask(s, DROP, begin, end, owner)
    rows = slice(2, 2 + len(kept))
    assert s.holds[rows].tolist() == filled(kept[::-1]).holds[rows].tolist()

    def shared(begin, end):
        return sum(max(0, min(end, e) - max(begin, b)) for (b, e), _ in kept)

    begin, end = span
    assert ask(s, OVERLAP, begin, end, 0) == shared(begin, end)
    assert (ask(s, CLASH, begin, end, 0) != timelines.NONE) == (shared(begin, end) > 0)
    assert ask(s, NEXT, begin, end, 0) == next(begin + d for d in range(99) if not shared(begin + d, end + d))


def test_a_full_line_is_an_error_and_not_an_overrun():
    with pytest.raises(AssertionError):
        filled([((0, 1), 0)] * 13)
