"""Disruptions are settings with the same keys in every problem, and `-c replan` repairs a plan after them."""

import json
import os
import random
import subprocess
import sys
from functools import cache

import pytest

import lns_yard
from lns_yard import InputError, Settings
from lns_yard.cli.main import main
from lns_yard.files.times import format_time
from lns_yard.problems.registry import problem_named
from tests.problems.oddities import odd_instance

SOURCES = {
    "roadef": "roadef/tiny",
    "capacity": "capacity/marzaglia-like-i1",
    "station": "station/through",
    "shunting": "shunting/example-c",
}
PROBLEMS = [*SOURCES, "dispatching"]


def read(problem, **overrides):
    settings = Settings(overrides={f"instance.{key}": value for key, value in overrides.items()})
    if problem in SOURCES:
        return lns_yard.read(SOURCES[problem], settings)
    kind = problem_named(problem)
    return lns_yard.build(problem, kind.contents(kind.generate(kind.recipe()(), 1)), settings)


@cache
def planned(problem):
    """A plan, and the name of its last arrival with that train's diagram."""
    instance = read(problem)
    plan = lns_yard.solve(instance, Settings(iterations=20_000, workers=1)).plan
    diagrams = instance.kind.diagrams(instance.data, plan).by_train
    train = max(
        (name for name, own in diagrams.items() if own.stops), key=lambda name: diagrams[name].rows[0][0]
    )
    return plan, instance.data.arrival_of[train] if problem == "shunting" else train, diagrams[train]


def replanned(problem, instance, **overrides):
    settings = Settings(config="replan", seconds=600, iterations=100_000, workers=1, overrides=overrides)
    result = lns_yard.solve(instance, settings, start=planned(problem)[0])
    assert result.verdict == lns_yard.check(instance, result) and result.feasible
    assert result.diff == lns_yard.diff(instance, planned(problem)[0], result)
    return result


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("uses_mip", [True, False])
def test_a_delay_is_repaired_with_few_changes(problem, uses_mip):
    _, train, diagram = planned(problem)
    instance = read(problem, delays={train: "45 min"})
    now = max(diagram.rows[0][0] - 3600, 0) // 60 * 60
    result = replanned(problem, instance, **{"pin.before": format_time(now), "mip.enabled": uses_mip})
    assert 1 <= len(result.diff.changes) <= 4
    assert all(change.time >= now for change in result.diff.changes)


COUNTING_COMPILATIONS = """
import sys
from numba.core.event import install_recorder
from lns_yard.cli.main import main
with install_recorder("numba:compile") as compilations:
    print(main(sys.argv[1:]), len(compilations.buffer))
"""


@pytest.mark.parametrize("problem", SOURCES)
@pytest.mark.parametrize("config", ["default", "replan"])
def test_a_new_process_goes_on_from_a_plan_without_compiling(problem, config, tmp_path):
    plan, train, _ = planned(problem)
    instance = read(problem)
    start = tmp_path / f"start{instance.kind.plan_suffix}"
    lns_yard.write(instance, plan, start)
    flags = ["-c", config, "-t", "600", "--iterations", "20000", "-o", start.with_stem("new")]
    flags += ["--start", start, "--set", f"instance.delays.{train}=45 min"]
    command = [sys.executable, "-c", COUNTING_COMPILATIONS, "solve", SOURCES[problem], *flags]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.endswith("\n0 0\n")


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_closure_is_a_breach_and_is_repaired(problem):
    plan, _, diagram = planned(problem)
    place, begin, *_ = diagram.stops[0]
    begin = begin // 60 * 60
    instance = read(
        problem, closures=[{"resource": place, "from": format_time(begin), "until": format_time(begin + 600)}]
    )
    assert not lns_yard.check(instance, plan).feasible
    assert replanned(problem, instance).diff.changes


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_cancelled_train_is_gone_and_is_not_called_left_out(problem):
    _, train, _ = planned(problem)
    diff = replanned(problem, read(problem, cancelled=train)).diff
    gone = {change.train for change in diff.changes if change.text == "is cancelled"}
    assert gone and gone.isdisjoint(diff.left_out)


