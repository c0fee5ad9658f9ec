"""Fixtures that install the toy problem as a plug-in, here and for new processes."""

import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.toy import TARGETS

TESTS = Path(__file__).parent


@pytest.fixture
def toy_path(tmp_path, monkeypatch):
    """A toy instance, in a current folder of the test's own."""
    monkeypatch.syspath_prepend(TESTS / "toy_site")
    folders = os.pathsep.join([str(TESTS / "toy_site"), str(TESTS.parent)])
    monkeypatch.setenv("PYTHONPATH", folders, prepend=os.pathsep)
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "dials.toy"
    path.write_text(" ".join(map(str, TARGETS)))
    return path


@pytest.fixture
def launch(toy_path):
    """Starts `lns-yard` as a process, which is killed if it outlives the test."""
    processes = []

    def start(*arguments):
        command = [sys.executable, "-m", "lns_yard", *map(str, arguments)]
        processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()


def wait_for(path):
    patience = time.monotonic() + 60
    while not (path.exists() and path.read_text()):
        assert time.monotonic() < patience, f"{path} never came"
        time.sleep(0.01)
