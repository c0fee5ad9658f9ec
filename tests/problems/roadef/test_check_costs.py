"""Section 5, worked by hand."""

import pytest

from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.plan import Plan
from tests.problems.roadef.builders import Trip, arrival, departure, initial, make_instance
from tests.problems.roadef.verdicts import judge

NOTHING = dict.fromkeys(["uncovered", "maintenance", "junction", "dwell", "platform", "reuse"], 0)


def terms(*trips):
    verdict = judge(*trips)
    assert verdict.violations == ()
    assert verdict.objective == sum(verdict.terms.values())
    return verdict.terms


def test_the_empty_plan_pays_for_everything_left_out():
    instance = make_instance(
        arrival("T", 1000),
        arrival("U", 2000),
        initial("I", "Yard"),
        departure("D", 3000),
        reuses={"arr-T": "D"},
    )
    verdict = check(instance, Plan({}))
    assert verdict.feasible
    assert verdict.terms == NOTHING | {"uncovered": 4000, "reuse": 25}
    assert verdict.counts == {
        "uncovered_arrivals": 2,
        "unused_initial_trains": 1,
        "uncovered_departures": 1,
        "maintenances": 0,
        "junctions": 0,
        "disjunctions": 0,
    }


@pytest.mark.parametrize(("stay", "cost"), [(900, 0), (800, 50), (1001, 50.5)])
def test_a_turnaround_is_one_stay_against_the_sum_of_ideals(stay, cost):
    instance = make_instance(arrival("T", 1000), departure("D", 1000 + stay))
    assert terms(Trip(instance, "T").arrive("P1").depart("D")) == NOTHING | {"dwell": cost}


def test_both_maintenances_and_separate_dwells():
    instance = make_instance(arrival("T", 1000), departure("D", 9000))
    trip = Trip(instance, "T").arrive("P1").go(1400, "Throat", "ShopD").maintain(1430, "D", 1800)
    trip.go(4000, "Throat", "P2").go(4300, "Throat", "ShopT").maintain(5000, "T", 1200)
    trip.go(8470, "Throat", "P2").depart("D")
    # 1000 km at 0.2 and 50,000 s at 0.001; 100 s too long and 100 s too short; the stop between is free.
    assert terms(trip) == pytest.approx(NOTHING | {"maintenance": 250, "dwell": 100, "platform": 40})
    assert judge(trip).counts["maintenances"] == 2


def test_a_covered_event_with_no_preferred_platform_pays():
    instance = make_instance(arrival("T", 1000, preferred_platforms=frozenset()), departure("D", 1900))
    assert terms(Trip(instance, "T").arrive("P1").depart("D")) == NOTHING | {"platform": 40}
    assert terms(Trip(instance, "T").arrive("P2").depart("D")) == NOTHING | {"platform": 80}


@pytest.mark.parametrize(("preferred", "cost"), [("arr-T", 0), ("arr-U", 25)])
def test_reuse(preferred, cost):
    instance = make_instance(
        arrival("T", 1000), arrival("U", 1200), departure("D", 1900), reuses={preferred: "D"}
    )
    assert terms(Trip(instance, "T").arrive("P1").depart("D")) == NOTHING | {"uncovered": 1000, "reuse": cost}


@pytest.mark.parametrize(("per_event", "cost"), [(False, 30 + 70), (True, 3 * 30 + 3 * 70)])
def test_operations_and_the_dwell_of_each_coupled_train(per_event, cost):
    instance = make_instance(
        *(arrival(train, 1000, joint="in") for train in "TUV"),
        *(departure(f"D-{train}", 2000, joint="out") for train in "TUV"),
        junction_cost_per_event=per_event,
    )
    trips = [
        Trip(instance, train)
        .arrive("P1")
        .split(1000, "T+U+V", part)
        .join(1200, part, "T+U+V")
        .depart(f"D-{train}")
        for train, part in (("T", "T"), ("U", "U+V"), ("V", "U+V"))
    ]
    assert terms(*trips) == NOTHING | {"junction": cost, "dwell": 3 * 50}
    assert (judge(*trips).counts["junctions"], judge(*trips).counts["disjunctions"]) == (1, 1)
