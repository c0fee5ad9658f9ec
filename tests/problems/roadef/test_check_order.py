"""Tables 1 to 3 of the problem description, row by row, and adjacency."""

from itertools import product

import pytest

from tests.problems.roadef.builders import FROM_SIDE, TO_SIDE, Trip, arrival, departure, initial
from tests.problems.roadef.verdicts import broken, free_flow, judge, only_if

FREE, LATER, OUTLASTS, NESTED_OR_LATER = (
    lambda begin2, end1, end2: True,
    lambda begin2, end1, end2: begin2 > end1,
    lambda begin2, end1, end2: end2 > end1,
    lambda begin2, end1, end2: end2 < end1 or begin2 > end1,
)
TABLE_1 = {
    "AAAA": NESTED_OR_LATER,
    "AAAB": LATER,
    "AABA": OUTLASTS,
    "AABB": FREE,
    "ABAA": FREE,
    "ABAB": OUTLASTS,
    "ABBA": LATER,
    "ABBB": NESTED_OR_LATER,
    "BAAA": NESTED_OR_LATER,
    "BAAB": LATER,
    "BABA": OUTLASTS,
    "BABB": FREE,
    "BBAA": FREE,
    "BBAB": OUTLASTS,
    "BBBA": LATER,
    "BBBB": NESTED_OR_LATER,
}
TO_YARD_SIDE = {"A": ("Throat", "Yard"), "B": ("Throat", "Loop", "Yard")}


def share_a_platform(sides, begin2, end2):
    """T is on P1 from 1000 to 3000."""
    from1, to1, from2, to2 = sides
    instance = free_flow(
        arrival("T", 1000, sequence=FROM_SIDE[from1]),
        departure("D", 3000, sequence=TO_SIDE[to1]),
        arrival("U", begin2, sequence=FROM_SIDE[from2]),
        departure("E", end2, sequence=TO_SIDE[to2]),
    )
    return Trip(instance, "T").arrive("P1").depart("D"), Trip(instance, "U").arrive("P1").depart("E")


@pytest.mark.parametrize("sides", TABLE_1)
def test_table_1(sides):
    for begin2, end2 in ((1001, 2999), (1001, 3000), (1001, 3001), (2999, 4000), (3000, 4000), (3001, 4000)):
        allowed = TABLE_1[sides](begin2, 3000, end2)
        assert broken(*share_a_platform(sides, begin2, end2)) == only_if(not allowed, "track-order")


@pytest.mark.parametrize("sides", TABLE_1)
def test_two_trains_cannot_enter_a_track_at_the_same_second(sides):
    assert broken(*share_a_platform(sides, 1000, 2000)) == {"track-order"}


def test_the_breach_names_the_blocked_train_and_its_time():
    (violation,) = judge(*share_a_platform("AAAA", 2000, 4000)).violations
    assert (violation.trains, violation.resource, violation.time) == (("T", "U"), "P1", 3000)
    assert violation.message == "T cannot leave P1 by side A: U is in the way (section 4.3.8)"


@pytest.mark.parametrize(("place", "mover"), list(product(["Siding", "ShopD", "Yard"], "IK")))
def test_initial_trains_stand_in_file_order_and_block_to_the_end(place, mover):
    instance = free_flow(initial("I", place), initial("K", place), departure("D", 2000))
    leaving = Trip(instance, mover).go(1000, "Throat", "P1").depart("D")
    staying = Trip(instance, "K" if mover == "I" else "I").stay()
    assert broken(leaving, staying) == only_if(mover == "K" and place != "Yard", "track-order")


def test_trains_that_stay_to_the_end_owe_no_order():
    instance = free_flow(initial("I", "Siding"), arrival("T", 1000))
    assert not broken(
        Trip(instance, "I").stay(), Trip(instance, "T").arrive("P1").go(1300, "Throat", "Siding").stay()
    )


def into_yard(instance, train, side, time):
    return Trip(instance, train).arrive("P1").go(time, *TO_YARD_SIDE[side])


@pytest.mark.parametrize("stated", ["T+U", "U+T"])
@pytest.mark.parametrize(
    ("from1", "from2", "begin2", "order"),
    [
        ("A", "A", 2001, "U+T"),
        ("A", "A", 1999, "T+U"),
        ("A", "B", 2001, "T+U"),
        ("A", "B", 1999, "T+U"),
        ("B", "A", 2001, "U+T"),
        ("B", "A", 1999, "U+T"),
        ("B", "B", 2001, "T+U"),
        ("B", "B", 1999, "U+T"),
    ],
)
class TestTable2:
    def test_in_a_yard(self, from1, from2, begin2, order, stated):
        instance = free_flow(arrival("T", 1000), arrival("U", 1000))
        first = Trip(instance, "T").arrive("P1").go(2000, *TO_YARD_SIDE[from1])
        second = Trip(instance, "U").arrive("P2").go(begin2, *TO_YARD_SIDE[from2])
        trips = [trip.join(3000, trip.train, stated).stay() for trip in (first, second)]
        assert broken(*trips) == only_if(stated != order, "junction-order")

    def test_on_a_platform(self, from1, from2, begin2, order, stated):
        instance = free_flow(
            arrival("T", 2000, sequence=FROM_SIDE[from1]), arrival("U", begin2, sequence=FROM_SIDE[from2])
        )
        trips = [Trip(instance, train).arrive("P1").join(3000, train, stated) for train in "TU"]
        found = broken(*(trip.go(4000, "Throat", "Yard").stay() for trip in trips))
        assert found == only_if(stated != order, "junction-order")


