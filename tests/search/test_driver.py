"""The driver, seen from the engine."""

import itertools
import math
import time

import pytest

import lns_yard
from lns_yard import Settings
from lns_yard.search import driver, incumbent
from lns_yard.search.phases import Cooling
from lns_yard.search.side_work import SideWork
from tests.toy import PROBLEM, ToyEngine
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


def run(overrides=(), *, workers=1, **settings):
    settings = Settings(overrides=dict(overrides), workers=workers, **settings)
    return lns_yard.solve(lns_yard.read("dials.toy"), settings, output="plan.txt"), PROBLEM.last_engine


def one_phase(**neighbourhoods):
    phase = {"name": "only", "temperature": {"start": 0, "end": 0}, "neighbourhoods": neighbourhoods}
    return {"phases": [phase]}


def tries_by_phase(result):
    return {phase: sum(c.tries for c in counts.values()) for phase, counts in result.neighbourhoods.items()}


@pytest.mark.parametrize("workers", [1, 3])
@pytest.mark.parametrize("iterations", [4, 10_000])
def test_phases_share_the_iterations_exactly(workers, iterations):
    result, _ = run(iterations=iterations, workers=workers)
    assert tries_by_phase(result) == {"coarse": iterations // 4, "fine": 3 * iterations // 4}
    assert (result.iterations, result.stopped_by) == (iterations, "iterations")


def test_no_iterations_give_the_fallback():
    result, engine = run(iterations=0)
    assert (result.plan, result.status, engine.calls) == ((0,) * 20, "feasible", [])


def test_a_phase_without_a_share_is_skipped():
    result, _ = run({"phases.coarse.share": 0}, iterations=100)
    assert tries_by_phase(result) == {"fine": 100}


def test_cooling_is_geometric_in_hundreds_of_rounds():
    _, engine = run({"phases.coarse.share": 0}, iterations=6000)
    temperatures = [batch.temperature for batch in engine.batches[0]]
    assert len(temperatures) == 300
    assert (temperatures[0], temperatures[150]) == pytest.approx((1.0, 0.1))
    assert all(batch.deadline == math.inf for batch in engine.batches[0])


def test_cooling_to_zero_is_linear():
    assert [Cooling(2, 0).at(progress) for progress in (0, 0.5, 1)] == [2, 1, 0]


def test_rounds_are_opened_and_closed_and_each_phase_ends_with_a_plan():
    _, engine = run(iterations=4000, workers=2)
    letters = "".join(kind[0] for kind, _ in engine.calls)
    assert letters.replace("oce", "oc").replace("oc", "") == "pp"
    assert "cep" in letters
    assert letters.endswith("ce")


def test_the_best_plan_is_extracted_ever_less_often():
    _, engine = run(one_phase(shake=1) | {"pilot_share": 0}, iterations=60_000)
    moves = [moves for kind, moves in engine.calls if kind == "extract"]
    assert [b - a for a, b in itertools.pairwise([0, *moves])][:7] == [
        600,
        1200,
        2400,
        4800,
        9600,
        10000,
        10000,
    ]


@pytest.mark.parametrize("workers", [1, 2, 3])
def test_the_clock_never_reaches_a_counted_run(workers, monkeypatch):
    overrides = {"phases.fine.adaptation": 0.8, "phases.fine.neighbourhoods": {"heavy": 1, "idle": 1}}
    first, engine = run(overrides, iterations=9000, workers=workers)
    ticks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: 0.37 * next(ticks))
    second, again = run(overrides, iterations=9000, workers=workers)
    assert (again.calls, again.batches, second.plan) == (engine.calls, engine.batches, first.plan)


def test_seeds_differ():
    assert run(iterations=500, seed=1)[0].plan != run(iterations=500, seed=2)[0].plan


def test_a_timed_run_uses_every_phase_and_worker_and_keeps_a_reserve(monkeypatch):
    ticks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: 0.002 * next(ticks))
    monkeypatch.setattr(incumbent, "CHECKPOINT_TO_START_UP", 0)  # which lasts as long as its polls are many
    # A checkpoint beside the search would see all the ticks of the rounds.
    monkeypatch.setattr(driver, "SideWork", lambda spare_worker: SideWork(False))
    result, engine = run(seconds=10, workers=2)
    assert result.stopped_by == "time"
    assert 9.5 < result.seconds < 10
    assert list(result.neighbourhoods) == ["coarse", "fine"]
    assert all(batches and max(batch.deadline for batch in batches) < 10 for batches in engine.batches)


@pytest.mark.parametrize(("owner", "step"), [(PROBLEM, "check"), (ToyEngine, "best_plan")])
def test_a_slow_checkpoint_does_not_use_up_a_short_phase(monkeypatch, owner, step):
    now, quick = [0.0], getattr(owner, step)

    def read_clock():
        now[0] += 0.0003
        return now[0]

    def slow(*arguments):
        now[0] += 1
        return quick(*arguments)

    monkeypatch.setattr(time, "monotonic", read_clock)
    monkeypatch.setattr(owner, step, slow)
    result, _ = run({"phases.coarse.share": 0.3}, seconds=12)
    tries = tries_by_phase(result)
    assert tries["coarse"] / tries["fine"] > 0.05  # 0.1 by the shares, and next to 0 if it did
    assert result.seconds < 12


def test_the_time_limit_cuts_a_counted_run_short(caplog):
    result, _ = run(seconds=0.5, iterations=10**12)
    assert result.stopped_by == "time"
    assert "may not repeat" in caplog.text


def test_target():
    result, _ = run({"stop.target": 3000}, iterations=10**6)
    assert result.stopped_by == "target"
    assert result.objective <= 3000


def test_stagnation_counts_in_the_last_phase_only():
    overrides = {"stop.stagnation": 2000, "phases.coarse.neighbourhoods.nudge": 0}
    result, _ = run(overrides | {"phases.fine.options.stride": 20}, iterations=200_000)
    assert result.stopped_by == "stagnation"
    assert 52_000 < result.iterations < 200_000
    assert result.iterations - result.trace[-1].iterations >= 2000


def test_an_engine_that_knows_the_optimum_ends_the_run():
    result, _ = run({"search.knows_optimum": True}, iterations=10**5)
    assert (result.status, result.stopped_by, result.objective) == ("optimal", "optimal", 0)


@pytest.mark.parametrize("budget", [{"iterations": 100}, {"seconds": 600}])
def test_a_search_with_nothing_to_try_ends(budget):
    assert run(one_phase(idle=1), workers=2, **budget)[0].stopped_by == "exhausted"


@pytest.mark.parametrize("workers", [1, 2])
def test_an_error_in_any_worker_is_raised(workers):
    with pytest.raises(ZeroDivisionError):
        run({"search.fault": "crash"}, seconds=600, workers=workers)
