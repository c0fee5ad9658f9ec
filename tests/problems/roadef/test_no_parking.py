"""Our own rule that keeps idle units off chosen facilities and tracks."""

import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.problems.roadef.instance import ResourceKind
from lns_yard.problems.roadef.plan import Plan
from tests.problems.roadef.searching import PHASES, Search
from tests.problems.roadef.stations import odd_instance

HOUR = 3600
STOP = 600


def depot(arrivals=1, parking=False, **needs):
    """Units come within minutes of each other, and leave so twelve hours later."""
    fleet = {"length": 80, "max_distance": 900, "max_time": "50 h"}
    left = {"distance_left": 0, "time_left": 0}
    site = {
        "max_stop": STOP,
        "fleets": {"EMU": fleet | {"distance_maintenance": "2 h", "time_maintenance": "1 h"}},
        "lines": ["main"],
        "throats": ["throat", "ladder"],
        "platforms": ["P1", "P2", "P3"],
        "yards": {"yard": {"capacity": 4}},
        "facilities": {
            "shed": {"maintenance": "distance", "parking": parking},
            "washer": {"maintenance": "time", "parking": parking},
        },
        "links": [
            {"left": "main", "right": "throat", "tracks": 2},
            {"left": "yard", "right": "throat", "tracks": 2},
            {"left": "ladder", "right": "throat"},
            {"left": "throat", "right": ["P1", "P2", "P3"]},
            {"left": ["shed", "washer"], "right": "ladder"},
        ],
        "timetable": [
            row
            for n in range(arrivals)
            for row in (
                {"name": f"A{n}", "arrives": 6 * HOUR + 600 * n, **left},
                {"name": f"D{n}", "departs": 18 * HOUR + 600 * n, **needs},
            )
        ],
    }
    return lns_yard.build("roadef", site)


def solved(instance, start=None, **overrides):
    options = lns_yard.Settings(iterations=30_000, workers=1, overrides=overrides)
    return lns_yard.solve(instance, options, start=start)


def stays_in(instance, plan, place):
    return [row for row in lns_yard.rows(instance, plan) if row["resource"] == place]


def test_a_breach_begins_one_second_after_the_work_and_a_stop():
    free, barred = depot(parking=True, distance_needed=1), depot(distance_needed=1)
    result = solved(barred)
    (stay,) = stays_in(barred, result, "shed")
    spare = 2 * HOUR + STOP - (stay["end"] - stay["begin"])

    def with_stop(instance, seconds):
        data = replace(instance.data, parameters=replace(instance.data.parameters, max_dwell_time=seconds))
        return replace(instance, data=data)

    def breaches(instance, seconds):
        verdict = lns_yard.check(with_stop(instance, seconds), Plan(result.plan.schedules))
        return [own.resource for own in verdict.violations if own.rule == "no-parking"]

    events = {
        train: tuple(e._replace(time=e.time + spare + 1) if e.time >= stay["end"] else e for e in own)
        for train, own in result.plan.schedules.items()
    }
    result = replace(result, plan=Plan(events))
    assert breaches(barred, STOP) == ["shed"]
    assert breaches(barred, STOP + 1) == breaches(free, STOP) == []


@pytest.mark.parametrize("needs", [{"distance_needed": 1}, {"distance_needed": 1, "time_needed": 60}])
def test_units_wait_their_turn_in_the_yard_and_go_back_there(needs):
    instance = depot(3, **needs)
    result = solved(instance)
    assert result.verdict.terms["uncovered"] == 0 and result.verdict.counts["maintenances"] == 3 * len(needs)
    assert max(stay["end"] - stay["begin"] for stay in stays_in(instance, result, "shed")) <= 2 * HOUR + STOP


def test_a_unit_whose_work_is_pinned_leaves_after_it():
    instance = depot(distance_needed=1)
    start = solved(instance)
    (stay,) = stays_in(instance, start, "shed")
    late = lns_yard.build(
        "roadef", lns_yard.contents(instance), lns_yard.Settings(overrides={"instance.delays.D0": "1 h"})
    )
    result = solved(late, start.plan, **{"pin.before": f"d1 {stay['begin'] // HOUR + 1}:00"})
    assert result.feasible and result.verdict.terms["uncovered"] == 0


def test_the_setting_bars_places_of_the_challenge_s_tables():
    def barred(names):
        instance = lns_yard.read("roadef/tiny", lns_yard.Settings(overrides={"instance.no_parking": names}))
        return [name for name, own in instance.data.resources.items() if not own.parking]

    assert barred(["Facility1", "Facility2"]) == barred("Facility1, Facility2") == ["Facility1", "Facility2"]
    with pytest.raises(
        lns_yard.InputError, match="'Platform1' is not a known single track, facility or yard"
    ):
        barred("Platform1")


@settings(max_examples=20)
@given(seed=st.integers(0, 10**6))
def test_the_state_stays_true_to_the_checker(seed):
    instance, rng = odd_instance(seed), random.Random(seed)
    others = (ResourceKind.PLATFORM, ResourceKind.TRACK_GROUP)
    resources = {
        name: replace(own, parking=own.kind in others or rng.random() < (0.1 if own.maintenance else 0.7))
        for name, own in instance.resources.items()
    }
    search = Search(replace(instance, resources=resources), seed)
    for phase in PHASES:
        search.run(phase)
        search.audit()
