"""Every problem's kernels under each acceptance rule, selection scheme and kind of restart."""

from functools import cache

import pytest

import lns_yard
from lns_yard import Settings
from lns_yard.problems.registry import BUILT_IN, problem_named
from lns_yard.search.acceptance import Acceptance

SOURCES = {
    "roadef": "roadef/tiny",
    "station": "station/terminus",
    "shunting": "shunting/example-c",
}
RECIPES = {"capacity": {"days": 2, "fixed": 10, "candidates": 60}, "dispatching": {"trains": 30}}
ITERATIONS = {"roadef": 600, "capacity": 200, "station": 400, "shunting": 600, "dispatching": 400}

# One shake would take all the moves of so short a run.
SMALL_MOVES = {
    "shunting": {f"phases.{name}.neighbourhoods.shake": 0 for name in ("first", "second", "third")}
}


@cache
def instance_of(problem):
    if problem in SOURCES:
        return lns_yard.read(SOURCES[problem])
    kind = problem_named(problem)
    return lns_yard.build(problem, kind.contents(kind.generate(kind.recipe()(**RECIPES[problem]), 1)))


def solved(problem, **overrides):
    """Twice, to see that it repeats."""
    overrides |= {"mip.enabled": False, "trace": True}
    settings = Settings(overrides=overrides, iterations=ITERATIONS[problem], workers=2)
    first, second = (lns_yard.solve(instance_of(problem), settings) for _ in range(2))
    assert first.feasible and lns_yard.check(instance_of(problem), first) == first.verdict
    assert (first.plan, course_of(first)) == (second.plan, course_of(second))
    return first


def course_of(result):
    return [point[1:] for point in result.search_trace]


@pytest.mark.parametrize("problem", BUILT_IN)
def test_each_rule_takes_a_course_of_its_own(problem):
    results = {rule: solved(problem, acceptance=rule) for rule in Acceptance.PARAMETERS}
    assert len({repr(course_of(result)) for result in results.values()}) == len(results)
    highest = {rule: max(point.threshold or 0 for point in own.search_trace) for rule, own in results.items()}
    assert [rule for rule, threshold in highest.items() if threshold == 0] == ["descent"]


@pytest.mark.parametrize("problem", BUILT_IN)
def test_each_scheme_takes_a_course_of_its_own(problem):
    schemes = ("fixed", "roulette", "bandit")
    assert (
        len(
            {
                repr(course_of(solved(problem, selection=scheme, **SMALL_MOVES.get(problem, {}))))
                for scheme in schemes
            }
        )
        == 3
    )


@pytest.mark.parametrize("problem", BUILT_IN)
def test_each_kind_of_restart_takes_a_course_of_its_own(problem):
    repeats = ({"times": 2, "start_from": origin} for origin in ("current", "best", "scratch"))
    assert (
        len(
            {
                repr(course_of(solved(problem, repeat=repeat, **SMALL_MOVES.get(problem, {}))))
                for repeat in repeats
            }
        )
        == 3
    )


def test_one_phase_may_have_a_rule_of_its_own():
    result = solved("roadef", **{"phases.route.acceptance": "descent"})
    assert {point.phase for point in result.search_trace if point.threshold} == {"match", "polish"}
