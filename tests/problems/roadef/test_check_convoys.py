"""Sections 4.1.6, 4.2.5 and 4.4: coupled trains, in pairs and triples."""

from itertools import permutations

import pytest

from lns_yard.problems.roadef.plan import EventKind
from tests.problems.roadef.builders import Trip, arrival, departure, initial, make_instance
from tests.problems.roadef.verdicts import broken, free_flow, judge, only_if


def joint_arrival(trains, time=1000):
    return [arrival(train, time, joint="in") for train in trains]


def joint_departure(trains, time=5000):
    """Departure "D-T" is meant for train T."""
    return [departure(f"D-{train}", time, joint="out") for train in trains]


def standing(trains):
    instance = make_instance(*(initial(train, "Siding") for train in trains))
    return [Trip(instance, train) for train in trains]


def stay(trips):
    return [trip.stay() for trip in trips]


@pytest.mark.parametrize("order", list(permutations("TUV")))
@pytest.mark.parametrize("way_back", [("Throat", "P1"), ("Loop", "Throat", "P1")])
def test_a_triple_keeps_its_order_unless_it_passes_between_like_sides(order, way_back):
    instance = make_instance(*joint_arrival("TUV"), *joint_departure(order))
    trips = [
        Trip(instance, train).arrive("P1").go(1300, "Throat", "Yard").go(4000, *way_back).depart(f"D-{train}")
        for train in "TUV"
    ]
    right = "VUT" if "Loop" in way_back else "TUV"
    assert broken(*trips) == only_if("".join(order) != right, "joint-departure")


@pytest.mark.parametrize("order", ["TUV", "VUT"])
def test_the_covered_members_of_a_joint_keep_their_order(order):
    instance = make_instance(*joint_arrival("TUV"), *joint_departure(order))
    trips = [Trip(instance, train).arrive("P1").depart(f"D-{train}") for train in "TV"]
    assert broken(*trips) == only_if(order == "VUT", "joint-departure")
    assert not broken(trips[0])


def test_the_trains_of_a_joint_departure_must_be_coupled():
    instance = free_flow(arrival("T", 1000), arrival("U", 2000), *joint_departure("TU"))
    trips = [Trip(instance, train).arrive(p).depart(f"D-{train}") for train, p in (("T", "P1"), ("U", "P2"))]
    assert broken(*trips) == {"joint-departure"}


@pytest.mark.parametrize("category", ["long", "diesel"])
def test_the_trains_of_a_joint_departure_share_a_group(category):
    instance = make_instance(
        arrival("T", 1000, joint="in"),
        arrival("U", 1000, joint="in", category=category),
        *joint_departure("TU"),
    )
    trips = [Trip(instance, train).arrive("P1").depart(f"D-{train}") for train in "TU"]
    assert broken(*trips) == only_if(category == "diesel", "joint-category")


@pytest.mark.parametrize(
    ("time", "platform", "boundary"), [(1301, "P1", "A1"), (1300, "P2", "A1"), (1300, "P1", "A2")]
)
def test_coupled_trains_have_the_same_events(time, platform, boundary):
    instance = free_flow(*joint_arrival("TU"))
    first = Trip(instance, "T").arrive("P1").go(1300, "Throat", "Yard").stay()
    second = Trip(instance, "U").arrive(platform, boundary).go(time, "Throat", "Yard").stay()
    assert broken(first, second) == {"coupled-events"}


def test_coupled_trains_are_maintained_together_and_each_counts():
    instance = make_instance(*joint_arrival("TU"), max_maintenances_per_day=1)

    def trips(maintained):
        for train in "TU":
            trip = Trip(instance, train).arrive("P1").go(1300, "Throat", "ShopD")
            yield (trip.maintain(2000, "D", 1800) if train in maintained else trip).stay()

    assert broken(*trips("U")) == {"coupled-events"}
    assert broken(*trips("TU")) == {"maintenance-quota"}


@pytest.mark.parametrize("stated", ["T+U", "U+T"])
def test_a_disjunction_lists_the_order_that_the_route_gave(stated):
    instance = make_instance(*joint_arrival("TU"))
    trips = [
        Trip(instance, train).arrive("P1").go(1300, "Throat", "Loop", "Yard").split(2000, stated, train)
        for train in "TU"
    ]
    assert broken(*stay(trips)) == only_if(stated == "T+U", "convoy-order")


