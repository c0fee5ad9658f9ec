"""Both tutorials, carried out from top to bottom. Their commands get iterations in place of seconds."""

import os
import re
import shlex
import subprocess
import sys
import zipfile

import pytest
from hatchling.build import build_wheel

from tests.test_docs import ROOT

BLOCK = re.compile(r'^```(\w+)(?: (title|append)="(.*?)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)


def carry_out(page, folder):
    """What each command prints, by its line."""
    printed = {}
    for language, action, name, text in BLOCK.findall((ROOT / page).read_text()):
        if action:
            with (folder / name).open("w" if action == "title" else "a") as stream:
                stream.write(text)
        for line in text.splitlines() if language == "sh" else ():
            words = shlex.split(line.replace("-t 5", "--iterations 20000 --workers 1"))[1:]
            done = subprocess.run(
                [sys.executable, "-m", "lns_yard", *words], cwd=folder, capture_output=True, text=True
            )
            assert done.returncode == 0, f"{line}\n{done.stdout}{done.stderr}"
            printed[line] = done.stdout + done.stderr
    return list(printed.values())


def test_the_planner_sees_what_the_tutorial_says(tmp_path):
    info, plan, unit, repair, what_if, *_ = carry_out("docs/tutorials/planners.md", tmp_path)
    assert "departures outnumber units" in info
    assert re.search(r"uncovered +0.00", plan) and "Departs from P2 as 109/" in unit
    assert re.search(r"106 .*P2", repair) and re.search(r"uncovered +0.00", repair)
    assert (
        "104/1 (EMU)" in unit
        and "104/2 (EMU)" in unit
        and "107 now leaves from P2" in " ".join(repair.split())
    )
    assert "Winner: today" in what_if and (tmp_path / "new-lists.xlsx").is_file()


def test_the_researcher_sees_what_the_tutorial_says(tmp_path, monkeypatch):
    pytest.importorskip("optuna")
    monkeypatch.chdir(ROOT / "examples/sidings")
    with zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))) as wheel:
        wheel.extractall(tmp_path / "site")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"), prepend=os.pathsep)
    first, *_, sweep, tuning, _, night, _ = carry_out("docs/tutorials/researchers.md", tmp_path)
    assert "reroute" in first and "descent" in sweep and "default" in tuning and "The plan is valid" in night
    assert "temperature" in (tmp_path / "tuned.yaml").read_text()
