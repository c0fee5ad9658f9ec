"""The command line's promises, kept by the real engine in real processes."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import lns_yard
from lns_yard.problems.roadef.problem import PROBLEM
from tests.problems.roadef.searching import TINY
from tests.toy_fixtures import wait_for

PATIENCE = 120
LNS_YARD = ("-m", "lns_yard")
CHALLENGE = ("-c", "from lns_yard.cli.process import challenge_sncf; challenge_sncf()")
WEEK = TINY.with_name("week")


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts a process on a warm cache, and kills it if it outlives the test."""
    PROBLEM.kernels().load()
    monkeypatch.chdir(tmp_path)
    processes = []

    def launch(program, *arguments, **environment):
        command = [sys.executable, *program, *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        processes.append(subprocess.Popen(command, text=True, env=os.environ | environment, **pipes))
        return processes[-1]

    yield launch
    for process in processes:
        process.kill()
        process.communicate()


def finish(process):
    out, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0, err
    assert "Compiling" not in err
    return out


def checked_cost(folder, plan):
    """The cost of a valid plan file, which must beat the empty plan."""
    instance = lns_yard.read(folder)
    verdict = lns_yard.check(instance, plan)
    assert verdict.feasible
    assert verdict.objective < lns_yard.check(instance, PROBLEM.fallback_plan(instance.data)).objective
    return verdict.objective


@pytest.mark.parametrize("workers", [1, 2])
def test_a_number_of_iterations_gives_the_same_bytes(start, workers):
    """Even if sets are hashed otherwise and checkpoints fall at other times."""
    line = "solve", WEEK, "--iterations", 15_000, "--workers", workers, "--json"
    one = finish(start(LNS_YARD, *line, "-o", "one.csv", PYTHONHASHSEED="1"))
    two = finish(start(LNS_YARD, *line, "-o", "two.csv", "--set", "checkpoint_seconds=0", PYTHONHASHSEED="2"))
    assert Path("one.csv").read_bytes() == Path("two.csv").read_bytes()
    assert json.loads(one)["objective"] == json.loads(two)["objective"] == checked_cost(WEEK, "one.csv")


def test_solve_and_check_print_the_same_json(start):
    line = "solve", TINY, "--iterations", 3000, "-s", 7, "-o", "plan.csv", "--json"
    solved = json.loads(finish(start(LNS_YARD, *line)))
    checked = json.loads(finish(start(LNS_YARD, "check", TINY, "plan.csv", "--json")))
    common = ("problem", "feasible", "objective", "sense", "terms", "violations")
    assert [solved[key] for key in common] == [checked[key] for key in common]
    assert solved["objective"] == pytest.approx(sum(solved["terms"].values()))
    expected = {"problem": "roadef", "feasible": True, "sense": "min", "violations": [], "status": "feasible"}
    assert solved.items() >= (expected | {"iterations": 3000, "seed": 7, "bound": None}).items()


def test_sigterm_leaves_the_best_plan(start):
    process = start(LNS_YARD, "solve", TINY, "-t", 600, "--workers", 2, "-o", "plan.csv", "--json")
    wait_for(Path("plan.csv"))
    process.terminate()
    result = json.loads(finish(process))
    assert result["stopped_by"] == "signal"
    assert result["objective"] == checked_cost(TINY, "plan.csv")


def test_the_challenges_command_searches(start):
    process = start(CHALLENGE, "-t", 600, "-p", TINY, "-o", "plan.csv", "-name", "-s", 3)
    # The empty plan comes first. Waiting for a better one, not for a deadline, suits a slow machine.
    wait_for(Path("plan.csv"))
    for _ in range(PATIENCE * 20):
        if "Departure" in Path("plan.csv").read_text() or process.poll() is not None:
            break
        time.sleep(0.05)
    process.terminate()
    assert finish(process).startswith("lns-yard\n")
    checked_cost(TINY, "plan.csv")


def test_uncompiled_kernels_make_the_same_plan(start):
    line = "solve", TINY, "--iterations", 60, "--workers", 1
    finish(start(LNS_YARD, *line, "-o", "compiled.csv"))
    finish(start(LNS_YARD, *line, "-o", "plain.csv", NUMBA_DISABLE_JIT="1"))
    assert Path("plain.csv").read_bytes() == Path("compiled.csv").read_bytes()
    checked_cost(TINY, "plain.csv")
