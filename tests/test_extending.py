"""Plug-ins: the example as a wheel of its own, docs/extending.md carried out on it, and broken ones."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile

import pytest
from hatchling.build import build_wheel

import lns_yard
from lns_yard import extend
from lns_yard.cli.main import main
from tests.test_docs import ROOT, blocks
from tests.toy_fixtures import toy_path  # noqa: F401

GUIDE = ROOT / "docs/extending.md"
EXAMPLE = ROOT / "examples/sidings"


@pytest.fixture
def python(tmp_path, monkeypatch):
    """Runs Python in an empty folder, with the example's wheel unpacked in `site`."""
    monkeypatch.chdir(EXAMPLE)
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        wheel.extractall(tmp_path / "site")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    monkeypatch.setenv("LNS_YARD_CACHE", str(tmp_path / "cache"))

    def run(*words):
        done = subprocess.run([sys.executable, *words], cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run


def apply(diff, site):
    for name, hunk in re.findall(r"^--- (\S+)\n((?:(?!--- ).*\n)+)", diff, re.MULTILINE):
        lines, text = hunk.splitlines(keepends=True), (site / name).read_text()
        old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        assert text.count(old) == 1
        (site / name).write_text(text.replace(old, new))


def test_the_example_passes_its_own_tests(python, tmp_path):
    shutil.copytree(EXAMPLE / "tests", tmp_path / "tests")
    assert re.search(r"^\d+ passed", python("-m", "pytest", "-q", "tests"), re.MULTILINE)


def test_the_guide_adds_a_neighbourhood_that_gains(python, tmp_path):
    def figure(line, key="objective"):
        return json.loads(python("-m", "lns_yard", *line.split(), "--json"))[key]

    for diff, commands in zip(["", *blocks(GUIDE, "diff")], blocks(GUIDE, "sh"), strict=True):
        apply(diff, tmp_path / "site")
        for line in commands.splitlines():
            python("-m", "lns_yard", *shlex.split(line)[1:])
    best = figure("check night.yaml with.yaml")
    assert figure("bound night.yaml", "bound") <= best < figure("check night.yaml without.yaml")


def test_a_plug_in_is_loaded_without_numba_or_numpy(python):
    script = "import sys, lns_sidings.problem; print({'numba', 'numpy'} & set(sys.modules))"
    assert python("-c", script).strip() == "set()"


def test_the_example_imports_nothing_private():
    texts = (path.read_text() for path in EXAMPLE.glob("**/*.py"))
    modules = {module for text in texts for module in re.findall(r"(?:from|import) (lns_yard\S*)", text)}
    assert modules == {"lns_yard", "lns_yard.extend"}


def test_every_name_for_authors_exists_and_is_in_the_guide():
    guide = GUIDE.read_text()
    assert [name for name in extend.__all__ if not re.search(rf"`{name}[`(\[]", guide)] == []
    assert [name for name in extend.__all__ if not hasattr(extend, name)] == []


@pytest.mark.parametrize(
    ("target", "complaint"),
    [("no_such_module:PROBLEM", "cannot be loaded"), ("tests.toy:PROBLEM", "is no problem of that name")],
)
def test_a_broken_plug_in_is_named_and_stops_no_other(target, complaint, toy_path, monkeypatch, capsys):  # noqa: F811
    folder = toy_path.parent / "site/broken-1.0.dist-info"
    folder.mkdir(parents=True)
    (folder / "METADATA").write_text("Name: broken\nVersion: 1.0\n")
    (folder / "entry_points.txt").write_text(f"[lns_yard.problems]\nbroken = {target}\nroadef = {target}\n")
    monkeypatch.syspath_prepend(folder.parent)
    assert main(["settings", "broken"]) == 2
    assert f"the plug-in 'broken' ({target}) {complaint}" in capsys.readouterr().err
    assert [lns_yard.read(name).problem for name in (toy_path, "roadef/tiny")] == ["toy", "roadef"]
