"""Example C's plan, timed by hand, and a breach of each rule planted in it."""

from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.shunting.plan import Job, Movement, Plan
from tests.problems.shunting.yards import example

MOVES = {
    "a1": Movement("arrival", "a1", ("A", "B1"), ("P", "X"), (0, 60, 180), None, None, "S", "left"),
    "A": Movement("yard", None, ("A",), ("X",), (300, 540), "S", "left", "T", "left"),
    "B1": Movement("yard", None, ("B1",), ("X",), (600, 840), "S", "left", "C", "left"),
    "a2": Movement("arrival", "a2", ("B2",), ("P", "X"), (600, 900, 1020), None, None, "S", "left"),
    "d1": Movement("departure", "d1", ("B2",), ("X", "P"), (1080, 1200, 1500), "S", "left"),
    "express": Movement("passing", "express", (), ("X",), (1260, 1440)),
    "d2": Movement("departure", "d2", ("A",), ("X", "P"), (1920, 2040, 2100), "T", "left"),
    "d3": Movement("departure", "d3", ("B1",), ("X", "P"), (2220, 2340, 2400), "C", "left"),
}
CLEANING = Job(("B1",), "cleaning", "C", "cleaners", 840)
PLAN = Plan(
    (("A",), ("B1",), ("B2",)),
    {"d1": ("B2",), "d2": ("A",), "d3": ("B1",)},
    tuple(MOVES.values()),
    (CLEANING,),
)


def moved(**changes):
    own = (
        m._replace(**changes.get(name, {})) for name, m in MOVES.items() if changes.get(name, {}) is not None
    )
    return replace(PLAN, movements=tuple(own))


def rules(plan=PLAN, **overrides):
    return {violation.rule for violation in lns_yard.check(example(**overrides), plan).violations}


def test_the_plan_by_hand_costs_3194():
    verdict = lns_yard.check(example(), PLAN)
    assert verdict.feasible and verdict.objective == 3194
    costs = {name: cost for name, cost in verdict.terms.items() if cost}
    assert costs == {"couplings": 900, "moves": 1800, "move_seconds": 480, "changes": 14}


@pytest.mark.parametrize(
    ("plan", "overrides", "term", "cost"),
    [
        (PLAN, {"departures.d3.time": 2340}, "delay", 60 * 15),
        (PLAN, {"departures.d3.time": 2340, "weights.preset": "printed"}, "delay", 60 * 900),
        (PLAN, {"passing.express.exit": 1400, "passing.express.delay_cost": 2}, "delay", 80),
        (PLAN, {"arrivals.a2.time": 590}, "held_arrivals", 150),
        (PLAN, {"charge_all_moves": True}, "moves", 7 * 900),
        (replace(PLAN, jobs=()), {}, "cancelled_operations", 13_500),
        (
            replace(moved(d3=None), departures={"d1": ("B2",), "d2": ("A",)}),
            {},
            "cancelled_departures",
            135_000,
        ),
    ],
)
def test_each_term(plan, overrides, term, cost):
    verdict = lns_yard.check(example(**overrides), plan)
    assert verdict.feasible and verdict.terms[term] == cost


@pytest.mark.parametrize(
    ("plan", "overrides", "rule"),
    [
        (moved(d2={"origin": "S"}), {}, "continuity"),
        (moved(express=None), {}, "continuity"),
        (PLAN, {"max_stays": 1}, "continuity"),
        (PLAN, {"departures.d2.types": "[B]"}, "matching"),
        (PLAN, {"departures.d1.units": "[B1]"}, "matching"),
        (moved(A={"path": ("P",)}), {}, "path"),
        (PLAN, {"tracks.T.types": "[B]"}, "path"),
        (PLAN, {"tracks.T.entry": "[right]"}, "path"),
        (PLAN, {"tracks.T.reversing": False}, "path"),
        (moved(A={"times": (299, 539)}), {}, "dwell"),
        (PLAN, {"min_stay": 61}, "dwell"),
        (PLAN, {"types.B.reversal": 61}, "dwell"),
        (PLAN, {"tracks.T.parking": False}, "dwell"),
        (moved(A={"times": (300, 539)}), {}, "running"),
        (PLAN, {"arrivals.a2.time": 601}, "running"),
        (PLAN, {"departures.d1.time": 1501}, "running"),
        (PLAN, {"types.A.pace": 1.01}, "running"),
        (moved(d1={"times": (1081, 1201, 1500)}), {}, "separation"),
        (PLAN, {"form": 1}, "separation"),
        (PLAN, {"closures": "[{resource: X, from: 599, until: 600}]"}, "closure"),
        (PLAN, {"closures": "[{resource: T, from: 1919}]"}, "closure"),
        (PLAN, {"tracks.S.length": 139.99}, "length"),
        (moved(A={"times": (600, 840)}, B1={"times": (300, 540)}), {}, "blocking"),
        (PLAN, {"crews.cleaners.until": 1739}, "placement"),
        (PLAN, {"tracks.C.operations": "[]"}, "placement"),
        (replace(PLAN, jobs=(CLEANING._replace(start=839),)), {}, "placement"),
        (replace(PLAN, jobs=(CLEANING, CLEANING)), {}, "placement"),
    ],
)
def test_a_planted_breach_is_the_only_one(plan, overrides, rule):
    assert rules(plan, **overrides) == {rule}


