import math
import time
from types import SimpleNamespace

import pytest

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.search.incumbent import Incumbent, SearchError
from lns_yard.search.stopping import Clock


class Bench:
    """An incumbent on a clock that only checking moves. A plan is its cost and a label."""

    def __init__(self, monkeypatch, check_seconds, limit=600):
        self.now, self.check_seconds, self.published = 0.0, check_seconds, []
        monkeypatch.setattr(time, "monotonic", lambda: self.now)
        self.incumbent = Incumbent(
            self.check, lambda best: self.published.append(best.plan), Clock(limit), 5.0
        )
        self.incumbent.offer_fallback((1000.0, "fallback"))

    def check(self, plan):
        self.now += self.check_seconds
        return Verdict(plan[0], {})


def engine_with(cost, label=""):
    def plan():
        return cost, label

    return SimpleNamespace(best_cost=cost, best_ties=(), best_plan=plan, detach_best=lambda: plan)


def test_the_first_useful_plan_is_due_at_once(monkeypatch):
    incumbent = Bench(monkeypatch, 0.1).incumbent
    assert [incumbent.is_due(cost) for cost in (math.inf, 1000.0, 999.0)] == [False, False, True]


def test_a_short_run_saves_only_at_its_end_and_guesses_how_long_that_takes(monkeypatch):
    incumbent = Bench(monkeypatch, 0.1, limit=5).incumbent
    before = incumbent.search_end(200.0)
    incumbent.note_start_up(2.0)
    assert not incumbent.is_due(200.0)
    assert 3.5 < incumbent.search_end(200.0) < before


def test_a_pilots_plan_does_not_wait(monkeypatch):
    incumbent = Bench(monkeypatch, 0.1).incumbent
    incumbent.checkpoint(engine_with(200.0))
    assert not incumbent.is_due(190.0)
    incumbent.hasten()
    assert incumbent.is_due(190.0)


@pytest.mark.parametrize(("check_seconds", "pause"), [(0.1, 5), (3, 36)])
def test_later_ones_wait_for_the_interval_and_for_their_share_of_time(monkeypatch, check_seconds, pause):
    bench = Bench(monkeypatch, check_seconds)
    bench.incumbent.checkpoint(engine_with(200.0))
    bench.now += pause - 0.1
    assert not bench.incumbent.is_due(190.0)
    bench.now += 0.2
    assert bench.incumbent.is_due(190.0)
    assert not bench.incumbent.is_due(200.0)


def test_a_plan_that_holds_twice_as_much_does_not_wait(monkeypatch):
    incumbent = Bench(monkeypatch, 0.1).incumbent
    incumbent.checkpoint(engine_with(900.0))
    assert (incumbent.is_due(850.0), incumbent.is_due(800.0)) == (False, True)


def test_the_reserve_covers_the_last_checkpoint_and_grows_with_the_plan(monkeypatch):
    incumbent = Bench(monkeypatch, 2.0).incumbent
    incumbent.checkpoint(engine_with(600.0))
    assert 2 < 600 - incumbent.search_end(600.0) < 4
    assert incumbent.search_end(400.0) < incumbent.search_end(600.0) - 1


@pytest.mark.parametrize(("time_left", "cost"), [(1.0, 200.0), (3.0, 190.0)])
def test_the_last_checkpoint_gives_way_to_a_hard_limit(monkeypatch, time_left, cost):
    bench = Bench(monkeypatch, 2.0)
    bench.incumbent.checkpoint(engine_with(200.0))
    bench.incumbent.finish(engine_with(190.0), by=bench.now + time_left)
    assert bench.incumbent.cost == cost


def test_of_two_equal_plans_the_engines_last_is_returned(monkeypatch):
    bench = Bench(monkeypatch, 0.1)
    bench.incumbent.checkpoint(engine_with(200.0, "first"))
    bench.incumbent.finish(engine_with(200.0, "first"), by=math.inf)
    bench.incumbent.finish(engine_with(200.0, "second"), by=math.inf)
    assert bench.published == [(200.0, "first"), (200.0, "second")]


def test_an_invalid_fallback_is_not_held():
    incumbent = Incumbent(lambda _: Verdict(0, {}, (Violation("rule", "broken"),)), print, Clock(1), 5.0)
    incumbent.offer_fallback("plan")
    assert incumbent.best is None


def test_later_levels_rank_plans_of_equal_objective():
    def check(plan):
        return Verdict(plan[0], {"lost": plan[0], "late": plan[1]}, levels=("lost", "late"))

    def engine(plan, claimed=None):
        return SimpleNamespace(
            best_cost=plan[0],
            best_ties=(claimed or plan[1],),
            best_plan=lambda: plan,
            detach_best=lambda: lambda: plan,
        )

    incumbent = Incumbent(check, lambda _: None, Clock(600), 0.0)
    incumbent.offer_start((1, 50), check((1, 50)), 0.0)
    assert [incumbent.is_due(cost, (late,)) for cost, late in ((1, 50), (1, 49), (0, 99), (2, 0))] == [
        0,
        1,
        1,
        0,
    ]
    incumbent.checkpoint(engine((1, 40)))
    incumbent.finish(engine((1, 30)), by=math.inf)
    assert incumbent.best.plan == (1, 30)
    with pytest.raises(SearchError, match="late 20"):
        incumbent.checkpoint(engine((1, 20), claimed=10))
