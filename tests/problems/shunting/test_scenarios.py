"""The scenarios and plans of the Robust-Rail-NL projects."""

import json
from dataclasses import replace
from itertools import combinations

import pytest

import lns_yard
from lns_yard.problems.shunting.paths import Network
from tests.problems.shunting.scenarios import evaluator_dialect, location, release_2, scenario, solver_dialect
from tests.problems.shunting.yards import solved


def written(instance, folder, iterations=20_000):
    """The result, and the actions of its plan, which must read back as they were."""
    result = solved(instance, iterations=iterations)
    lns_yard.write(instance, result.plan, folder / "plan.json")
    assert lns_yard.check(instance, folder / "plan.json") == result.verdict
    return result, json.loads((folder / "plan.json").read_text())["actions"]


def kind_of(action):
    (kind,) = action["taskType"].values()
    return kind


def with_part(number, **fields):
    place = location()
    place["trackParts"][number] |= fields
    return place


def with_type(**fields):
    contents = evaluator_dialect()
    contents["trainUnitTypes"][0] |= fields
    return contents


def test_both_dialects_of_release_1_give_one_instance_and_a_plan_without_waits(tmp_path):
    instance = scenario(tmp_path, solver_dialect())
    assert instance.data == scenario(tmp_path, evaluator_dialect()).data
    result, actions = written(instance, tmp_path)
    assert (result.status, result.verdict.terms["moves"], result.objective) == ("optimal", 3, 4)
    assert result.plan.movements[0].times == (60, 120, 210) and result.verdict.warnings == ()
    assert set(map(kind_of, actions)) == {"Arrive", "Move", "Split", "wash", "Exit"}


def test_a_move_holds_all_its_path_from_its_start(tmp_path):
    """So a departure's gateway is not free for a train that is gone before the departure gets there."""
    contents = evaluator_dialect()
    contents["out"][1]["time"] = "3140"
    result, actions = written(scenario(tmp_path, contents), tmp_path)
    moves = [(int(own["startTime"]), int(own["endTime"])) for own in actions if kind_of(own) == "Move"]
    assert all(one[1] <= other[0] for one, other in combinations(moves, 2))
    assert result.verdict.counts["delay"] == 10
    assert result.verdict.warnings == (
        "The Robust-Rail-NL evaluator will refuse this plan: it is late with 9",
    )


def test_a_cancellation_is_announced(tmp_path):
    instance = scenario(tmp_path, evaluator_dialect())
    warnings = lns_yard.check(instance, replace(solved(instance).plan, jobs=())).warnings
    assert warnings == ("The Robust-Rail-NL evaluator will refuse this plan: it cancels wash of u0",)


@pytest.mark.parametrize(("gap", "warnings"), [(1, 1), (100, 0)])
def test_an_arrival_with_the_id_of_a_split_piece_is_announced(gap, warnings, tmp_path):
    contents = evaluator_dialect()
    (first,), last = contents["in"], contents["out"][-1]
    unit = first["members"][1] | {"id": "u2"}
    first["id"] = "100"
    contents["in"].append(first | {"id": str(100 + gap), "time": "2000", "members": [unit]})
    contents["out"].append(last | {"id": "50", "time": str(int(last["time"]) + 600)})
    result = solved(scenario(tmp_path, contents))
    assert ["arrives as train 101" in own for own in result.verdict.warnings] == [True] * warnings


def test_an_id_that_is_no_number_is_announced(tmp_path):
    contents = evaluator_dialect()
    contents["in"][0]["id"] = "arr-01"
    assert "wants a number as the id of arr-01" in scenario(tmp_path, contents).data.warnings[0]


def test_a_service_lists_first_the_unit_that_has_the_task(tmp_path):
    contents = evaluator_dialect()
    first, second = contents["in"][0]["members"]
    first["tasks"], second["tasks"] = [], first["tasks"]
    contents["out"] = [contents["out"][0] | {"members": contents["out"][0]["members"] * 2}]
    _, actions = written(scenario(tmp_path, contents), tmp_path)
    (wash,) = (own for own in actions if kind_of(own) == "wash")
    assert [member["id"] for member in wash["shuntingUnit"]["members"]] == ["u1", "u0"]


def test_an_electric_train_needs_wires_on_every_part_of_its_path(tmp_path):
    place = with_part(1, isElectrified=False)
    place["trackParts"].append({"id": "5", "name": "spare", "type": "Switch", "isElectrified": True})
    assert solved(scenario(tmp_path, with_type(needsElectricity=True), place)).status == "infeasible"
    assert solved(scenario(tmp_path, evaluator_dialect(), place)).feasible


def test_no_train_waits_on_a_gateway_that_is_not_for_parking(tmp_path):
    instance = scenario(tmp_path, evaluator_dialect(), with_part(0, parkingAllowed=False))
    assert not instance.data.layout.platforms["gate"].parking
    assert "gateway gate, which lacks parkingAllowed" in instance.data.warnings[0]


def test_a_train_starts_up_before_each_move(tmp_path):
    result, actions = written(scenario(tmp_path, with_type(startUpTime="45")), tmp_path)
    moves = [int(own["endTime"]) - int(own["startTime"]) for own in actions if kind_of(own) == "Move"]
    assert moves == [45 + 150] * 3 and result.verdict.warnings == ()
    split = next(own for own in actions if kind_of(own) == "Split")
    assert int(split["startTime"]) == 60 + 45 + 150 + 45


def test_no_train_stops_where_saw_movements_are_forbidden(tmp_path):
    instance = scenario(tmp_path, evaluator_dialect(), with_part(3, sawMovementAllowed=False))
    assert list(instance.data.layout.tracks) == ["one"]
    assert "wash is done only on two, where no train may stop" in instance.data.warnings[0]


