import json

import pytest

import lns_yard
from lns_yard.cli.main import main
from tests.toy import TARGETS
from tests.toy_fixtures import toy_path  # noqa: F401


def solve(path, **overrides):
    settings = lns_yard.Settings(overrides={"method": "exact", **overrides})
    return lns_yard.solve(lns_yard.read(path), settings)


def test_a_method_ends_with_its_proof(toy_path):  # noqa: F811
    result = solve(toy_path)
    assert (result.status, result.plan, result.bound, result.iterations) == (
        "optimal",
        TARGETS,
        0,
        len(TARGETS),
    )


def test_a_method_that_is_cut_short_keeps_its_best_plan_and_bound(toy_path):  # noqa: F811
    result = solve(toy_path, **{"stop.iterations": 2})
    assert (result.status, result.stopped_by, result.bound) == ("feasible", "iterations", 0)
    assert result.objective == sum(TARGETS[2:])


@pytest.mark.parametrize(("fault", "message"), [("breach", "breaches"), ("cost", "less than the bound")])
def test_the_checker_has_the_last_word(toy_path, fault, message):  # noqa: F811
    with pytest.raises(lns_yard.SearchError, match=message):
        solve(toy_path, **{"search.fault": fault})


def test_a_proof_that_no_plan_exists_names_the_obstacle(toy_path, capsys, monkeypatch):  # noqa: F811
    monkeypatch.setattr("tests.toy.Toy.fallback_plan", lambda *_: None)
    toy_path.write_text("5 -1")
    assert main(["solve", str(toy_path), "--set", "method=exact", "--json"]) == 1
    printed = json.loads(capsys.readouterr().out)
    assert (printed["status"], printed["obstacle"], printed["bound"]) == (
        "infeasible",
        "A target is below 0",
        None,
    )
