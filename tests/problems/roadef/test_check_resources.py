"""Section 4.3 without the order of trains: limits, closures, the quota and conflicts."""

import pytest

from lns_yard.problems.roadef.instance import DAY, Closure, ImposedMove
from tests.problems.roadef.builders import (
    Trip,
    arrival,
    departure,
    gate,
    initial,
    make_instance,
    with_resource,
)
from tests.problems.roadef.verdicts import broken, free_flow, judge, only_if


def parked(instance, place):
    """T is on P1 from 1000 to 1300, then on `place` from 1330."""
    return Trip(instance, "T").arrive("P1").go(1300, "Throat", place).stay()


@pytest.mark.parametrize("name", ["West", "P1", "Yard"])
def test_resource_category(name):
    instance = with_resource(make_instance(arrival("T", 1000)), name, categories=frozenset({"long"}))
    assert [(v.rule, v.resource) for v in judge(parked(instance, "Yard")).violations] == [
        ("resource-category", name)
    ]


@pytest.mark.parametrize(
    ("place", "field", "enough", "rule"),
    [
        ("Siding", "capacity", 2, "track-capacity"),
        ("Siding", "length", 300, "track-length"),
        ("ShopD", "length", 300, "track-length"),
        ("Yard", "capacity", 2, "yard-capacity"),
    ],
)
def test_room(place, field, enough, rule):
    for room, expected in ((enough, []), (enough - 1, [(rule, ("I", "T"), place, 1330)])):
        instance = make_instance(initial("I", place, category="long"), arrival("T", 1000))
        instance = with_resource(instance, place, **{field: room})
        verdict = judge(Trip(instance, "I").stay(), parked(instance, place))
        assert [(v.rule, v.trains, v.resource, v.time) for v in verdict.violations] == expected
        assert not broken(parked(instance, place)), "an unused initial train takes no room"


def test_coupled_trains_each_take_their_length_of_a_platform():
    instance = make_instance(arrival("T", 1000, joint="J"), arrival("U", 1000, joint="J"))
    instance = with_resource(instance, "P1", length=199)
    trips = [Trip(instance, train).arrive("P1").go(1300, "Throat", "Yard").stay() for train in "TU"]
    assert broken(*trips) == {"track-length"}


@pytest.mark.parametrize("leaves", [1300, 1301])
def test_a_place_is_free_from_the_second_when_a_train_leaves(leaves):
    instance = with_resource(free_flow(initial("I", "Yard"), arrival("T", 1000)), "Yard", capacity=1)
    leaving = Trip(instance, "I").go(leaves, "Throat", "P2").go(1600, "Throat", "Siding").stay()
    assert broken(leaving, parked(instance, "Yard")) == only_if(leaves > 1300, "yard-capacity")


@pytest.mark.parametrize(
    ("begin", "end", "clash"),
    [(0, 1000, False), (0, 1001, True), (1100, 1101, True), (1299, 2000, True), (1300, 2000, False)],
)
def test_closures_are_half_open(begin, end, clash):
    instance = make_instance(arrival("T", 1000), Closure("P1", begin, end))
    assert broken(parked(instance, "Yard")) == only_if(clash, "closure")


@pytest.mark.parametrize("begin", [2 * DAY - 1, 2 * DAY])
def test_a_train_that_stays_is_there_in_the_last_second(begin):
    instance = make_instance(arrival("T", 1000), Closure("Siding", begin, 3 * DAY))
    assert broken(parked(instance, "Siding")) == only_if(begin < 2 * DAY, "closure")


@pytest.mark.parametrize(
    ("begin", "end", "places", "clash"),
    [(0, 1330, 9, False), (0, 1331, 4, True), (0, 5000, 3, False), (5000, 5001, 4, True)],
)
def test_imposed_places_in_a_yard(begin, end, places, clash):
    instance = make_instance(arrival("T", 1000), Closure("Yard", begin, end, places))
    assert broken(parked(instance, "Yard")) == only_if(clash, "yard-capacity")


