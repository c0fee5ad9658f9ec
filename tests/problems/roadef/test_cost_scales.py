"""Plans and bounds are as good when one weight dwarfs the others."""

import pytest

import lns_yard
from lns_yard.problems.roadef.costs import cost_scale, cover_bonus_unit, steering_unit
from tests.problems.roadef.builders import arrival, departure, make_instance
from tests.problems.roadef.claims import bound_of
from tests.problems.roadef.searching import solve

TINY_OPTIMUM = 354.69


def tiny(**weights):
    overrides = {f"instance.{name}": weight for name, weight in weights.items()}
    return lns_yard.read("roadef/tiny", lns_yard.Settings(overrides=overrides)).data


@pytest.mark.parametrize("weight", [1e3, 1e7, 1e9])
def test_a_dear_cover_changes_neither_the_plan_nor_the_bound(weight):
    instance = tiny(uncovCost=weight)
    result = solve(instance, iterations=300_000, target=TINY_OPTIMUM + 0.01)
    assert result.objective == pytest.approx(TINY_OPTIMUM, abs=0.01)
    assert TINY_OPTIMUM - 2 <= bound_of(instance) <= result.objective


@pytest.mark.parametrize(
    "name", ["uncovCost", "junCost", "disjCost", "platAsgCost", "reuseCost", "dwellCost"]
)
def test_one_dear_weight_does_not_heat_the_search(name):
    instance = tiny(**{name: 1e8})
    assert (cost_scale(instance), steering_unit(instance)) == (1000, 1000)


@pytest.mark.parametrize(("weight", "unit"), [(1e9, 1000), (1000, 1000), (500, 250), (100, 100 / 7), (0, 0)])
def test_a_cheap_departure_gets_little_bonus(weight, unit):
    assert cover_bonus_unit(tiny(uncovCost=weight)) == pytest.approx(unit)


@pytest.mark.parametrize(
    ("weights", "optimum"),
    [
        ({"uncovered_cost": 1e9}, 1e9 + 200),
        ({"reuse_cost": 1e9}, 1000 + 200),
        ({"platform_cost": 1e9}, 1000 + 200),
        ({"dwell_cost": 1e9}, 1000 + 200),
        ({"dbm_cost": 1e9}, 2000 + 25),
        ({"uncovered_cost": 1e9, "dbm_cost": 1e4}, 1e9 + 1e7),
    ],
)
def test_the_small_costs_count_beside_a_dear_one(weights, optimum):
    """One unit for two departures, each of which takes a maintenance."""
    items = arrival("T", 3600), departure("D", 30_000, dbm=2000), departure("E", 31_000, dbm=2000)
    instance = make_instance(*items, reuses={"arr-T": "D"}, **weights)
    assert solve(instance, iterations=5000).objective == pytest.approx(optimum, abs=1e-3)
    assert optimum - max(5, 1e-5 * (optimum % 1e9)) <= bound_of(instance) <= optimum
