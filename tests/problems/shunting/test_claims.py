"""What is called optimal, infeasible or a bound holds, on any day and at any scale."""

import math
import os
import random

import pytest

import lns_yard
from lns_yard.core.deadline import NO_LIMIT
from lns_yard.problems.shunting.exact.estimates import Estimates
from lns_yard.problems.shunting.exact.methods import Ladder
from lns_yard.problems.shunting.paths import Network
from tests.problems.shunting.odd_yards import odd_yard
from tests.problems.shunting.replay import accidents
from tests.problems.shunting.yards import MOVES_ALONE, example, solved

CANCELLED_AT_THE_START = (582, 1289)
"""In these a departure is due before any train could have started up."""
SEEDS = sorted({*range(int(os.environ.get("CLAIM_CASES", 8))), *CANCELLED_AT_THE_START})
DISGUISES = [{"days": 1000}, {"scale": 1e-3}, {"scale": 1e3}, {"renamed": True}, {"mirrored": True}]


@pytest.mark.parametrize("seed", [5, 10, 12, 16])
def test_a_disguise_changes_no_optimum_and_no_proof(seed):
    plain = solved(odd_yard(seed, 2, 2), "exact")
    assert plain.status == "optimal"
    for disguise in DISGUISES:
        other = solved(odd_yard(seed, 2, 2, **disguise), "exact")
        assert other.status == "optimal"
        assert other.objective == pytest.approx(plain.objective * disguise.get("scale", 1))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_checked_plan_contradicts_a_claim(seed):
    """The exact method gets the yard up to 1,000 days later, at another scale, renamed or mirrored."""
    rng = random.Random(seed)
    scale = rng.choice([1, 1, 1e-3, 1e3])
    disguise = {"renamed": rng.random() < 0.5, "mirrored": rng.random() < 0.5}
    other = odd_yard(seed, 2, 2, days=rng.randint(1, 1000), scale=scale, **disguise)
    exact = solved(other, "exact", seconds=3)
    search = solved(odd_yard(seed, 2, 2), iterations=10_000, **MOVES_ALONE)
    costs = [run.objective / unit for run, unit in ((exact, scale), (search, 1)) if run.feasible]
    floors = [floor_of(exact) / scale, floor_of(search), lns_yard.bound(other).value / scale]
    assert max(floors) <= min(costs, default=math.inf) + 1e-3
    assert not exact.feasible or accidents(other.data, exact.plan) == []


def floor_of(result):
    return {"optimal": result.objective, "infeasible": math.inf}.get(result.status, result.bound or 0)


def test_a_run_that_has_no_bound_proves_nothing():
    instance = example().data
    network = Network(instance)
    ladder = Ladder(Estimates(instance, network), network, NO_LIMIT)
    assert not ladder.reaches(-math.inf, 3194) and not ladder.reaches(3194, math.inf)
    assert ladder.reaches(3194, 3194) and ladder.reaches(math.inf, math.inf)


@pytest.mark.parametrize("weight", [1e6, 1e9])
def test_dear_cancellations_leave_the_rest_of_the_plan_as_good(weight):
    dear = example(**{"weights.cancelled_departure": weight, "weights.cancelled_operation": weight})
    assert solved(dear, iterations=100_000, **MOVES_ALONE).objective == 3194
    assert lns_yard.bound(dear).value == lns_yard.bound(example()).value


@pytest.mark.parametrize("method", ["search", "exact"])
def test_a_throat_that_closes_before_the_first_train_and_never_opens_is_an_obstacle(method):
    result = solved(example(closures="[{resource: X, from: 0}]"), method)
    assert result.status == "infeasible" and "has no open path" in result.obstacle


def test_a_track_out_of_reach_is_named():
    instance = lns_yard.build(
        "shunting",
        {
            "types": {"a": {"length": 70}},
            "operations": {"wash": {"duration": 60}},
            "platforms": {"P": {}, "Q": {}},
            "circuits": {"X": {}, "Y": {}},
            "tracks": {"siding": {"length": 99}, "washer": {"length": 99, "operations": "wash"}},
            "links": [
                {"left": left, "right": right}
                for left, right in (("P", "X"), ("X", "siding"), ("Q", "Y"), ("Y", "washer"))
            ],
            "arrivals": {"A": {"time": 0, "platform": "P", "types": "a"}},
            "departures": {"D": {"time": 900, "platform": "Q", "types": "a"}},
            "tasks": [{"unit": "A", "operation": "wash"}],
            "crews": {"crew": {"skills": "wash"}},
        },
    )
    assert any(
        "No train can reach washer" in text for text in instance.kind.summarise(instance.data).warnings
    )
    omissions = instance.kind.explain(instance.data, solved(instance, iterations=1000).plan).omissions
    assert [(own.cause, own.certainty) for own in omissions] == [("track out of reach", "proved")] * 2


@pytest.mark.parametrize("day", [1, 6, 9, 31, 1000])
def test_the_optimum_is_the_same_on_every_day(day):
    """One platform, on which A comes three minutes before D must leave, and E soon after."""
    instance = lns_yard.build(
        "shunting",
        {
            "clear": 10,
            "max_stays": 1,
            "types": {"a": {"length": 70}, "b": {"length": 70}},
            "platforms": {"P": {}},
            "circuits": {"throat": {"run": 90}},
            "tracks": {"s1": {"length": 80}, "s2": {"length": 80}},
            "links": [{"left": "P", "right": "throat"}, {"left": "throat", "right": ["s1", "s2"]}],
            "arrivals": {
                "R": {"track": "s1", "types": "b"},
                "A": {"time": f"d{day} 20:00", "platform": "P", "types": "a"},
            },
            "departures": {
                "D": {"time": f"d{day} 20:03", "platform": "P", "types": "b"},
                "E": {"time": f"d{day} 20:08", "platform": "P", "types": "a"},
            },
        },
    )
    result = solved(instance, "exact")
    assert (result.status, result.objective) == ("optimal", 1950)


@pytest.mark.parametrize(("name", "optimum"), [("day6", 1950), ("day9", 1950), ("two-trains", 1350)])
def test_the_reported_false_optima(shared, name, optimum):
    result = solved(lns_yard.read(shared / f"cases/false-optimum/{name}.yaml"), "exact")
    assert (result.status, result.objective) == ("optimal", optimum)
