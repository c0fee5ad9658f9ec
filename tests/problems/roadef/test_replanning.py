"""`-c replan` repairs a ROADEF plan with few changes, and `diff` says what they are."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

import lns_yard
from lns_yard.core.deadline import NO_LIMIT
from lns_yard.files.times import format_time
from lns_yard.kernels.tables import as_array
from lns_yard.problems.base import Reading
from lns_yard.problems.roadef.instance import DAY, Closure
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.problems.roadef.search.replan import choice, repair
from lns_yard.problems.roadef.search.state.decoding import snapshot
from lns_yard.problems.roadef.search.warm.importing import Import
from tests.problems.roadef.builders import arrival, departure, make_instance, make_plan, with_resource
from tests.problems.roadef.resumed import solved
from tests.problems.roadef.test_warm_pins import past
from tests.problems.roadef.test_warm_start import EXOTIC, TWO, parked, two_trains


def wrapped(instance):
    return lns_yard.Instance("roadef", (), Path("built"), PROBLEM, instance, Reading("standard"))


def repaired(instance, start, workers=1, **overrides):
    overrides = {key.replace("__", "."): value for key, value in overrides.items()}
    settings = lns_yard.Settings(
        config="replan", seconds=600, iterations=200_000, workers=workers, overrides=overrides
    )
    return lns_yard.solve(wrapped(instance), settings, start=start)


def test_only_the_train_that_is_hit_changes():
    result = repaired(two_trains(Closure("P1", 2900, 4000)), TWO)
    assert [(change.train, change.kinds[0]) for change in result.diff.changes] == [("U", "platform")]
    assert result.diff.changes[0].text.startswith("uses P2 instead of P1")
    assert result.objective == result.verdict.terms["platform"] == 40
    assert result.plan.schedules["T"] == TWO.schedules["T"]


def test_a_gain_elsewhere_is_no_reason_for_a_change():
    instance = replace(two_trains(Closure("Siding", 0, 2000)), reuses={"arr-T": "E", "arr-U": "D"})
    result = repaired(instance, TWO)
    assert (result.diff.changed, result.objective) == (["T"], 2 * 25)


def late_for_its_departure():
    """T can no longer make D. U can, and T can then take E."""
    return make_instance(arrival("T", 9500), arrival("U", 3000), departure("D", 9000), departure("E", 12_000))


def test_the_ring_widens_to_a_train_that_can_trade_departures():
    result = repaired(late_for_its_departure(), TWO)
    texts = {change.train: change.text.split(";")[0] for change in result.diff.changes}
    assert texts == {"T": "serves E instead of D", "U": "serves D instead of E"}
    assert (result.objective, result.diff.left_out) == (0, ())


def test_a_dear_change_of_departure_leaves_the_departure_out():
    result = repaired(late_for_its_departure(), TWO, replan__prices__departure=5000)
    assert (result.diff.changed, result.diff.left_out, result.objective) == (["T"], ("D",), 1000)


def test_highs_combines_the_repairs_of_two_places(monkeypatch):
    """Each annealing is made to repair one train only, so that only the choice among them has both."""
    instance = two_trains(Closure("Siding", 0, 2000), Closure("P1", 11_000, 13_000))
    reset, turns = repair.RingWorker.reset, iter(range(10**6))

    def half_of_the_ring(worker, start, ring):
        calls = sorted(ring)
        reset(worker, start, ring if isinstance(ring, range) else calls[next(turns) % 2 :: 2])

    monkeypatch.setattr(repair.RingWorker, "reset", half_of_the_ring)
    assert repaired(instance, TWO).objective == 40
    assert repaired(instance, TWO, mip__enabled=False).objective >= 2000


@pytest.mark.parametrize("build", EXOTIC)
def test_schedules_that_the_search_cannot_hold_stay_as_they_are(build):
    instance, plan = build()
    late, leaves = arrival("X", 100_000), departure("x", 110_000)
    calls = {
        "arrivals": {**instance.arrivals, late.name: late},
        "departures": {**instance.departures, "x": leaves},
    }
    instance = replace(instance, **calls, closures=(*instance.closures, Closure("ShopT", 101_000, 102_000)))
    start = Plan({**plan.schedules, **make_plan(parked(instance, "X", "ShopT", "x")).schedules})
    assert repaired(instance, start).diff.changed == ["X"]


def test_a_train_with_no_way_on_is_named():
    closures = [Closure(name, 5010, 20_000) for name in ("Siding", "P1", "P2")]
    result = repaired(two_trains(*closures), TWO, pin__before=format_time(5000))
    assert (result.status, result.plan) == ("unknown", None)
    assert result.obstacle.startswith("No way on was found for T.")


@pytest.mark.parametrize("seed", range(3))
def test_disruptions_in_a_row_keep_the_past_and_change_little(seed):
    rng, (instance, plan) = random.Random(seed), solved(1 + seed)
    for now in range(8 * 3600, DAY, 4 * 3600):
        coming = [e for events in plan.schedules.values() for e in events if e.kind is EventKind.ARRIVAL]
        event = rng.choice(sorted(e for e in coming if e.time > now + 3600)[:3])
        instance = replace(
            instance, closures=(*instance.closures, Closure(event.resource, event.time, event.time + 900))
        )
        result = repaired(instance, plan, workers=1 + seed % 2, pin__before=format_time(now))
        assert past(result.plan, now) == past(plan, now)
        differ = {
            t
            for t in {*plan.schedules, *result.plan.schedules}
            if plan.schedules.get(t) != result.plan.schedules.get(t)
        }
        assert set(result.diff.changed) == differ and 0 < len(differ) <= 12
        plan = result.plan


def test_a_replanning_with_a_number_of_iterations_repeats():
    first, second = (repaired(late_for_its_departure(), TWO, workers=2).plan for _ in range(2))
    assert first == second


def test_the_pair_that_was_refused_gets_a_plan(shared):
    case = shared / "cases/replan-refused"
    instance = lns_yard.read(case / "instance")
    for config in (None, "replan"):
        settings = lns_yard.Settings(
            config=config, iterations=30_000, seconds=600, overrides={"pin.before": "d1 10:30"}
        )
        result = lns_yard.solve(instance, settings, start=case / "start.csv")
        assert (
            min(change.time for change in lns_yard.diff(instance, case / "start.csv", result).changes)
            >= 37_800
        )


def test_diff_tells_what_is_left_out_covered_and_cancelled():
    alone = Plan({"T": TWO.schedules["T"]})
    lost, won = (
        lns_yard.diff(wrapped(two_trains()), TWO, alone),
        lns_yard.diff(wrapped(two_trains()), alone, TWO),
    )
    assert (lost.changes, lost.left_out) == ((("U", 2970, ("departure", "time"), "is left out"),), ("U", "E"))
    assert (won.changes[0].text, won.covered) == ("now runs, and serves E", ("U", "E"))
    assert (lost.before.objective, lost.after.objective) == (0, 2000)
    without = wrapped(make_instance(arrival("T", 1000), departure("D", 9000)))
    cancelled = lns_yard.diff(without, TWO, alone)
    assert (cancelled.changes[0].text, cancelled.left_out) == ("is cancelled", ())


def test_a_cut_names_only_the_candidates_that_do_not_fit_together(monkeypatch):
    """Any two of U, V and W fit into the yard. T parks elsewhere, and is not to blame."""
    calls = [arrival(train, 1000 + 2000 * n) for n, train in enumerate("TUVW")]
    calls += [departure(f"D{train}", 20_000 + 3000 * n) for n, train in enumerate("TUVW")]
    roomy = make_instance(*calls)
    plan = make_plan(*(parked(roomy, t, "Siding" if t == "T" else "Yard", f"D{t}") for t in "TUVW"))
    tables = snapshot(Import(roomy, plan, None, ()).state)
    s = Import(with_resource(roomy, "Yard", capacity=2), Plan({}), None, ()).state
    candidates = [choice.Candidate(tables, [slot], {slot, 4 + slot}) for slot in range(4)]
    rows, add_row = [], choice.Model.add_row

    def note_row(model, columns, **limits):
        rows.append(list(columns))
        return add_row(model, columns, **limits)

    monkeypatch.setattr(choice.Model, "add_row", note_row)
    assert choice.choose(s, candidates, set(range(8)), NO_LIMIT)
    assert [row for row in rows if len(row) > 1] == [[1, 2, 3]]
    assert (as_array(s.holders)[:4] >= 0).sum() == 3
