from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard import Fault, InputError, SearchError, Settings
from tests.toy import PROBLEM, TARGETS, ToyEngine, cost_of
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")

SHORT = Settings(iterations=5000, workers=1)


@pytest.fixture
def instance():
    return lns_yard.read("dials.toy")


def test_read_solve_write_check(instance):
    result = lns_yard.solve(instance, SHORT)
    assert result.feasible
    assert result.objective == cost_of(TARGETS, result.plan) == result.trace[-1].objective < sum(TARGETS)
    lns_yard.write(instance, result.plan, "plan.txt")
    assert lns_yard.check(instance, "plan.txt") == lns_yard.check(instance, result.plan) == result.verdict


def test_a_result_stands_for_its_plan(instance):
    result = lns_yard.solve(instance, SHORT)
    lns_yard.write(instance, result, "plan.txt")
    assert lns_yard.check(instance, result) == lns_yard.check(instance, "plan.txt") == result.verdict


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"verdict": None, "plan": None, "status": "unknown"}, "has no plan. Its run found none"),
        ({"verdict": None, "plan": None, "status": "infeasible"}, "has no plan. It is proved"),
        ({"problem": "station"}, "is of a station instance"),
    ],
)
def test_a_result_without_a_plan_of_this_problem_is_refused(instance, change, words):
    result = replace(lns_yard.solve(instance, SHORT), **change)
    with pytest.raises(InputError, match=words):
        lns_yard.check(instance, result)


def test_settings_take_what_a_file_would_hold(instance):
    result = lns_yard.solve(instance, Settings(config={"seed": 7, "stop": {"iterations": 50}}, seed=8))
    assert (result.seed, result.iterations) == (8, 50)
    with pytest.raises(InputError, match=r"Settings\.config: unknown setting 'sead'\. Did you mean 'seed'"):
        lns_yard.solve(instance, Settings(config={"sead": 7}))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda _: lns_yard.read(None), "'path' is None"),
        (lambda _: lns_yard.build(["toy"], {}), "unknown problem"),
        (lambda _: lns_yard.solve("dials.toy"), "'instance' is of type str"),
        (lambda _: lns_yard.bound("dials.toy"), "'instance' is of type str"),
        (lambda _: lns_yard.contents({}), "'instance' is of type dict"),
        (lambda _: lns_yard.check("dials.toy", "plan.txt"), "'instance' is of type str"),
        (lambda it: lns_yard.solve(it, {"seconds": 1}), "'settings' is of type dict"),
        (lambda it: lns_yard.solve(it, Settings(config=5)), "Settings.config: is of type int"),
        (lambda it: lns_yard.solve(it, Settings(overrides=["seed=1"])), "overrides: is of type list"),
        (lambda it: lns_yard.solve(it, on_best=True), "'on_best' is of type bool"),
        (lambda it: lns_yard.solve(it, output=1), "'output' is of type int"),
        (lambda it: lns_yard.solve(it, start={}), "'start' is of type dict"),
        (lambda it: lns_yard.rows(it, None), "'plan' is None"),
        (lambda it: lns_yard.write(it, TARGETS, None), "'path' is None"),
        (lambda it: lns_yard.write_report(it, TARGETS, "page.html", bound=3.0), "'bound' is of type float"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(instance, call, words):
    with pytest.raises(InputError, match=words):
        call(instance)


def test_provenance_tells_instances_and_settings_apart(instance):
    shifted = lns_yard.read("dials.toy", Settings(overrides={"instance.shift": 1}))
    plain, other = (lns_yard.solve(each, SHORT).provenance for each in (instance, shifted))
    assert plain["instance_hash"] != other["instance_hash"]
    assert (other["settings"]["instance"], other["settings"]["workers"]) == ({"shift": "1"}, 1)


def test_settings_of_the_instance_cannot_be_changed_after_reading(instance):
    with pytest.raises(InputError, match="same settings to read"):
        lns_yard.solve(instance, Settings(overrides={"rules": "doubled"}))


def test_the_callback_sees_each_plan_after_it_is_written(instance):
    seen = []

    def note(best):
        assert lns_yard.check(instance, "plan.txt") == best.verdict
        seen.append(best.objective)

    result = lns_yard.solve(instance, SHORT, output="plan.txt", on_best=note)
    assert len(seen) >= 2
    assert seen == sorted(set(seen), reverse=True)
    assert seen[-1] == result.objective


def test_the_callback_can_stop_the_run(instance):
    assert lns_yard.solve(instance, Settings(seconds=600), on_best=lambda _: True).stopped_by == "callback"


@pytest.mark.parametrize(
    ("fault", "words"), [("cost", "and the checker at"), ("breach", "a dial is below 0")]
)
def test_a_plan_that_the_checker_disputes_is_loud_and_the_last_good_one_stays(instance, fault, words):
    settings = Settings(
        iterations=5000, workers=1, overrides={"search": {"fault": fault, "sound_moves": 900}}
    )
    with pytest.raises(SearchError, match=words):
        lns_yard.solve(instance, settings, output="plan.txt")
    kept = lns_yard.check(instance, "plan.txt")
    assert kept.feasible
    assert kept.objective < sum(TARGETS)
    assert Path("plan.rejected.txt").read_text() != Path("plan.txt").read_text()


def test_an_unwritable_output_is_found_before_the_search(instance, monkeypatch):
    monkeypatch.setattr(PROBLEM, "last_engine", None)
    with pytest.raises(InputError, match="cannot be written"):
        lns_yard.solve(instance, SHORT, output="absent/plan.txt")
    assert PROBLEM.last_engine is None


def test_a_failed_save_does_not_end_the_search(instance, monkeypatch, caplog):
    write = PROBLEM.write_plan

    def fail_once(*_):
        monkeypatch.setattr(PROBLEM, "write_plan", write)
        raise InputError(Fault("the disk is full"))

    monkeypatch.setattr(PROBLEM, "write_plan", fail_once)
    result = lns_yard.solve(instance, SHORT, output="plan.txt")
    assert "the disk is full" in caplog.text
    assert lns_yard.check(instance, "plan.txt") == result.verdict


def test_without_a_valid_plan_nothing_is_written(instance, monkeypatch):
    monkeypatch.setattr(PROBLEM, "fallback_plan", lambda _: None)
    monkeypatch.setattr(ToyEngine, "best_cost", float("inf"))
    result = lns_yard.solve(instance, SHORT, output="plan.txt")
    assert (result.status, result.feasible, result.objective, result.plan) == ("unknown", False, None, None)
    assert not Path("plan.txt").exists()


def test_a_problem_that_maximises(instance, monkeypatch):
    monkeypatch.setattr(PROBLEM, "sense", "max")
    monkeypatch.setattr(PROBLEM, "check", lambda targets, plan: lns_yard.Verdict(-cost_of(targets, plan), {}))
    result = lns_yard.solve(instance, Settings(iterations=10**6, overrides={"stop.target": -3000}))
    assert result.stopped_by == "target"
    assert result.trace[-1].objective == result.objective >= -3000
