"""The cores that a process can use, and runs that ask for more workers."""

import os

import pytest

import lns_yard
from lns_yard.config import cores
from tests.toy import PROBLEM
from tests.toy_fixtures import toy_path  # noqa: F401


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """Four cores, and control groups with these files."""

    def set_up(own="", files=()):
        monkeypatch.setattr(os, "sched_getaffinity", lambda _: set(range(4)), raising=False)
        monkeypatch.setattr(cores, "CGROUPS", tmp_path)
        monkeypatch.setattr(cores, "OWN_CGROUPS", tmp_path / "own")
        for name, text in {"own": own, **dict(files)}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)

    return set_up


@pytest.mark.parametrize(
    ("own", "files", "usable"),
    [
        ("0::/", {}, 4),
        ("0::/", {"cpu.max": "max 100000"}, 4),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/", {"cpu.max": "800000 100000"}, 4),
        ("0::/jobs/7", {"jobs/cpu.max": "200000 100000", "jobs/7/cpu.max": "max 100000"}, 2),
        ("3:cpu,cpuacct:/box", {"cpu/cpu.cfs_quota_us": "300000", "cpu/cpu.cfs_period_us": "100000"}, 3),
        ("3:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 4),
    ],
)
def test_a_quota_lowers_the_usable_cores(machine, own, files, usable):
    machine(own, files)
    assert cores.usable_cores() == usable


@pytest.mark.parametrize(
    ("asked", "iterations", "used", "notice"),
    [
        (None, None, 4, ""),
        (4, None, 4, ""),
        (9, None, 4, "The search uses 4"),
        (9, 100, 9, "the run repeats"),
    ],
)
@pytest.mark.usefixtures("toy_path")
def test_only_a_counted_run_keeps_spare_workers(machine, caplog, asked, iterations, used, notice):
    machine()
    settings = lns_yard.Settings(workers=asked, iterations=iterations, overrides={"stop.target": 10**6})
    result = lns_yard.solve(lns_yard.read("dials.toy"), settings)
    assert PROBLEM.last_engine.workers == result.provenance["settings"]["workers"] == used
    assert notice in caplog.text
    assert ("9 workers are more than the 4 usable cores" in caplog.text) == bool(notice)
