"""What earlier releases offered and wrote still works. The files in `samples` are never edited."""

import json
import pickle
import shutil
from pathlib import Path

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.config import layers
from lns_yard.problems.registry import BUILT_IN
from lns_yard.sweep import results, sweep_file
from tests.released.surface import promises, recorded

SAMPLES = Path(__file__).with_name("samples")
CASES = sorted(path.parent for path in SAMPLES.glob("*/solve.json"))
cases = pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)


def run(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def shape(document):
    """The keys of a result and of its nested figures."""
    nested = ("terms", "counts", "sizes", "parameters", "provenance")
    return {*document, *(f"{key}.{inner}" for key in nested for inner in document.get(key, ()))}


def test_no_promise_is_broken():
    assert sorted(recorded() - set(promises())) == []


def test_every_new_promise_is_recorded():
    assert sorted(set(promises()) - recorded()) == [], "if meant, run: python -m tests.released.surface"


def test_the_present_version_of_every_format_has_a_sample(tmp_path):
    assert (layers.FORMAT_VERSION, sweep_file.FORMAT_VERSION, results.FORMAT_VERSION) == (1, 1, 1)
    assert {case.name for case in CASES} == set(BUILT_IN)
    for case in CASES:
        (source,), (plan,) = case.glob("instance*"), case.glob("plan.*")
        instance = lns_yard.read(source)
        lns_yard.write_instance(instance, tmp_path / source.name)
        lns_yard.write(instance, instance.kind.read_plan(instance.data, plan), tmp_path / plan.name)
        for path in (path for path in (source, plan) if path.suffix == ".yaml"):
            assert (
                "\nversion: 1\n" in path.read_text()
                and "\nversion: 1\n" in (tmp_path / path.name).read_text()
            )


@cases
def test_an_instance_its_plan_and_its_settings_open_whole(case, capsys, tmp_path):
    (instance,), (plan,) = case.glob("instance*"), case.glob("plan.*")
    then = json.loads((case / "solve.json").read_text())
    assert run(capsys, "check", instance, plan)["terms"] == pytest.approx(then["terms"])
    flags = ("-c", case / "settings.yaml", "--iterations", 500, "--start", plan, "-o", tmp_path / "plan")
    now = run(capsys, "solve", instance, *flags)
    assert now["provenance"]["instance_hash"] == then["provenance"]["instance_hash"]
    assert shape(now) >= shape(then)


@cases
@pytest.mark.parametrize("command", ["check", "info", "bound", "explain"])
def test_json_keeps_its_keys(case, command, capsys):
    (instance,), (plan,) = case.glob("instance*"), case.glob("plan.*")
    more = {"info": [], "bound": ["-t", 0.5]}.get(command, [plan])
    assert shape(run(capsys, command, instance, *more)) >= shape(
        json.loads((case / f"{command}.json").read_text())
    )


def test_a_sweep_takes_up_its_stored_results(tmp_path, monkeypatch):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    monkeypatch.chdir(tmp_path / "samples")
    before = {path: path.read_bytes() for path in Path("sweep/results").iterdir()}
    assert main(["sweep", "sweep.yaml", "-o", "sweep"]) == 0
    assert {path: path.read_bytes() for path in Path("sweep/results").iterdir()} == before
    assert len(Path("sweep/runs.csv").read_text().splitlines()) == 1 + len(before) // 2


def test_a_recipe_still_makes_an_instance(tmp_path):
    assert (
        main(["generate", "roadef", "-c", str(SAMPLES / "roadef/instance/recipe.yaml"), "-o", str(tmp_path)])
        == 0
    )
    assert len(lns_yard.contents(lns_yard.read(tmp_path))["arrivals"]) == 10


@cases
def test_a_pickled_result_loads(case):
    (source,) = case.glob("instance*")
    result = pickle.loads((case / "result.pickle").read_bytes())
    assert lns_yard.check(lns_yard.read(source), result).objective == pytest.approx(result.verdict.objective)
