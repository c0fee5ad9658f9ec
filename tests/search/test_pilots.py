"""Pilot runs, the phases' shares under a number of iterations, and work beside the moves."""

import itertools
import threading
import time
from dataclasses import replace

import pytest

import lns_yard
from lns_yard.search.engine import SideTask
from lns_yard.search.pilots import pilot_seconds
from tests import toy
from tests.search.test_driver import run
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


@pytest.mark.parametrize(
    ("seconds", "lengths"),
    [(10, []), (18, [2.7]), (40, [3]), (60, [3, 6]), (120, [3, 15]), (600, [3, 18, 69])],
)
def test_pilots_grow_within_their_share(seconds, lengths):
    assert pilot_seconds(seconds, 0.15) == pytest.approx(lengths)


def test_a_long_run_has_cooled_once_before_a_tenth_of_it_is_over(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: 0.005 * next(ticks))
    _, engine = run(seconds=120)
    assert [outlook.is_pilot for outlook in engine.outlooks] == [True, True, False]
    assert engine.outlooks[0].seconds == pytest.approx(3, abs=0.1)
    assert [stride for kind, stride in engine.calls if kind == "phase"] == [20, 2] * 3


def test_pilots_can_be_turned_off():
    _, engine = run({"pilot_share": 0}, iterations=100_000)
    assert [outlook.is_pilot for outlook in engine.outlooks] == [False]


def test_shares_divide_the_work_under_iterations_too(monkeypatch):
    """The first phase's moves are ten times as dear, so it gets a thirtieth as many."""
    improve = toy.ToyEngine.improve

    def dearer(engine, worker, batch):
        tally = improve(engine, worker, batch)
        return replace(tally, work=10 * tally.work) if engine.stride == 20 else tally

    monkeypatch.setattr(toy.ToyEngine, "improve", dearer)
    result, _ = run(iterations=50_000)
    work = {phase: sum(c.work for c in counts.values()) for phase, counts in result.neighbourhoods.items()}
    assert result.iterations == 50_000
    assert work["coarse"] / work["fine"] == pytest.approx(1 / 3, rel=0.2)


def test_a_side_task_takes_one_worker_away_while_the_other_goes_on(monkeypatch):
    def wait_for_rounds(deadline):
        engine = toy.PROBLEM.last_engine
        while engine.workers_at_hand.count(1) < 3 and not deadline.passed():
            time.sleep(0.001)

    monkeypatch.setattr(toy, "TASKS", [SideTask("survey", wait_for_rounds)])
    result, engine = run(
        {"stop.target": 0, "phases.coarse.share": 0, "pilot_share": 0}, seconds=30, workers=2
    )
    if len(engine.batches) < 2:
        pytest.skip("one core")
    assert engine.workers_at_hand[:3] == [1, 1, 1] and 2 in engine.workers_at_hand
    assert result.neighbourhoods["fine"]["survey"].seconds > 0


def test_in_a_counted_run_a_side_task_holds_up_the_moves(monkeypatch):
    threads = []
    monkeypatch.setattr(
        toy, "TASKS", [SideTask("survey", lambda _: threads.append(threading.current_thread()))]
    )
    _, engine = run(iterations=1000, workers=2)
    assert threads == [threading.current_thread()] and set(engine.workers_at_hand) == {2}


def test_an_error_in_a_side_task_is_raised(monkeypatch):
    monkeypatch.setattr(toy, "TASKS", [SideTask("survey", lambda _: 1 / 0)])
    with pytest.raises(ZeroDivisionError):
        run(seconds=30, workers=2)


def test_a_callback_comes_on_the_callers_thread():
    threads = set()
    settings = lns_yard.Settings(seconds=30, workers=2, overrides={"stop.target": 100})
    lns_yard.solve(
        lns_yard.read("dials.toy"), settings, on_best=lambda _: threads.add(threading.current_thread())
    )
    assert threads == {threading.current_thread()}
