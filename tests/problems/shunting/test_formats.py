import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.problems.shunting.paths import Network
from tests.problems.shunting.test_check import PLAN
from tests.problems.shunting.yards import example, random_yard, solved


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


KIND = {"displayName": "R", "carriages": 2, "length": 50, "backNormTime": "100", "backAdditionTime": "10"}
KIND |= {"splitDuration": "120", "combineDuration": "180"}
WASH = {"type": {"other": "wash"}, "duration": "600"}


def location():
    """A gateway, a switch and two tracks. The second track's sides are the other way round."""
    track = {"length": 120, "parkingAllowed": True, "sawMovementAllowed": True}
    parts = [
        {"name": "gate", "aSide": [4], "bSide": [1], "length": 110},
        {"id": "1", "name": "w", "type": "Switch", "aSide": [0], "bSide": [2, 3]},
        {"id": "2", "name": "one", "aSide": [1], **track},
        {"id": "3", "name": "two", "bSide": [1], **track},
        {"id": "4", "name": "signal", "type": "Bumper", "bSide": [0]},
    ]
    return {
        "trackParts": parts,
        "facilities": [{"id": "9", "type": "Washer", "relatedTrackParts": [3], "taskTypes": [WASH["type"]]}],
    }


def evaluator_dialect(units=2):
    place = {"sideTrackPart": "4", "parkingTrackPart": "0"}
    members = [{"id": f"u{n}", "typeDisplayName": "R-2", "tasks": [WASH] * (n == 0)} for n in range(units)]
    wanted = [{"id": "****", "typeDisplayName": "R-2"}]
    return {
        "trainUnitTypes": [KIND | {"displayName": "R-2", "typePrefix": "R"}],
        "in": [{"id": "7", "time": "60", "members": members, **place}],
        "out": [
            {"id": name, "time": time, "members": wanted, **place}
            for name, time in (("8", "3000"), ("9", "4000"))
        ],
    }


def solver_dialect():
    members = [{"trainUnit": {"id": f"u{n}", "type": KIND}, "tasks": [WASH] * (n == 0)} for n in range(2)]
    out = [
        {"displayName": n, "departure": t, "leaveTrackPart": "4", "trainUnits": [{"type": KIND}]}
        for n, t in (("8", "3000"), ("9", "4000"))
    ]
    return {
        "in": {"trains": [{"id": "7", "arrival": "60", "entryTrackPart": "4", "members": members}]},
        "out": {"trainRequests": out},
    }


def scenario(folder, contents):
    (folder / "location.json").write_text(json.dumps(location(), indent="\t"))
    (folder / "scenario.json").write_text(json.dumps(contents, indent=1))
    return lns_yard.read(folder / "scenario.json")


def test_both_dialects_give_one_instance_whose_plan_survives_their_format(tmp_path):
    instance = scenario(tmp_path, solver_dialect())
    assert instance.data == scenario(tmp_path, evaluator_dialect()).data
    result = solved(instance)
    assert (result.status, result.verdict.terms["moves"], result.objective) == ("optimal", 3, 4)
    assert result.plan.movements[0].times == (60, 120, 210)
    lns_yard.write(instance, result.plan, path := tmp_path / "plan.json")
    tasks = {
        task for action in json.loads(path.read_text())["actions"] for task in action["taskType"].values()
    }
    assert tasks == {"Arrive", "Move", "Split", "wash", "Wait", "Exit"}
    assert instance.kind.read_plan(instance.data, path) == result.plan


def test_a_scenario_s_faults_are_named(tmp_path):
    with pytest.raises(
        lns_yard.InputError, match=r"scenario.json:\d+: arrival '7': .* 150 m long, .* 'gate' only 110 m"
    ):
        scenario(tmp_path, evaluator_dialect(units=3))
    (tmp_path / "location.json").unlink()
    with pytest.raises(lns_yard.InputError, match=r"has no location\.json beside it"):
        lns_yard.read(tmp_path / "scenario.json")


@pytest.mark.parametrize(("name", "moves"), [("evaluator-a", 9), ("evaluator-b", 10)])
def test_their_plans_pass_the_lenient_rules_alone(shared, name, moves):
    folder = shared / "data/shunting/kleine-binckhorst" / name
    lenient, strict = (
        lns_yard.check(
            lns_yard.read(folder / "scenario.json", lns_yard.Settings(overrides={"rules": rules})),
            folder / "plan.json",
        )
        for rules in ("lenient", "strict")
    )
    assert lenient.feasible and lenient.objective == lenient.terms["moves"] == moves
    assert [(breach.rule, breach.trains, breach.resource) for breach in strict.violations] == [
        ("dwell", ("2601",), "62")
    ]


@pytest.mark.parametrize(
    "name", ["evaluator-b/scenario", "service-night/scenario", "scenarios/8t_custom_example2"]
)
def test_a_real_yard_is_solved_on_time_and_written_in_their_format(shared, name, tmp_path):
    instance = lns_yard.read(shared / f"data/shunting/kleine-binckhorst/{name}.json")
    result = solved(instance, iterations=400_000)
    lns_yard.write(instance, result.plan, tmp_path / "plan.json")
    assert result.objective < 100 and lns_yard.check(instance, tmp_path / "plan.json") == result.verdict
