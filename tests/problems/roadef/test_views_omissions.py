"""A planted case for each reason why something is left out, and the warnings that come before any plan."""

from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.roadef.instance import DAY, Closure, ImposedMove
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.problem import PROBLEM
from tests.problems.roadef.builders import (
    Trip,
    arrival,
    departure,
    gate,
    initial,
    make_instance,
    make_plan,
    with_resource,
)

DIESEL = frozenset({"diesel"})


def why(name, instance, *trips):
    plan = make_plan(*trips)
    assert PROBLEM.check(instance, plan).violations == ()
    return next(omission for omission in PROBLEM.explain(instance, plan).omissions if omission.name == name)


def parked(instance, train, platform="P1", boundary=None):
    trip = Trip(instance, train).arrive(platform, boundary)
    return trip.go(trip.events[-1].time + 300, "Throat", "Yard").stay()


def test_only_the_imposed_train_that_blocks_is_named():
    across, beside = (ImposedMove("West", t, gate("A1"), gate(to)) for t, to in ((970, "B2"), (1000, "B1")))
    omission = why("arr-T", make_instance(arrival("T", 1000), beside, across))
    assert (omission.cause, omission.certainty) == ("blocked by imposed traffic or closures", "proved")
    assert "the imposed train on West at d1 00:16:10 (gate A1 to B2)" in omission.reason
    assert "B1" not in omission.reason


@pytest.mark.parametrize(
    ("items", "changes", "words"),
    [
        ([arrival("X", 10)], {}, "horizon"),
        ([arrival("X", 1000, sequence=("Loop",))], {}, "No platform connects"),
        ([arrival("X", 1000), Closure("P1", 0, 2000), Closure("P2", 0, 2000)], {}, "the closure of P2"),
        (
            [departure("X", 5000, categories=DIESEL), arrival("T", 6000, category="diesel")],
            {},
            "no such unit",
        ),
        ([departure("X", 5000, dbm=5001), initial("T", "Yard")], {}, "even after maintenance"),
        ([departure("X", 9000, dbm=1001), initial("T", "Yard")], {"max_maintenances_per_day": 0}, "quota"),
    ],
)
def test_what_no_plan_covers_is_proved_and_warned_of(items, changes, words):
    instance = make_instance(*items, **changes)
    omission = why(items[0].name, instance)
    assert omission.certainty == "proved"
    assert words in omission.reason
    assert any(omission.reason in warning for warning in PROBLEM.summarise(instance).warnings)


def test_a_category_that_no_platform_takes():
    instance = make_instance(arrival("T", 1000, category="long"))
    instance = with_resource(with_resource(instance, "P1", length=150), "P2", categories=DIESEL)
    assert why("arr-T", instance).cause == "no platform for its category"


def test_of_three_arrivals_over_two_tracks_one_must_go():
    instance = make_instance(arrival("T", 1000), arrival("U", 1005), arrival("V", 1010))
    second = Trip(instance, "U").arrive("P2", "A2").go(1500, "Throat", "Yard").stay()
    omission = why("arr-V", instance, parked(instance, "T"), second)
    assert (omission.certainty, omission.related) == ("choice", ("arr-T", "arr-U"))
    assert why("arr-V", instance, parked(instance, "T")).certainty == "observed"
    assert "(arr-T / arr-U / arr-V)" in PROBLEM.summarise(instance).warnings[0]


def test_a_joint_that_is_longer_than_any_platform():
    instance = make_instance(*(arrival(name, 1000, joint="J", category="long") for name in "TU"))
    instance = with_resource(with_resource(instance, "P1", length=300), "P2", length=300)
    omission = why("arr-U", instance, parked(instance, "T"))
    assert (omission.cause, omission.certainty) == ("coupled train too long", "choice")
    assert "arr-T+arr-U" in PROBLEM.summarise(instance).warnings[0]


def test_a_move_of_the_plan_in_the_way():
    instance = make_instance(
        arrival("T", 1000), arrival("U", 1310, sequence=("Throat",)), Closure("P2", 0, DAY)
    )
    omission = why("arr-U", instance, parked(instance, "T"))
    assert (omission.cause, omission.certainty, omission.related) == ("track groups busy", "observed", ("T",))


def test_platforms_full():
    instance = make_instance(arrival("T", 1000), arrival("U", 1200), Closure("P2", 0, DAY))
    instance = with_resource(instance, "P1", length=150)
    assert "P1 holds T" in why("arr-U", instance, parked(instance, "T")).reason


def test_yards_full():
    instance = make_instance(arrival("T", 1000), arrival("U", 5000), Closure("Yard", 8000, 9000, 3))
    omission = why("arr-U", instance, parked(instance, "T"))
    assert omission.cause == "yards full"
    assert "Yard at d1 02:13:20" in omission.reason


@pytest.mark.parametrize(("quota", "cause"), [(1, "maintenance quota full"), (2, "no single obstacle")])
def test_the_quota_is_blamed_only_when_it_is_full(quota, cause):
    items = arrival("T", 1000, category="diesel"), arrival("U", 5000)
    wanted = departure("D", 20_000, dbm=2000, categories=frozenset({"short"}))
    instance = make_instance(*items, wanted, max_maintenances_per_day=quota)
    serviced = Trip(instance, "T").arrive("P1").go(1300, "Throat", "ShopD").maintain(1400, "D", 1800).stay()
    omission = why("D", instance, serviced, parked(instance, "U"))
    assert (omission.cause, omission.certainty, omission.related) == (cause, "observed", ("U",))


@pytest.mark.parametrize(
    ("wanted", "cause"),
    [
        (departure("X", 4000), "units needed elsewhere"),
        (departure("X", 2000, dbm=2000), "no unit ready in time"),
        (departure("X", 12_000), "no compatible unit on site"),
    ],
)
def test_the_only_unit_has_another_duty(wanted, cause):
    instance = make_instance(arrival("T", 1000), departure("D", 9000), wanted)
    trip = Trip(instance, "T").arrive("P1").go(1300, "Throat", "Yard").go(8370, "Throat", "P1").depart("D")
    assert why("X", instance, trip)[3::2] == (cause, "observed")


def test_what_could_be_covered_is_never_called_proved():
    instance = make_instance(initial("T", "Yard"), departure("D", 9000, dbm=5000))
    omissions = PROBLEM.explain(instance, Plan({})).omissions
    assert [(each.name, each.certainty, each.related) for each in omissions] == [
        ("T", "observed", ("D",)),
        ("D", "observed", ("T",)),
    ]
    overfull = replace(instance, initial_trains={"T": initial("T", "Yard", dbm=9000)})
    assert (
        why("D", replace(overfull, departures={"D": departure("D", 9000, dbm=8000)})).certainty == "observed"
    )


def test_a_real_plan_covers_nothing_that_is_proved_impossible(shared):
    instance = lns_yard.read(shared / "data/roadef/sncf-day").data
    plan = PROBLEM.read_plan(instance, shared / "data/plans/sncf-day.csv")
    omissions, counts = PROBLEM.explain(instance, plan).omissions, PROBLEM.check(instance, plan).counts
    assert len(omissions) == sum(count for name, count in counts.items() if name.startswith("un"))
    proved = {
        each.name for each in PROBLEM.explain(instance, Plan({})).omissions if each.certainty == "proved"
    }
    assert proved
    assert proved <= {each.name for each in omissions}