@pytest.mark.parametrize("excess", [0, 1])
class TestMaxDwell:
    def test_after_an_arrival(self, excess):
        instance = make_instance(arrival("T", 1000, max_dwell=300 - excess))
        assert broken(parked(instance, "Yard")) == only_if(excess, "max-dwell")

    def test_before_a_departure(self, excess):
        instance = make_instance(initial("I", "P1"), departure("D", 900 + excess, max_dwell=900))
        assert broken(Trip(instance, "I").depart("D")) == only_if(excess, "max-dwell")

    @pytest.mark.parametrize(("after", "before"), [(900, 400), (400, 900)])
    def test_between_both(self, excess, after, before):
        instance = make_instance(
            arrival("T", 1000, max_dwell=after), departure("D", 1900 + excess, max_dwell=before)
        )
        assert broken(Trip(instance, "T").arrive("P1").depart("D")) == only_if(excess, "max-dwell")

    def test_with_neither(self, excess):
        trip = Trip(make_instance(initial("I", "Yard")), "I").go(970, "Throat", "P1")
        assert broken(trip.go(1600 + excess, "Throat", "Siding").stay()) == only_if(excess, "max-dwell")

    def test_at_the_end_of_the_horizon(self, excess):
        instance = make_instance(arrival("T", 2 * DAY - 901 - excess, max_dwell=900))
        assert broken(Trip(instance, "T").arrive("P1").stay()) == only_if(excess, "max-dwell")


@pytest.mark.parametrize("start", [DAY - 1, DAY])
def test_the_quota_counts_both_types_on_the_day_they_start(start):
    instance = make_instance(initial("I", "ShopD"), initial("K", "ShopT"), max_maintenances_per_day=1)
    trips = (
        Trip(instance, "I").maintain(0, "D", 1800).stay(),
        Trip(instance, "K").maintain(start, "T", 1200).stay(),
    )
    assert broken(*trips) == only_if(start < DAY, "maintenance-quota")


@pytest.mark.parametrize(
    ("origin", "destination", "gap"),
    [
        ("A1", "B4", 60),  # the same path
        ("A1", "B6", 60),  # one gate in common
        ("A2", "B4", 60),
        ("A2", "B3", 60),  # crossing
        ("A2", "B5", 0),  # parallel
        ("B4", "A1", 90),
        ("B6", "A1", 90),
        ("B4", "A2", 90),
        ("B3", "A2", 90),
        ("B5", "A2", 0),
    ],
)
@pytest.mark.parametrize("offset", [-90, -89, -60, -59, 0, 59, 60, 89, 90])
def test_conflicts_with_a_move_from_a1_to_b4(origin, destination, gap, offset):
    move = ImposedMove("Throat", 1300 + offset, gate(origin), gate(destination))
    trip = parked(make_instance(arrival("T", 1000), move), "Siding")
    assert broken(trip) == only_if(abs(offset) < gap, "track-group-conflict")


def test_a_conflict_names_both_trains():
    instance = make_instance(arrival("T", 1000), initial("I", "P2"), max_dwell_time=2000)
    verdict = judge(parked(instance, "Siding"), Trip(instance, "I").go(1359, "Throat", "Yard").stay())
    assert [(v.rule, v.trains, v.resource, v.time) for v in verdict.violations] == [
        ("track-group-conflict", ("T", "I"), "Throat", 1359)
    ]


def test_two_imposed_moves_in_conflict_are_ignored():
    move = ImposedMove("Throat", 5000, gate("A1"), gate("B1"))
    assert not broken(parked(make_instance(arrival("T", 1000), move, move), "Siding"))


@pytest.mark.parametrize("stay", [59, 60])
def test_a_train_can_conflict_with_itself(stay):
    instance = make_instance(
        arrival("T", 1000), departure("D", 1000 + stay), reversal_time=0, min_resource_time=0
    )
    assert broken(Trip(instance, "T").arrive("P1").depart("D")) == only_if(stay < 60, "track-group-conflict")
