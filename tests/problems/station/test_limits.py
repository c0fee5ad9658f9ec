"""No limit of the search hides a plan without a word, and none is behind a proof."""

import random

import pytest

import lns_yard
from lns_yard.problems.station import paths, routes
from lns_yard.problems.station.instance import ENTER, Movement
from lns_yard.problems.station.plan import Plan, Schedule
from lns_yard.problems.station.routes import Router
from tests.problems.station.cases import DAY, built, random_layout, scaled, tiny_case
from tests.problems.station.stations import MOVES_ALONE, last_bound, rank, run, solved

METHODS = pytest.mark.parametrize("method", ["search", "exact", "rolling"])


def stop(name="T", arrives=5000, leaves=5300, via="W", **more):
    return [
        {"train": name, "movement": "enter", "via": via, "time": arrives, **more},
        {"train": name, "movement": "leave", "via": "E", "time": leaves},
    ]


def station(joints, timetable, platforms=("P",), **more):
    """Each joint leads one way, from some sections over a connector to others."""
    doublets = [{"from": a, "over": over, "to": b, "one_way": True} for a, over, b in joints]
    names = dict.fromkeys(name for a, _, b in joints for name in (*a, *b))
    external = [name for name in "WVE" if name in names]
    internal = [name for name in names if name not in (*external, *platforms)]
    graph = {"external": external, "platforms": list(platforms), "internal": internal, "doublets": doublets}
    return lns_yard.build(
        "station", {"run_time": 10, "clear_time": 5, "timetable": timetable, **graph, **more}
    )


def ladder(ranks, timetable, ladder_time=10, bypass_time=10, **more):
    """4 ** `ranks` paths through one neck, and a bypass with more connectors than any of them."""
    rungs = [["neck"], *([f"r{rank}{track}" for track in "abcd"] for rank in range(ranks))]
    bypass = [[f"x{number}"] for number in range(ranks + 2)]
    joints = [(["W", "V"], "in", ["neck", "x0"]), ([*rungs[-1], *bypass[-1]], "out", ["P", "Q"])]
    for name, line in (("c", rungs), ("d", bypass)):
        joints += [(line[at], f"{name}{at}", line[at + 1]) for at in range(len(line) - 1)]
    times = {"neck": {"run_time": ladder_time}, "x0": {"run_time": bypass_time}}
    return station([*joints, (["P", "Q"], "exit", ["E"])], timetable, "PQ", sections=times, **more)


def warnings(instance):
    return instance.kind.summarise(instance.data).warnings


def omissions(instance, plan=None):
    return instance.kind.explain(instance.data, plan or Plan({})).omissions


@pytest.fixture
def few_paths(monkeypatch):
    """The limit of a long timetable."""
    monkeypatch.setattr(routes, "ROUTE_BUDGET", 0)


@pytest.mark.parametrize("method", ["search", "exact"])
def test_the_case_of_a_false_proof(shared, method):
    instance = lns_yard.read(shared / "cases" / "false-proof" / "station.json")
    result = solved(instance, method)
    assert (rank(result), result.status, last_bound(instance)) == ((0, 0, 0), "optimal", 0)
    assert warnings(instance) == () and omissions(instance)[0].certainty == "observed"


@METHODS
@pytest.mark.parametrize("ranks", [3, 12])
def test_a_quick_path_with_more_connectors_is_found(ranks, method):
    instance = ladder(ranks, stop(earliest=4700), ladder_time=900)
    assert rank(solved(instance, method)) == (0, 0, 0) and warnings(instance) == ()
    assert [omission.certainty for omission in omissions(instance)] == ["observed"]


@METHODS
def test_a_slow_path_round_a_closure_is_found(few_paths, method):
    closures = [{"resource": name, "from": 0, "until": DAY} for name in ("r2a", "r2b", "r2c", "r2d")]
    instance = ladder(4, stop(earliest=3000), bypass_time=900, closures=closures)
    assert rank(solved(instance, method)) == (0, 0, 0)


