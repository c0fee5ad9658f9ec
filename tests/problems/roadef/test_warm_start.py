"""A start plan comes into the search whole, or as far as it still holds."""

import random
from dataclasses import replace

import pytest

from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.plan_file import read_plan
from lns_yard.problems.roadef.instance import DAY, Closure, ImposedMove
from lns_yard.problems.roadef.plan import EventKind, Plan
from tests.problems.roadef.builders import Trip, arrival, departure, gate, initial, make_instance, make_plan
from tests.problems.roadef.resumed import imported, outcomes, replan, solved


def parked(instance, train, place, leaves):
    """The usual trip: in on P1, a rest, and out from P1, with ideal dwells."""
    comes, goes = instance.arrivals[f"arr-{train}"].time, instance.departures[leaves].time
    trip = Trip(instance, train).arrive("P1").go(comes + 300, "Throat", place)
    return trip.go(goes - 630, "Throat", "P1").depart(leaves)


def two_trains(*more, late=0):
    return make_instance(
        arrival("T", 1000 + late), arrival("U", 3000), departure("D", 9000), departure("E", 12_000), *more
    )


TWO = make_plan(parked(two_trains(), "T", "Siding", "D"), parked(two_trains(), "U", "Yard", "E"))


def test_a_plain_plan_comes_in_event_for_event():
    engine, notes = imported(two_trains(), TWO)
    assert (engine.best_plan(), engine.best_cost, notes) == (TWO, 0, {})


@pytest.mark.parametrize("seed", [1, 2, 3])
@pytest.mark.parametrize("workers", [1, 3])
def test_our_own_plans_come_in_at_their_cost(seed, workers):
    instance, plan = solved(seed)
    engine, notes = imported(instance, plan, workers)
    verdict = check(instance, plan)
    assert verdict.counts["junctions"] and verdict.counts["maintenances"]
    assert not notes
    assert engine.best_plan() == plan
    for s in engine.states:
        assert s.totals.cost == pytest.approx(verdict.objective)
        assert (s.assumed == s.inherited).all()


def test_a_plan_of_another_solver_comes_in_at_its_cost(shared):
    instance = read_instance(shared / "data/roadef/sncf-day")
    plan = read_plan(shared / "data/plans/sncf-day.csv")
    engine, notes = imported(instance, plan)
    verdict = check(instance, engine.best_plan())
    assert verdict.feasible and not notes
    assert engine.best_cost == pytest.approx(verdict.objective)
    assert verdict.terms == pytest.approx(check(instance, plan).terms)


def test_a_plan_with_one_foreign_shape_loses_only_that_route(shared):
    """One train of this plan is split and then joined during a single stay in a yard."""
    instance = read_instance(shared / "data/roadef/sncf-works")
    plan = read_plan(shared / "data/plans/sncf-works.csv")
    result = replan(instance, plan, iterations=100)
    assert list(outcomes(result).values()) == ["unrouted"]
    assert result.objective <= check(instance, plan).objective


