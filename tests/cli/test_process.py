"""What only a real process shows: signals, compiling in a child, and the way out."""

import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.toy import TARGETS
from tests.toy_fixtures import launch, toy_path, wait_for  # noqa: F401

PATIENCE = 20


@pytest.fixture
def start(launch):  # noqa: F811
    return lambda line: launch("solve", "dials.toy", "-o", "plan.txt", "--json", *line.split())


@pytest.fixture
def cold_cache(monkeypatch, tmp_path):
    def take(seconds):
        monkeypatch.setenv("TOY_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("TOY_COMPILE_SECONDS", str(seconds))

    return take


def finish(process):
    out, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 0, err
    return json.loads(out), err


def compiler_is_alive():
    try:
        pid = int(Path("cache.pid").read_text())
        os.kill(pid, 0)
        # An orphan that has ended stays listed where no init process collects it, as in some containers.
        return not (Path("/proc/self").exists() and ") Z" in Path(f"/proc/{pid}/stat").read_text())
    except (ProcessLookupError, FileNotFoundError):
        return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_the_run_with_its_best_plan(start, number):
    process = start("-t 600 --workers 2")
    wait_for(Path("plan.txt"))
    process.send_signal(number)
    result, _ = finish(process)
    dials = map(int, Path("plan.txt").read_text().split())
    assert result["stopped_by"] == "signal"
    assert result["objective"] == sum(abs(a - b) for a, b in zip(TARGETS, dials, strict=True)) < sum(TARGETS)


def test_a_signal_wakes_workers_that_wait_for_a_solver(start):
    process = start("-t 600 --workers 2 --set phases.coarse.neighbourhoods.stall=1")
    wait_for(Path("stalled"))
    process.terminate()
    assert finish(process)[0]["stopped_by"] == "signal"


def test_compiling_is_announced_and_not_counted(start, cold_cache):
    cold_cache(3)
    process = start("-t 2.5 --iterations 100")
    result, err = finish(process)
    assert "Compiling" in err
    assert result["stopped_by"] == "iterations"
    assert int(Path("cache.pid").read_text()) != process.pid


def test_a_hard_deadline_abandons_compiling_and_leaves_a_valid_plan(start, cold_cache):
    cold_cache(600)
    result, err = finish(start("-t 3 --hard-deadline"))
    assert (result["stopped_by"], result["feasible"], result["iterations"]) == ("time", True, 0)
    assert Path("plan.txt").read_text().split() == ["0"] * 20
    assert "lns-yard compile" in err
    assert not compiler_is_alive()


def test_a_signal_abandons_compiling(start, cold_cache):
    cold_cache(600)
    process = start("-t 600")
    wait_for(Path("cache.pid"))
    process.terminate()
    assert finish(process)[0]["stopped_by"] == "signal"
    assert not compiler_is_alive()


def test_a_killed_run_leaves_no_compiler_running(start, cold_cache):
    cold_cache(600)
    process = start("-t 600")
    wait_for(Path("cache.pid"))
    process.kill()
    patience = time.monotonic() + PATIENCE
    while compiler_is_alive():
        assert time.monotonic() < patience
        time.sleep(0.01)


def test_compile_fills_the_cache_once(launch, cold_cache):  # noqa: F811
    cold_cache(0)
    assert "compiled in" in launch("compile", "toy").communicate(timeout=PATIENCE)[0]
    assert "already compiled" in launch("compile", "toy").communicate(timeout=PATIENCE)[0]


def test_native_output_stays_off_stdout():
    script = (
        "import os; from lns_yard.cli import process;"
        "process._run(lambda *_: (os.write(1, b'native'), print('ours'), 0)[-1])"
    )
    ran = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert (ran.stdout, ran.stderr) == ("ours\n", "native")


@pytest.mark.parametrize("line", ["--help", "info instances/roadef/tiny", "settings roadef"])
def test_commands_that_do_not_search_do_not_load_numba(line):
    command = [sys.executable, "-X", "importtime", "-m", "lns_yard", *line.split()]
    ran = subprocess.run(command, capture_output=True, text=True, check=True, cwd=Path(__file__).parents[2])
    assert "lns_yard.cli.solve" in ran.stderr
    assert "numba" not in ran.stderr
