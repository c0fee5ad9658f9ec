"""Pinned schedules come out as they went in, and the search works round them."""

import math
import random
from dataclasses import replace

import pytest

from lns_yard import InputError
from lns_yard.files.times import format_time
from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.instance import DAY, Closure
from lns_yard.problems.roadef.plan import EventKind, Plan
from tests.problems.roadef.builders import Trip, arrival, departure, initial, make_instance, make_plan
from tests.problems.roadef.resumed import imported, outcomes, replan, solved
from tests.problems.roadef.test_warm_start import EXOTIC, TWO, parked, two_trains


def past(plan, time):
    rows = ((train, event) for train, events in plan.schedules.items() for event in events)
    return sorted((train, event) for train, event in rows if event.time < time)


@pytest.mark.parametrize("build", EXOTIC)
def test_pinned_schedules_of_any_shape_come_out_as_they_went_in(build):
    instance, plan = build()
    late, leaves = arrival("X", 20_000), departure("x", 30_000)
    instance = replace(
        instance,
        arrivals={**instance.arrivals, late.name: late},
        departures={**instance.departures, "x": leaves},
    )
    first, *partners = plan.schedules
    result = replan(instance, plan, trains=[first])
    assert result.plan.schedules == {**plan.schedules, "X": result.plan.schedules["X"]}
    assert all(outcomes(result)[train] == "pinned" for train in partners)


def test_a_free_train_shares_a_platform_with_a_pinned_one():
    """P2 is closed, so U must stand in front of T, and leave first."""
    calls = arrival("T", 1000), arrival("U", 2000), departure("D", 5000), departure("E", 2900)
    instance = make_instance(*calls, Closure("P2", 0, DAY))
    plan = make_plan(Trip(instance, "T").arrive("P1").depart("D"))
    result = replan(instance, plan, trains=["T"])
    assert result.plan.schedules["T"] == plan.schedules["T"]
    assert result.objective == 0.5 * (4000 - 900)


