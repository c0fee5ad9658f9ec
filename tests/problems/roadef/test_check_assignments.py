"""Section 4.2, and what linked arrivals inherit."""

import pytest

from tests.problems.roadef.builders import Trip, arrival, departure, make_instance, with_resource
from tests.problems.roadef.verdicts import broken, judge, only_if

DURATION = {"D": 1800, "T": 1200}


def test_one_train_per_departure():
    instance = make_instance(arrival("T", 1000), arrival("U", 1200), departure("D", 2000))
    verdict = judge(
        Trip(instance, "T").arrive("P1").depart("D"), Trip(instance, "U").arrive("P2").depart("D")
    )
    assert {v.rule for v in verdict.violations} == {"one-train-per-departure", "track-group-conflict"}


def test_coupled_trains_leave_only_on_a_joint_departure():
    instance = make_instance(
        arrival("T", 1000, joint="J"),
        arrival("U", 1000, joint="J"),
        departure("D", 2000),
        departure("E", 2000),
    )
    trips = Trip(instance, "T").arrive("P1").depart("D"), Trip(instance, "U").arrive("P1").depart("E")
    assert broken(*trips) == {"one-train-per-departure"}


def shuttle(instance, train, name, maintenance=None, duration=None):
    """Serve departure `name` after a visit to a shop, with or without maintenance."""
    start, end = instance.arrivals[f"arr-{train}"].time, instance.departures[name].time
    trip = Trip(instance, train).arrive("P1").go(start + 300, "Throat", f"Shop{maintenance or 'D'}")
    if maintenance:
        trip.maintain(start + 400, maintenance, duration or DURATION[maintenance])
    return trip.go(end - 630, "Throat", "P1").depart(name)


@pytest.mark.parametrize("excess", [0, 1])
@pytest.mark.parametrize(
    ("field", "maintenance", "left", "rule"),
    [
        ("dbm", None, 1000, "distance-before-maintenance"),
        ("dbm", "T", 1000, "distance-before-maintenance"),
        ("dbm", "D", 5000, "distance-before-maintenance"),
        ("tbm", None, 50_000, "time-before-maintenance"),
        ("tbm", "D", 50_000, "time-before-maintenance"),
        ("tbm", "T", 200_000, "time-before-maintenance"),
    ],
)
class TestDistanceAndTimeLeft:
    def test_on_departure(self, field, maintenance, left, rule, excess):
        instance = make_instance(arrival("T", 1000), departure("D", 9000, **{field: left + excess}))
        assert broken(shuttle(instance, "T", "D", maintenance)) == only_if(excess, rule)

    def test_two_links_later(self, field, maintenance, left, rule, excess):
        instance = make_instance(
            arrival("T", 1000),
            departure("D", 9000, dbm=100, tbm=100),
            arrival("U", 20_000, linked_departure="D", dbm=0, tbm=0),
            departure("E", 29_000, dbm=200, tbm=200),
            arrival("V", 40_000, linked_departure="E", dbm=10**6, tbm=10**6),
            departure("F", 49_000, **{field: left - 300 + excess}),
        )
        trips = (
            shuttle(instance, "V", "F"),
            shuttle(instance, "U", "E"),
            shuttle(instance, "T", "D", maintenance),
        )
        assert broken(*trips) == only_if(excess, rule)


def test_maintenance_lowers_a_distance_above_the_maximum():
    instance = make_instance(arrival("T", 1000, dbm=7000), departure("D", 9000, dbm=6000))
    assert not broken(shuttle(instance, "T", "D"))
    assert broken(shuttle(instance, "T", "D", "D")) == {"distance-before-maintenance"}


def test_departure_category():
    instance = make_instance(arrival("T", 1000), departure("D", 9000, categories=frozenset({"long"})))
    assert broken(shuttle(instance, "T", "D")) == {"departure-category"}


def linked(**changes):
    """A long train comes back as U, which the files call short."""
    return make_instance(
        arrival("T", 1000, category="long"),
        departure("D", 9000),
        arrival("U", 20_000, linked_departure="D"),
        departure("E", 29_000, **changes),
    )


@pytest.mark.parametrize("category", ["short", "long"])
def test_a_linked_arrival_changes_category_only_if_its_departure_is_covered(category):
    instance = linked(categories=frozenset({category}))
    first, second = shuttle(instance, "T", "D"), shuttle(instance, "U", "E")
    assert broken(first, second) == only_if(category == "short", "departure-category")
    assert broken(second) == only_if(category == "long", "departure-category")


@pytest.mark.parametrize(
    ("changes", "rule"),
    [({"length": 199}, "track-length"), ({"categories": frozenset({"short"})}, "resource-category")],
)
def test_length_and_compatibility_follow_the_new_category(changes, rule):
    instance = with_resource(linked(), "Siding", **changes)
    parked = Trip(instance, "U").arrive("P1").go(20_300, "Throat", "Siding").stay()
    assert not broken(parked)
    assert broken(shuttle(instance, "T", "D"), parked) == {rule}


@pytest.mark.parametrize("duration", [1800, 2400])
def test_maintenance_follows_the_new_category(duration):
    instance = linked(dbm=6000)
    trips = shuttle(instance, "T", "D"), shuttle(instance, "U", "E", "D", duration)
    assert broken(*trips) == only_if(duration != 2400, "maintenance")
    assert judge(*trips).terms["maintenance"] == pytest.approx(0.2 * (1000 - 400))


def test_a_malformed_schedule_does_not_blame_its_linked_arrival():
    instance = linked(categories=frozenset({"long"}), dbm=5600)
    first = shuttle(instance, "T", "D", "D", 2400)
    del first.events[2]
    assert [v.trains for v in judge(first, shuttle(instance, "U", "E")).violations] == [("T",)]
