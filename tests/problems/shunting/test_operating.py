"""Plans that a depot would sign, and lists that its drivers can follow."""

from dataclasses import replace

import pytest

import lns_yard
from lns_yard.files.times import format_clock
from lns_yard.problems.shunting.formats.instance_file import contents
from lns_yard.problems.shunting.generate import Recipe, plant
from lns_yard.problems.shunting.trains import course_taken
from tests.problems.shunting.test_check import PLAN
from tests.problems.shunting.yards import MOVES_ALONE, example, solved

METHODS = pytest.mark.parametrize("method", ["search", "exact"])
SLOW = replace(
    PLAN,
    movements=(*PLAN.movements[:6], PLAN.movements[6]._replace(times=(1860, 2040, 2100)), PLAN.movements[7]),
)
"""With a wait of a minute in the throat."""


def depot(**more):
    """One unit is washed during a long night. Moves are free, so only ties tell the plans apart."""
    contents = {
        "max_stays": 2,
        "max_reversals": 1,
        "weights": {"move": 0, "move_second": 0},
        "types": {"a": {"length": 70}},
        "operations": {"wash": {"duration": 630}, "check": {"duration": 600}},
        "platforms": {"P": {"run": 30}},
        "circuits": {"throat": {"run": 90}, "neck": {"reversal": 60}},
        "tracks": {
            "siding": {"length": 99, "operations": "check"},
            "washer": {"length": 99, "operations": "wash", "parking": False},
        },
        "links": [
            {"left": ["P", "neck"], "right": "throat"},
            {"left": "throat", "right": ["siding", "washer"]},
        ],
        "arrivals": {"A": {"time": "20:00:30", "platform": "P", "types": "a"}},
        "departures": {"D": {"time": "d2 05:00", "platform": "P", "types": "a"}},
        "tasks": [{"unit": "A", "operation": "wash"}],
        "crews": {"crew": {"skills": ["wash", "check"]}},
    }
    return lns_yard.build("shunting", contents | more)


@METHODS
def test_among_equal_plans_none_waits_on_the_platform_or_in_the_washer(method):
    """The unit is checked in the siding after its wash, at any time of the night."""
    checked = depot(tasks=[{"unit": "A", "operation": ["wash", "check"]}])
    result = solved(checked, method, iterations=20_000, **MOVES_ALONE)
    counts = result.verdict.counts
    assert result.objective == counts["platform_waits"] == counts["no_parking_waits"] == 0
    assert (counts["moves"], counts["reversals"]) == (1, 3)
    assert all(time % 30 == 0 for m in result.plan.movements for time in m.times)
    assert all(job.start % 30 == 0 for job in result.plan.jobs)


@METHODS
def test_a_wait_that_saves_a_move_is_taken_unless_it_has_a_price(method):
    free = solved(depot(weights={}), method, iterations=20_000)
    assert free.objective == free.verdict.counts["moves"] == 0 and "platform_waits" not in free.verdict.terms
    priced = solved(depot(weights={"platform_wait": 1, "no_parking_wait": 1}), method, iterations=20_000)
    assert priced.objective == 900 + 300 and priced.verdict.counts["moves"] == 1


def test_a_pinned_wait_on_the_way_has_both_prices():
    weights = {"platform_wait": 1, "no_parking_wait": 10}
    instance, usual = example(weights=weights), lns_yard.check(example(weights=weights), PLAN).objective
    assert lns_yard.check(instance, SLOW).objective == usual + 60 * 11
    assert solved(instance, iterations=100, start=SLOW, **{"pin.before": 9999}).objective == usual + 60 * 11


def test_the_counts_and_their_weights_on_the_plan_by_hand():
    """a2 waits 4 min on its platform and d1 too. Five trains leave a dead end, and all drive 23 min."""
    weights = {"platform_wait": 1, "no_parking_wait": 1, "reversal": 10, "driving_second": 2}
    verdict = lns_yard.check(example(weights=weights), PLAN)
    names = ("platform_waits", "no_parking_waits", "reversals", "driving_seconds")
    assert [verdict.counts[name] for name in names] == [480, 0, 5, 1380]
    assert verdict.objective == 3194 + 480 + 50 + 2760


def test_a_platform_that_is_not_for_parking_has_no_wait():
    violations = lns_yard.check(example(**{"platforms.P.parking": False}), PLAN).violations
    assert [(own.rule, own.trains) for own in violations] == [("running", ("B2",))] * 2


def test_starting_up_and_shutting_down_take_time_on_the_track():
    rules = {own.rule for own in lns_yard.check(example(start_up=1), PLAN).violations}
    assert rules == {"running", "dwell"}


@pytest.fixture(scope="module")
def night():
    instance = lns_yard.build("shunting", contents(plant(Recipe(night=True, arrivals=4, passing=30), 1)[0]))
    return instance, solved(instance, iterations=20_000).plan


def test_driving_by_the_list_gives_the_plan(night):
    """Each train sets off when the list says so, and then runs without a stop."""
    instance, plan = night
    table = next(own for own in instance.kind.view(instance.data, plan).panels if "drivers" in own.title)
    rows = [dict(zip(table.header, row, strict=True)) for row in table.rows]
    driven = []
    for m in (m for m in plan.movements if m.units):
        course, reversal = course_taken(instance.data, m)
        first, last = m.kind == "arrival", len(m.path) - (m.kind == "departure")
        sets_off = m.times[first]
        driven.append(
            (format_clock(sets_off), format_clock(sets_off + sum(course.runs(reversal)[first:last])), m.units)
        )
    listed = [(row["Sets off"], row["Gets there"], tuple(row["Units"].split(" + "))) for row in rows]
    assert sorted(listed) == sorted(driven) and len(listed) >= 8
    assert all(row["Waits"] for row in rows if row["Train"])


def test_waits_are_shown_as_waits():
    instance, plan = example(), SLOW
    view = instance.kind.view(instance.data, plan)
    waits = {
        (bar.train, bar.lanes["track"], bar.begin, bar.end) for bar in view.bars if bar.kind == "Waiting"
    }
    assert {("B2", "P", 600, 900), ("B2", "P", 1200, 1500), ("A", "X", 1980, 2040)} <= waits
    assert max(bar.end - bar.begin for bar in view.bars if bar.kind == "Moving") == 240 + 60  # the margin
    steps = instance.kind.explain(instance.data, plan).itineraries["B2"].steps
    assert [(step.time, step.text) for step in steps[:3]] == [
        (600, "Arrives at P"),
        (600, "Waits on P for 5 min"),
        (900, "Sets off from P"),
    ]
    row = next(own for own in lns_yard.rows(instance, plan) if own["train"] == "a2")
    assert [row[key] for key in ("start", "sets_off", "gets_there", "end")] == [600, 900, 1020, 1020]
