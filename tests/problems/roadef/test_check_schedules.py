"""Section 4.1 for one train, and schedules that are malformed."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from tests.problems.roadef.builders import (
    PARAMETERS,
    Trip,
    arrival,
    departure,
    initial,
    make_instance,
    make_plan,
)
from tests.problems.roadef.verdicts import broken, judge, only_if

INSTANCE = make_instance(arrival("T", 1000), departure("D", 9000), initial("I", "Yard"))


def serviced():
    """Rows 0-4 arrive, 5-8 go to the shop, 9-10 maintain, 11-14 go back, 15-19 depart."""
    trip = Trip(INSTANCE, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(2000, "D", 1800)
    return trip.go(8370, "Throat", "P1").depart("D")


def edited(trip, rows, **changes):
    for row in rows:
        trip.events[row] = trip.events[row]._replace(**changes)
    return trip


def test_a_valid_plan_has_no_breach_and_no_warning():
    verdict = judge(serviced(), Trip(INSTANCE, "I").stay())
    assert (verdict.violations, verdict.warnings) == ((), ())


@pytest.mark.parametrize(
    ("rows", "changes", "rules"),
    [
        ([0], {"time": 969}, {"entry"}),
        ([0], {"resource": "Throat"}, {"entry"}),
        ([0, 1], {"time": 969}, {"track-group-crossing"}),
        ([1], {"gate": "B2"}, {"entry", "track-group-crossing"}),
        ([4], {"time": 1001}, {"entry"}),
        ([4], {"complement": "arr-U"}, {"entry"}),
        ([4], {"resource": "P2"}, {"event-order"}),
        ([2], {"gate": "B2"}, {"transition"}),
        ([5], {"time": 1299}, {"transition"}),
        ([5], {"resource": "P2"}, {"event-order"}),
        ([5], {"gate": "B9"}, {"unknown-name"}),
        ([5], {"gate": ""}, {"unknown-name"}),
        ([6, 7], {"resource": "Nowhere"}, {"unknown-name"}),
        ([7, 8], {"time": 1331}, {"track-group-crossing"}),
        ([7, 8], {"time": 1329}, {"track-group-crossing"}),
        ([10], {"time": 3801}, {"maintenance"}),
        ([10], {"time": 3799}, {"maintenance"}),
        ([10], {"complement": "T"}, {"maintenance"}),
        ([9, 10], {"complement": "X"}, {"maintenance"}),
        ([10], {"kind": EventKind.END_JUNCTION}, {"event-order"}),
        ([15], {"time": 8999}, {"exit"}),
        ([15], {"complement": "E"}, {"unknown-name"}),
        ([18], {"gate": "B2"}, {"exit", "track-group-crossing"}),
        ([19], {"time": 9031}, {"exit"}),
        ([19], {"resource": "P1"}, {"exit"}),
    ],
)
def test_an_edited_row(rows, changes, rules):
    assert broken(edited(serviced(), rows, **changes)) == rules


@pytest.mark.parametrize("row", range(20))
def test_any_missing_or_doubled_row_is_a_breach(row):
    short, long = serviced(), serviced()
    del short.events[row]
    long.events.insert(row, long.events[row])
    assert broken(short)
    assert broken(long)


@pytest.mark.parametrize("slip", [-1, 1])
def test_arrivals_and_departures_keep_their_times(slip):
    for rule, items in (
        ("entry", (arrival("T", 1000 + slip), departure("D", 9000))),
        ("exit", (arrival("T", 1000), departure("D", 9000 + slip))),
    ):
        assert [v.rule for v in check(make_instance(*items), make_plan(serviced())).violations] == [rule]


def test_arrivals_and_departures_keep_their_sequences():
    instance = make_instance(
        arrival("T", 1000, sequence=("Throat",)), departure("D", 9000, sequence=("Throat",))
    )
    assert [v.rule for v in check(instance, make_plan(serviced())).violations] == ["entry", "exit"]


def test_only_platforms_take_arrivals():
    instance = make_instance(arrival("T", 1000, sequence=("Throat",)))
    verdict = judge(Trip(instance, "T").arrive("Siding").stay())
    assert any("not a platform" in v.message for v in verdict.violations if v.rule == "entry")


@pytest.mark.parametrize("time", [29, 30])
def test_nothing_happens_before_the_horizon(time):
    trip = Trip(make_instance(arrival("T", time)), "T").arrive("P1").go(400, "Throat", "Yard").stay()
    assert broken(trip) == only_if(time < 30, "entry")


def test_a_departure_sequence_may_run_past_the_horizon():
    instance = make_instance(arrival("T", PARAMETERS.end - 900), departure("D", PARAMETERS.end))
    assert not broken(Trip(instance, "T").arrive("P1").depart("D"))


def test_an_initial_train_starts_where_it_stands_at_time_zero():
    assert broken(edited(Trip(INSTANCE, "I").stay(), [0, 1], time=1)) == {"entry"}
    assert broken(edited(Trip(INSTANCE, "I").stay(), range(4), resource="Siding")) == {"entry"}


@pytest.mark.parametrize("slip", [-1, 1])
def test_a_train_without_departure_stays_to_the_last_second(slip):
    assert broken(edited(Trip(INSTANCE, "I").stay(), [2, 3], time=PARAMETERS.end + slip)) == {"exit"}


def test_a_train_cannot_end_on_a_track_group():
    assert broken(Trip(INSTANCE, "I").go(PARAMETERS.end - 30, "Throat").stay()) == {"exit"}


def test_a_train_cannot_turn_back_in_a_track_group():
    assert broken(Trip(INSTANCE, "I").go(500, "Throat", "Siding").stay()) == {"track-group-crossing"}


@pytest.mark.parametrize("begin", [1329, 1330, 6570, 6571])
def test_a_task_lies_within_its_visit(begin):
    trip = edited(edited(serviced(), [9], time=begin), [10], time=begin + 1800)
    assert broken(trip) == only_if(begin in (1329, 6571), "event-order")


@pytest.mark.parametrize("place", ["ShopD", "ShopT", "Siding", "Yard"])
def test_maintenance_needs_a_facility_of_its_type(place):
    trip = Trip(INSTANCE, "T").arrive("P1").go(1300, "Throat", place).maintain(2000, "T", 1200).stay()
    assert broken(trip) == only_if(place != "ShopT", "maintenance")


def test_one_maintenance_of_each_type():
    trip = Trip(INSTANCE, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(2000, "D", 1800)
    assert broken(trip.maintain(4000, "D", 1800).stay()) == {"maintenance"}


@pytest.mark.parametrize("stay", [179, 180])
def test_reversal_time(stay):
    instance = make_instance(arrival("T", 1000), departure("D", 1000 + stay))
    assert broken(Trip(instance, "T").arrive("P1").depart("D")) == only_if(stay < 180, "reversal-time")


@pytest.mark.parametrize("stay", [59, 60])
def test_minimum_stay_without_reversal(stay):
    arriving = Trip(INSTANCE, "T").arrive("P1").go(1000 + stay, "Throat", "Yard").stay()
    starting = Trip(INSTANCE, "I").go(stay, "Throat", "P2").go(400, "Throat", "Yard").stay()
    assert broken(arriving) == broken(starting) == only_if(stay < 60, "min-stay")


def test_text_in_blank_fields_is_a_warning():
    parked = edited(Trip(INSTANCE, "I").stay(), [1, 2], gate="A1")
    verdict = judge(edited(edited(serviced(), [1, 3], complement="note"), [4], gate="A1"), parked)
    assert verdict.feasible
    assert len(verdict.warnings) == 4
    assert "complement of EnterResource should be blank, and is ignored in 2 row(s)" in verdict.warnings[0]


def test_other_trains_are_checked_beside_malformed_ones():
    late = edited(Trip(INSTANCE, "I").stay(), [0, 1], time=1)
    schedules = {"Ghost": tuple(late.events), "T": tuple(serviced().events[:7]), "I": tuple(late.events)}
    found = {(v.rule, v.trains) for v in check(INSTANCE, Plan(schedules)).violations}
    assert found == {("unknown-name", ("Ghost",)), ("exit", ("T",)), ("entry", ("I",))}


def test_an_empty_schedule_is_an_unused_train():
    assert check(INSTANCE, Plan({"T": ()})) == check(INSTANCE, Plan({}))


EVENTS = st.builds(
    Event,
    st.integers(-100, 10_000),
    st.sampled_from(EventKind),
    st.sampled_from([*INSTANCE.resources, "Nowhere"]),
    st.sampled_from(["", "A1", "B1", "Z"]),
    st.sampled_from(["", "D", "T", "I", "T+I", "I+T", "T+T", "+", "arr-T"]),
)
FIELD_EDITS = st.tuples(st.integers(0, 40), st.sampled_from(Event._fields), EVENTS)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(FIELD_EDITS, max_size=4), st.integers(1, 40))
def test_no_plan_raises(edits, length):
    arriving = Trip(INSTANCE, "T").arrive("P1").go(1300, "Throat", "Yard").join(2000, "T", "T+I")
    trips = [
        trip.split(3000, "T+I", trip.train).stay()
        for trip in (arriving, Trip(INSTANCE, "I").join(2000, "I", "T+I"))
    ]
    for number, field, source in edits:
        trip = trips[number % 2]
        edited(trip, [number // 2 % len(trip.events)], **{field: getattr(source, field)})
    del trips[0].events[length:]
    verdict = judge(*trips)
    assert verdict.objective == sum(verdict.terms.values())
    assert all(v.trains and v.time is not None and "(section " in v.message for v in verdict.violations)
