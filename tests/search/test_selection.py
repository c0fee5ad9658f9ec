import math
from collections import Counter

import pytest

from lns_yard.core.tally import Tally
from lns_yard.search.engine import Batch
from lns_yard.search.selection import MAX_SHIFT, Counts, OperatorScheduler, Weights


def serve(scheduler, rounds, work_of):
    """The work and the batches that each neighbourhood gets, in rounds of ten batches."""
    work, batches = Counter(), Counter()
    for _ in range(rounds):
        scheduler.open_round()
        for _ in range(10):
            if name := scheduler.pick():
                spent = work_of[name]
                scheduler.charge(Batch(name, 999, 1000, 0.0, math.inf), Tally(tries=spent // 100, work=spent))
                work[name] += spent
                batches[name] += 1
    return work, batches


def test_work_follows_the_weights_even_when_one_overspends():
    scheduler = OperatorScheduler(Weights({"a": 6, "b": 2, "mip": 2, "off": 0}, 0))
    work, _ = serve(scheduler, 1000, {"a": 1000, "b": 1000, "mip": 50_000})
    assert set(work) == {"a", "b", "mip"}
    assert work["a"] / work["b"] == pytest.approx(3, rel=0.01)
    assert work["mip"] / work["b"] == pytest.approx(1, rel=0.05)


def test_an_idle_neighbourhood_is_asked_once_a_round_and_hoards_nothing():
    scheduler = OperatorScheduler(Weights({"a": 1, "repair": 1}, 0))
    _, batches = serve(scheduler, 100, {"a": 1000, "repair": 1})
    assert batches["repair"] == 100
    _, batches = serve(scheduler, 2, {"a": 1000, "repair": 1000})
    assert batches == {"a": 10, "repair": 10}


def test_a_round_ends_when_all_are_idle():
    _, batches = serve(OperatorScheduler(Weights({"a": 1, "b": 1}, 0)), 1, {"a": 0, "b": 0})
    assert batches == {"a": 1, "b": 1}


def test_slow_neighbourhoods_do_not_fill_a_wait():
    scheduler = OperatorScheduler(Weights({"mip": 1}, 0))
    serve(scheduler, 1, {"mip": 50_000})
    assert (scheduler.pick(), scheduler.pick(quick_only=True)) == ("mip", None)


@pytest.mark.parametrize(("adaptation", "share"), [(0, 0.5), (0.5, 0.75), (1, 2 / (2 + 1 / MAX_SHIFT))])
def test_adaptation_favours_gain_for_work_within_bounds(adaptation, share):
    weights = Weights({"good": 1, "barren": 1}, adaptation)
    weights.learn({"good": Counts(gain=5.0, work=100), "barren": Counts(work=100)})
    assert weights.shares["good"] == pytest.approx(share)


def test_adaptation_forgets():
    weights = Weights({"early": 1, "late": 1}, 1)
    weights.learn({"early": Counts(gain=100.0, work=100), "late": Counts(work=100)})
    for _ in range(300):
        weights.learn({"early": Counts(work=100), "late": Counts(gain=1.0, work=100)})
    assert weights.shares["late"] > 0.8
