"""Every problem through the commands, on a bundled instance, and through damaged copies of its files."""

import json
import os
import random
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.extend import Conformance
from lns_yard.problems.registry import BUILT_IN
from tests.problems.oddities import ODD, odd_instance

ROOT = Path(__file__).parents[2]
INSTANCES = {
    "roadef": "roadef/tiny",
    "capacity": "capacity/example-b",
    "station": "station/tiny-tight",
    "shunting": "shunting/example-c",
    "dispatching": str(ROOT / "tests/released/samples/dispatching/instance.dzn"),
}
OWN_FORMATS = ["capacity", "station", "shunting"]
ODD_SEEDS = range(15)
NO_PLAN = {"capacity": (0, 5, 9, 11, 12, 13), "station": (13,), "shunting": (8,)}
"""Of those seeds. A fixed service or a train does not fit, or every way is closed. All others have a plan."""


class TestRoadef(Conformance):
    problem = "roadef"
    recipe = ("days=1", "arrivals_per_day=6")


class TestCapacity(Conformance):
    problem = "capacity"
    recipe = ("days=1", "fixed=3", "candidates=3")


class TestStation(Conformance):
    problem = "station"
    recipe = ("trains=5",)


class TestDispatching(Conformance):
    problem = "dispatching"


class TestShunting(Conformance):
    problem = "shunting"
    recipe = ("arrivals=2", "passing=5")


def test_every_problem_is_covered():
    tested = {tests.problem for tests in Conformance.__subclasses__() if tests.__module__ == __name__}
    assert INSTANCES.keys() == tested == ODD.keys() == set(BUILT_IN)


@pytest.mark.parametrize("problem", INSTANCES)
def test_the_plan_of_another_problem_or_rows_are_refused(problem, tmp_path):
    instance, plan = lns_yard.read(INSTANCES[problem]), tmp_path / "plan.txt"
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=20_000, workers=2), output=plan)
    for other, name in INSTANCES.items():
        assert main(["check", name, str(plan)]) == (0 if other == problem else 2)
    with pytest.raises(lns_yard.InputError, match="'plan' is of type list"):
        lns_yard.check(instance, lns_yard.rows(instance, result))


@pytest.mark.parametrize("seed", range(int(os.environ.get("ODD_INSTANCES", len(ODD_SEEDS)))))
@pytest.mark.parametrize("problem", INSTANCES)
def test_an_odd_instance_ends_in_a_checked_plan_or_a_reason(problem, seed, tmp_path):
    instance = odd_instance(problem, seed)
    instance.kind.summarise(instance.data)
    settings = lns_yard.Settings(iterations=3000, seed=seed, workers=1 + seed % 2)
    result = lns_yard.solve(instance, settings, output=tmp_path / "plan")
    if result.status == "unknown":
        result = lns_yard.solve(instance, replace(settings, iterations=300_000), output=tmp_path / "plan")
    assert seed not in ODD_SEEDS or result.feasible == (seed not in NO_PLAN.get(problem, ()))
    if not result.feasible:
        assert result.obstacle and not (tmp_path / "plan").exists()
        exact = lns_yard.Settings(seconds=60, overrides={"method": "exact"})
        assert not lns_yard.solve(instance, exact).feasible
        return
    verdict, sign = lns_yard.check(instance, tmp_path / "plan"), 1 if result.sense == "min" else -1
    assert verdict.feasible and verdict.objective == result.objective
    bound = lns_yard.bound(instance, lns_yard.Settings(seconds=20)).value
    assert sign * bound <= sign * result.objective + 1e-6 * max(1, abs(result.objective))
    assert lns_yard.rows(instance, result) == lns_yard.rows(instance, tmp_path / "plan")
    for show in (instance.kind.view, instance.kind.explain):
        show(instance.data, result.plan)
    again = lns_yard.solve(instance, lns_yard.Settings(iterations=100, workers=1), start=tmp_path / "plan")
    assert sign * again.objective <= sign * result.objective


