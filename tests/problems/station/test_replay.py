"""No train passes through another, by a judge that knows none of our rules."""

import os
import random
from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.station.check import check
from lns_yard.problems.station.plan import Plan, Schedule
from lns_yard.problems.station.scope import Scope
from tests.problems.oddities import odd_contents
from tests.problems.station.cases import built, tiny_case
from tests.problems.station.replay import replay
from tests.problems.station.stations import run, solved

SEEDS = range(int(os.environ.get("REPLAY_INSTANCES", 6)))
EAST, WEST = "W a x b y c E", "E c y b x a W"


def line(ways="EW", clear_time=1, **more):
    """A single line of two sections, with a platform beside the second, and two crossings."""
    rows = [
        {"train": name, "movement": "cross", "earliest": 0, "latest": 900}
        | ({"via": "W", "to": "E"} if way == "E" else {"via": "E", "to": "W"})
        for name, way in zip("AB", ways, strict=True)
    ]
    rows += [
        {"train": "S", "movement": "enter", "via": "W", "time": 100},
        {"train": "S", "movement": "leave", "via": "E", "time": 200},
    ]
    joints = [("W", "a", ["x"]), ("x", "b", ["y", "P"]), ("E", "c", ["y", "P"])]
    contents = {"run_time": 10, "clear_time": clear_time, "timetable": rows, **more}
    contents |= {"external": ["W", "E"], "internal": ["x", "y"], "platforms": ["P"]}
    contents["doublets"] = [{"from": origin, "over": over, "to": to} for origin, over, to in joints]
    return lns_yard.build("station", contents).data


def crossings(*runs):
    return {name: Schedule(None, (own,)) for name, own in zip("AB", runs, strict=False)}


def stop(arrival=100, departure=200, inward="W a x b P", outward="P c E"):
    return {"S": Schedule("P", (run(arrival, inward), run(departure, outward)))}


@pytest.mark.parametrize(
    ("kind", "ways", "schedules"),
    [
        (None, "EW", crossings(run(0, EAST), run(43, WEST))),
        (None, "EE", crossings(run(0, EAST), run(12, EAST))),
        ("order", "EW", crossings(run(0, EAST), run(0, WEST))),
        ("order", "EW", crossings(run(0, EAST), run(1, WEST))),
        ("order", "EW", crossings(run(0, EAST), run(8, WEST))),
        ("overlap", "EE", crossings(run(0, EAST), run(0, EAST))),
        ("order", "EE", crossings(run(0, EAST, x=100), run(30, EAST))),
        ("overlap", "EE", crossings(run(0, EAST, x=30), run(30, EAST))),
        ("order", "EE", crossings(run(130, "W a x b P c E")) | stop()),
        ("jump", "EE", crossings(run(0, "W a y c E"))),
        ("jump", "EE", crossings(run(0, EAST, x=-11))),
        ("jump", "EE", stop(departure=99)),
        ("jump", "EE", stop(outward="y c E")),
        ("jump", "EE", stop(inward="W a x b y c E c P")),
    ],
)
def test_the_replay_and_the_checker_both_see_a_planted_accident(kind, ways, schedules):
    station, plan = line(ways), Plan(schedules)
    kinds = {found for found, _ in replay(station, plan)}
    assert kind in kinds if kind else not kinds
    assert check(station, plan).feasible == (kind is None)


def test_trains_of_no_length_could_swap_places_and_are_refused():
    station = line()
    points = replace(station, parameters=replace(station.parameters, clear_time=0))
    swap = Plan(crossings(run(0, EAST), run(0, WEST)))
    assert replay(points, swap) == [("order", "A/1 and B/1 swap places at b")]
    with pytest.raises(lns_yard.InputError, match="clear_time"):
        line(clear_time=0)
    row = {"train": "A", "movement": "cross", "via": "W", "to": "E", "earliest": 0, "latest": 90}
    with pytest.raises(lns_yard.InputError, match="clear_time"):
        line(timetable=[row | {"clear_time": 0}])


def odd_station(seed):
    """Every other one has the least margins that the format allows."""
    contents = odd_contents("station", seed)
    contents["clear_time"] = max(contents["clear_time"], 1)
    if seed % 2:
        contents |= {"gap": 0, "coupling_time": 0, "clear_time": 1, "run_time": [0, 1, 150][seed % 3]}
    return lns_yard.build("station", contents)


def changed(plan, demands, rng):
    """One train at other times, on other paths or with other waits, with no regard for any rule."""
    name = rng.choice([name for name, demand in demands.items() if demand.platforms])
    platform, runs = rng.choice(demands[name].platforms), []
    for leg in demands[name].legs:
        path = rng.choice(leg.routes[platform]).path
        waits = {rng.choice(path[::2]): rng.choice([1, 5, 30, 200]) for _ in range(rng.choice([0, 0, 1, 2]))}
        deviation = rng.choice([0, 0, 1, rng.randint(0, min(leg.latest - leg.earliest, 100))])
        runs.append(run(leg.sign * (leg.earliest + deviation), " ".join(path), **waits))
    return Plan({**plan.schedules, name: Schedule(platform, tuple(runs))})


def walk(instance, plan, seed):
    """Wander over the plans that the checker accepts, which no search would make, and replay each."""
    station, rng = instance.data, random.Random(seed)
    demands = Scope.of(station).demands
    for _ in range(40 if any(demand.platforms for demand in demands.values()) else 0):
        if check(station, other := changed(plan, demands, rng)).feasible:
            plan = other
            assert replay(station, plan) == []


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("make", [odd_station, lambda seed: built(tiny_case(seed))], ids=["odd", "tiny"])
def test_no_plan_of_the_search_the_models_or_the_checker_has_an_accident(make, seed):
    instance = make(seed)
    methods = ["search", "exact", "rolling"] if len(instance.data.trains) <= 7 else ["search"]
    results = [solved(instance, method, 300) for method in methods]
    assert results[0].feasible or not instance.data.may_cancel
    for result in results:
        if result.feasible:
            assert replay(instance.data, result.plan) == []
            walk(instance, result.plan, seed)