def test_pinned_maintenance_counts_against_the_quota():
    calls = arrival("T", 1000), arrival("U", 3000, dbm=10), departure("E", 12_000)
    instance = make_instance(*calls, max_maintenances_per_day=1)
    trip = Trip(instance, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(2000, "D", 1800).stay()
    result = replan(instance, make_plan(trip), trains=["T"])
    assert result.verdict.counts["uncovered_departures"] == 1


def linked():
    """T leaves as D and comes back as U, with 600 km left: too few for E."""
    back = arrival("U", 20_000, linked_departure="D", dbm=5000)
    return make_instance(arrival("T", 1000), departure("D", 9000), back, departure("E", 30_000, dbm=700))


def test_a_linked_arrival_inherits_from_a_pinned_departure():
    result = replan(linked(), make_plan(parked(linked(), "T", "Yard", "D")), trains=["T"])
    assert result.objective == result.verdict.terms["maintenance"] == 0.2 * 600


def test_the_train_from_which_a_pinned_one_inherits_stays_free():
    second = Trip(linked(), "U").arrive("P1").go(20_300, "Throat", "Yard").stay()
    plan = make_plan(parked(linked(), "T", "Siding", "D"), second)
    result = replan(replace(linked(), closures=(Closure("Siding", 0, DAY),)), plan, trains=["U"])
    assert result.plan.schedules["U"] == plan.schedules["U"]
    assert result.objective == check(linked(), plan).objective


def test_a_pinned_train_gets_the_reserve_that_its_departure_needs():
    """If T serves D it must be maintained first, at 0.2 for each of its 1,000 km."""
    plan = make_plan(parked(linked(), "U", "Yard", "E"))
    result = replan(linked(), plan, trains=["U"])
    assert result.plan.schedules["U"] == plan.schedules["U"]
    assert result.objective == result.verdict.terms["maintenance"] == 200


def test_the_partner_of_a_pinned_train_finds_another_way_to_their_junction():
    joint = [departure(name, 9000, joint="J", ideal_dwell=900) for name in "DE"]
    instance = make_instance(arrival("T", 1000), arrival("U", 3000), *joint)
    plan = replan(instance, None).plan
    stays = {train: [e.resource for e in events] for train, events in plan.schedules.items()}
    closed = replace(instance, closures=(Closure(stays["U"][3], 2900, 3400),))
    result = replan(closed, plan, trains=["T"])
    assert result.plan.schedules["T"] == plan.schedules["T"]
    assert result.plan.schedules["U"] != plan.schedules["U"]
    assert result.verdict.counts["uncovered_departures"] == 0


def test_a_pinned_train_that_the_start_leaves_out_stays_out():
    assert list(replan(two_trains(), Plan({}), trains=["T"]).plan.schedules) == ["U"]


def test_calls_in_the_past_stay_uncovered():
    """U would have to enter West at 2970."""
    instance = two_trains(initial("I", "Yard"))
    assert list(replan(instance, Plan({}), before=format_time(2970)).plan.schedules) == ["U"]
    assert not replan(instance, Plan({}), before=format_time(2971)).plan.schedules


def test_a_parked_train_gets_a_new_future_and_keeps_its_reuse():
    instance = replace(two_trains(), reuses={"arr-T": "E", "arr-U": "D"})
    result = replan(instance, TWO, before=format_time(5000))
    assert past(result.plan, 5000) == past(TWO, 5000)
    assert (result.objective, result.start_notes) == (0, ())


def test_a_train_on_the_move_is_pinned_until_its_next_stop():
    result = replan(two_trains(), TWO, before=format_time(3310))
    assert result.start_notes == (("U", "pinned", "until it reaches Yard at d1 00:55:30"),)


def test_a_train_on_its_platform_leaves_before_that_closes():
    result = replan(two_trains(Closure("P1", 3100, 4000)), TWO, before=format_time(3020))
    assert past(result.plan, 3020) == past(TWO, 3020)
    assert result.objective == 0.5 * 200


def test_a_train_that_is_running_in_is_diverted_from_a_platform_that_closes():
    result = replan(two_trains(Closure("P1", 2990, 4000)), TWO, before=format_time(2990))
    assert past(result.plan, 2990) == past(TWO, 2990)
    assert result.objective == result.verdict.terms["platform"] == 40


def test_a_shunting_move_is_diverted_from_a_track_that_closes():
    result = replan(two_trains(Closure("Siding", 1310, 20_000)), TWO, before=format_time(1310))
    assert past(result.plan, 1310) == past(TWO, 1310)
    assert result.objective == 0


@pytest.mark.parametrize("build", EXOTIC)
def test_any_shape_can_be_taken_over_at_any_moment(build):
    instance, plan = build()
    times = sorted(
        {event.time + shift for events in plan.schedules.values() for event in events for shift in (0, 1)}
    )
    for time in times[:-2:3]:
        result = replan(instance, plan, 300, before=format_time(time))
        assert past(result.plan, time) == past(plan, time)


@pytest.mark.parametrize("seed", range(8))
def test_trains_are_taken_over_in_the_middle_of_their_couplings(seed):
    """The search holds the rest of the plan at its cost, and whatever it then makes keeps the past."""
    rng, (instance, plan) = random.Random(seed), solved(1 + seed % 3)
    couplings = [e.time for events in plan.schedules.values() for e in events if "unction" in e.kind]
    time = rng.choice(couplings) + rng.choice([-40, 0, 1, 100, 400])
    engine, notes = imported(instance, plan, before=format_time(time))
    assert set(notes.values()) <= {"pinned"}
    assert engine.best_cost == pytest.approx(check(instance, plan).objective)
    assert past(replan(instance, plan, 10_000, before=format_time(time)).plan, time) == past(plan, time)


def test_a_past_that_meets_a_closure_is_named_with_the_time_to_pin():
    words = "EnterResource of T on Siding at d1 00:22:10. Set pin.before to d1 00:21:40 or earlier"
    with pytest.raises(InputError, match=words):
        replan(two_trains(Closure("Siding", 4000, 5000)), TWO, before="d1 01:20")


@pytest.mark.parametrize(("time", "begins"), [(1500, 1500), (2000, 2000), (2001, 2000), (4000, 2000)])
def test_maintenance_is_neither_put_into_the_past_nor_done_twice(time, begins):
    instance = make_instance(arrival("T", 1000, dbm=10), departure("D", 9000))
    trip = Trip(instance, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(2000, "D", 1800)
    plan = make_plan(trip.go(8370, "Throat", "P1").depart("D"))
    engine, _ = imported(instance, plan, before=format_time(time))
    events = engine.best_plan().schedules["T"]
    assert [event.time for event in events if event.kind is EventKind.BEGIN_MAINTENANCE] == [begins]
    assert engine.best_cost == pytest.approx(2)


def test_a_parked_train_leaves_before_a_closure():
    instance = two_trains(Closure("Siding", 6000, 20_000))
    assert imported(instance, TWO, before=format_time(5000))[0].best_cost == math.inf
    result = replan(instance, TWO, before=format_time(5000))
    assert past(result.plan, 5000) == past(TWO, 5000)
    assert result.objective == 0


def test_there_is_no_plan_if_a_parked_train_has_nowhere_to_go():
    closures = [Closure(name, 5010, 20_000) for name in ("Siding", "P1", "P2")]
    result = replan(two_trains(*closures), TWO, before=format_time(5000))
    assert (result.status, result.plan) == ("unknown", None)


def test_a_train_that_is_late_has_no_past():
    result = replan(two_trains(late=5000), TWO, before=format_time(5000))
    assert result.objective == 0
    assert outcomes(result) == {"T": "unrouted"}


@pytest.mark.parametrize("pin", [{"trains": ["T"]}, {"before": "d1 01:20"}])
def test_pins_that_break_a_rule_are_refused(pin):
    with pytest.raises(InputError, match="a pinned schedule breaks a rule: Siding is closed, but holds T"):
        replan(two_trains(Closure("Siding", 4000, 5000)), TWO, **pin)


@pytest.mark.parametrize(
    ("start", "pin", "words"),
    [
        (None, {"trains": ["T"]}, "Give one with --start"),
        (None, {"before": "d1 01:00"}, "Give one with --start"),
        (TWO, {"trains": ["arr-T"]}, "no train 'arr-T' to pin. Did you mean 'T'"),
        (TWO, {"trains": "T, W"}, "no train 'W'"),
        (TWO, {"before": "06:00"}, "pin.before: '06:00' has no day"),
    ],
)
def test_pins_that_make_no_sense_are_refused(start, pin, words):
    with pytest.raises(InputError, match=words):
        replan(two_trains(), start, **pin)


def test_everything_can_be_pinned():
    instance, plan = solved(1)
    assert replan(instance, plan, workers=2, before="d9 00:00").plan == plan


@pytest.mark.parametrize("seed", range(9))
def test_random_pins_hold_while_the_rest_improves(seed):
    rng, (instance, plan) = random.Random(seed), solved(1 + seed % 3)
    time, trains = rng.randrange(3 * DAY // 2), rng.sample(sorted(plan.schedules), seed % 4)
    engine, _ = imported(instance, plan, trains=tuple(trains), before=format_time(time))
    assert engine.best_cost == pytest.approx(check(instance, plan).objective)
    result = replan(instance, plan, 60_000, seed, 1 + seed % 2, trains=trains, before=format_time(time))
    assert result.objective < engine.best_cost
    assert past(result.plan, time) == past(plan, time)
    assert all(result.plan.schedules[train] == plan.schedules[train] for train in trains)
