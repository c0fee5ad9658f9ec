import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.problems.shunting.paths import Network
from tests.problems.shunting.test_check import PLAN
from tests.problems.shunting.yards import example, random_yard


@settings(max_examples=30)
@given(seed=st.integers(0, 10**6))
def test_an_instance_survives_writing(seed, tmp_path_factory):
    instance, path = random_yard(seed, 4, visits=True), tmp_path_factory.mktemp("yard") / "yard.yaml"
    lns_yard.write_instance(instance, path)
    assert lns_yard.read(path).fingerprint() == instance.fingerprint()


def test_tasks_may_be_a_table(tmp_path):
    (tmp_path / "tasks.csv").write_text("Unit;Operation;Duration\nB1;cleaning;0:15\n")
    assert example(tasks=str(tmp_path / "tasks.csv")).data == example().data


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("arrivals.a1.types", "[A, C]", "types 'C' is not a known type"),
        ("arrivals.a1.units", "[A]", "units has 1 values for 2 types"),
        ("arrivals.a2.units", "[A]", "the unit name 'A' is taken"),
        ("arrivals.a1.track", "T", "140 m of stock stand on 'T'"),
        ("platforms.P.length", "100", "arrival 'a1': the train is 140 m long, and its track 'P' only 100 m"),
        ("departures.d1.units", "[A]", "the unit 'A' is not of the type 'B'"),
        ("links", "[{left: S, right: T}]", "the tracks 'S' and 'T' touch"),
        ("links", "[{left: X, right: S}, {left: S, right: X}]", "both left and right"),
        ("paths", "[{from: P, over: [X], to: S}]", "platform is its first or last"),
        ("crews.cleaners.from", "3:00", "the shift ends before it begins"),
        ("passing.express.routes", "mian", "Did you mean 'main'"),
    ],
)
def test_a_fault_is_named(key, value, words):
    with pytest.raises(lns_yard.InputError, match=words):
        example(**{key: value})


def test_a_plan_needs_a_time_for_each_circuit(tmp_path):
    lns_yard.write(example(), PLAN, path := tmp_path / "plan.yaml")
    path.write_text(path.read_text().replace('"00:05", "00:09"', '"00:05"'))
    with pytest.raises(lns_yard.InputError, match=r"plan.yaml:\d+: .*1 times for a path of 1"):
        lns_yard.check(example(), path)


def test_paths_reverse_on_a_neck_unless_that_is_closed():
    def paths(**more):
        links = "[{left: [P, N], right: X}, {left: X, right: [S, T]}]"
        instance = example(paths="[]", links=links, circuits="{X: {}, N: {reversal: 9}}", **more)
        return {(path.origin, *path.parts, path.target) for path in Network(instance.data).paths}

    trips = {("P", "P", "X", "S"), ("P", "P", "X", "T"), ("S", "X", "P", "P"), ("T", "X", "P", "P")}
    assert paths() == trips | {("S", "X", "N", "X", "T"), ("T", "X", "N", "X", "S")}
    assert paths(closures="[{resource: N}]") == paths(max_reversals=0) == trips
