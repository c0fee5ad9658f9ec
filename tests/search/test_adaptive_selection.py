import math
from collections import Counter

import pytest

from lns_yard.core.rng import StableRandom
from lns_yard.core.tally import Tally
from lns_yard.search.adaptive_selection import Selection
from lns_yard.search.engine import Batch
from lns_yard.search.selection import Weights

WORK = 1000


def scheduler_of(weights, rule, **parameters):
    return Selection(rule, **parameters).scheduler(Weights(weights, 0), StableRandom(1))


def charge(scheduler, name, gain, work=WORK):
    scheduler.charge(Batch(name, 999, WORK, 0.0, math.inf), Tally(work // 100, 0, gain, work))


def shares(scheduler, batches, gains, works=()):
    spent = Counter()
    for _ in range(batches):
        scheduler.open_round()
        name = scheduler.pick()
        work = dict(works).get(name, WORK)
        charge(scheduler, name, gains[name], work)
        spent[name] += work
    return {name: work / spent.total() for name, work in spent.items()}


def test_the_wheel_is_updated_as_in_alns():
    wheel = scheduler_of({"a": 2, "b": 1, "unused": 1}, "roulette", reaction=0.5, segment=2)
    charge(wheel, "a", 10.0, 2 * WORK)
    assert wheel.wheel == {"a": 0.5, "b": 0.25, "unused": 0.25}
    charge(wheel, "b", 10.0)
    # The scores are as 1 to 2, and divide the three quarters that the two had.
    assert wheel.wheel == pytest.approx({"a": (0.5 + 0.25) / 2, "b": (0.25 + 0.5) / 2, "unused": 0.25})


def test_a_wheel_that_does_not_react_draws_by_the_weights():
    wheel = scheduler_of({"a": 3, "b": 1}, "roulette", reaction=0)
    assert shares(wheel, 5000, {"a": 0, "b": 9})["a"] == pytest.approx(0.75, abs=0.02)


@pytest.mark.parametrize(("exploration", "expected"), [(0.1, "often"), (2, "seldom")])
def test_the_bandit_plays_the_highest_upper_bound(exploration, expected):
    bandit = scheduler_of({"often": 1, "seldom": 1}, "bandit", exploration=exploration, discount=1)
    for _ in range(9):
        charge(bandit, "often", 10.0)
    assert bandit.pick() == "seldom"
    charge(bandit, "seldom", 5.0)
    # The bounds are 1 + 0.365 e and 0.5 + 1.095 e, which meet at an exploration e of 0.68.
    assert bandit.pick() == expected


@pytest.mark.parametrize("rule", ["roulette", "bandit"])
def test_work_follows_the_gains_as_they_change_and_none_starves(rule):
    scheduler = scheduler_of({"early": 1, "late": 1}, rule)
    assert 0.8 < shares(scheduler, 8000, {"early": 5.0, "late": 0.0})["early"] < 0.999
    shares(scheduler, 8000, {"early": 0.0, "late": 0.01})
    assert 0.8 < shares(scheduler, 2000, {"early": 0.0, "late": 0.01})["late"] < 0.999


@pytest.mark.parametrize("rule", ["roulette", "bandit"])
def test_a_slow_neighbourhood_gets_no_more_than_its_share(rule):
    scheduler = scheduler_of({"quick": 9, "mip": 1}, rule)
    assert 0.08 < shares(scheduler, 5000, {"quick": 0.0, "mip": 1e6}, {"mip": 50 * WORK})["mip"] < 0.12


@pytest.mark.parametrize("rule", ["roulette", "bandit"])
def test_a_round_ends_when_all_are_idle(rule):
    scheduler = scheduler_of({"a": 1, "b": 1}, rule)
    for _ in range(2):
        charge(scheduler, scheduler.pick(), 0.0, work=1)
    assert scheduler.pick() is None