@pytest.mark.parametrize(
    ("parts", "valid"),
    [
        (("T", "U+V", "U+V"), True),
        (("T+U", "T+U", "V"), True),
        (("T", "U", "V"), False),
        (("T+V", "U", "T+V"), False),
        (("T", "V+U", "V+U"), False),
        (("T+U", "U+V", "U+V"), False),
        (("T+U+V", "T+U+V", "T+U+V"), False),
    ],
)
def test_a_disjunction_cuts_a_convoy_in_one_place(parts, valid):
    instance = make_instance(*joint_arrival("TUV"))
    trips = [
        Trip(instance, train).arrive("P1").go(1300, "Throat", "Yard").split(2000, "T+U+V", part)
        for train, part in zip("TUV", parts, strict=True)
    ]
    assert broken(*stay(trips)) == only_if(not valid, "coupling")


def test_three_trains_need_two_junctions():
    assert broken(*stay(trip.join(1000, trip.train, "I+K+L") for trip in standing("IKL"))) == {"coupling"}
    *pair, last = standing("IKL")
    for trip in pair:
        trip.join(1000, trip.train, "I+K").join(1120, "I+K", "I+K+L")
    verdict = judge(*stay([*pair, last.join(1120, "L", "I+K+L")]))
    assert verdict.feasible
    assert verdict.counts["junctions"] == 2


@pytest.mark.parametrize(
    ("time", "before", "after"),
    [(1001, "K", "I+K"), (1000, "I", "I+K"), (1000, "K", "K+I"), (1000, "K", "K"), (1000, "K", "I+K+X")],
)
def test_both_trains_tell_of_the_same_junction(time, before, after):
    first, second = standing("IK")
    assert broken(*stay([first.join(1000, "I", "I+K"), second.join(time, before, after)])) == {"coupling"}


def test_a_junction_needs_its_partner():
    first, second = standing("IK")
    first.join(1000, "I", "I+K").stay()
    assert broken(first) == broken(first, second.stay()) == {"coupling"}


@pytest.mark.parametrize("kind", [EventKind.END_JUNCTION, EventKind.END_DISJUNCTION])
@pytest.mark.parametrize("slip", [-1, 0, 1])
def test_operations_take_their_exact_time(kind, slip):
    trips = stay(trip.join(1000, trip.train, "I+K").split(2000, "I+K", trip.train) for trip in standing("IK"))
    for trip in trips:
        trip.events = [e._replace(time=e.time + slip) if e.kind is kind else e for e in trip.events]
    assert broken(*trips) == only_if(slip, "coupling")


def test_no_operation_on_a_track_group():
    instance = free_flow(*joint_arrival("TU"), disjunction_time=0)
    trips = [
        Trip(instance, train).arrive("P1").go(1300, "Throat").split(1300, "T+U", train).go(1300, place)
        for train, place in (("T", "Yard"), ("U", "Siding"))
    ]
    assert "coupling" in broken(*stay(trips))


@pytest.mark.parametrize("lead", [299, 300])
class TestAssemblyTime:
    def test_counts_from_the_end_of_the_last_junction(self, lead):
        instance = make_instance(*joint_arrival("UV"), arrival("T", 2000), *joint_departure("TUV"))
        trips = [
            Trip(instance, train).arrive("P1").join(5000 - lead - 120, part, "T+U+V").depart(f"D-{train}")
            for train, part in (("T", "T"), ("U", "U+V"), ("V", "U+V"))
        ]
        assert broken(*trips) == only_if(lead < 300, "assembly-time")

    def test_counts_from_entry_for_a_joint_kept_whole(self, lead):
        instance = make_instance(*joint_arrival("TU"), *joint_departure("TU", 970 + lead))
        trips = [Trip(instance, train).arrive("P1").depart(f"D-{train}") for train in "TU"]
        assert broken(*trips) == only_if(lead < 300, "assembly-time")

    def test_restarts_when_the_trains_part(self, lead):
        instance = make_instance(*joint_arrival("TU"), *joint_departure("TU"))
        trips = [Trip(instance, train).arrive("P1").split(2000, "T+U", train) for train in "TU"]
        trips = [trip.join(5000 - lead - 120, trip.train, "T+U").depart(f"D-{trip.train}") for trip in trips]
        assert broken(*trips) == only_if(lead < 300, "assembly-time")


def test_assembly_time_runs_on_while_a_third_train_joins_and_leaves():
    instance = make_instance(
        initial("I", "P1"), *joint_arrival("TU"), *joint_departure("TU"), max_dwell_time=6000
    )
    pair = [
        Trip(instance, train)
        .arrive("P1")
        .join(4790, "T+U", "T+U+I")
        .split(4910, "T+U+I", "T+U")
        .depart(f"D-{train}")
        for train in "TU"
    ]
    third = Trip(instance, "I").join(4790, "I", "T+U+I").split(4910, "T+U+I", "I").go(5500, "Throat", "Yard")
    assert not broken(*pair, third.stay())