@pytest.mark.parametrize("problem", ["roadef", "shunting"])
def test_a_unit_out_of_service_serves_no_departure(problem):
    instance = read(problem)
    diagrams = instance.kind.diagrams(instance.data, planned(problem)[0]).by_train
    unit = next(name for name, own in diagrams.items() if own.departure)
    failed = read(problem, out_of_service=[unit])
    assert not lns_yard.check(failed, planned(problem)[0]).feasible
    assert failed.kind.diagrams(failed.data, replanned(problem, failed).plan).by_train[unit].departure is None


def test_a_yard_loses_one_unit_of_a_resource_for_each_mention():
    name, pool = max(read("capacity").data.resources.items(), key=lambda item: item[1].units)
    assert read("capacity", out_of_service=[name]).data.resources[name].units == pool.units - 1
    with pytest.raises(InputError, match=f"has only {pool.units}"):
        read("capacity", out_of_service=[name] * (pool.units + 1))


@pytest.mark.parametrize("config", ["replan", None])
def test_the_pins_are_not_blamed_where_a_closure_leaves_no_plan_at_all(config):
    yard = {
        "resources": {"track": {"units": 1, "track": True}, "crane": {"units": 1}},
        "operations": {"unload": {"resources": ["track", "crane"], "work": "4 h"}},
        "plans": {"direct": ["unload"]},
        "services": {"north": {"fixed": True, "arrival": "06:00", "departure": "10:00 - 11:00"}},
    }
    old = lns_yard.solve(lns_yard.build("capacity", yard), Settings(iterations=100, workers=1))
    closure = {"resource": "crane", "from": "08:00", "until": "10:00"}
    overrides = {"instance.closures": [closure], "pin.before": "07:00"}
    settings = Settings(config=config, iterations=100, workers=1, overrides=overrides)
    result = lns_yard.solve(lns_yard.build("capacity", yard, settings), settings, start=old)
    assert result.status == "infeasible"
    assert "No plan of north fits" in result.obstacle


@pytest.mark.parametrize("problem", ["station", "dispatching"])
def test_a_problem_without_units_says_to_cancel_the_train(problem):
    with pytest.raises(InputError, match=r"instance\.cancelled"):
        read(problem, out_of_service=planned(problem)[1])


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_disrupted_instance_survives_plain_data(problem):
    _, train, diagram = planned(problem)
    closure = {"resource": diagram.stops[0].place, "from": "d1 03:00", "until": "d1 03:30"}
    instance = read(problem, delays={train: "5 min"}, closures=[closure])
    assert lns_yard.build(problem, lns_yard.contents(instance)).data == instance.data != read(problem).data


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"delays": {"nobody": "5 min"}}, "nobody"),
        ({"delays": "5 min"}, "delays"),
        ({"cancelled": ["nobody"]}, "'nobody' is not a known"),
        (
            {"closures": [{"resource": "nowhere", "from": "08:00", "until": "09:00"}]},
            "'nowhere' is not a known",
        ),
    ],
)
def test_a_bad_disruption_is_refused(problem, overrides, words):
    with pytest.raises(InputError, match=words):
        read(problem, **overrides)


def test_roadef_refuses_a_delay_that_the_horizon_cannot_hold():
    with pytest.raises(InputError, match="after the horizon"):
        read("roadef", delays={planned("roadef")[1]: "900 h"})


def test_a_late_train_is_shown_against_the_published_timetable():
    _, train, _ = planned("station")
    instance = read("station", delays={train: "10 min"})
    result = replanned("station", instance)
    row = next(row for row in lns_yard.rows(instance, result) if row["train"] == train)
    assert row["due"] - row["published"] == 600 and row["lateness"] == row["time"] - row["published"]
    assert "published for" in lns_yard.explain(instance, result, train).itineraries[train].steps[0].text


def test_a_train_that_is_running_into_a_station_takes_another_platform():
    plan, _, _ = planned("station")
    instance = read("station")
    diagrams = instance.kind.diagrams(instance.data, plan).by_train
    train, (stop,) = min(
        ((name, own.stops) for name, own in diagrams.items() if own.stops), key=lambda p: p[1][0].begin
    )
    entry = min(bar.begin for bar in instance.kind.view(instance.data, plan).bars if bar.train == train)
    now = format_time(entry + 1)
    closed = read("station", closures=[{"resource": stop.place, "from": now, "until": format_time(stop.end)}])
    new = replanned("station", closed, **{"pin.before": now}).plan.schedules[train]
    assert new.platform != stop.place and new.runs[0].time == stop.begin


def test_replanning_needs_a_start_plan():
    with pytest.raises(InputError, match="Give one with --start"):
        lns_yard.solve(read("roadef"), Settings(config="replan"))