@pytest.mark.parametrize(
    "pieces", [(("B1", "A"), ("B2",)), (("A",), ("A", "B1"), ("B2",)), (("A",), ("B1", "B2"))]
)
def test_pieces_must_partition_their_arrival(pieces):
    assert "cutting" in rules(replace(PLAN, pieces=pieces))


def with_washing(unit, track, start, crew="washers", **overrides):
    washing = {
        "operations": "{washing: {duration: 60}, cleaning: {duration: 900}}",
        "tasks": f"[{{unit: B1, operation: cleaning}}, {{unit: {unit}, operation: washing}}]",
        "crews": "{cleaners: {skills: [cleaning, washing]}, washers: {skills: washing}}",
        f"tracks.{track}.operations": "[cleaning, washing]",
    }
    return rules(
        replace(PLAN, jobs=(CLEANING, Job((unit,), "washing", track, crew, start))), **washing | overrides
    )


def test_order_capacity_and_protection():
    assert with_washing("A", "T", 900) == set()
    assert with_washing("A", "T", 900, "cleaners") == {"capacity"}
    assert with_washing("B1", "C", 1740) == {"order"}
    assert with_washing("B1", "C", 1740, ordered_tasks=False) == set()
    assert with_washing("B1", "C", 1739, ordered_tasks=False) == {"order", "capacity"}
    assert with_washing("B1", "S", 300) == set()
    assert with_washing("B1", "S", 299) == {"protection", "dwell"}
    assert with_washing("B1", "S", 299, protection=False) == {"dwell"}


def test_locks_reach_ahead_and_a_waiting_train_covers_what_is_behind():
    def holds(**signalling):
        """A reverses on N and waits 100 s on its way back over Y, while a train passes X from 600."""
        instance = lns_yard.build(
            "shunting",
            {
                "types": {"A": {"length": 70}},
                "circuits": {"X": {}, "Y": {}, "N": {"reversal": 0}},
                **signalling,
            }
            | {"tracks": {"S": {"length": 99}, "T": {"length": 99}}, "routes": {"main": "X"}}
            | {
                "links": [
                    {"left": "N", "right": "X"},
                    {"left": "X", "right": "Y"},
                    {"left": "Y", "right": "S, T"},
                ]
            }
            | {"arrivals": [{"name": "a", "track": "S", "types": "A"}]}
            | {"passing": [{"name": "p", "entry": 0, "exit": 9999, "routes": "main"}]},
        )
        move = Movement(
            "yard", None, ("a/1",), tuple("YXNXY"), (100, 160, 220, 280, 340, 500), "S", "left", "T", "left"
        )
        passes = (Movement("passing", "p", (), ("X",), (time, time + 20)) for time in range(0, 600, 20))
        plans = (Plan((("a/1",),), {}, (move, own), ()) for own in passes)
        return [plan.movements[1].times[0] for plan in plans if not lns_yard.check(instance, plan).feasible]

    assert holds() == [160, 180, 200, 280, 300, 320]
    assert holds(look_ahead=1) == [100, 120, 140, 160, 180, 200, 280, 300, 320]
    assert holds(tail=1) == [160, 180, 200, *range(280, 440, 20)]
    assert holds(locking="path") == list(range(100, 500, 20))
