"""docs/extending.md, carried out on a copy of the source."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys

from tests.test_docs import ROOT, blocks

GUIDE = ROOT / "docs/extending.md"


def apply(diff, clone):
    for name, hunk in re.findall(r"^--- (\S+)\n((?:(?!--- ).*\n)+)", diff, re.MULTILINE):
        lines, text = hunk.splitlines(keepends=True), (clone / name).read_text()
        old, new = ("".join(line[1:] for line in lines if line[0] != sign) for sign in "+-")
        assert text.count(old) == 1
        (clone / name).write_text(text.replace(old, new))


def test_the_guide_adds_a_problem_and_then_a_neighbourhood_that_gains(tmp_path):
    shutil.copytree(ROOT / "src", tmp_path / "src")
    shutil.copytree(ROOT / "examples/sidings", tmp_path / "src/lns_yard/problems/sidings")
    environment = os.environ | {
        "PYTHONPATH": str(tmp_path / "src"),
        "LNS_YARD_CACHE": str(tmp_path / "cache"),
    }

    def run(line):
        command = [sys.executable, "-m", "lns_yard", *shlex.split(line)[1:]]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def figure(line, key="objective"):
        return json.loads(run(f"lns-yard {line} --json"))[key]

    for diff, commands in zip(blocks(GUIDE, "diff"), blocks(GUIDE, "sh"), strict=True):
        apply(diff, tmp_path)
        for line in commands.splitlines():
            run(line)
    best = figure("check night.yaml with.yaml")
    assert figure("bound night.yaml", "bound") <= best < figure("check night.yaml without.yaml")
    assert figure("solve night.yaml --start with.yaml --iterations 10 -o again.yaml") <= best
    assert figure("info night.yaml", "sizes") == {"sidings": 6, "trains": 20}
