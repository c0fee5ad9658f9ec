"""Repeats, reheats, restarts and the trace, seen from the toy's engines."""

import itertools

import pytest

import lns_yard
from lns_yard import Settings
from lns_yard.search.phases import Cooling
from lns_yard.search.tracing import MOST_POINTS
from tests.toy import PROBLEM, ToyEngine, cost_of
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")


@pytest.fixture
def engines(monkeypatch):
    made = []
    set_up = ToyEngine.__init__

    def noted(engine, *arguments):
        set_up(engine, *arguments)
        made.append(engine)

    monkeypatch.setattr(ToyEngine, "__init__", noted)
    return made


def run(overrides, iterations=8000, start=None):
    settings = Settings(overrides=overrides, workers=1, iterations=iterations)
    return lns_yard.solve(lns_yard.read("dials.toy"), settings, start=start)


def coolings(engine):
    """The first temperature of each stretch in which the temperature does not rise."""
    found = []
    for before, batch in itertools.pairwise([None, *engine.batches[0]]):
        if before is None or batch.temperature > before.temperature:
            found.append(batch.temperature / engine.cost_scale)
    return found


@pytest.mark.parametrize(("shape", "middle"), [("geometric", 2), ("linear", 2.5), ("lundy_mees", 1.6)])
def test_each_cooling_runs_between_the_same_ends(shape, middle):
    assert [Cooling(4, 1).at(progress, shape) for progress in (0, 0.5, 1)] == pytest.approx([4, middle, 1])


def test_a_phase_cools_as_its_own_rule_says():
    run({"phases.coarse.share": 0, "phases.fine.acceptance.cooling": "linear"}, 6000)
    assert PROBLEM.last_engine.batches[0][150].temperature == pytest.approx((1 + 0.01) / 2)


def test_a_repeated_group_keeps_its_share_and_is_reheated():
    result = run({"repeat": {"phases": "fine", "times": 3, "reheat": 0.5}})
    strides = [stride for call, stride in PROBLEM.last_engine.calls if call == "phase"]
    assert strides == [20, 2, 2, 2]
    assert coolings(PROBLEM.last_engine) == pytest.approx([1, 0.05, 0.05])
    assert result.neighbourhoods["fine"]["nudge"].tries == 6000


def test_without_names_all_phases_repeat():
    run({"repeat.times": 2})
    assert [stride for call, stride in PROBLEM.last_engine.calls if call == "phase"] == [20, 2, 20, 2]


def test_restarts_differ_and_the_best_of_them_is_returned(engines):
    result = run({"repeat": {"times": 4, "start_from": "scratch"}}, 4000)
    costs = [engine.best_cost for engine in engines]
    assert [sum(engine.moves) for engine in engines] == [1000] * 4
    assert len(set(costs)) == 4
    assert result.objective == min(costs)


def test_a_phase_may_go_on_from_the_best_plan(engines):
    hot = {"like": "coarse", "temperature": {"start": 1e6, "end": 1e6}}
    result = run({"phases.wander": hot, "phases.fine.start_from": "best"})
    first, second = engines
    assert second.first_dials == first.best != tuple(first.dials)
    assert result.objective == second.best_cost < first.best_cost


def test_a_restart_that_finds_nothing_leaves_the_earlier_plan(engines):
    barren = {"like": "fine", "start_from": "scratch", "neighbourhoods": {"nudge": 0, "shake": 1}}
    result = run({"phases.barren": barren})
    assert result.objective == engines[0].best_cost < engines[1].best_cost


def test_with_a_start_plan_scratch_is_that_plan(engines):
    start = (50,) * 20
    run({"repeat": {"times": 2, "start_from": "scratch"}}, start=start)
    assert [engine.first_dials for engine in engines] == [start, start]


def test_pins_are_never_moved_onto_another_plan(engines, caplog):
    run({"repeat": {"times": 3, "start_from": "best"}, "pin.before": "08:00"}, start=(50,) * 20)
    assert len(engines) == 1
    assert caplog.text.count("goes on from the current state") == 1


def test_pilots_neither_repeat_nor_restart(engines):
    run({"repeat": {"times": 2, "start_from": "scratch"}}, 20_000)
    assert [sum(call == "phase" for call, _ in engine.calls) for engine in engines] == [4, 2]


def test_the_trace_follows_the_search_and_leaves_it_as_it_was():
    plain, traced = run({"repeat.times": 3}), run({"repeat.times": 3, "trace": True})
    assert (plain.search_trace, plain.plan) == ((), traced.plan)
    points = traced.search_trace
    assert MOST_POINTS // 2 <= len(points) < MOST_POINTS
    assert [phase for phase, _ in itertools.groupby(point.phase for point in points)] == [
        "coarse",
        "fine",
    ] * 3
    engine = PROBLEM.last_engine
    assert points[-1].current == pytest.approx(cost_of(engine.targets, engine.dials), abs=10)
    assert all(a.best >= b.best and a.iterations < b.iterations for a, b in itertools.pairwise(points))
    assert (
        0
        < min(p.acceptance_rate for p in points if p.acceptance_rate)
        < 0.5
        < max(p.acceptance_rate for p in points)
        <= 1
    )