def test_a_task_of_no_duration_is_done(tmp_path):
    contents = evaluator_dialect()
    contents["in"][0]["members"][0]["tasks"] = [{"type": {"other": "wash"}, "duration": "0"}]
    assert "wash" in map(kind_of, written(scenario(tmp_path, contents), tmp_path)[1])


def test_a_half_slip_lacks_one_route(tmp_path):
    def routes(kind):
        place = with_part(1, type=kind, aSide=[0, 5])
        place["trackParts"].append(
            place["trackParts"][2] | {"id": "5", "name": "spur", "aSide": [], "bSide": [1]}
        )
        paths = Network(scenario(tmp_path, evaluator_dialect(), place).data).paths
        return {path.target for path in paths if path.origin == "spur" and not path.turns}

    assert (routes("EnglishSwitch"), routes("HalfEnglishSwitch")) == ({"one", "two"}, {"two"})


def test_buildings_fractional_windows_and_ids_with_a_point_are_read(tmp_path):
    place = with_part(1, bSide=[2.0, "3.0"])
    place["trackParts"].append({"id": "5", "name": "canteen", "type": "Building"})
    place["facilities"][0]["timeWindow"] = {"start": 0.5, "end": 8000.5}
    instance = scenario(tmp_path, evaluator_dialect(), place).data
    assert [(crew.begin, crew.end) for crew in instance.crews.values()] == [(1, 8000)]
    assert instance.layout == scenario(tmp_path, evaluator_dialect()).data.layout


def test_fields_that_are_not_used_are_named(tmp_path):
    instance = scenario(
        tmp_path, with_type(travelSpeed="10") | {"workers": [{"id": "1"}]}, with_part(2, colour="red")
    )
    assert instance.data.warnings == (
        "These fields of the scenario are not used: travelSpeed, workers",
        "These fields of the location are not used: colour",
    )


def test_stock_may_stay_on_any_track_only_if_it_says_so(tmp_path):
    def track(**fields):
        contents = evaluator_dialect()
        contents["outStanding"] = [contents["out"].pop() | {"parkingTrackPart": "2", **fields}]
        return scenario(tmp_path, contents).data.departures["9"].track

    assert (track(), track(canDepartFromAnyTrack=True)) == ("one", None)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_release_2_is_read_and_written_in_its_own_version(version, tmp_path):
    result, actions = written(scenario(tmp_path, release_2(version)), tmp_path)
    assert json.loads((tmp_path / "plan.json").read_text())["schemaVersion"] == version
    assert result.objective == 4 and ("Reverse" in map(kind_of, actions)) == (version >= 2)
    assert actions[0]["shuntingUnit"]["memberIDs"] == [10, 11]
    assert next(own for own in actions if kind_of(own) == "wash")["resources"] == [
        {"kind": "facility", "id": 9}
    ]


def test_from_version_3_a_train_lists_its_head_first(tmp_path):
    orders = [scenario(tmp_path, release_2(version)).data.arrivals["7"].units for version in (2, 3)]
    assert orders == [("10", "11"), ("11", "10")]


def test_an_unknown_version_gets_one_line(tmp_path):
    with pytest.raises(lns_yard.InputError) as raised:
        scenario(tmp_path, release_2(4) | {"in": "changed"})
    assert len(raised.value.faults) == 1 and "schemaVersion '4' is unknown" in str(raised.value)


def test_a_scenario_s_faults_are_named(tmp_path):
    with pytest.raises(
        lns_yard.InputError, match=r"scenario.json:\d+: arrival '7': .* 150 m long, .* 'gate' only 110 m"
    ):
        scenario(tmp_path, evaluator_dialect(units=3))
    (tmp_path / "location.json").unlink()
    with pytest.raises(lns_yard.InputError, match=r"has no location\.json beside it"):
        lns_yard.read(tmp_path / "scenario.json")


@pytest.fixture
def binckhorst(shared):
    return shared / "data/shunting/kleine-binckhorst"


@pytest.mark.parametrize(
    ("name", "plan", "moves"),
    [
        ("evaluator-a", "evaluator-a/plan", 9),
        ("evaluator-b", "evaluator-b/plan", 10),
        ("evaluator-a", "accepted/evaluator-a", 7),
        ("evaluator-b", "accepted/evaluator-b", 6),
        ("mended/6t", "accepted/6t", 7),
        ("mended/8t", "accepted/8t", 7),
    ],
)
def test_plans_that_their_evaluator_accepts_pass_the_lenient_rules(binckhorst, name, plan, moves):
    lenient = lns_yard.Settings(overrides={"rules": "lenient"})
    instance = lns_yard.read(binckhorst / name / "scenario.json", lenient)
    verdict = lns_yard.check(instance, binckhorst / f"{plan}.json")
    assert verdict.violations == () and verdict.objective == moves


@pytest.mark.parametrize(
    "name", ["evaluator-b/scenario", "one-field/startup/scenario", "release-2/8t_custom_example2"]
)
def test_a_real_yard_is_solved_on_time_and_written_in_their_format(binckhorst, name, tmp_path):
    result, _ = written(lns_yard.read(binckhorst / f"{name}.json"), tmp_path, iterations=100_000)
    assert result.objective < 12 and result.verdict.warnings == ()


def test_the_largest_scenario_is_refused_only_for_its_over_long_trains(binckhorst):
    with pytest.raises(lns_yard.InputError) as raised:
        lns_yard.read(binckhorst / "release-2/48t_custom_larger_example.json")
    assert all("324.12 m long" in fault.message for fault in raised.value.faults)