@METHODS
def test_a_slow_path_beside_another_train_is_found(few_paths, method):
    rows = stop("A", earliest=3000) + stop("B", 5050, 5400, "V", earliest=3000)
    assert rank(solved(ladder(4, rows, 300, 900, model=1), method)) == (0, 0, 0)


@pytest.mark.parametrize("method", ["search", "exact"])
def test_nothing_is_proved_over_a_part_of_the_paths(few_paths, method, caplog):
    closed = {"closures": [{"resource": "out", "from": 0, "until": DAY}]}
    instance = ladder(3, stop(), **closed)
    result = solved(instance, method, 2000)
    assert (result.objective, result.status, last_bound(instance)) == (1, "feasible", 0)
    assert "Too many paths" in warnings(instance)[0] and "Too many paths" in caplog.text
    (omission,) = omissions(instance)
    assert omission.certainty == "observed" and "no search will try it" in omission.reason
    result = solved(ladder(3, stop(), model=2, **closed), method, 20_000)
    assert result.status == "unknown" and "a longer run cannot help" in result.obstacle


def test_a_short_timetable_has_more_paths_and_so_its_proof():
    instance = ladder(3, stop(), closures=[{"resource": "out", "from": 0, "until": DAY}])
    assert (solved(instance).status, last_bound(instance), warnings(instance)) == ("optimal", 1, ())
    (omission,) = omissions(instance)
    assert (omission.certainty, omission.reason) == ("proved", "With out closed, no path fits its times.")


def test_a_listing_that_gives_up_still_has_a_path_and_claims_nothing(monkeypatch):
    monkeypatch.setattr(paths, "MOST_EXPANSIONS", 2)
    instance = ladder(3, stop())
    assert rank(solved(instance)) == (0, 0, 0) and "Too many paths" in warnings(instance)[0]


@pytest.mark.parametrize("seed", range(30))
def test_a_listing_has_the_quickest_paths_and_knows_when_it_has_all(seed):
    def onwards(path):
        if path[-1] == platform:
            yield path
        elif len(path) == 1 or path[-1] not in "WEN":
            for origin, connector, target in data.doublets:
                if origin == path[-1] and connector not in path and target not in path:
                    yield from onwards((*path, connector, target))

    rng = random.Random(seed)
    layout = random_layout(rng, 6, 14) | {"run_time": 10, "clear_time": 5, "timetable": []}
    data, movement = lns_yard.build("station", layout).data, Movement(ENTER, "W")
    router, platform = Router(data, most_paths=4), layout["platforms"][0]
    durations = {path: router.route(movement, path).duration for path in onwards(("W",))}
    for longest in sorted({0, *durations.values()}):
        found, is_complete = router.alternatives(movement, platform, longest)
        fitting = {path for path, duration in durations.items() if duration <= longest}
        assert [route.duration for route in found[:4]] == sorted(map(durations.get, fitting))[:4]
        assert {route.path for route in found} <= fitting
        assert len(found) == len(fitting) if is_complete else len(fitting) >= 4


LINE = [(["W"], "a", ["P"]), (["P"], "b", ["x"]), (["x"], "c", ["E"])]


@pytest.mark.parametrize("hours", [2, 24 * 300])
def test_a_train_without_a_window_waits_as_long_as_it_must(hours):
    instance = station(LINE, stop(), closures=[{"resource": "E", "from": 0, "until": 5300 + 3600 * hours}])
    assert (
        rank(solved(instance, iterations=500, **MOVES_ALONE)) == rank(solved(instance, "exact")) == (0, 0, 1)
    )


def test_any_number_of_trains_may_queue_on_a_shared_section():
    rows = [row for n in range(60) for row in stop(f"T{n}", 4000 * n + 100, 4000 * n + 200)]
    instance = station(LINE, rows, shared=["x"], closures=[{"resource": "E", "from": 0, "until": 3 * DAY}])
    assert rank(solved(instance, iterations=500, **MOVES_ALONE)) == (0, 0, 60)


