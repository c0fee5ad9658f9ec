"""Tiny cases whose optimum is worked out by hand. The station and the costs are those of `builders`."""

from dataclasses import replace

import pytest

from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.instance import DAY, Closure, Gate, ImposedMove
from lns_yard.problems.roadef.instance import ResourceKind as Kind
from lns_yard.problems.roadef.plan import EventKind
from tests.problems.roadef.builders import arrival, departure, initial, make_instance, station, with_resource
from tests.problems.roadef.searching import solve
from tests.problems.roadef.stations import Wiring

UNCOVERED, JUNCTION, DISJUNCTION, PLATFORM = 1000, 70, 30, 40
SERVICE_D, SERVICE_T = 0.2 * 1000, 0.001 * 50_000  # for a train as `arrival` makes it
SHORT, LONG, DIESEL = (frozenset({name}) for name in ("short", "long", "diesel"))


def solved(instance, optimum):
    result = solve(instance, target=optimum)
    assert result.objective == pytest.approx(optimum), result.verdict.terms
    return result


def stops(result, train):
    entered = [e.resource for e in result.plan.schedules[train] if e.kind is EventKind.ENTER_RESOURCE]
    return [name for name in entered if name not in ("West", "Throat", "Loop")]


def served(result):
    schedules = result.plan.schedules.items()
    return {
        train: e.complement for train, events in schedules for e in events if e.kind is EventKind.DEPARTURE
    }


def only(*places):
    """The usual station, in which no other stopping place takes any train."""
    return {
        name: r if name in places or r.kind is Kind.TRACK_GROUP else replace(r, categories=frozenset())
        for name, r in station().items()
    }


def west_and(*platforms):
    """Platforms that are reached from the west by side A."""
    wiring = Wiring().group("West").link("West A", times=2)
    for name in platforms:
        wiring.add(name, Kind.PLATFORM, length=400).link("West B", f"{name} A")
    return wiring


@pytest.mark.parametrize(("gap", "cost"), [(900, 0), (1000, 50), (400, 250)])
def test_a_turnaround_pays_for_its_dwell(gap, cost):
    instance = make_instance(arrival("T", 3600), departure("D", 3600 + gap), resources=only("P1", "P2"))
    assert stops(solved(instance, cost), "T") == ["P1"]


def test_a_long_wait_is_spent_off_the_platform():
    result = solved(
        make_instance(arrival("T", 3600), departure("D", 30_000), resources=only("P1", "Yard")), 0
    )
    assert stops(result, "T") == ["P1", "Yard", "P1"]


def test_a_closed_platform_costs_the_preference():
    instance = make_instance(arrival("T", 3600), departure("D", 30_000), Closure("P1", 0, 10_000))
    assert stops(solved(instance, PLATFORM), "T")[0] == "P2"


def test_a_dwell_stretches_to_the_edge_of_an_imposed_move():
    # It crosses every path from P1, and rules out leaving within 60 s of 3890: 3950 is 50 s late.
    crossing = ImposedMove("Throat", 3890, Gate("A", 1), Gate("B", 8))
    solved(make_instance(arrival("T", 3600), crossing, resources=only("P1", "Yard")), 0.5 * 50)


@pytest.mark.parametrize(
    ("needs", "shops", "cost"),
    [
        ({"dbm": 2000}, {"ShopD"}, SERVICE_D),
        ({"tbm": 60_000}, {"ShopT"}, SERVICE_T),
        ({"dbm": 2000, "tbm": 60_000}, {"ShopD", "ShopT"}, SERVICE_D + SERVICE_T),
    ],
)
def test_maintenance(needs, shops, cost):
    result = solved(make_instance(arrival("T", 3600), departure("D", 30_000, **needs)), cost)
    assert shops <= set(stops(result, "T"))
    assert result.verdict.counts["maintenances"] == len(shops)


@pytest.mark.parametrize(("leaves", "cost"), [(30_000, UNCOVERED), (DAY + 30_000, SERVICE_D + SERVICE_T)])
def test_a_quota_of_one_spreads_two_services_over_two_days(leaves, cost):
    thirsty = departure("D", leaves, dbm=2000, tbm=60_000)
    solved(make_instance(arrival("T", 3600), thirsty, max_maintenances_per_day=1), cost)


def coupled(make, names, time, **changes):
    return [make(name, time, joint="+".join(names), **changes) for name in names]


