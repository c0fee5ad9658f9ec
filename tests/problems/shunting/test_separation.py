"""No train passes through another, whatever the margins."""

import os
import random
from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.shunting.plan import Movement, Plan
from tests.problems.shunting.odd_yards import nudged, odd_yard
from tests.problems.shunting.replay import accidents
from tests.problems.shunting.yards import MOVES_ALONE, solved

SEEDS = range(int(os.environ.get("REPLAY_INSTANCES", 20)))
TYPES = {"a": {"length": 70}, "b": {"length": 70}}


def line(**more):
    """A platform, a circuit and a short siding in a row. R must get out, and A in."""
    contents = {
        "types": TYPES,
        "platforms": {"P": {}},
        "circuits": {"throat": {"run": 90}},
        "tracks": {"S": {"length": 80}},
        "links": [{"left": "P", "right": "throat"}, {"left": "throat", "right": "S"}],
        "arrivals": {"R": {"track": "S", "types": "b"}, "A": {"time": 1000, "platform": "P", "types": "a"}},
        "departures": {"D": {"time": 1600, "platform": "P", "types": "b"}},
    }
    return lns_yard.build("shunting", contents | more)


def plan_of(coming, going, platform="P"):
    movements = (
        Movement("arrival", "A", ("A/1",), ("P", "throat"), coming, None, None, "S", "left"),
        Movement("departure", "D", ("R/1",), ("throat", platform), going, "S", "left"),
    )
    return Plan((("R/1",), ("A/1",)), {"D": ("R/1",)}, movements, ())


def assert_refused(instance, plan, place):
    """By the checker, and by the replay."""
    violations = lns_yard.check(instance, plan).violations
    assert {violation.rule for violation in violations} == {"separation"} and place in violations[0].message
    assert accidents(instance.data, plan)


def test_two_trains_cannot_change_places_at_a_track_s_end():
    assert_refused(line(), plan_of((1000, 1360, 1450), (1450, 1540, 1600)), "right end of throat")


def test_nor_between_a_platform_and_a_circuit():
    assert_refused(line(), plan_of((1000, 1540, 1630), (1450, 1540, 1600)), "right end of P")


def test_nor_at_a_platform_s_far_end():
    instance = line(
        arrivals={"R": {"track": "S", "types": "b"}, "A": {"time": 1600, "platform": "P", "types": "a"}}
    )
    assert_refused(instance, plan_of((1600, 1660, 1750), (1450, 1540, 1600)), "left end of P")
    assert lns_yard.check(instance, plan_of((1601, 1661, 1751), (1450, 1540, 1600))).feasible


def test_nor_two_passing_trains_between_two_circuits():
    instance = line(
        arrivals={},
        departures={},
        routes={"down": ["P", "throat"], "up": ["throat", "P"]},
        passing={name: {"entry": 0, "exit": 999, "routes": name} for name in ("down", "up")},
    )
    down = Movement("passing", "down", (), ("P", "throat"), (0, 20, 40))
    up = Movement("passing", "up", (), ("throat", "P"), (0, 20, 40))
    assert_refused(instance, Plan((), {}, (down, up), ()), "meet at")
    assert lns_yard.check(instance, Plan((), {}, (down, up._replace(times=(41, 61, 81))), ())).feasible


@pytest.mark.parametrize("method", ["search", "exact"])
def test_on_a_single_line_the_arrival_is_held_until_the_departure_has_gone(method):
    """A may come a second after D has left: 601 s late, at 15 a second."""
    instance = line()
    result = solved(instance, method, iterations=20_000)
    assert result.objective == 9015 and accidents(instance.data, result.plan) == []


@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_dead_end_takes_the_next_train_only_when_the_last_is_clear_of_the_throat(method):
    instance = line(
        platforms={"P": {}, "Q": {}},
        links=[{"left": ["P", "Q"], "right": "throat"}, {"left": "throat", "right": "S"}],
        departures={"D": {"time": 1300, "platform": "Q", "types": "b"}},
    )
    result = solved(instance, method, iterations=20_000)
    going, coming = (next(m for m in result.plan.movements if m.train == name) for name in "DA")
    assert going.times[1] < coming.times[1] and accidents(instance.data, result.plan) == []


def test_the_replay_sees_a_jump_and_a_change_of_order():
    instance = line(
        tracks={"S": {"length": 150}}, departures={"D": {"time": 2000, "platform": "P", "types": "b"}}
    )
    plan = plan_of((1000, 1060, 1150), (1850, 1940, 2000))
    assert [text[:5] for text in accidents(instance.data, plan)] == ["order"]
    jump = plan.movements[0]._replace(path=("P",), times=(1000, 1060))
    assert accidents(instance.data, replace(plan, movements=(jump,)))[0].startswith("jump")


@pytest.mark.parametrize("seed", SEEDS)
def test_the_replay_finds_nothing_in_the_valid_plans_of_an_odd_yard(seed):
    instance, plans = valid_plans(seed)
    assert [text for plan in plans for text in accidents(instance.data, plan)] == []


def test_the_odd_yards_have_many_valid_plans():
    assert sum(len(valid_plans(seed)[1]) for seed in range(10)) > 30


def valid_plans(seed):
    """The search's plan, nudged again and again, so that the checker judges plans that no solver makes."""
    instance, rng = odd_yard(seed, arrivals=2 + seed % 4), random.Random(seed)
    plan = solved(instance, iterations=4000, seed=seed, **MOVES_ALONE).plan
    plans = [] if plan is None else [plan]
    for _ in range(100 if plan and plan.movements else 0):
        other = nudged(plans[-1], rng)
        if other != plans[-1] and lns_yard.check(instance, other).feasible:
            plans.append(other)
    return instance, plans


def test_the_reported_cases(shared):
    folder = shared / "cases/pass-through"
    single_line, dead_end = lns_yard.read(folder / "line.yaml"), lns_yard.read(folder / "dead-end.yaml")
    assert not lns_yard.check(single_line, folder / "swap-plan.yaml").feasible
    results = [solved(own, iterations=20_000) for own in (single_line, dead_end)]
    assert results[0].objective >= 9000
    assert accidents(single_line.data, results[0].plan) == accidents(dead_end.data, results[1].plan) == []
