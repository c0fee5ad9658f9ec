"""The checker on real stations, and against a second checker."""

import pytest

from benchmarks.compare_checkers import compare
from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.formats.instance_reader import read_instance
from lns_yard.problems.roadef.formats.plan_file import read_plan
from lns_yard.problems.roadef.plan import Plan


@pytest.mark.parametrize(("name", "cost"), [("sncf-day", 15_031.83), ("sncf-works", 44_201.08)])
def test_known_plans(shared, name, cost):
    verdict = check(
        read_instance(shared / "data/roadef" / name), read_plan(shared / f"data/plans/{name}.csv")
    )
    assert (verdict.violations, verdict.warnings) == ((), ())
    assert verdict.objective == pytest.approx(cost, abs=0.005)


def test_the_empty_plan_of_the_week(shared):
    assert check(read_instance(shared / "data/roadef/sncf-week"), Plan({})).objective == 2_507_000


def test_the_referee_agrees_on_random_edits(shared):
    files = shared / "tools/referee.py", shared / "data/roadef/sncf-day", shared / "data/plans/sncf-day.csv"
    result = compare(*files, edits=75, trains=20, seed=1)
    assert [text for text, _ in result.disagreements] == []
    assert 10 < result.valid < result.plans - 10
