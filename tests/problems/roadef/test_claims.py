"""No bound or proof is belied by a plan, and none depends on dates, currency, names or orientation."""

from dataclasses import replace

import pytest

from lns_yard.problems.roadef.invariants import validate
from lns_yard.problems.roadef.views.obstacles import Obstacles
from tests.problems.roadef.builders import Trip, arrival, departure, initial, make_instance, make_plan
from tests.problems.roadef.claims import audit, bound_of, contradictions
from tests.problems.roadef.searching import solve
from tests.problems.roadef.stations import tiny_odd_instance
from tests.problems.roadef.twins import mirrored, renamed, scaled, shifted

GUISES = {
    "a day later": (lambda instance: shifted(instance, 1), 1),
    "990 days later": (lambda instance: shifted(instance, 990), 1),
    "in thousands": (lambda instance: scaled(instance, 1e-3), 1e-3),
    "in millionths": (lambda instance: scaled(instance, 1e6), 1e6),
    "in billions": (lambda instance: scaled(instance, 1e-9), 1e-9),
    "renamed": (lambda instance: renamed(instance)[0], 1),
    "mirrored": (mirrored, 1),
}


@pytest.mark.parametrize("seed", range(12))
def test_no_checked_plan_belies_a_claim(seed):
    assert audit(seed)[0] == []


def test_the_audit_sees_a_false_claim():
    instance = make_instance(arrival("T", 3600), departure("D", 4600))
    plan = solve(instance, target=0).plan
    assert list(contradictions(instance, [plan], 51.0))


@pytest.mark.parametrize("guise", GUISES)
def test_the_optimum_and_the_bound_are_the_same(guise):
    """A disjunction, a maintenance, and a departure for which there is no unit."""
    disguise, factor = GUISES[guise]
    instance = disguise(
        make_instance(
            arrival("S", 3600, joint="in"),
            arrival("L", 3600, joint="in", category="long"),
            departure("D", 20_000, dbm=2000, categories=frozenset({"long"})),
            departure("E", 30_000),
            departure("F", 40_000, categories=frozenset({"diesel"})),
        )
    )
    validate(instance)
    optimum = factor * (30 + 0.2 * 1000 + 1000)
    result = solve(instance, iterations=5000)
    assert (result.objective, result.status) == (pytest.approx(optimum, rel=1e-9), "feasible")
    assert 0.998 * optimum <= bound_of(instance) <= optimum


def proofs(instance, old_names=None):
    obstacles = Obstacles(instance)
    old = old_names.get if old_names else str
    return (
        {old(name): reason.cause for name, reason in obstacles.impossible.items()},
        set(map(old, obstacles.cut_off)),
        {old(j.name) for clash in obstacles.clashes() for m in clash.movements for j in m.journeys},
    )


@pytest.mark.parametrize("seed", range(20))
def test_the_proofs_are_the_same(seed):
    # Off the first day, since an event may be blocked by the start of the horizon.
    instance = shifted(replace(tiny_odd_instance(seed), initial_trains={}), 1)
    expected = proofs(instance)
    assert proofs(*renamed(instance)) == expected
    for twin in (mirrored(instance), shifted(instance, 990), scaled(instance, 1e6)):
        assert proofs(twin) == expected


@pytest.mark.parametrize("uncovered_cost", [1e-9, 1e9])
def test_only_a_plan_that_costs_nothing_is_optimal(uncovered_cost):
    tiny = make_instance(arrival("T", 3600, dbm=1), departure("D", 30_000), uncovered_cost=uncovered_cost)
    tiny = replace(tiny, parameters=replace(tiny.parameters, dbm_cost=1e-10))
    result = solve(tiny, iterations=3000)
    assert result.objective > 0
    assert result.status == "feasible"
    free = make_instance(arrival("T", 3600), departure("D", 30_000), uncovered_cost=uncovered_cost)
    assert solve(free).status == "optimal"


def test_an_initial_train_may_leave_a_short_dead_end_platform_at_once():
    """It owes no reversal time, so with no least stay it never takes room."""
    instance = make_instance(initial("I", "P1"), departure("D", 0), min_resource_time=0)
    platform = instance.resources["P1"]
    stub = replace(platform, length=1, gates={g: to for g, to in platform.gates.items() if g.side == "A"})
    throat = instance.resources["Throat"]
    throat = replace(throat, gates={g: to for g, to in throat.gates.items() if not to or to[0] != "P1"})
    instance = replace(instance, resources={**instance.resources, "P1": stub, "Throat": throat})
    plan = make_plan(Trip(instance, "I").depart("D"))
    assert list(contradictions(instance, [plan], bound_of(instance))) == []