def test_maintenance_keeps_its_day_when_the_quota_is_full():
    """T could be maintained on either day, and U only on the first."""
    needy = [arrival(train, time, dbm=10) for train, time in (("T", 1000), ("U", 3000))]
    leaving = departure("D", DAY + 9000), departure("E", 12_000)
    instance = make_instance(*needy, *leaving, max_maintenances_per_day=1)
    first = Trip(instance, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(DAY + 50, "D", 1800)
    second = Trip(instance, "U").arrive("P1").go(3300, "Throat", "ShopD").maintain(4000, "D", 1800)
    plan = make_plan(
        first.go(DAY + 8370, "Throat", "P1").depart("D"), second.go(11_370, "Throat", "P1").depart("E")
    )
    engine, notes = imported(instance, plan)
    assert not notes
    assert engine.best_cost == check(instance, plan).objective == 4


def test_a_path_that_the_router_does_not_know_is_kept():
    instance = make_instance(initial("I", "Siding"))
    trip = Trip(instance, "I").go(500, "Throat", "P2").go(900, "Throat", "Loop", "Yard")
    plan = make_plan(trip.go(2000, "Throat", "P1").go(2400, "Throat", "ShopT").stay())
    engine, notes = imported(instance, plan)
    assert (engine.best_plan(), notes) == (plan, {})


def turned_round():
    """A pair that swaps its order in the loop, which saves a split and a junction."""
    joints = [arrival(t, 1000, joint="in") for t in "TU"] + [departure(t, 5000, joint="out") for t in "ut"]
    instance = make_instance(*joints, reuses={"arr-T": "t", "arr-U": "u"})
    trips = [Trip(instance, train).arrive("P1").go(1300, "Throat", "Yard") for train in "TU"]
    return instance, make_plan(*(t.go(4340, "Loop", "Throat", "P1").depart(t.train.lower()) for t in trips))


def with_a_gap():
    """The middle of a joint is left out, and the rest stays coupled."""
    joints = [arrival(t, 1000, joint="in") for t in "TUV"] + [departure(t, 1900, joint="out") for t in "tv"]
    instance = make_instance(*joints)
    return instance, make_plan(*(Trip(instance, train).arrive("P1").depart(train.lower()) for train in "TV"))


def hitched():
    """Two trains are coupled for one move, and part again."""
    instance = make_instance(initial("I", "Siding"), initial("K", "Siding"))
    trips = [Trip(instance, t).join(100, t, "I+K").go(500, "Throat", "P1").split(600, "I+K", t) for t in "IK"]
    return instance, make_plan(
        trips[0].go(1000, "Throat", "Yard").stay(), trips[1].go(800, "Throat", "Yard").stay()
    )


def restless():
    """More stays than the search would ever plan."""
    instance = make_instance(initial("I", "Siding"))
    trip = Trip(instance, "I")
    for time in range(1000, 13_000, 1000):
        trip.go(time, "Throat", "P1").go(time + 400, "Throat", "Siding")
    return instance, make_plan(trip.stay())


EXOTIC = [turned_round, with_a_gap, hitched, restless]


@pytest.mark.parametrize("build", EXOTIC)
@pytest.mark.parametrize("iterations", [1, 2000])
def test_a_valid_start_of_any_shape_is_never_worsened(build, iterations):
    instance, plan = build()
    verdict = check(instance, plan)
    assert verdict.feasible
    result = replan(instance, plan, iterations)
    assert result.objective <= verdict.objective
    assert result.trace[0].objective == verdict.objective
    assert list(outcomes(result).values()) == ([] if build in (with_a_gap, restless) else ["unrouted"])


def test_a_joint_with_a_gap_keeps_its_route_by_a_split_and_a_junction():
    instance, plan = with_a_gap()
    assert imported(instance, plan)[0].best_cost == check(instance, plan).objective + 30 + 70


def test_a_closure_unroutes_the_train_on_it_and_the_search_repairs_that():
    instance = two_trains(Closure("Siding", 4000, 5000))
    engine, notes = imported(instance, TWO)
    assert notes == {"T": "unrouted"}
    assert engine.best_plan().schedules == {"U": TWO.schedules["U"]}
    result = replan(instance, TWO)
    assert result.objective == 0
    assert "Siding is closed" in result.start_notes[0].reason


@pytest.mark.parametrize(("late", "outcome"), [(60, "kept"), (1000, "unrouted"), (20_000, "dropped")])
def test_a_late_arrival_keeps_what_it_can(late, outcome):
    result = replan(two_trains(late=late), TWO)
    assert outcomes(result) == {"T": outcome}
    assert f"{late} s early for arr-T" in result.start_notes[0].reason
    assert result.verdict.counts["uncovered_departures"] == (outcome == "dropped")


def test_a_train_at_fault_displaces_none_that_holds():
    """T, which comes first, would now reach P1 as U does."""
    instance = make_instance(arrival("T", 1000), arrival("U", 1090), departure("D", 9000))
    first = Trip(instance, "T").arrive("P1").go(1300, "Throat", "Yard").stay()
    plan = make_plan(first, Trip(instance, "U").arrive("P1").go(1500, "Throat", "Siding").stay())
    changed = make_instance(arrival("T", 1080), arrival("U", 1090), departure("D", 9000))
    engine, notes = imported(changed, plan)
    assert notes == {"T": "unrouted"}
    assert list(engine.best_plan().schedules) == ["U"]


def test_a_new_imposed_move_changes_only_the_gates():
    instance = two_trains(ImposedMove("Throat", 3300, gate("A2"), gate("B1")))
    plan = make_plan(Trip(instance, "U").arrive("P1").go(3300, "Throat", "Yard").stay())
    assert imported(instance, plan)[1] == {"U": "unrouted"}
    instance = two_trains(ImposedMove("West", 2970, gate("A1"), gate("B1")))
    plan = make_plan(Trip(instance, "U").arrive("P2").go(3300, "Throat", "Yard").stay())
    engine, notes = imported(instance, plan)
    assert notes == {"U": "kept"}
    assert engine.best_plan().schedules["U"][1].gate == "A2"


def test_cancelled_calls_drop_their_trains():
    result = replan(make_instance(arrival("U", 3000), departure("D", 9000)), TWO)
    assert {(note.train, note.outcome, note.reason.partition(" (")[0]) for note in result.start_notes} == {
        ("T", "dropped", "The instance has no train 'T'"),
        ("U", "dropped", "The instance has no departure 'E'"),
    }
    assert result.objective == 0


def garbled(plan, rng):
    """The plan with some rows lost, repeated, retimed or taken from another train."""
    rows = [event for events in plan.schedules.values() for event in events]
    schedules = dict(plan.schedules)
    for train in rng.sample(sorted(schedules), 12):
        events, other = list(schedules[train]), rng.choice(rows)
        row = rng.randrange(len(events))
        event = events[row]
        events[row : row + 1] = rng.choice(
            [
                [],
                [event, event],
                [other],
                [event._replace(time=event.time + rng.choice([-(10**10), -5000, 1, 5000, 10**10]))],
                [event._replace(gate=other.gate)],
                [event._replace(resource=other.resource)],
                [event._replace(kind=rng.choice(list(EventKind)))],
            ]
        )
        schedules[train] = tuple(events) if rng.random() < 0.9 else rng.choice(list(schedules.values()))
    return Plan(schedules)


@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_wrong_with_a_start_the_search_holds_a_valid_plan(seed):
    instance, plan = solved(1 + seed % 3)
    limits = {"max_maintenances_per_day": 2} if seed % 2 else {"reversal_time": 400}
    instance = replace(instance, parameters=replace(instance.parameters, **limits)) if seed > 5 else instance
    engine, notes = imported(instance, garbled(plan, random.Random(seed)))
    verdict = check(instance, engine.best_plan())
    assert notes and engine.best_plan().schedules
    assert verdict.feasible
    assert engine.best_cost == pytest.approx(verdict.objective)
