"""A process that is killed while it writes, and disks that fill up."""

import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from tests.toy import TARGETS
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")
SOLVE = ("solve", "dials.toy", "-o", "plan.txt", "--iterations", "50000", "--set", "checkpoint_seconds=0")
AFTER_A_CHECKPOINT = """
import errno, os, signal
from lns_yard.cli.process import lns_yard

fsync = os.fsync

def mishap(descriptor):
    folder = os.path.dirname(os.readlink(f"/proc/self/fd/{{descriptor}}"))
    if os.path.exists("plan.txt") and os.path.samefile(folder, "."):
        {}
    fsync(descriptor)

os.fsync = mishap
lns_yard()
"""
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="uses /proc and /dev/full")


def run(*words, mishap="pass", **streams):
    command = [sys.executable, "-c", AFTER_A_CHECKPOINT.format(mishap), *words]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.run(command, text=True, env=os.environ | {"TMPDIR": str(Path.cwd())}, **pipes)


def cost(plan):
    return json.loads(run("check", "dials.toy", plan, "--json").stdout)["objective"]


@needs_linux
def test_kill_9_in_a_checkpoint_leaves_the_one_before_and_the_next_run_tidies_up():
    assert run(*SOLVE, mishap="os.kill(os.getpid(), signal.SIGKILL)").returncode == -signal.SIGKILL
    assert cost("plan.txt") < sum(TARGETS)
    (draft,) = Path().glob(".plan.txt.*")
    assert run(*SOLVE).returncode == 0 and draft.exists()  # it could be another run's
    os.utime(draft, (0, 0))
    assert run(*SOLVE).returncode == 0 and not draft.exists()


@needs_linux
def test_a_disk_that_fills_up_costs_neither_the_last_checkpoint_nor_the_result():
    done = run(*SOLVE, mishap="raise OSError(errno.ENOSPC, 'No space left on device')")
    assert done.returncode == 2 and "Traceback" not in done.stderr
    spare = re.search(r"Free some space.*The plan is in (.*)", done.stderr)[1]
    assert cost(spare) < cost("plan.txt") < sum(TARGETS)


@needs_linux
def test_a_full_log_is_ignored_and_a_full_output_is_an_error():
    Path("dials.toy").write_text("0 5")  # which gives a warning
    with Path("/dev/full").open("w") as full:
        assert json.loads(run(*SOLVE, "--json", stderr=full).stdout)["feasible"]
        done = run("check", "dials.toy", "plan.txt", "--json", stdout=full)
    assert done.returncode == 2 and "No space left" in done.stderr and "Traceback" not in done.stderr
