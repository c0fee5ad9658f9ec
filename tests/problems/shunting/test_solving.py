import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.problems.shunting.formats.instance_file import contents
from lns_yard.problems.shunting.generate import Recipe, plant
from lns_yard.problems.shunting.search.engine import new_engine
from lns_yard.problems.shunting.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.shunting.search.options import Options
from lns_yard.problems.shunting.stays import stays_of
from lns_yard.search.engine import Batch
from lns_yard.search.start import Pins
from tests.problems.shunting.test_check import PLAN
from tests.problems.shunting.yards import MOVES_ALONE, example, random_yard, solved

SEEDS = st.integers(0, 10**6)


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize(
    ("overrides", "optimum"),
    [({}, 3194), ({"departures.d3.time": 1860}, 4094), ({"crews.cleaners.until": 1500}, 14_414)],
)
def test_example_c(overrides, optimum, method):
    result = solved(example(**overrides), method, iterations=200_000, **MOVES_ALONE)
    assert result.objective == optimum and (method == "search" or result.status == "optimal")


def test_a_small_search_ends_with_a_proof():
    result = solved(example(), iterations=10**7)
    assert (result.objective, result.status) == (3194, "optimal")


def test_example_a_is_solved_and_proved():
    result = solved(example("example-a"), iterations=10**6)
    assert (result.objective, result.status, result.verdict.counts["couplings"]) == (4500, "optimal", 5)
    assert lns_yard.bound(example("example-a")).value == 4500


@pytest.mark.parametrize("seed", range(1, 11))
def test_the_search_the_exact_model_and_the_bound_agree(seed):
    instance = random_yard(seed)
    exact = solved(instance, "exact")
    assert exact.feasible
    assert lns_yard.bound(instance).value <= exact.objective == solved(instance, iterations=10**6).objective


@settings(max_examples=40)
@given(SEEDS)
def test_kept_costs_are_those_of_a_fresh_start_and_of_the_checker(seed):
    instance = random_yard(seed, arrivals=5, most_stays=4, visits=True)
    engine = new_engine(instance.data, Options(), seed, 1)
    (worker,), state = engine.replicas, engine.replicas[0].annealer.state
    for name in NEIGHBOURHOODS.compiled() * 4 * (engine.proof.bound < math.inf):
        worker.improve(Batch(name, 60, 10**6, 2 * engine.cost_scale, math.inf))
        kept = state.kept.timetable_cost, state.kept.shunting_cost, state.kept.violations
        stays = worker.annealer.solution().pieces["stays"].tolist()
        worker.follow(worker)
        # Loading tries again to bring together a departure's pieces that had no stay left for it.
        if not kept[2] or max(stays) < 4:
            assert (
                state.kept.timetable_cost,
                state.kept.shunting_cost,
                state.kept.violations,
            ) == pytest.approx(kept)
        if not state.kept.violations:
            state.best.violations = 1
            worker.follow(worker)
            verdict = lns_yard.check(instance, engine.best_plan())
            assert verdict.violations == () and verdict.objective == pytest.approx(engine.best_cost)


@pytest.fixture(scope="module")
def metz():
    data, plan = plant(Recipe(arrivals=4, passing=40), 2)
    return lns_yard.build("shunting", contents(data)), plan


def test_a_generated_case_keeps_its_planted_plan_and_the_search_beats_it(metz):
    planted, found = lns_yard.check(*metz), solved(metz[0], workers=2)
    assert planted.feasible and planted.counts["delay"] == planted.counts["cancelled_operations"] == 0
    assert lns_yard.bound(metz[0]).value <= found.objective < planted.objective
    assert found.plan == solved(metz[0], workers=2).plan


def test_the_fallback_parks_everything_if_it_fits(metz):
    instances = [metz[0], example(), *(random_yard(seed, 3, visits=True) for seed in range(30))]
    plans = [(own, own.kind.fallback_plan(own.data)) for own in instances]
    assert sum(plan is not None for _, plan in plans) > 15 and plans[0][1] and plans[1][1]
    assert all(lns_yard.check(own, plan).feasible for own, plan in plans if plan is not None)
    cramped = example(**{"tracks.T.length": 60, "tracks.C.length": 60})
    assert cramped.kind.fallback_plan(cramped.data) is None


def decisions(instance, plan):
    tracks = {piece: [stay.track for stay in stays] for piece, stays in stays_of(instance.data, plan).items()}
    return {
        "matching": (set(plan.pieces), dict(plan.departures)),
        "servicing": {(unit, *job[1:4]) for job in plan.jobs for unit in job.units},
        "parking": tracks,
        "routing": {(m.train, m.units, m.origin, m.path) for m in plan.movements},
    }


