"""Whole sweeps of the toy problem, on this machine's processes."""

import json
import os
import signal
import sys
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.sweep.task import Task, perform
from tests.sweep.sweeping import SHORT, STALLING, results, rows, stalled_process, wait_until_gone
from tests.toy_fixtures import launch, toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


def sweep(text, *flags):
    Path("s.yaml").write_text(text)
    return main(["sweep", "s.yaml", "-o", "out", "--jobs", "1", *flags])


@pytest.fixture
def stalled(launch):  # noqa: F811
    """A sweep that has one result and is stuck in its second run, and the process of that run."""
    Path("s.yaml").write_text(STALLING)
    process = launch("sweep", "s.yaml", "-o", "out", "--jobs", "1")
    return process, stalled_process()


def test_each_run_is_what_solve_gives(capsys):
    assert sweep(SHORT + "seeds: [4, 7]\ngrid: {instance.shift: [900, 0]}", "--jobs", "2") == 0
    assert "do not tell 'instance.shift=0' from 'instance.shift=900'" in capsys.readouterr().out
    assert len(results()) == len(rows("runs.csv")) == 4
    for result in results().values():
        settings = lns_yard.Settings(
            overrides=result["variant"], iterations=2000, seed=result["seed"], workers=1
        )
        instance = lns_yard.read("dials.toy", settings)
        alone = lns_yard.solve(instance, settings)
        assert lns_yard.check(instance, f"out/results/{result['plan']}") == alone.verdict
        assert (result["version"], result["objective"]) == (1, alone.objective)
        for key in ("instance_hash", "settings"):
            assert result["provenance"][key] == alone.provenance[key]
    best, other = rows("summary.csv")
    assert (best["instance.shift"], best["rank"], best["valid"], other["rank"]) == ("0", "1", "2", "2")
    assert float(best["best"]) == results()[best["best_result"]]["objective"]


def test_the_json_and_the_function_give_the_same_findings(capsys):
    text = SHORT + "seeds: 3\nalternatives:\n  '=shifted': {instance.shift: 900}\n  today:"
    assert sweep(text, "--json") == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == lns_yard.run_sweep("s.yaml", "out")
    (comparison,) = printed["comparisons"]
    assert (printed["winner"], printed["baseline"], comparison["outcome"]) == ("today", "today", "worse")
    row = rows("comparisons.csv")[0]
    assert (row["variant"], float(row["low"])) == ("'=shifted", comparison["low"])


def test_the_function_runs_a_sweep_with_a_baseline_outside_the_grid():
    Path("s.yaml").write_text(SHORT + "grid: {instance.shift: [900]}\nbaseline: default")
    found = lns_yard.run_sweep("s.yaml", jobs=1)
    assert found["complete"] and (found["winner"], found["baseline"]) == (None, "the fixed settings")
    assert [row["instance.shift"] for row in rows("runs.csv", "runs/s")] == ["", "900"]
    with pytest.raises(lns_yard.InputError, match="too small"):
        lns_yard.run_sweep("s.yaml", jobs=0)


def test_failed_runs_are_recorded_and_only_they_are_tried_again(capsys):
    text = SHORT + "grid: {search.fault: [crash, cost, 'off']}"
    assert sweep(text) == 1
    errors = {row["search.fault"]: row["error"] for row in rows("runs.csv")}
    assert "ZeroDivisionError" in errors["crash"] and "the checker at" in errors["cost"] and not errors["off"]
    assert "2 of 3 runs failed" in capsys.readouterr().out
    assert sweep(text) == 1
    log = capsys.readouterr().err
    assert "1 of 3 runs are in out already" in log and log.count("failed") == 2


def test_a_process_that_dies_costs_one_run(launch):  # noqa: F811
    Path("s.yaml").write_text(STALLING.replace("[0, 1]", "[1, 0]"))
    process = launch("sweep", "s.yaml", "-o", "out", "--jobs", "1")
    os.kill(stalled_process(), signal.SIGKILL)
    assert process.wait(20) == 1
    assert [row["error"] for row in rows("runs.csv")] == ["", "the run's process was killed by signal 9"]


def test_a_killed_sweep_leaves_no_process_and_resumes(stalled):
    process, worker = stalled
    process.kill()
    wait_until_gone(worker)
    ((name, first),) = results().items()
    assert sweep(STALLING.replace("[0, 1]", "[0]") + "seeds: 2") == 0
    assert len(results()) == 2 and results()[name] == first


def test_ctrl_c_ends_the_runs_and_summarises_what_is_done(stalled):
    process, worker = stalled
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=20)
    assert process.returncode == 1 and "Stopped after 1 of 2 runs" in out and "Traceback" not in err
    assert [row["valid"] for row in rows("summary.csv")] == ["1", "0"] and len(results()) == 1
    wait_until_gone(worker)


def test_a_damaged_result_is_redone_and_a_later_one_is_left_alone(capsys):
    sweep(SHORT)
    (path,) = Path("out/results").glob("*.json")
    whole = json.loads(path.read_text())
    path.write_text(path.read_text()[:99])
    assert sweep(SHORT) == 0 and "damaged" in capsys.readouterr().err
    assert results()[path.name]["objective"] == whole["objective"]
    path.write_text('{"version": 2}')
    assert sweep(SHORT) == 2 and path.read_text() == '{"version": 2}'


def test_names_stay_text():
    names = ["=1+1.toy", "<img src=x onerror=alert(1)>.toy", "Zürich.toy"]
    for name in names:
        Path(name).write_text("5 9")
    assert sweep(SHORT.replace("dials.toy", json.dumps(names)) + "grid: {instance.shift: [-1, '+2']}") == 0
    for table in ("summary.csv", "runs.csv"):
        assert {row["instance"] for row in rows(table)} == {"'=1+1.toy", *names[1:]}
        assert {row["instance.shift"] for row in rows(table)} == {"-1", "'+2"}
    page = Path("out/summary.html").read_text()
    assert "\\u003cimg src=x" in page and "<img src=x" not in page


def test_cold_workers_share_one_compilation(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("LNS_YARD_CACHE", str(tmp_path))
    monkeypatch.setenv("TOY_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TOY_COMPILE_SECONDS", "0")
    assert sweep(SHORT + "seeds: 2", "--jobs", "2") == 0
    assert capsys.readouterr().err.count("Compiling") == 1


@pytest.mark.parametrize(
    ("flags", "words"),
    [("--jobs 0", "too small"), ("-o dials.toy", "cannot be written"), ("--scheduler x", "lns-yard[dask]")],
)
def test_bad_flags_are_refused_before_any_run(flags, words, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert sweep(SHORT, *flags.split()) == 2
    assert words in capsys.readouterr().err and not results()


def test_a_worker_of_another_release_refuses_the_run():
    assert "and the sweep 0.0.0" in perform(Task("0.0.0", b"", b"")).error
