"""The kernel cache, seen from new processes, on a package of two small files."""

import os
import subprocess
import sys

import pytest

CALLEE = """
from lns_yard.kernels.jit import kernel

@kernel
def scaled(number):
    return {factor} * number
"""
CALLER = """
from lns_yard.kernels.jit import entry
from rail.problems.toy.callee import scaled

@entry
def answer(number: int) -> int:
    return scaled(number)
"""
SCRIPT = """
from lns_yard.kernels.jit import Kernels
from rail.problems.toy.caller import answer

kernels = Kernels("rail.problems.toy.caller")
promised = kernels.are_cached()
kernels.load()
print(answer(7), promised, bool(answer.stats.cache_hits))
"""


@pytest.fixture
def package(tmp_path):
    folder = tmp_path / "rail" / "problems" / "toy"
    folder.mkdir(parents=True)
    (folder / "callee.py").write_text(CALLEE.format(factor=2))
    (folder / "caller.py").write_text(CALLER)
    return folder


@pytest.fixture
def run(package, tmp_path):
    """Gives the answer, whether the cache was said to be full, and whether it was used."""

    def run(before="", **changes):
        environment = os.environ | {"LNS_YARD_CACHE": str(tmp_path / "cache"), "NUMBA_BOUNDSCHECK": "1"}
        command = [sys.executable, "-B", "-c", before + SCRIPT]
        return subprocess.check_output(command, env=environment | changes, cwd=tmp_path, text=True).strip()

    return run


def test_the_cache_follows_the_callees_and_the_switches(run, package):
    assert run() == "14 False False"
    (package / "views.py").write_text("NO_KERNEL = True\n")
    assert run() == "14 True True"
    assert run(NUMBA_BOUNDSCHECK="0") == "14 False False"
    (package / "callee.py").write_text(CALLEE.format(factor=3))
    assert run() == "21 False False"


def test_without_a_writable_cache_each_process_compiles(run, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    before = set(tmp_path.rglob("*"))
    assert run() == "14 False False"
    assert set(tmp_path.rglob("*")) == before


def test_a_full_disk_only_keeps_the_build_out_of_the_cache(run):
    assert run("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))") == "14 False False"
    assert [run(), run()] == ["14 False False", "14 True True"]


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_a_cache_file_that_was_cut_short_is_made_again(run, tmp_path, suffix):
    run()
    (path,) = tmp_path.rglob(f"*.{suffix}")
    path.write_bytes(path.read_bytes()[:60])
    assert [run(), run()] == ["14 True False", "14 True True"]


def test_a_new_build_removes_only_our_own_old_builds(run, tmp_path):
    names = {"old": "toy-" + "0" * 16, "recent": "toy-" + "1" * 16, "foreign": "toy-notes"}
    for age, name in names.items():
        mark = tmp_path / "cache" / name / "complete"
        mark.parent.mkdir(parents=True)
        mark.touch()
        if age != "recent":
            os.utime(mark, (0, 0))
    run()
    assert [age for age, name in names.items() if (tmp_path / "cache" / name).exists()] == [
        "recent",
        "foreign",
    ]