@pytest.mark.parametrize(
    "frozen", [["matching"], ["servicing"], ["parking"], ["matching", "parking", "routing"]]
)
def test_frozen_decisions_stay(metz, frozen):
    instance, plan = metz
    before, after = (
        decisions(instance, own)
        for own in (plan, solved(instance, start=plan, **{"search.frozen": frozen}).plan)
    )
    assert [name for name in frozen if before[name] != after[name]] == []
    assert before != after or "parking" in frozen


@pytest.mark.parametrize("config", ["s-fm", "s-fmm", "s-fmmp", "s-fp"])
def test_a_sequential_algorithm_serves_every_departure(config):
    result = solved(example(**{"departures.d1.time": 3000}), config=config)
    first_step = next(iter(result.neighbourhoods["first_step"].values()))
    assert first_step.accepts == 1 and result.verdict.counts["cancelled_departures"] == 0


def test_a_valid_start_is_taken_over_at_its_cost(metz):
    for instance, plan in (metz, (example(), PLAN)):
        verdict = lns_yard.check(instance, plan)
        start = instance.kind.warm_start(instance.data, plan, verdict, Pins())
        assert start.engine(Options(), 1, 1).best_cost == verdict.objective


def test_the_past_stays_when_a_train_is_late():
    result = solved(example(**{"arrivals.a2.time": 1500}), start=PLAN, **{"pin.before": 700})
    past = [m for m in result.plan.movements if m.times[0] < 700]
    assert past == list(PLAN.movements[:3]) and result.verdict.counts["delay"] > 0
    assert [note.train for note in result.start_notes] == ["B2"]


def test_a_pinned_unit_does_what_it_did(metz):
    instance, plan = metz
    unit = plan.jobs[0].units[0]

    def steps(own):
        return {step for step in (*own.movements, *own.jobs) if unit in step.units}

    result = solved(instance, start=plan, **{"pin.trains": unit})
    assert steps(result.plan) == steps(plan) and result.objective < lns_yard.check(*metz).objective


def test_a_breach_that_names_no_train_is_no_pin_s_fault():
    assert solved(example(), iterations=500, start=replace(PLAN, pieces=((), *PLAN.pieces))).feasible


def test_pins_that_cannot_hold_are_refused():
    with pytest.raises(lns_yard.InputError, match=r"the pins cannot hold: .* uses X while it is closed"):
        solved(example(closures="[{resource: X, from: 400, until: 500}]"), start=PLAN, **{"pin.before": 700})


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"tracks.S.length": 100}, "The arrival a1 has no open path"),
        (
            {
                "departures": "[]",
                "arrivals.a1.planned": "any",
                "arrivals.a2.planned": "any",
                "tracks.T.parking": False,
                "tracks.C.parking": False,
            },
            "210 m of units have no departure",
        ),
    ],
)
def test_a_yard_without_a_plan_says_why(overrides, words, method):
    result = solved(example(**overrides), method)
    assert result.status == "infeasible" and words in result.obstacle


def reasons(instance, plan):
    return {own.name: own for own in instance.kind.explain(instance.data, plan).omissions}


def test_explain_says_why():
    short = example(**{"crews.cleaners.until": 800, "departures.d2.types": "[A, A]"})
    found = reasons(short, solved(short).plan)
    assert (found["B1"].cause, found["B1"].certainty) == ("no crew or track", "proved")
    assert (found["d2"].cause, found["d2"].certainty) == ("too few units", "proved")
    crowded = example(**{"arrivals.a2.time": 10})
    assert (
        "waits for P, which a1 (A+B1) holds until 00:02"
        in reasons(crowded, solved(crowded).plan)["a2"].reason
    )


def test_the_view_has_the_order_on_a_track_and_the_lists():
    instance = example()
    view = instance.kind.view(instance.data, PLAN)
    parked = sorted((bar.place, bar.train) for bar in view.bars if bar.kind == "Parked" and bar.begin == 180)
    assert [train for _, train in parked] == ["A", "B1"]
    drivers, cleaners = view.panels[1:]
    assert len(drivers.rows) == 7 and cleaners.rows == [["00:14", "00:29", "cleaning", "B1", "C"]]


@pytest.mark.parametrize(
    ("disturbance", "late", "shut"), [(1, 2, []), (2, 4, []), (3, 4, ["74"]), (4, 0, ["74"])]
)
def test_a_disturbance_delays_arrivals_or_shuts_a_neck(disturbance, late, shut):
    usual, disturbed = (plant(Recipe(disturbance=own, passing=5), 1)[0] for own in (0, disturbance))
    assert sum(own != usual.arrivals[name] for name, own in disturbed.arrivals.items()) == late
    assert [closure[0] for closure in disturbed.layout.closures] == shut
