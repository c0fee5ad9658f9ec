"""Example B's schedule from the specification, and a planted breach of each rule."""

import pytest

from lns_yard.problems.capacity.check import check
from lns_yard.problems.capacity.plan import Plan, Schedule
from tests.problems.capacity.yards import example

OPTIMAL = {
    "F": Schedule("direct", (18, 19, 27, 28)),
    "X": Schedule("parked", (5, 6, 10, 12, 16)),
    "Y": Schedule("parked", (9, 11, 15, 20, 21)),
}


def verdict(changes=None, **overrides):
    schedules = {name: schedule for name, schedule in (OPTIMAL | (changes or {})).items() if schedule}
    return check(example("example-b", **overrides).data, Plan(schedules))


def test_the_optimal_schedule_is_valid():
    found = verdict()
    assert (found.violations, found.objective, found.terms) == ((), 3, {"fixed": 1, "added": 2})


@pytest.mark.parametrize(
    ("rule", "changes", "overrides"),
    [
        ("C1", {"F": None}, {}),
        ("C1", {"X": Schedule("direct", (5, 6, 16))}, {}),
        ("C1", {"W": OPTIMAL["X"]}, {}),
        ("C2", {"X": Schedule("parked", (5, 6, 10, 12, 15))}, {}),
        ("C3", {"X": Schedule("parked", (5, 6, 9, 12, 16))}, {}),
        ("C3", {}, {"operations.park.extra": 2}),
        ("C5", {"Y": Schedule("parked", (9, 10, 15, 20, 21))}, {}),  # X blocks TS for one more minute
        ("C6", {"F": Schedule("direct", (18, 19, 26, 28))}, {}),
        ("C7", {}, {"ceiling": 0.79}),  # TS and RS are held for 19 of 24 minutes
    ],
)
def test_a_planted_breach_is_found(rule, changes, overrides):
    assert {violation.rule for violation in verdict(changes, **overrides).violations} == {rule}


def test_the_basis_open_leaves_closed_minutes_out():
    # RS is held for 15 of its 20 open minutes, and TS for 19 of 24.
    over = [verdict(ceiling=ceiling, basis="open").violations for ceiling in (0.8, 0.75, 0.74)]
    assert [[violation.resource for violation in found] for found in over] == [[], ["TS"], ["TS", "RS"]]


def test_a_long_stay_meets_its_own_copy():
    lone = {"services": '{F: {fixed: true, arrival: 0, departure: "47 - 48"}}'}
    yard = example("example-a", **lone).data
    assert check(yard, Plan({"F": Schedule("only", (0, 47))})).feasible
    violation, _ = check(yard, Plan({"F": Schedule("only", (0, 48))})).violations
    assert (violation.rule, violation.resource, violation.time) == ("C5", "K", 0)
