"""A valid plan that is costed by hand, and a planted breach of each rule."""

import pytest

import lns_yard
from lns_displib.instance import Event, Plan

FIRST = [(0, 0, 0), (0, 1, 0), (1, 0, 1), (11, 0, 2), (21, 0, 3)]
SECOND = [(21, 1, 1), (31, 1, 2), (41, 1, 3)]


def verdict(contents, events, stated=None):
    return lns_yard.check(lns_yard.build("displib", contents), Plan(tuple(Event(*e) for e in events), stated))


def test_a_handover_within_one_second_is_valid(crossing):
    found = verdict(crossing(), FIRST + SECOND)
    assert found.feasible and found.terms == {"delay": 11, "increments": 5}


def test_an_increment_is_due_at_its_threshold(crossing):
    contents = crossing()
    for threshold, cost in ((41, 5), (42, 0)):
        contents["objective"][1]["threshold"] = threshold
        assert verdict(contents, FIRST + SECOND).objective == cost


@pytest.mark.parametrize(
    ("rule", "changes", "events"),
    [
        ("order", {}, [FIRST[0], FIRST[2], FIRST[1], *FIRST[3:], *SECOND]),
        ("path", {}, [FIRST[0], *FIRST[2:]]),
        ("path", {}, [FIRST[0], *FIRST[2:], *SECOND]),
        ("path", {}, [*FIRST, *SECOND[:2]]),
        ("path", {}, [*FIRST, SECOND[0], SECOND[2]]),
        ("duration", {}, [*FIRST, *SECOND[:2], (40, 1, 3)]),
        ("start", {}, [*FIRST[:2], (0, 0, 1), *FIRST[3:], *SECOND]),
        ("start", {"start_ub": 0}, FIRST + SECOND),
        ("resource", {}, [*FIRST[:4], SECOND[0], FIRST[4], *SECOND[1:]]),
        ("release", {"release": 1}, FIRST + SECOND),
    ],
)
def test_each_breach_is_found_alone(crossing, rule, changes, events):
    assert {violation.rule for violation in verdict(crossing(**changes), events).violations} == {rule}


def test_two_trains_cannot_change_places(crossing):
    swap = [(0, 0, 0), (0, 1, 0), (1, 0, 1), (1, 1, 1), (11, 0, 2), (11, 1, 2), (21, 0, 3), (21, 1, 3)]
    (violation,) = verdict(crossing(), swap).violations
    assert (violation.rule, violation.resource, violation.trains) == ("resource", "east", ("0", "1"))


def test_an_exit_never_frees_its_resources(crossing):
    contents = crossing()
    contents["trains"][0][3] = {"successors": [], "resources": [{"resource": "west"}]}
    assert [violation.resource for violation in verdict(contents, FIRST + SECOND).violations] == ["west"]


def test_a_wrong_stated_value_is_warned_of(crossing):
    assert verdict(crossing(), FIRST + SECOND, 16).warnings == ()
    assert "states the value 15" in verdict(crossing(), FIRST + SECOND, 15).warnings[0]


def test_the_library_s_plans_are_accepted_at_their_values(library):
    pairs = [(library / "problems" / plan.name, plan) for plan in library.glob("plans/*")]
    pairs += [
        (plan.with_name(plan.name.replace("-plan", "")), plan) for plan in library.glob("tiny/*-plan.json")
    ]
    assert len(pairs) == 16
    for problem, path in pairs:
        instance = lns_yard.read(problem)
        plan = instance.kind.read_plan(instance.data, path)
        found = lns_yard.check(instance, plan)
        assert found.feasible and found.objective == plan.objective_value, path
