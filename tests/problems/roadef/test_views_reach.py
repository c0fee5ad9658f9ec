"""`info` and `explain` name the places that no train can reach, and prove what follows from that."""

from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.roadef.instance import DAY, Closure
from lns_yard.problems.roadef.instance import ResourceKind as Kind
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.problem import PROBLEM
from tests.problems.roadef.builders import arrival, departure, initial, make_instance, with_resource
from tests.problems.roadef.stations import Wiring


def warnings(instance):
    return " ".join(PROBLEM.summarise(instance).warnings)


def omissions(instance):
    return {omission.name: omission for omission in PROBLEM.explain(instance, Plan({})).omissions}


def depot(*items, linked_at="West A", **parameters):
    """A terminus whose depot lies behind the single track Lead, unless that is linked to nothing."""
    wiring = Wiring().group("West").link("West A").add("P1", Kind.PLATFORM, length=400).link("West B", "P1 A")
    wiring.group("Ladder").add("Lead", Kind.SINGLE_TRACK, length=400, capacity=1).link("Lead B", "Ladder A")
    wiring.add("Yard", Kind.YARD, capacity=9).link("Ladder B", "Yard A")
    wiring.add("Shop", Kind.FACILITY, length=400, maintenance="D").link("Ladder B", "Shop A")
    if linked_at:
        wiring.link(linked_at, "Lead A")
    return make_instance(*items, resources=wiring.resources, **parameters)


OVERNIGHT = arrival("T", 3600), departure("D", DAY)


def test_a_connected_depot_draws_no_warning():
    instance = depot(*OVERNIGHT)
    assert warnings(instance) == ""
    assert {omission.certainty for omission in omissions(instance).values()} == {"observed"}


@pytest.mark.parametrize("linked_at", [None, "West B"], ids=["not at all", "on the platforms' side"])
def test_a_depot_that_is_not_connected(linked_at):
    instance = depot(*OVERNIGHT, initial("I", "Yard"), linked_at=linked_at)
    assert "No train can reach Lead, Yard and Shop: no tracks lead there" in warnings(instance)
    found = omissions(instance)
    assert (found["D"].cause, found["D"].certainty) == ("no unit can get to its platform", "proved")
    assert (found["arr-T"].cause, found["arr-T"].certainty) == ("nowhere to go from its platform", "proved")
    assert all("No train can reach Lead, Yard and Shop." in omission.reason for omission in found.values())


@pytest.mark.parametrize("change", [{"length": 99}, {"capacity": 0}, {"categories": frozenset({"diesel"})}])
def test_a_depot_behind_a_track_that_takes_no_unit(change):
    instance = with_resource(depot(*OVERNIGHT), "Lead", **change)
    assert "No train can reach Lead, Yard and Shop. Check the compatible categories" in warnings(instance)
    assert omissions(instance)["D"].certainty == "proved"


@pytest.mark.parametrize(("until", "certainty"), [(2 * DAY, "proved"), (DAY - 3000, "observed")])
def test_a_depot_behind_a_closed_track(until, certainty):
    instance = depot(*OVERNIGHT, Closure("Lead", 0, until))
    assert ("No train can reach Yard and Shop." in warnings(instance)) == (certainty == "proved")
    assert omissions(instance)["D"].certainty == certainty


def test_a_stay_of_no_duration_passes_a_short_track():
    instance = with_resource(depot(*OVERNIGHT, min_resource_time=0), "Lead", length=1)
    assert omissions(instance)["D"].certainty == "observed"


def test_a_turnaround_needs_no_depot():
    items = arrival("T", 3600), departure("D", 3600 + 7200), arrival("Last", 2 * DAY - 7201)
    assert {each.certainty for each in omissions(depot(*items, linked_at=None)).values()} == {"observed"}


def test_maintenance_on_a_facility_that_the_category_cannot_reach():
    instance = depot(arrival("T", 3600, dbm=1), departure("D", DAY))
    assert omissions(instance)["D"].certainty == "observed"
    omission = omissions(with_resource(instance, "Shop", length=50))["D"]
    assert (omission.cause, omission.certainty) == ("no unit can have the reserves", "proved")
    assert "No train can reach Shop." in omission.reason


def test_a_linked_arrival_may_bring_reserves_from_elsewhere():
    items = arrival("T", 3600, dbm=3000), departure("D", 4500), departure("E", 21_000, dbm=2000)
    back = arrival("Back", 20_000, dbm=0)
    assert omissions(depot(*items, back, linked_at=None))["E"].certainty == "proved"
    linked = replace(back, linked_departure="D")
    assert omissions(depot(*items, linked, linked_at=None))["E"].certainty == "observed"


def test_a_unit_that_is_cut_off_is_not_offered_for_a_departure():
    items = initial("I", "Yard"), arrival("T", 3600), departure("D", 4500)
    assert omissions(depot(*items, linked_at=None))["D"].related == ("T",)


def test_what_would_cost_more_than_it_saves_is_said_to():
    items = arrival("T", 3600, dbm=300), departure("D", DAY)
    assert omissions(make_instance(*items))["D"].cause == "no single obstacle"
    assert omissions(make_instance(*items, dbm_cost=10.0))["D"].cause == "dearer than leaving it out"


def test_the_shared_case(shared):
    instance = lns_yard.read(shared / "cases/unreachable-depot/instance.xlsx").data
    assert "No train can reach S1, S2, S3, S4, Wash and Workshop" in warnings(instance)
    assert not any("longer search" in omission.reason for omission in omissions(instance).values())
