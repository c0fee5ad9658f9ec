"""Whole tuning studies of the toy problem."""

import json
import signal
import sys
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.config.bundled import bundled_tunings
from lns_yard.sweep.tuning import Tuner
from tests.sweep.sweeping import results, stalled_process
from tests.toy_fixtures import launch, toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")

HEAD = "instances: dials.toy\nsettings: {stop.iterations: 1500}\n"
STRIDES = "space: {phases.coarse.options.stride: [1, 20, 50]}\n"
BUDGET = "budget: {trials: 3, seeds: 1, confirmation_seeds: 4}\n"
FLAGS = ("tune", "study.yaml", "-o", "tuned.yaml", "--runs", "out", "--jobs", "1")


def tune(capsys, text, status=0):
    Path("study.yaml").write_text(text)
    assert main([*FLAGS, "--json"]) == status
    return json.loads(capsys.readouterr().out)


def test_better_settings_are_confirmed_on_fresh_seeds_and_a_held_out_instance(capsys):
    Path("other.toy").write_text("400 " * 20)
    found = tune(capsys, HEAD + STRIDES + BUDGET + "held_out: other.toy")
    assert (found["settings"], found["is_better"]) == ({"phases.coarse.options.stride": "50"}, True)
    seeds = {(result["instance"], result["seed"]) for result in results().values()}
    assert seeds == {("dials.toy", 1), *(("other.toy", seed) for seed in (2, 3, 4, 5))}
    tuned = lns_yard.solve(
        lns_yard.read("other.toy"), lns_yard.Settings(config="tuned.yaml", seed=5, workers=1)
    )
    (same,) = (own for own in results().values() if own["seed"] == 5 and own["variant"])
    assert tuned.objective == same["objective"]
    assert "better than the default" in Path("tuned.yaml").read_text()


def test_settings_that_only_beat_a_bad_start_are_plainly_no_better(capsys):
    head = "instances: dials.toy\nsettings: {stop.iterations: 1500, phases.coarse.options.stride: 1}\n"
    found = tune(capsys, head + "space: {phases.coarse.options.stride: [1, 20]}\n" + BUDGET)
    assert {own["level"] for own in found["comparisons"]} == {1}
    assert [(own["against"], own["outcome"]) for own in found["comparisons"]] == [
        ("default", "unclear"),
        ("start", "better"),
    ]
    assert (len(found["trials"]), found["is_better"], found["conclusions"][-1]) == (
        2,
        False,
        "Keep the default.",
    )


def test_a_larger_budget_goes_on_from_the_trials_so_far(capsys):
    space = "space: {phases.fine.temperature.start: {min: 0.001, max: 100, log: true}}\n"
    first = tune(capsys, HEAD + space + BUDGET)
    times = {path: path.stat().st_mtime_ns for path in Path("out/results").iterdir()}
    assert tune(capsys, HEAD + space + BUDGET) == first
    more = tune(capsys, HEAD + space + BUDGET.replace("trials: 3", "trials: 5"))
    assert more["trials"][:3] == first["trials"]
    assert len({repr(trial["settings"]) for trial in more["trials"]}) == 5
    assert all(path.stat().st_mtime_ns == time for path, time in times.items())


def test_seconds_that_are_spent_stay_spent(capsys):
    Path("out").mkdir()
    Path("out/trials.json").write_text('{"version": 1, "trials": [], "seconds": 999, "runs": 9}')
    assert len(tune(capsys, HEAD + STRIDES + "budget: {seconds: 600, confirmation_seeds: 3}")["trials"]) == 1


def test_values_that_cannot_go_together_count_as_a_bad_trial(capsys):
    space = (
        "space: {phases.coarse.neighbourhoods.nudge: [0, 1], phases.coarse.neighbourhoods.shake: [0, 1]}\n"
    )
    found = tune(capsys, HEAD + space + BUDGET.replace("trials: 3", "trials: 9"))
    assert len(found["trials"]) == 4
    assert set(max(found["trials"], key=lambda trial: trial["score"])["settings"].values()) == {"0"}


def test_a_signal_leaves_the_trials_and_writes_no_settings(launch):  # noqa: F811
    Path("study.yaml").write_text(HEAD + "space: {phases.fine.neighbourhoods.stall: [1]}\n" + BUDGET)
    process = launch(*FLAGS)
    stalled_process()
    process.send_signal(signal.SIGTERM)
    assert "The same command goes on" in process.communicate(timeout=60)[0]
    assert (process.returncode, Path("tuned.yaml").exists()) == (1, False)
    assert len(json.loads(Path("out/trials.json").read_text())["trials"]) == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BUDGET, "nothing to tune"),
        (STRIDES, "has no budget"),
        (STRIDES + "budget: {trails: 3}", "Did you mean 'trials'?"),
        (BUDGET + "space: {stop.seconds: [1, 2]}", "no setting of the search"),
        (BUDGET + "space: {phases.fine.options.stride: {min: 1, max: 99, whole: true}}", "Use 50 or less"),
        (BUDGET + "space: {phases.fien.share: [1]}", "Did you mean 'fine'?"),
        (BUDGET + STRIDES + "held_out: dials.toy", "is tuned on too"),
        (BUDGET + STRIDES + "seeds: 3", "unknown key 'seeds'"),
    ],
)
def test_a_bad_study_is_refused_before_any_run(capsys, text, words):
    (error,) = tune(capsys, HEAD + text, status=2)["errors"]
    assert error["file"] == "study.yaml" and words in f"{error['message']} {error['fix']}"
    assert not results()


def test_the_study_is_never_replaced_by_its_outcome(capsys):
    Path("study.yaml").write_text(HEAD + STRIDES + BUDGET)
    assert main(["tune", "study.yaml", "-o", "study.yaml"]) == 2
    assert "would replace" in capsys.readouterr().err


def test_without_optuna_the_extra_is_named(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "optuna", None)
    assert "lns-yard[tune]" in tune(capsys, HEAD + STRIDES + BUDGET, status=2)["errors"][0]["fix"]


@pytest.mark.parametrize("name", bundled_tunings())
def test_a_bundled_study_is_sound(name):
    assert Tuner(name, None).file.space