@pytest.mark.parametrize("size", [2, 3, 4])
def test_a_joint_is_kept_whole(size):
    trains, journeys = "STUV"[:size], "DEFG"[:size]
    result = solved(make_instance(*coupled(arrival, trains, 3600), *coupled(departure, journeys, 30_000)), 0)
    assert served(result) == dict(zip(trains, journeys, strict=True))


@pytest.mark.parametrize(
    ("size", "per_event", "charges"), [(2, False, 1), (3, False, 2), (2, True, 2), (3, True, 2 + 3)]
)
def test_splitting_and_joining(size, per_event, charges):
    times = list(zip("DEF"[:size], (20_000, 30_000, 40_000), strict=False))
    split = [*coupled(arrival, "STU"[:size], 3600), *(departure(*each) for each in times)]
    joined = [*(arrival(*each) for each in times), *coupled(departure, "STU"[:size], 60_000)]
    solved(make_instance(*split, junction_cost_per_event=per_event), charges * DISJUNCTION)
    solved(make_instance(*joined, junction_cost_per_event=per_event), charges * JUNCTION)


def test_a_joint_that_must_leave_in_the_other_order_is_split_and_joined():
    instance = make_instance(
        arrival("S", 3600, joint="in"),
        arrival("L", 3600, joint="in", category="long"),
        departure("D", 30_000, joint="out", categories=LONG),
        departure("E", 30_000, joint="out", categories=SHORT),
        resources=only("P1", "Siding", "ShopD"),
        dwell_cost=0.0,
    )
    assert served(solved(instance, DISJUNCTION + JUNCTION)) == {"L": "D", "S": "E"}


def test_two_groups_of_categories_cannot_leave_coupled():
    trains = arrival("S", 3600), arrival("T", 9000, category="diesel")
    solved(make_instance(*trains, *coupled(departure, "DE", 30_000)), UNCOVERED)


def test_a_linked_arrival_brings_back_the_category_that_left():
    instance = make_instance(
        arrival("L", 3600, category="long"),
        departure("D", 10_000),
        arrival("Back", 40_000, linked_departure="D"),
        departure("E", 50_000, categories=LONG),
    )
    assert served(solved(instance, 0)) == {"L": "D", "Back": "E"}


def test_maintenance_is_done_where_the_chain_has_least_to_lose():
    instance = make_instance(
        arrival("T", 3600),
        departure("D", 20_000, dbm=700),
        arrival("Back", 40_000, linked_departure="D", dbm=5000),
        departure("E", 60_000, dbm=700),
    )
    assert "ShopD" in stops(solved(instance, 0.2 * (1000 - 700)), "Back")


@pytest.mark.parametrize(("first_out", "cost"), [(LONG, 0), (SHORT, UNCOVERED)])
def test_a_dead_end_is_last_in_first_out(first_out, cost):
    """The short train comes first. If it must also leave first, the long one is not let in or not let out."""
    instance = make_instance(
        arrival("S", 3600),
        arrival("L", 9000, category="long"),
        departure("D", 30_000, categories=first_out),
        resources=only("P1", "Siding"),
        max_dwell_time=0,
    )
    solved(instance, cost)


def test_a_reversal_on_a_single_track_leads_to_the_yard():
    wiring = west_and("P1").group("Throat").link("P1 B", "Throat A")
    wiring.add("Yard", Kind.YARD, capacity=2).link("Throat A", "Yard B")
    wiring.add("Spur", Kind.SINGLE_TRACK, length=100, capacity=1).link("Throat B", "Spur A")
    trains = arrival("S", 3600), arrival("T", 9000)
    instance = make_instance(
        *trains, departure("D", 30_000), departure("E", 40_000), resources=wiring.resources
    )
    result = solved(instance, 0)
    assert ["P1", "Spur", "Yard", "Spur", "P1"] in (stops(result, "S"), stops(result, "T"))


def test_places_that_touch_without_a_track_group():
    wiring = west_and("P1").add("Lead", Kind.SINGLE_TRACK, length=400, capacity=1).link("P1 B", "Lead A")
    wiring.add("Shop", Kind.FACILITY, length=400, maintenance="D").link("Lead B", "Shop B")
    instance = make_instance(arrival("T", 3600), departure("D", 30_000, dbm=2000), resources=wiring.resources)
    result = solve(instance)  # to its end, since a longer way costs the same
    assert (result.objective, stops(result, "T")) == (SERVICE_D, ["P1", "Lead", "Shop", "Lead", "P1"])


