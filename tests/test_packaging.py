"""The package away from its source tree, and without a cache to write to."""

import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.build import build_wheel

import lns_yard
from lns_yard.cli.main import main
from tests.toy_fixtures import launch, toy_path  # noqa: F401

ROOT = Path(__file__).parents[1]

FROM_THE_WHEEL = """
import lns_yard
from lns_yard.config.bundled import find_sweep
from lns_yard.sweep.cases import cases_of
from lns_yard.sweep.sweep_file import read_sweep

print(lns_yard.read("roadef/tiny", lns_yard.Settings(config="quick")).source)
print(cases_of(read_sweep(find_sweep("example")))[0].instance.source)
"""


def test_a_wheel_holds_all_files_and_finds_the_bundled_ones(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        wheel.extractall(site := tmp_path / "site")
    sources = [path for path in ROOT.glob("src/lns_yard/**/*.*") if path.suffix != ".pyc"]
    assert [path for path in sources if not (site / path.relative_to(ROOT / "src")).exists()] == []
    environment = os.environ | {"PYTHONPATH": str(site)}
    out = subprocess.check_output(
        [sys.executable, "-c", FROM_THE_WHEEL], cwd=tmp_path, env=environment, text=True
    )
    assert out.splitlines() == [
        str(site / "lns_yard/bundled/instances/roadef" / name) for name in ("tiny", "day")
    ]


def test_a_path_comes_before_a_bundled_name(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tiny = lns_yard.read("roadef/tiny")
    lns_yard.write_instance(tiny, "roadef/day")
    assert lns_yard.read("roadef/day").data == tiny.data


@pytest.fixture
def compiler(toy_path, tmp_path, monkeypatch):  # noqa: F811
    """Makes the cache cold and unwritable, and gives the file that names the process that compiles."""
    monkeypatch.setenv("LNS_YARD_CACHE", str(toy_path / "under a file"))
    monkeypatch.setenv("TOY_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("TOY_COMPILE_SECONDS", "0")
    return tmp_path / "cache.pid"


def test_without_a_cache_a_run_compiles_in_its_own_process_alone(compiler, launch):  # noqa: F811
    process = launch("solve", "dials.toy", "--iterations", "100", "--json")
    out, err = process.communicate(timeout=20)
    assert json.loads(out)["stopped_by"] == "iterations" and "LNS_YARD_CACHE" in err
    assert int(compiler.read_text()) == process.pid


def test_without_a_cache_compile_says_so_and_wastes_no_time(compiler, capsys):
    assert main(["compile", "toy"]) == 0
    assert "cannot be written" in capsys.readouterr().out and not compiler.exists()
