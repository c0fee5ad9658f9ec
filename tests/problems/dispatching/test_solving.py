import csv
import random

import pytest

import lns_yard
from lns_yard.problems.dispatching.plan import Order, Plan
from tests.problems.dispatching.stations import dispatch
from tests.problems.station.stations import MOVES_ALONE, rank, solved

TWO = [("pass", 0, True, [1, 2]), ("pass", 1, True, [1, 2])]


def test_two_trains_by_hand():
    """The second enters when the west end is free at 3, and takes the east end at 10, when that is free."""
    result = solved(dispatch(TWO, "end_sum"), iterations=500)
    assert result.verdict.terms == {"makespan": 14, "end_sum": 24}


@pytest.mark.parametrize(
    ("rule", "second"),
    [
        (None, Order(2, 3, 3)),
        ("route", Order(3, 3, 3)),
        ("dwell", Order(2, 9, 1)),
        ("exclusion", Order(2, 3, 2)),
        ("exclusion", Order(1, 3, 3)),
    ],
)
def test_a_planted_breach_is_found(rule, second):
    found = lns_yard.check(dispatch(TWO), Plan({"T1": Order(1, 0, 2), "T2": second}))
    assert {violation.rule for violation in found.violations} == {rule} - {None}


def test_trains_start_in_time_and_in_order():
    found = lns_yard.check(dispatch(TWO), Plan({"T1": Order(1, 20, 2), "T2": Order(2, 0, 2)}))
    assert {violation.rule for violation in found.violations} == {"start", "order"}


@pytest.mark.parametrize("seed", range(8))
def test_search_and_exact_model_agree(seed):
    rng = random.Random(seed)
    trains = [
        ("origin", rng.randrange(15), True, [1]),
        (rng.choice(["vanish", "dest"]), rng.randrange(15), False, [2]),
    ]
    trains += [("pass", rng.randrange(15), rng.random() < 0.5, [1, 2]) for _ in range(3)]
    instance = dispatch(trains, rng.choice(["makespan", "end_sum"]))
    exact = solved(instance, "exact")
    assert exact.status == "optimal"
    assert rank(solved(instance, iterations=5000, **MOVES_ALONE)) == rank(exact)


def test_a_pinned_train_keeps_its_order():
    slow = Plan({"T1": Order(1, 0, 30), "T2": Order(1, 50, 2)})
    result = solved(dispatch(TWO), iterations=500, start=slow, **{"pin.trains": "T1"})
    assert result.plan.orders == {"T1": Order(1, 0, 30), "T2": Order(2, 3, 2)}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("t_est = [0, 1]", "t_est = [0]", "t_est has 1 values"),
        ("pass]", "past]", "not one of the choices"),
        ("];\nb_dur", "\nb_dur", "expected ','"),
    ],
)
def test_a_bad_file_is_refused_with_its_line(tmp_path, old, new, words):
    lns_yard.write_instance(dispatch(TWO), path := tmp_path / "two.dzn")
    assert lns_yard.read(path).data == dispatch(TWO).data
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(lns_yard.InputError, match=rf"two\.dzn:\d+: .*{words}"):
        lns_yard.read(path)


def test_published_optima(shared):
    folder = shared / "data/station/cp2025"
    for row in csv.DictReader((folder / "best.csv").read_text().splitlines()):
        for objective in (
            ("makespan", "end_sum") if row["data_file"] < "t004" or row["data_file"] == "t016-01.dzn" else ()
        ):
            instance = lns_yard.read(
                folder / row["data_file"], lns_yard.Settings(overrides={"objective": objective})
            )
            assert solved(instance, iterations=2000 + 30 * len(instance.data.trains) ** 2).objective == int(
                row[f"v_{objective}"]
            )


def test_a_dzn_file_is_still_known_as_station_and_takes_its_settings(caplog):
    instance = dispatch([("pass", 6 * n, n % 3 > 0, [1, 2]) for n in range(12)])
    last = {"neighbourhoods": {"wait": 9}, "options": {"focus": 1}}
    retired = {"search": {"chain": 3}, "phases": {"last": last}}
    plain, old = (
        lns_yard.solve(instance, lns_yard.Settings(config=config, iterations=2000, workers=1))
        for config in ({"problem": "dispatching"}, {"problem": "station", **retired})
    )
    assert instance.problem == old.problem == old.provenance["settings"]["problem"] == "station"
    assert old.plan == plain.plan
    for key in ("search.chain", "neighbourhoods.wait", "options.focus"):
        assert key in caplog.text


def test_every_compiled_neighbourhood_of_the_defaults_is_tried():
    instance = dispatch([("pass", 6 * n, n % 3 > 0, [1, 2]) for n in range(12)], "end_sum")
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=2000, workers=1))
    idle = [name for name, counts in result.neighbourhoods["last"].items() if not counts.tries]
    assert idle == ["prove"]
