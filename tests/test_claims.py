"""What the shared code calls optimal, infeasible or a bound, given solvers that are right or wrong."""

import json
import math
from types import SimpleNamespace

import pytest

import lns_yard
from lns_yard import Bound, SearchError, Settings, Verdict
from lns_yard.cli.main import main
from lns_yard.run.bound import gap_in_words, in_words, unless_refuted
from lns_yard.search.engine import DualBound
from lns_yard.search.incumbent import Incumbent
from lns_yard.search.methods import SolutionUpdate
from lns_yard.search.replicas import Replica
from lns_yard.search.statistics import Statistics
from lns_yard.search.stopping import Clock
from tests.toy import TARGETS, Toy, ToyEngine
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


def solve_with(monkeypatch, *updates):
    monkeypatch.setattr(Toy, "run_method", lambda *_: iter(updates))
    return lns_yard.solve(lns_yard.read("dials.toy"), Settings(overrides={"method": "exact"}))


def test_a_method_s_optimum_that_a_known_plan_beats_is_an_error(monkeypatch):
    worse_than_the_fallback = tuple(3 * target for target in TARGETS)
    with pytest.raises(SearchError, match="less than the supposed optimum"):
        solve_with(monkeypatch, SolutionUpdate(worse_than_the_fallback, optimal=True))


def test_a_search_s_optimum_that_a_known_plan_beats_is_an_error(monkeypatch):
    monkeypatch.setattr(Toy, "fallback_plan", lambda *_: TARGETS)
    monkeypatch.setattr(ToyEngine, "optimal", True)
    with pytest.raises(SearchError, match="less than the supposed optimum"):
        lns_yard.solve(lns_yard.read("dials.toy"), Settings(iterations=10))


def test_a_proof_that_no_plan_exists_is_an_error_beside_a_plan(monkeypatch):
    with pytest.raises(SearchError, match="less than the bound"):
        solve_with(monkeypatch, SolutionUpdate(proof=DualBound(math.inf)))


def test_rounding_leaves_no_bound_beyond_the_plan(monkeypatch):
    result = solve_with(monkeypatch, SolutionUpdate(TARGETS, DualBound(1e-7)))
    assert (result.status, result.bound) == ("feasible", 0)


@pytest.mark.parametrize(
    ("rank", "bound", "optimal"),
    [
        ((5.0,), 5 - 1e-9, True),
        ((0.0,), 0.0, True),
        ((5e-7,), 0.0, False),
        ((5.0, 3.0), 5.0, False),
        ((math.inf,), math.inf, False),
    ],
)
def test_a_bound_makes_a_plan_optimal_only_if_nothing_is_left_to_gain(rank, bound, optimal):
    assert Replica.optimal.fget(SimpleNamespace(best_rank=rank, proof=DualBound(bound))) == optimal


@pytest.mark.parametrize("scale", [1e-6, 1, 1e9])
def test_a_start_plan_gives_way_to_a_better_one_at_any_scale_of_costs(scale):
    incumbent = Incumbent(lambda cost: Verdict(cost, {}), lambda _: None, Clock(None), 0.0)
    incumbent.offer_start(1000 * scale, Verdict(1000 * scale, {}), 0.0)
    engine = SimpleNamespace(best_cost=999 * scale, best_ties=(), detach_best=lambda: lambda: 999 * scale)
    assert not incumbent.is_up_to_date(engine)
    incumbent.finish(engine, by=math.inf)
    assert incumbent.cost == 999 * scale


@pytest.mark.parametrize("scale", [1e-9, 1])
def test_a_target_is_reached_at_any_scale_of_costs(scale):
    record, reached = Statistics(Clock(None)), []
    for cost in (100, 1, 1e-9):
        record.note_cost(cost * scale)
        reached.append(record.reaches(0))
    assert reached == [False, False, True]


@pytest.mark.parametrize(
    ("sense", "objective", "bound", "holds"),
    [
        ("min", 10, 10 + 1e-12, True),
        ("min", 10, 11, False),
        ("min", 0.001, 0.002, False),
        ("min", 10, math.inf, False),
        ("max", 10, 11, True),
        ("max", 10, 9, False),
    ],
)
def test_a_bound_that_a_valid_plan_beats_is_left_out(caplog, sense, objective, bound, holds):
    assert (unless_refuted(Bound({"all": bound}), Verdict(objective, {}), sense) is not None) == holds
    assert ("beats the bound" in caplog.text) != holds


def test_figures_are_rounded_to_the_side_on_which_they_hold():
    assert [in_words(1234.567, "min"), in_words(1234.561, "max")] == ["1,234.56", "1,234.57"]
    assert in_words(0.29, "min") == in_words(0.29, "max") == "0.29"
    assert list(map(gap_in_words, (0, 1e-6, 0.05, 0.0501))) == ["0.0%", "0.1%", "5.0%", "5.1%"]


@pytest.mark.parametrize(
    ("bound", "has_plan", "status"),
    [(10**6, True, "feasible"), (math.inf, True, "feasible"), (math.inf, False, "infeasible")],
)
def test_solve_weighs_its_bound_against_its_plan(monkeypatch, capsys, bound, has_plan, status):
    monkeypatch.setattr(Toy, "bounds", lambda *_: iter([Bound({"all": bound})]), raising=False)
    if not has_plan:
        monkeypatch.setattr(Toy, "fallback_plan", lambda *_: None)
        monkeypatch.setattr(ToyEngine, "best_cost", math.inf)
    main(["solve", "dials.toy", "--iterations", "1", "--bound", "5", "--json"])
    document = json.loads(capsys.readouterr().out)
    assert (document["status"], document["bound"], document["gap"]) == (status, None, None)


@pytest.mark.parametrize(("method", "promises"), [("search", True), ("exact", False)])
def test_a_longer_run_is_advised_only_if_this_one_was_cut_short(monkeypatch, capsys, method, promises):
    monkeypatch.setattr(Toy, "fallback_plan", lambda *_: None)
    monkeypatch.setattr(Toy, "run_method", lambda *_: iter(()))
    monkeypatch.setattr(ToyEngine, "best_cost", math.inf)
    assert main(["solve", "dials.toy", "--iterations", "9", "--set", f"method={method}"]) == 1
    said = capsys.readouterr().out
    assert "It is not proved that there is none" in said
    assert ("a longer one may find a plan" in said) == promises