@pytest.mark.parametrize(
    "objective", [["cancelled", "waits"], ["waits"], ["cancelled", "waits", "deviation"]]
)
def test_a_train_runs_however_often_it_must_wait(objective):
    """Each section opens just before the one behind it closes."""
    line = [["P"], *([f"x{n}"] for n in range(10)), ["E"]]
    joints = [(["W"], "a", ["P"]), *((line[n], f"c{n}", line[n + 1]) for n in range(11))]
    closures = [{"resource": f"x{n}", "from": 0, "until": 5300 + 100 * n} for n in range(10)]
    closures += [{"resource": f"x{n}", "from": 5410 + 100 * n, "until": DAY} for n in range(10)]
    instance = station(joints, stop(), closures=closures, objective=objective, commercial_deviation=0)
    result = solved(instance, iterations=500, **MOVES_ALONE)
    assert (result.verdict.terms["cancelled"], result.verdict.terms["waits"]) == (0, 9)


@pytest.mark.parametrize("seed", range(4))
def test_the_moves_find_the_same_plan_at_any_scale_of_time(seed):
    def terms(factor):
        case = tiny_case(seed) | {"objective": ["cancelled", "deviation", "waits"], "cancelling": True}
        cancelled, deviation, waits = rank(solved(built(scaled(case, factor)), iterations=300, **MOVES_ALONE))
        return cancelled, deviation / factor, waits

    assert terms(1) == terms(60)


def test_info_names_the_places_that_no_train_can_use():
    joints = [
        *LINE,
        (["Q"], "b", ["x"]),
        (["W"], "a", ["R", "stub"]),
        (["V"], "d", ["S"]),
        (["S"], "b", ["x"]),
    ]
    assert warnings(station(joints, stop(), "PQRS")) == (
        "No train can reach Q. Check the doublets",
        "No train can leave the station from R and stub. Check the doublets",
        "No train of the timetable can reach S and leave again, "
        "by its external sections and within its windows",
    )


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ({"platforms": "Q"}, "No path leads from W to Q. Check the doublets."),
        ({"platforms": "R"}, "No path leads from R to E. Check the doublets."),
        ({"platforms": ["Q", "R"]}, "which can use from W only R, and for E only Q."),
        ({"platforms": "P", "earliest": 4990}, "fits its window of 10 s. The quickest found takes 15 s."),
    ],
)
def test_a_train_with_no_path_is_told_why_by_every_command(more, reason):
    joints = [*LINE, (["Q"], "b", ["x"]), (["W"], "a", ["R"])]
    instance = station(joints, stop(**more), "PQR")
    (omission,) = omissions(instance)
    assert omission.certainty == "proved" and reason in omission.reason
    assert reason.rstrip(".") in warnings(instance)[-1]
    for method in ("search", "exact"):
        result = solved(station(joints, stop(**more), "PQR", model=2), method)
        assert result.status == "infeasible" and reason in result.obstacle


def test_the_busiest_section_is_not_sought_where_no_train_has_a_path():
    joints = [*LINE, (["Q"], "b", ["x"])]
    instance = station(joints, stop(platforms="Q"), "PQ", objective=["cancelled", "busiest"])
    assert rank(solved(instance, iterations=300, **MOVES_ALONE)) == (1, 0)


def test_a_pinned_wait_is_not_called_optimal():
    start = Plan({"T": Schedule("P", (run(5000, "W a P"), run(5300, "P b x c E", x=30)))})
    result = solved(station(LINE, stop()), "exact", start=start, **{"pin.trains": "T"})
    assert (rank(result), result.status) == ((0, 0, 1), "feasible")


@pytest.mark.parametrize("method", ["search", "exact"])
def test_pins_that_leave_no_plan_are_named_as_the_cause(method):
    """A stands on the only platform until long after B is due."""
    instance = station(LINE, stop("A") + stop("B", 5500, 5600), model=2)
    start = Plan({"A": Schedule("P", (run(5000, "W a P"), run(5800, "P b x c E")))})
    assert solved(instance, method).status == "optimal"
    result = solved(instance, method, start=start, **{"pin.trains": "A"})
    assert result.status == "unknown"
    assert result.obstacle.startswith("With these pins, A and B cannot both run")
