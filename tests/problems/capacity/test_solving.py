from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.capacity.check import check
from lns_yard.problems.capacity.generate import Recipe, plant
from lns_yard.problems.capacity.loads import loads_of
from lns_yard.problems.capacity.plan import Plan
from lns_yard.problems.capacity.search.engine import new_engine
from lns_yard.problems.capacity.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.capacity.search.options import Options, PhaseOptions
from lns_yard.search.engine import Batch
from tests.problems.capacity.yards import brute_force, example, random_yard, solved

VARIANTS = [
    ("example-a", {}, 4),
    ("example-a", {"period": "none"}, 5),
    ("example-a", {"epsilon": 0}, 5),
    ("example-a", {"ceiling": 0.85}, 3),
    ("example-a", {"services": "{F: {fixed: true, arrival: 0, departure: 47}}"}, 1),
    ("example-a", {"services": "{F: {fixed: true, arrival: 0, departure: 48}}"}, None),
    ("example-b", {}, 3),
    ("example-b", {"plans": "{direct: [in, work, out]}"}, 2),
    ("example-b", {"resources.RS.closed": "[]"}, 4),
    ("example-b", {"operations.work.extra": 3}, None),
]


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize(("name", "overrides", "optimum"), VARIANTS)
def test_the_worked_examples(name, overrides, optimum, method):
    result = solved(example(name, **overrides), method)
    assert (result.objective, result.status) == (optimum, "optimal" if optimum else "infeasible")


@pytest.mark.parametrize("seed", range(25))
def test_search_exact_model_and_brute_force_agree(seed):
    instance = random_yard(seed)
    optimum = brute_force(instance)
    for result in (solved(instance, method) for method in ("search", "exact")):
        assert (result.objective, result.status) == (optimum, "infeasible" if optimum is None else "optimal")
    assert optimum is None or lns_yard.bound(instance).value >= optimum


@pytest.mark.parametrize(
    ("name", "optimum"), [("i0", 18), ("i1-48h", 22), ("i1", 12), ("i3", 16), ("i1-rs4", 15)]
)
def test_the_stand_ins_meet_their_bounds(name, optimum):
    result = solved(example(f"marzaglia-like-{name}"), iterations=50_000)
    assert (result.objective, result.status) == (optimum, "optimal")


@pytest.mark.parametrize("method", ["search", "exact"])
def test_fixed_services_that_clash_are_named(method):
    result = solved(example("example-a", **{f"services.{name}.fixed": True for name in "BC"}), method)
    assert result.status == "infeasible"
    assert (
        result.obstacle.startswith("The fixed services")
        and "K has no unit to spare at 00:04" in result.obstacle
    )
    assert [name for name in "FGBC" if f" {name}" in result.obstacle] == ["F", "G", "B"]


@pytest.mark.parametrize("periodic", [True, False])
def test_moves_and_their_undoing_keep_the_loads_true(periodic):
    yard, planted = plant(Recipe(days=2, fixed=14, candidates=25, room=0.1, periodic=periodic), seed=3)
    assert check(yard, planted).feasible
    (worker,) = new_engine(yard, Options(), seed=1, workers=1).replicas
    worker.begin_phase(PhaseOptions())
    for name in NEIGHBOURHOODS.compiled() * 4:
        worker.improve(Batch(name, 12, 10**9, 1.0, 0.0))
        loads = loads_of(yard, worker.schedules.values())
        assert [row.tolist() for row in loads.values()] == worker.state.loads.tolist()
        squares = sum((row**2).sum() / yard.resources[name].units for name, row in loads.items())
        assert worker.state.totals.crowding == pytest.approx(squares)
        assert {violation.rule for violation in check(yard, Plan(worker.schedules)).violations} <= {"C1"}


def test_a_schedule_carries_over_to_a_larger_yard_within_the_tolerances():
    small, large = solved(example("marzaglia-like-i1")).plan, example("marzaglia-like-i2")
    two_steps = {"warm_phases.saturate.share": 0, "warm_phases.balance.share": 0.02}
    result = lns_yard.solve(
        large, lns_yard.Settings(overrides=two_steps, iterations=4000, workers=1), start=small
    )
    assert result.objective > 12 and set(result.neighbourhoods) == {"balance", "insert"}

    def handling(schedule):
        return schedule.times[large.data.plans[schedule.plan].index("handle")]

    assert all(
        abs(handling(result.plan.schedules[name]) - handling(old)) <= 150
        for name, old in small.schedules.items()
    )


def test_a_start_plan_keeps_what_a_smaller_yard_has_room_for():
    result = solved(example("marzaglia-like-i2-rs3"), start=solved(example("marzaglia-like-i2")).plan)
    assert result.objective == 12
    assert len(result.start_notes) >= 4 and {note.outcome for note in result.start_notes} == {"dropped"}


def test_pins_hold():
    first = solved(example("marzaglia-like-i1")).plan
    settings = lns_yard.Settings(
        overrides={"pin.trains": "t9", "pin.before": "09:00"}, iterations=600, workers=1
    )
    later = lns_yard.solve(example("marzaglia-like-i2"), settings, start=first).plan

    def past(plan):
        return {
            (name, time) for name, schedule in plan.schedules.items() for time in schedule.times if time < 540
        }

    assert later.schedules["t9"] == first.schedules["t9"] and past(later) == past(first) != set()


@pytest.mark.parametrize("thrift", [0, 0.5, 10])
def test_the_moves_serve_a_long_stay_at_any_price_of_room(thrift):
    services = {f"S{n}": {"arrival": 20 * n, "departure": 20 * n + 10} for n in range(40)}
    services["long"] = {"arrival": 1000, "departure": 9000}
    contents = {"resources": {"track": {"units": 1}}, "plans": {"stay": ["stand"]}, "services": services}
    instance = lns_yard.build(
        "capacity", contents | {"operations": {"stand": {"resources": ["track"], "work": 5}}}
    )
    phase = {"options.thrift": thrift, "neighbourhoods.repair": 0, "neighbourhoods.prove": 0}
    overrides = {f"phases.saturate.{key}": value for key, value in phase.items()}
    assert solved(instance, iterations=2000, overrides=overrides).objective == 41


def test_explain_says_proved_only_where_it_is():
    def reasons(instance):
        omissions = instance.kind.explain(instance.data, solved(instance).plan).omissions
        return {(omission.cause, omission.certainty) for omission in omissions}

    assert reasons(example("marzaglia-like-i1")) == {("ceiling on RS", "choice")}
    assert reasons(example("example-a")) == {("K is full", "proved")}
    assert ("K is full", "observed") in reasons(example("example-a", **{"services.G.fixed": False}))
    assert ("no plan fits", "proved") in reasons(example("example-a", **{"services.B.departure": 3}))


@pytest.mark.parametrize("periodic", [False, True])
def test_start_up_goes_through_all_services_equally_often_however_many_there_are(periodic):
    class Counted(dict):
        passes = 0

        def values(self):
            self.passes += 1
            return super().values()

    def passes(count):
        instance, _ = plant(Recipe(days=2, fixed=count, candidates=count, periodic=periodic), 1)
        services = Counted(instance.services)
        new_engine(replace(instance, services=services), Options(), 1, 1)
        return services.passes

    assert passes(20) == passes(4)