FIRST_SOLVES = """
import sys
from concurrent.futures import ThreadPoolExecutor
import lns_yard

def solve(name):
    instance = lns_yard.read(name)
    for seconds in (0.05, 0.1, 0.3):
        lns_yard.solve(instance, lns_yard.Settings(seconds=seconds, overrides={"stop.hard_deadline": True}))
    return lns_yard.solve(instance, lns_yard.Settings(iterations=500, workers=1)).objective

with ThreadPoolExecutor(8) as pool:
    print(list(pool.map(solve, sys.argv[1:])))
"""


def test_the_first_solves_of_a_process_may_overlap_and_be_cut_short():
    names, settings = list(INSTANCES.values()), lns_yard.Settings(iterations=500, workers=1)
    alone = [lns_yard.solve(lns_yard.read(name), settings).objective for name in names]
    done = subprocess.run(
        [sys.executable, "-c", FIRST_SOLVES, *names, *names], text=True, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == alone * 2


GENERATED = [
    path
    for path in sorted(ROOT.glob("instances/*/*.yaml"))
    if path.read_text().startswith("# lns-yard generate")
]


@pytest.mark.parametrize("path", GENERATED, ids=lambda path: path.stem)
def test_a_bundled_instance_is_what_its_first_line_makes(path, tmp_path):
    assert main([*path.read_text().partition("\n")[0].split()[2:], "-o", str(tmp_path / "made.yaml")]) == 0
    assert (tmp_path / "made.yaml").read_text() == path.read_text()


@pytest.mark.parametrize("problem", OWN_FORMATS)
def test_an_unreadable_encoding_is_named(problem, tmp_path):
    text = (ROOT / f"instances/{INSTANCES[problem]}.yaml").read_text()
    (tmp_path / "yard.yaml").write_bytes(f"# Сортировочная станция\n{text}".encode("cp1251"))
    with pytest.raises(lns_yard.InputError, match="UTF-8"):
        lns_yard.read(tmp_path / "yard.yaml")


def damaged(text, rng):
    """One word replaced by another of the file or by an odd value, or one line lost or doubled."""
    if rng.random() < 0.25:
        lines, at = text.splitlines(), rng.randrange(text.count("\n"))
        return "\n".join(lines[:at] + lines[at : at + 1] * rng.choice([0, 2]) + lines[at + 1 :])
    words = list(re.finditer(r"\[[^][]*\]|[\w:/]*\w", text))
    word, odd = rng.choice(words), ["", "0", "-1", "1e9", "[]", "{}", "[[a]]", "none", "any", "x"]
    return text[: word.start()] + rng.choice([rng.choice(odd), rng.choice(words)[0]]) + text[word.end() :]


def outcome_of_damage(problem, folder, seed):
    """It should be refused with a clear error, or give an instance and a plan that every command can take."""
    rng, files = (
        random.Random(seed),
        {"yard.yaml": ROOT / f"instances/{INSTANCES[problem]}.yaml", "plan.yaml": folder / "clean.yaml"},
    )
    victim = rng.choice(list(files))
    for name, source in files.items():
        (folder / name).write_text(damaged(source.read_text(), rng) if name == victim else source.read_text())
    try:
        instance = lns_yard.read(folder / "yard.yaml")
        plan = instance.kind.read_plan(instance.data, folder / "plan.yaml")
    except lns_yard.InputError as error:
        return "refused" if all(fault.file for fault in error.faults) else f"seed {seed} names no file"
    for use in (instance.kind.check, instance.kind.rows, instance.kind.view, instance.kind.explain):
        use(instance.data, plan)
    instance.kind.summarise(instance.data)
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=200, workers=1), start=plan)
    is_lost = lns_yard.check(instance, plan).feasible and not result.feasible
    return f"seed {seed} loses its plan" if is_lost else "taken"


@pytest.mark.parametrize("problem", OWN_FORMATS)
def test_damaged_files(problem, tmp_path):
    settings = lns_yard.Settings(iterations=20_000, workers=1)
    lns_yard.solve(lns_yard.read(INSTANCES[problem]), settings, output=tmp_path / "clean.yaml")
    assert {outcome_of_damage(problem, tmp_path, seed) for seed in range(150)} == {"refused", "taken"}
