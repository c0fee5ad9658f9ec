import json
import signal
import threading
import time

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.mip import Model
from lns_yard.search.methods import SolutionUpdate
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


@pytest.fixture
def ctrl_c_raises():
    """A suite that a script starts in the background inherits an ignored SIGINT."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_raises")
def test_ctrl_c_ends_a_method_that_is_still_building_its_model(toy_path, monkeypatch):  # noqa: F811
    threads = []

    def build_for_a_minute(task):
        threads.append(threading.current_thread())
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        for _ in range(6000):
            Model().add_row()
            time.sleep(0.01)
        yield SolutionUpdate()

    monkeypatch.setattr("tests.toy.Toy.run_method", lambda *given: build_for_a_minute(given[-1]))
    with pytest.raises(KeyboardInterrupt):
        solve(toy_path)
    threads[0].join(30)
    assert not threads[0].is_alive()


def test_what_a_method_hands_in_after_a_request_to_stop_is_kept(toy_path, monkeypatch):  # noqa: F811
    def hand_in_when_stopped(task):
        yield SolutionUpdate((1,) * len(TARGETS))
        task.stop.wait(60)
        yield SolutionUpdate()
        yield SolutionUpdate(TARGETS)

    monkeypatch.setattr("tests.toy.Toy.run_method", lambda *given: hand_in_when_stopped(given[-1]))
    settings = lns_yard.Settings(overrides={"method": "exact"})
    result = lns_yard.solve(lns_yard.read(toy_path), settings, on_best=lambda _: True)
    assert (result.stopped_by, result.plan) == ("callback", TARGETS)