def test_the_commands_tell_what_changed(tmp_path, capsys):
    plan, train, _ = planned("roadef")
    old, new, delay = (
        str(tmp_path / "old.csv"),
        str(tmp_path / "new.csv"),
        f"--set=instance.delays.{train}=25 min",
    )
    lns_yard.write(read("roadef"), plan, old)
    assert main(["solve", "roadef/tiny", "-c", "replan", "-t", "600", "--start", old, "-o", new, delay]) == 0
    short = capsys.readouterr().out.partition(" changed:\n")[2]
    assert main(["diff", "roadef/tiny", old, new, delay]) == 0
    whole = capsys.readouterr().out
    assert train in short and short in whole and "The old plan has" in whole
    assert main(["diff", "roadef/tiny", old, new, delay, "--json"]) == 0
    assert train in json.loads(capsys.readouterr().out)["changed"]
    assert main(["report", "roadef/tiny", new, "--against", old, "--bound", "0", delay]) == 0


def test_a_sweep_varies_a_disruption(tmp_path):
    _, train, diagram = planned("roadef")
    closure = {"resource": diagram.stops[0].place, "from": "d1 00:00", "until": "d1 23:00"}
    variants = {"late": {f"instance.delays.{train}": "25 min"}, "shut": {"instance.closures": [closure]}}
    sweep = {"version": 1, "instances": ["roadef/tiny"], "seeds": [1], "alternatives": variants}
    (tmp_path / "sweep.yaml").write_text(json.dumps(sweep | {"settings": {"stop.iterations": 2000}}))
    assert main(["sweep", str(tmp_path / "sweep.yaml"), "-o", str(tmp_path / "out")]) == 0
    results = [json.loads(path.read_text()) for path in tmp_path.glob("out/results/*-seed1.json")]
    assert len({result["provenance"]["instance_hash"] for result in results}) == 2


def odd_disruption(instance, diagrams, rng):
    """Settings for a random one, and the time of a pinned past that it does not reach into."""
    train = rng.choice(sorted(diagrams))
    now = max(rng.choice(diagrams[train].rows)[0] + rng.choice([-600, -60, 0, 60]), 0) // 60 * 60
    coming = [
        name for name, own in diagrams.items() if own.rows[0][0] >= now and name not in _stock(instance)
    ]
    overrides = {}
    if coming:
        name = rng.choice(coming)
        name = instance.data.arrival_of.get(name, name) if instance.problem == "shunting" else name
        overrides |= rng.choice([{f"instance.delays.{name}": "10 min"}, {"instance.cancelled": [name]}])
    if stops := [stop for own in diagrams.values() for stop in own.stops if stop.begin > now]:
        place, begin, *_ = rng.choice(stops)
        closure = {
            "resource": place,
            "from": format_time(begin // 60 * 60),
            "until": format_time(begin // 60 * 60 + 300),
        }
        overrides["instance.closures"] = [*lns_yard.contents(instance).get("closures", ()), closure]
    return overrides, now


def _stock(instance):
    return instance.data.initial_trains if instance.problem == "roadef" else ()


@pytest.mark.parametrize("seed", range(int(os.environ.get("ODD_INSTANCES", 6))))
@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_odd_disruption_ends_in_a_checked_plan_or_a_reason(problem, seed):
    rng, diagrams = random.Random(seed), {}
    while not diagrams:  # many odd instances have no plan, or no train
        instance = odd_instance(problem, rng.randrange(10_000))
        old = lns_yard.solve(instance, Settings(iterations=3000, seed=seed, workers=1))
        diagrams = old.feasible and instance.kind.diagrams(instance.data, old.plan).by_train
    overrides, now = odd_disruption(instance, diagrams, rng)
    overrides |= {"pin.before": format_time(now), "rules": instance.reading.rules}
    settings = Settings(
        config="replan", seconds=600, iterations=20_000, workers=1 + seed % 2, overrides=overrides
    )
    try:
        disrupted = lns_yard.build(problem, lns_yard.contents(instance), settings)
        result = lns_yard.solve(disrupted, settings, start=old)
    except InputError as error:
        assert all(fault.fix for fault in error.faults)
        return
    if not result.feasible:
        assert result.obstacle
        return
    assert lns_yard.check(disrupted, result) == result.verdict
    assert all(change.time >= now for change in result.diff.changes)