@pytest.mark.parametrize("stated", ["T+U", "U+T"])
@pytest.mark.parametrize("sides", ["AA", "AB", "BB"])
def test_trains_that_enter_a_yard_by_one_side_at_once_have_no_order(sides, stated):
    instance = free_flow(arrival("T", 1000), arrival("U", 1000))
    trips = [
        Trip(instance, train).arrive(platform).go(2000, *TO_YARD_SIDE[side]).join(3000, train, stated).stay()
        for train, platform, side in zip("TU", ("P1", "P2"), sides, strict=True)
    ]
    assert broken(*trips) == only_if((sides, stated) != ("AB", "T+U"), "junction-order")


TABLE_3 = {
    ("A", "A", "U+T"): lambda end1, end2: end1 > end2,
    ("A", "A", "T+U"): lambda end1, end2: end1 < end2,
    ("A", "B", "T+U"): lambda end1, end2: True,
    ("A", "B", "U+T"): lambda end1, end2: False,
    ("B", "A", "T+U"): lambda end1, end2: False,
    ("B", "A", "U+T"): lambda end1, end2: True,
    ("B", "B", "T+U"): lambda end1, end2: end1 > end2,
    ("B", "B", "U+T"): lambda end1, end2: end1 < end2,
}


@pytest.mark.parametrize("end2", [2999, 3000, 3001])
@pytest.mark.parametrize(("to1", "to2", "order"), TABLE_3)
class TestTable3:
    def test_on_a_platform(self, to1, to2, order, end2):
        instance = free_flow(
            *(arrival(train, 1000, joint="J") for train in order.split("+")),
            departure("D-T", 3000, sequence=TO_SIDE[to1]),
            departure("D-U", end2, sequence=TO_SIDE[to2]),
        )
        trips = [Trip(instance, t).arrive("P1").split(2000, order, t).depart(f"D-{t}") for t in "TU"]
        assert broken(*trips) == only_if(not TABLE_3[to1, to2, order](3000, end2), "disjunction-order")

    def test_in_a_yard(self, to1, to2, order, end2):
        instance = free_flow(
            *(arrival(train, 1000, joint="J") for train in order.split("+")),
            departure("D-T", 4000),
            departure("D-U", 5000),
        )
        trips = [
            into_yard(instance, train, "A", 1300)
            .split(2000, order, train)
            .go(end, *TO_YARD_SIDE[side][-2::-1], platform)
            .depart(f"D-{train}")
            for train, side, end, platform in (("T", to1, 3000, "P1"), ("U", to2, end2, "P2"))
        ]
        assert broken(*trips) == only_if(not TABLE_3[to1, to2, order](3000, end2), "disjunction-order")


@pytest.mark.parametrize("place", ["Siding", "Yard"])
def test_no_junction_across_a_third_train_on_a_track(place):
    instance = free_flow(*(initial(train, place) for train in "IKL"))
    outer = [Trip(instance, train).join(1000, train, "I+L").stay() for train in "IL"]
    assert not broken(*outer)
    assert broken(*outer, Trip(instance, "K").stay()) == only_if(place == "Siding", "junction-adjacency")


def test_a_train_that_comes_back_to_a_yard_does_not_block_the_one_that_it_left_there():
    instance = free_flow(arrival("T", 1000, joint="J"), arrival("U", 1000, joint="J"))
    trips = [
        into_yard(instance, train, "A", 1300)
        .split(1500, "T+U", train)
        .go(leaves, *TO_YARD_SIDE["A"][-2::-1], "P1")
        .go(leaves + 400, *TO_YARD_SIDE["A"])
        .join(5000, train, "U+T")
        .stay()
        for train, leaves in (("T", 2000), ("U", 3000))
    ]
    assert not broken(*trips)


def test_an_uncoupled_train_is_known_to_stand_on_the_same_track_of_a_yard():
    instance = free_flow(arrival("T", 1000, joint="J"), arrival("U", 1000, joint="J"), arrival("V", 2000))
    middle, inner = (into_yard(instance, train, "A", 1300).split(1500, "T+U", train) for train in "TU")
    outer = into_yard(instance, "V", "A", 2300)
    trips = middle.stay(), inner.join(3000, "U", "V+U").stay(), outer.join(3000, "V", "V+U").stay()
    assert broken(*trips) == {"junction-adjacency"}
