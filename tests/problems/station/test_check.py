"""The tiny example's best plan, worked out by hand, and a planted breach of each rule."""

import pytest

import lns_yard
from benchmarks import bordeaux
from lns_yard.problems.station.plan import Plan, Schedule
from tests.problems.station.stations import run, tiny

IN_1, OUT_1 = run(100, "U c1 i c2 P1"), run(165, "P1 c2 Y")
IN_2, OUT_2 = run(180, "Y c2 P2"), run(240, "P2 c2 j c1 V")
THIRD = (run(400, "U c1 i c2 P1"), run(460, "N c3 P1"), run(560, "P1 c3 N"))
BEST = {"1": Schedule("P1", (IN_1, OUT_1)), "2": Schedule("P2", (IN_2, OUT_2)), "3": Schedule("P1", THIRD)}


def verdict(changes=None, **options):
    schedules = {name: schedule for name, schedule in (BEST | (changes or {})).items() if schedule}
    return lns_yard.check(tiny(**options), Plan(schedules))


def test_the_best_plan_is_valid():
    found = verdict()
    assert found.violations == () and found.terms == {
        "cancelled": 0,
        "deviation": 5,
        "waits": 0,
        "busiest": 5,
    }


def first(*runs, platform="P1"):
    return {"1": Schedule(platform, runs)}


@pytest.mark.parametrize(
    ("rule", "changes", "options"),
    [
        ("train", first(IN_1), {}),
        ("path", first(run(100, "U c1 j c2 P1"), OUT_1), {}),
        ("path", first(run(100, "V c1 j c2 P1"), OUT_1), {}),
        ("platform", first(run(100, "U c1 i c2 P2"), run(165, "P2 c2 Y"), platform="P2") | {"2": None}, {}),
        ("deviation", first(run(101, "U c1 i c2 P1"), OUT_1), {}),
        ("deviation", {}, {"technical_deviation": 4}),
        ("window", first(run(100, "U c1 i c2 P1", i=41), OUT_1), {}),
        ("window", {"2": Schedule("P2", (IN_2, run(240, "P2 c2 j c1 V", j=41)))}, {}),
        ("wait", first(run(100, "U c1 i c2 P1", i=1), OUT_1), {"model": 1}),
        ("wait", first(IN_1, run(160, "P1 c2 Y", P1=5)), {}),
        ("exclusion", first(IN_1, run(164, "P1 c2 Y")), {}),
        ("exclusion", {}, {"locking": "path"}),
        ("closure", {}, {"closures": "[{resource: j, from: 0, until: 256}]"}),
        ("coupling", {}, {"coupling_time": 101}),
        ("cancellation", {"3": None}, {"model": 2}),
    ],
)
def test_a_planted_breach_is_found(rule, changes, options):
    assert {violation.rule for violation in verdict(changes, **options).violations} == {rule}


def test_the_thesis_lets_a_train_wait_on_its_platform():
    found = verdict(first(IN_1, run(160, "P1 c2 Y", P1=5)), rules="thesis")
    assert (found.violations, found.terms["deviation"], found.terms["waits"]) == ((), 0, 1)


def test_the_authors_plans_have_their_published_scores_and_one_conflict_each(shared, tmp_path):
    bordeaux.rebuild(shared / "data/station/bordeaux-plans", tmp_path)
    expected = {
        100: (31, "t180 t207"),
        95: (34, "t180 t197"),
        90: (81, "t158 t182"),
        85: (132, "t180 t207"),
        80: (44_927, "t180 t207"),
    }
    for percent, (deviation, trains) in expected.items():
        instance = lns_yard.read(
            tmp_path / f"bordeaux-{percent}.yaml", lns_yard.Settings(overrides={"rules": "thesis"})
        )
        found = lns_yard.check(instance, tmp_path / f"bordeaux-{percent}.thesis.yaml")
        assert (found.terms["deviation"], [" ".join(violation.trains) for violation in found.violations]) == (
            deviation,
            [trains],
        )
