"""The commands on ROADEF instances, as far as they need no search."""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli import challenge
from lns_yard.cli.main import main
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.problems.roadef.summary import summarise

TINY = Path(__file__).parents[2] / "instances" / "roadef" / "tiny"


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(TINY, "tiny")
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_info_shows_overridden_parameters(command):
    status, out, _ = command("info tiny --set instance.revTime=00:04:00 --set instance.maxmaint=7 --json")
    info = json.loads(out)
    assert (status, info["parameters"]["revTime"], info["parameters"]["maxMaint"]) == (0, 240, 7)
    assert info["sizes"]["arrivals"] == len((TINY / "arrivals.csv").read_text().splitlines()) - 1
    assert "No warnings" in command("info tiny")[1]


def test_a_bad_parameter_in_a_settings_file_is_located(command):
    Path("my.yaml").write_text("instance:\n  revTime: 00:04:00\n  maxMiant: 3\n")
    status, _, err = command("info tiny -c my.yaml")
    assert status == 2
    assert "my.yaml:3: instance.maxMiant" in err
    assert "'maxMaint'" in err


def test_rules_choose_the_junction_cost():
    per_event = lns_yard.read(TINY, lns_yard.Settings(overrides={"rules": "junction-per-event"}))
    assert per_event.data.parameters.junction_cost_per_event
    assert not lns_yard.read(TINY).data.parameters.junction_cost_per_event


def test_signs_of_trouble():
    tiny = lns_yard.read(TINY).data
    arrival, departure = next(iter(tiny.arrivals.values())), next(iter(tiny.departures.values()))
    troubled = replace(
        tiny,
        arrivals={arrival.name: replace(arrival, time=0)},
        departures=tiny.departures | {departure.name: replace(departure, dbm=1e9)},
        initial_trains={},
    )
    short, *others = summarise(troubled).warnings
    assert f"outnumber units by {len(tiny.departures) - 1}" in short
    assert any("edge of the horizon" in warning and arrival.name in warning for warning in others)
    assert any("No plan covers" in warning and departure.name in warning for warning in others)


def test_generate_repeats_from_its_recipe(command):
    assert command("generate roadef -s 4 --set days=1 --set arrivals_per_day=12 -o one")[0] == 0
    assert command("generate roadef -s 5 -c one/recipe.yaml -o two")[0] == 0
    assert lns_yard.read("one").fingerprint() != lns_yard.read("two").fingerprint()
    assert command("generate roadef -s 4 -c one/recipe.yaml -o two")[0] == 0
    assert lns_yard.read("one").fingerprint() == lns_yard.read("two").fingerprint()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("generate roadef --set dais=1 -o new", "Did you mean 'days'?"),
        ("generate roadef --set days=0 -o new", "days"),
        ("generate roadef -s -1 -o new", "too small"),
        ("generate roadef -o tiny", "not marked as generated"),
        ("solve tiny -o tiny/arrivals.csv", "would replace an input file"),
        ("check tiny absent.csv", "no such file"),
    ],
)
def test_bad_input_loses_nothing(command, line, words):
    status, _, err = command(line)
    assert status == 2
    assert words in err
    assert lns_yard.read("tiny").fingerprint() == lns_yard.read(TINY).fingerprint()
    assert not Path("new").exists()


def test_the_challenges_name_stands_alone(capsys):
    assert challenge.main(["-name"]) == 0
    assert capsys.readouterr().out == "lns-yard\n"


def test_the_challenge_writes_a_valid_plan_even_with_no_time(command, capsys, monkeypatch):
    monkeypatch.setattr(PROBLEM.kernels(), "are_cached", lambda: False)
    assert challenge.main(["-t", "1e-6", "-p", "tiny", "-o", "plan.csv", "-name", "-s", "3"]) == 0
    out = capsys.readouterr().out
    assert out.startswith("lns-yard\n")
    assert "seed 3" in out
    assert command("check tiny plan.csv")[0] == 0
