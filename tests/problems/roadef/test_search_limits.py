"""Stations beyond the limits that a search might have. Each has a plan that costs nothing."""

import pytest

from lns_yard.problems.roadef.instance import DAY, Closure
from lns_yard.problems.roadef.instance import ResourceKind as Kind
from tests.problems.roadef.builders import arrival, departure, initial, make_instance, station, with_resource
from tests.problems.roadef.searching import Search, solve
from tests.problems.roadef.stations import Wiring


def terminus():
    wiring = Wiring().group("West").link("West A", times=2).group("Throat")
    return wiring.add("P1", Kind.PLATFORM, length=400).link("West B", "P1 A").link("P1 B", "Throat A")


def add_line(wiring, name, tracks, end="Throat B", **limits):
    """Single tracks one behind the other, each followed by a track group. Returns the open end."""
    for number in range(tracks):
        track, group = f"{name}{number}", f"{name}Group{number}"
        wiring.add(track, Kind.SINGLE_TRACK, **{"length": 100, "capacity": 1} | limits).group(group)
        wiring.link(end, f"{track} A").link(f"{track} B", f"{group} A")
        end = f"{group} B"
    return end


def add_groups(wiring, name, count, end="Throat B", travel_time=30):
    for number in range(count):
        wiring.group(f"{name}{number}", travel_time).link(end, f"{name}{number} A")
        end = f"{name}{number} B"
    return end


def add_yard(wiring, end, name="Yard", capacity=20):
    return wiring.add(name, Kind.YARD, capacity=capacity).link(end, f"{name} A")


def in_and_out(count, gap=3000):
    return [
        *(arrival(f"T{number}", gap * (number + 1)) for number in range(count)),
        *(departure(f"D{number}", DAY + gap * number) for number in range(count)),
    ]


def assert_costs_nothing(wiring, *items, iterations=40_000, **parameters):
    instance = make_instance(*items, resources=wiring.resources, **parameters)
    assert solve(instance, iterations).objective == 0


@pytest.mark.parametrize("tracks", [4, 11, 30])
def test_a_yard_behind_many_tracks(tracks):
    wiring = terminus()
    add_yard(wiring, add_line(wiring, "S", tracks))
    assert_costs_nothing(wiring, *in_and_out(12))


def test_a_facility_behind_many_tracks():
    wiring = terminus()
    end = add_line(wiring, "S", 8)
    wiring.add("Shop", Kind.FACILITY, length=400, maintenance="D").link(end, "Shop A")
    assert_costs_nothing(wiring, arrival("T", 3000, dbm=0), departure("D", 50_000))


def test_a_yard_behind_many_track_groups():
    wiring = terminus()
    add_yard(wiring, add_groups(wiring, "G", 900, travel_time=1))
    assert_costs_nothing(wiring, *in_and_out(2))


def short_lines_and_a_long_one(**limits):
    """Four ways of one track each to the yard, and one way of six."""
    wiring = terminus().add("Yard", Kind.YARD, capacity=20)
    for name in "ABCE":
        wiring.link(add_line(wiring, name, 1, **limits), "Yard A")
    return wiring.link(add_line(wiring, "Long", 6, length=400, capacity=2), "Yard A")


def test_the_long_way_when_the_short_ones_are_closed():
    closures = [Closure(f"{name}0", 0, 2 * DAY) for name in "ABCE"]
    assert_costs_nothing(short_lines_and_a_long_one(), *in_and_out(14), *closures)


def test_the_long_way_for_a_convoy_that_the_short_ones_do_not_take():
    wiring = short_lines_and_a_long_one()
    items = [
        *(arrival(name, 3000, joint="in") for name in "ST"),
        *(departure(name, DAY, joint="out") for name in "DE"),
    ]
    assert_costs_nothing(wiring, *items, Closure("Long0", 40_000, 40_001))


def test_a_way_of_many_track_groups_that_is_the_only_quick_one():
    wiring = terminus().add("Shop", Kind.FACILITY, length=400, maintenance="D").group("Lead")
    wiring.link("Lead B", "Shop A").link(add_groups(wiring, "Quick", 9, travel_time=1), "Lead A")
    for name in "ABCE":
        wiring.link(add_groups(wiring, name, 1, travel_time=3000), "Lead A")
    assert_costs_nothing(wiring, arrival("T", 3000, dbm=0), departure("D", 7000))


def test_a_far_yard_when_a_great_many_near_ones_are_full():
    wiring = terminus()
    for number in range(80):
        add_yard(wiring, "Throat B", f"Near{number}", capacity=1)
    add_yard(wiring, add_groups(wiring, "G", 30))
    closures = [Closure(f"Near{number}", 0, DAY + 9000, 1) for number in range(80)]
    # The router tries a far bank at random, so this takes more moves than the others.
    assert_costs_nothing(wiring, *in_and_out(2), *closures, iterations=120_000)


def test_a_far_yard_when_the_way_to_a_near_one_is_full():
    wiring = terminus()
    add_yard(wiring, add_line(wiring, "S", 2), "Near")
    add_yard(wiring, add_groups(wiring, "G", 30))
    closures = [Closure("S0", 0, DAY + 9000)]
    assert_costs_nothing(wiring, *in_and_out(2), *closures, Closure("S1", 0, DAY + 9000))


def crowd(count):
    """Turnarounds of half a minute, one a minute, on one platform."""
    return [
        make(f"{name}{number}", 5000 + 60 * number + later, ideal_dwell=15)
        for make, name, later in ((arrival, "T", 0), (departure, "D", 30))
        for number in range(count)
    ]


QUICK = {"min_resource_time": 1, "reversal_time": 1}


def test_more_trains_in_an_hour_than_a_bucket_holds_at_first():
    assert solve(make_instance(*crowd(70), resources=station(0, 0), **QUICK), 60_000).objective == 0


def test_the_state_stays_sound_as_its_buckets_grow():
    trains = [arrival(f"U{number}", 20_000 + 3 * number, ideal_dwell=1) for number in range(150)]
    instance = make_instance(*crowd(50), *trains, resources=station(0, 1), **QUICK)
    search = Search(with_resource(instance, "Yard", capacity=500), workers=2, team_size=2)
    rules, groups = search.engine.states[0].rules, search.engine.states[0].groups
    before = rules.stays_per_bucket, rules.steps_per_bucket, groups["bucket_size"].max()
    search.run("routed", rounds=6, after_round=search.audit)
    after = rules.stays_per_bucket, rules.steps_per_bucket, groups["bucket_size"].max()
    assert all(new > old for old, new in zip(before, after, strict=True))


def test_forty_initial_trains_on_one_track():
    instance = make_instance(*(initial(f"I{number}", "Siding") for number in range(40)))
    assert solve(with_resource(instance, "Siding", length=4000, capacity=40)).objective == 0


def test_a_station_with_only_platforms_is_warned_of(caplog):
    wiring = terminus().add("P2", Kind.PLATFORM, length=400).link("Throat B", "P2 A")
    solve(make_instance(*in_and_out(1), resources=wiring.resources), iterations=500)
    assert "The search parks no train on a platform" in caplog.text
