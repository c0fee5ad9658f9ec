"""Preferred platforms, and the price of waiting on the way."""

import random

import pytest

import lns_yard
from tests.problems.station.cases import built, tiny_case
from tests.problems.station.stations import MOVES_ALONE, rank, solved

STATION = {
    "run_time": 30,
    "clear_time": 10,
    "external": ["W", "E"],
    "internal": ["throat"],
    "platforms": ["P1", "P2"],
    "doublets": [
        {"from": "W", "over": "w", "to": ["P1", "P2"]},
        {"from": "throat", "over": "e", "to": ["P1", "P2"]},
        {"from": "throat", "over": "out", "to": "E"},
    ],
}
METHODS = ["search", "exact", "rolling"]


def train(name, arrives, departs, **more):
    return [
        {"train": name, "movement": "enter", "via": "W", "time": arrives, **more},
        {"train": name, "movement": "leave", "via": "E", "time": departs},
    ]


@pytest.mark.parametrize("method", METHODS)
def test_only_the_train_that_must_is_replatformed(method):
    times = {"A": ("08:00", "08:10"), "B": ("08:05", "08:25"), "C": ("08:20", "08:30")}
    rows = [row for name, own in times.items() for row in train(name, *own, preferred_platforms="P2")]
    instance = lns_yard.build("station", STATION | {"timetable": rows, "model": 1})
    result = solved(instance, method, iterations=3000)
    assert [own.platform for own in result.plan.schedules.values()] == ["P2", "P1", "P2"]
    assert result.verdict.levels == ("cancelled", "deviation", "replatformed", "waits")
    assert result.verdict.terms["replatformed"] == 1
    assert lns_yard.build("station", lns_yard.contents(instance)).data == instance.data


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("price", "deviation", "waits"), [(0, 0, 1), (1, 110, 0), (3, 110, 0)])
def test_a_price_has_a_train_wait_at_its_platform(method, price, deviation, waits):
    """Its head would reach E at 08:11:10, which is 110 s too soon."""
    closure = {"resource": "E", "from": "08:00", "until": "08:13"}
    contents = STATION | {
        "timetable": train("A", "08:00", "08:10"),
        "closures": [closure],
        "wait_price": price,
    }
    terms = solved(lns_yard.build("station", contents), method, iterations=1000).verdict.terms
    assert (terms["deviation"], terms["waits"]) == (deviation, waits)


def test_the_checker_prices_a_wait_that_was_free():
    closure = {"resource": "E", "from": "08:00", "until": "08:13"}
    contents = STATION | {"timetable": train("A", "08:00", "08:10"), "closures": [closure]}
    plan = solved(lns_yard.build("station", contents), "exact").plan
    verdict = lns_yard.check(lns_yard.build("station", contents | {"wait_price": 2}), plan)
    assert (verdict.terms["deviation"], verdict.counts["seconds_waited"]) == (220, 110)


def test_a_preference_that_is_not_allowed_is_a_fault():
    rows = train("A", "08:00", "08:10", platforms="P1", preferred_platforms="P2")
    with pytest.raises(lns_yard.InputError, match="it may use none of the platforms that it prefers"):
        lns_yard.build("station", STATION | {"timetable": rows})


@pytest.mark.parametrize("seed", range(12))
def test_the_moves_never_beat_the_exact_model(seed):
    case, rng = tiny_case(seed), random.Random(seed)
    limited = {row["train"] for row in case["timetable"] if row.get("platforms")}
    for row in case["timetable"]:
        if row["movement"] == "enter" and row["train"] not in limited:
            row["preferred_platforms"] = [rng.choice(case["platforms"])]
    goal = ["cancelled", *rng.sample(["deviation", "replatformed", "waits"], 3)]
    instance = built(case | {"wait_price": rng.choice([1, 2, 5]), "objective": goal})
    exact, moves = solved(instance, "exact"), solved(instance, iterations=500, **MOVES_ALONE)
    assert exact.status in ("optimal", "infeasible")
    assert not moves.feasible or rank(exact) <= rank(moves)