@pytest.mark.parametrize(
    ("place", "leaves", "needs", "cost"),
    [
        ("P1", 600, {}, 0),
        ("P1", 30_000, {}, 0),
        ("P2", 30_000, {"dbm": 2000}, SERVICE_D),
        ("ShopD", 30_000, {"dbm": 2000}, SERVICE_D),
        ("ShopT", 30_000, {"dbm": 2000}, SERVICE_D),
        ("ShopT", 30_000, {"dbm": 2000, "tbm": 60_000}, SERVICE_D + SERVICE_T),
        ("Yard", 30_000, {"tbm": 60_000}, SERVICE_T),
    ],
)
def test_an_initial_train_starts_anywhere(place, leaves, needs, cost):
    result = solved(make_instance(initial("I", place), departure("D", leaves, **needs)), cost)
    assert stops(result, "I")[0] == place


def test_initial_trains_leave_a_dead_end_in_file_order():
    trains = initial("Front", "Siding"), initial("Back", "Siding")
    instance = make_instance(
        *trains, departure("D", 30_000), resources=only("P1", "Siding"), max_dwell_time=0
    )
    assert served(solved(instance, 0)) == {"Front": "D"}


def test_an_arrival_cannot_share_the_first_second_with_an_initial_train():
    resources = station(travel_time=0, headway=0) | {"P2": only()["P2"]}
    solved(make_instance(initial("I", "P1"), arrival("T", 0), resources=resources), UNCOVERED)


def test_a_preferred_reuse_is_kept():
    calls = arrival("S", 3600), arrival("T", 9000), departure("D", 30_000), departure("E", 40_000)
    assert served(solved(make_instance(*calls, reuses={"arr-S": "E"}), 0)) == {"S": "E", "T": "D"}


def test_events_at_the_horizons_edges():
    """An arrival's sequence cannot start before the horizon, but a departure's may end after it."""
    calls = arrival("Early", 29), arrival("T", 30), departure("D", 2 * DAY - 1)
    assert served(solved(make_instance(*calls), UNCOVERED)) == {"T": "D"}


def test_more_tracks_and_gates_than_a_mask_has_bits():
    wiring = west_and(*(f"P{number}" for number in range(70))).group("Throat")
    for number in range(70):
        wiring.link(f"P{number} B", "Throat A")
    for number in range(130):
        wiring.add(f"S{number}", Kind.SINGLE_TRACK, length=100, capacity=1).link("Throat B", f"S{number} A")
    wiring.link("West A", times=70)
    closures = [Closure(f"S{number}", 0, DAY) for number in range(130) if number not in (62, 129)]
    calls = [
        make(f"{name}{number}", time + 100 * number, preferred_platforms=frozenset({f"P{number}"}))
        for make, name, time in ((arrival, "T", 3600), (departure, "D", 30_000))
        for number in (62, 69)
    ]
    result = solved(make_instance(*calls, *closures, resources=wiring.resources), 0)
    assert {stops(result, train)[1] for train in ("T62", "T69")} == {"S62", "S129"}


@pytest.mark.parametrize(("capacity", "taken", "left_out"), [(200, 0, 0), (100_000, 99_910, 10)])
def test_a_hundred_trains_stay_in_one_yard(capacity, taken, left_out):
    trains = [arrival(f"T{number}", 1000 * (number + 1)) for number in range(100)]
    instance = make_instance(*trains, Closure("Yard", 0, 2 * DAY, taken), resources=only("P1", "Yard"))
    solved(with_resource(instance, "Yard", capacity=capacity), left_out * UNCOVERED)


def test_an_initial_train_in_a_yard_gets_both_services():
    train = initial("I", "Yard", dbm=1000, tbm=50_000)
    instance = make_instance(train, departure("D", 40_000, dbm=2000, tbm=100_000))
    assert {"ShopD", "ShopT"} < set(stops(solved(instance, SERVICE_D + SERVICE_T), "I"))


def test_trains_keep_to_their_part_of_a_wide_station():
    instance = generate(Recipe(days=1, arrivals_per_day=240, sectors=6), 1)
    counts = solve(instance, iterations=150_000).verdict.counts
    assert counts["uncovered_departures"] <= 0.05 * len(instance.departures)
