import pytest

import lns_yard
from lns_yard.problems.station.check import check
from lns_yard.problems.station.demands import schedule_of
from lns_yard.problems.station.generate import Recipe, generate
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.problem import PROBLEM
from lns_yard.problems.station.scope import Scope
from lns_yard.problems.station.search.engine import new_workers
from lns_yard.problems.station.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.station.search.options import Options
from lns_yard.search.engine import Batch
from tests.problems.station.stations import MOVES_ALONE, random_station, rank, solved, tiny

TABLE = [
    ({"model": 1, "technical_deviation": 0}, None, None),
    ({"model": 1}, (0, 5, 0), None),
    ({"model": 2}, (0, 5, 0), (0, 5, 1)),
    ({"model": 3}, (0, 5, 0), (0, 5, 1)),
    ({"model": 2, "waits": False}, (0, 5, 0), (0, 20, 0)),
    ({"model": 2, "objective": ("cancelled", "waits", "deviation")}, (0, 0, 5), (0, 0, 20)),
    ({"model": 1, "cancelling": True}, (0, 5, 0), (1, 0, 0)),
]


@pytest.mark.parametrize("method", ["search", "exact"])
@pytest.mark.parametrize(("options", "loose", "tight"), TABLE)
def test_every_cell_of_the_tiny_table(options, loose, tight, method):
    for name, expected in (("tiny", loose), ("tiny-tight", tight)):
        result = solved(tiny(name, **options), method)
        assert (rank(result), result.status) == (expected, "optimal" if expected else "infeasible")


@pytest.mark.parametrize("seed", range(16))
def test_the_moves_alone_reach_the_exact_optimum(seed):
    instance = random_station(seed)
    exact = solved(instance, "exact")
    assert exact.status == "optimal"
    assert rank(solved(instance, iterations=20_000, **MOVES_ALONE)) == rank(exact)


@pytest.fixture(scope="module")
def crowded():
    return generate(Recipe(trains=30, extra=50, platforms=3, lines=2, coupling_share=0.2), seed=2)


def test_moves_and_their_undoing_keep_the_totals_true(crowded):
    PROBLEM.kernels().load()
    (worker,) = new_workers(Scope.of(crowded), Options(), seed=1, workers=1)
    for name in NEIGHBOURHOODS.compiled() * 3:
        worker.improve(Batch(name, 40, 10**9, 0.5, 0.0))
        placed = {name: placement for name in crowded.trains if (placement := worker.placement(name))}
        found = check(
            crowded, Plan({name: schedule_of(worker.packed.demands[name], p) for name, p in placed.items()})
        )
        assert found.violations == () and [found.objective, *found.ties] == worker.state.totals[:3].tolist()
    assert found.terms["deviation"] > 0


def test_a_generated_timetable_runs_to_time_by_every_method():
    instance = lns_yard.build(
        "station", PROBLEM.contents(generate(Recipe(trains=50, platforms=6, lines=2), seed=1))
    )
    assert [rank(solved(instance, method)) for method in ("search", "exact", "rolling")] == [(0, 0, 0)] * 3


def test_the_rolling_horizon_remembers_a_long_stay():
    def stop(name, arrives, leaves):
        return [
            {"train": name, "movement": "enter", "via": "N", "time": arrives},
            {"train": name, "movement": "leave", "via": "N", "time": leaves},
        ]

    rows = stop("long", 100, 9000) + [
        row for n in range(1, 8) for row in stop(f"T{n}", 1000 * n, 1000 * n + 200)
    ]
    instance = lns_yard.build("station", lns_yard.contents(tiny()) | {"timetable": rows})
    schedules = solved(
        instance, "rolling", **{"search.horizon_trains": 2, "search.horizon_step": 1}
    ).plan.schedules
    assert (
        len(schedules) == 8
        and [s.platform for s in schedules.values()].count(schedules["long"].platform) == 1
    )


def test_explain_and_bound_name_the_trains_that_rule_each_other_out():
    instance = tiny("tiny-tight", model=1, cancelling=True)
    (omission,) = PROBLEM.explain(instance.data, solved(instance).plan).omissions
    assert omission.certainty == "choice" and "2" in {omission.name, *omission.related}
    assert lns_yard.bound(instance).value == 1


def test_a_rescheduling_keeps_the_past_and_changes_little():
    before = solved(tiny()).plan
    platform = before.schedules["3"].platform
    closed = tiny(closures=f"[{{resource: {platform}, from: 330, until: 900}}]")
    result = solved(closed, iterations=3000, start=before, **{"pin.before": 200})
    assert result.verdict.levels == ("cancelled", "deviation", "changes", "waits") and rank(result) == (
        0,
        5,
        4,
        0,
    )
    assert [result.plan.schedules[name] == before.schedules[name] for name in "123"] == [True, True, False]
    assert [(note.train, note.outcome) for note in result.start_notes] == [("3", "dropped")]


def test_a_late_train_is_not_held_to_its_old_entry():
    before = solved(tiny()).plan
    late = solved(
        tiny(**{"delays.2": 100, "late_dwell": 30}), iterations=3000, start=before, **{"pin.before": 160}
    )
    assert late.verdict.terms["cancelled"] == 0 and late.plan.schedules["2"].runs[0].due == 280


def test_a_closure_under_a_standing_train_is_refused():
    with pytest.raises(lns_yard.InputError, match="the pins cannot hold: 1 meets a closure on P1"):
        solved(
            tiny(closures="[{resource: P1, from: 120, until: 300}]"),
            start=solved(tiny()).plan,
            **{"pin.before": 110},
        )


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ({}, "set `waits: true`, or set `cancelling: true`."),
        (
            {"cancelling": True, "objective": ("deviation",)},
            "`cancelling: true` with `cancelled` in the objective.",
        ),
    ],
)
def test_the_remedies_for_no_plan_are_those_not_yet_allowed(options, remedy):
    assert solved(tiny("tiny-tight", model=1, **options)).obstacle.endswith(remedy)
