"""The site file: what follows from its links and rows, its faults, and the way to and from the tables."""

import json
import subprocess
import sys

import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import lns_yard
from lns_yard.cli.main import main
from lns_yard.problems.roadef.instance import DAY, Closure, Gate, ImposedMove
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.problem import PROBLEM
from tests.problems.roadef.stations import odd_instance

SITE = """
fleets: {EMU: {length: 80}, DMU: {length: 50}}
lines: [main]
throats: [throat, ladder]
platforms: [P1, P2]
sidings: {S1: {length: 250}}
yards: {Y: {capacity: 6}}
links:
  - {left: main, right: throat, tracks: 2}
  - {left: ladder, right: throat}
  - {left: throat, right: [P1, P2]}
  - {left: [S1, Y], right: ladder}
"""
TURN_ROUND = "name,movement,time,units,forms\n2E05,arrives,07:05,EMU,1E25\n1E25,departs,07:25,EMU,\n"


@pytest.fixture
def site(tmp_path):
    def read(timetable=TURN_ROUND, overrides=None, **changes):
        document = {"problem": "roadef", **yaml.safe_load(SITE), **changes, "timetable": "trains.csv"}
        (tmp_path / "site.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
        (tmp_path / "trains.csv").write_text(timetable)
        return lns_yard.read(tmp_path / "site.yaml", lns_yard.Settings(overrides=overrides or {})).data

    return read


def test_gates_follow_the_order_of_the_links(site):
    resources = site().resources
    assert {str(gate): to and (to[0], str(to[1])) for gate, to in resources["throat"].gates.items()} == {
        "A1": None,
        "A2": None,
        "A3": ("ladder", "B1"),
        "B1": ("P1", "A1"),
        "B2": ("P2", "A1"),
    }
    assert resources["Y"].gates == {Gate("B", 1): ("ladder", Gate("A", 2))}


def test_what_is_left_out_has_a_default(site):
    instance = site()
    assert (instance.resources["P1"].length, instance.resources["S1"].capacity) == (80, 5)
    assert instance.resources["S1"].categories == {"EMU", "DMU"} and instance.parameters.days == 1
    assert instance.arrivals["2E05"].preferred_platforms == {"P1", "P2"} and instance.warnings == ()


def test_a_planned_turn_round_stays_at_its_platform_for_nothing(site, tmp_path):
    assert site().reuses == {"2E05": "1E25"}
    instance = lns_yard.read(tmp_path / "site.yaml")
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=2000, workers=1))
    assert result.objective == 0 and len(lns_yard.rows(instance, result)) == 3


@pytest.mark.parametrize(
    "table",
    [
        "Train;Arrives or departs;Time;Units;Fleet;Forms\n2E05;arr;0705;1;EMU;1E25\n1E25;Dep;0725;1;EMU;\n",
        "Headcode,Arr,Dep,Formation,Next working\n2E05,7:05,,EMU,1E25\n1E25,,7:25,EMU,\n",
        "name,arrives,departs,units,forms\n2E05,7:05,,EMU,1E25\n1E25,,7:25,1 x EMU,\n",
    ],
)
def test_other_columns_say_the_same(site, table):
    assert site(table) == site()


def test_coupled_units_and_the_places_that_they_form(site):
    instance = site(
        'name,movement,time,units,forms\nA,arrives,07:00,EMU + 2 DMU,"B, C"\n'
        "B,departs,09:00,2 x DMU,\nC,departs,10:00,EMU or DMU,\n"
    )
    assert instance.joint_arrivals == {"A": ("A/1", "A/2", "A/3")}
    assert [own.category for own in instance.arrivals.values()] == ["EMU", "DMU", "DMU"]
    assert instance.reuses == {"A/1": "C", "A/2": "B/1", "A/3": "B/2"}
    assert instance.resources["P1"].length == 180


def test_a_number_that_comes_again_and_a_train_that_goes_on(site):
    instance = site(
        "name,date,arrives,departs,units\n7,2027-01-11,23:58,00:03,EMU\n7,2027-01-12,23:50,23:55,EMU\n"
    )
    assert instance.reuses == {"7 arr": "7 dep", "7 (2027-01-12) arr": "7 (2) dep"}
    assert instance.departures["7 dep"].time == DAY + 180 and instance.parameters.days == 2


def test_lines_that_share_a_throat_keep_their_trains_apart(site, tmp_path):
    links = [{"left": ["north", "south"], "right": "throat"}, {"left": "throat", "right": ["P1", "P2"]}]
    table = "name,arrives,departs,line,units\n7,08:00,08:10,south/north,EMU\n"
    instance = site(table, lines=["north", "south"], links=links, throats=["throat"], sidings={}, yards={})
    assert instance.arrivals["7 arr"].sequence == ("south", "throat")
    assert instance.departures["7 dep"].sequence == ("throat", "north")
    solved = lns_yard.solve(lns_yard.read(tmp_path / "site.yaml"), lns_yard.Settings(iterations=1000))
    assert solved.objective == 0


def test_a_train_takes_the_throats_that_lead_to_its_platform(site):
    links = [
        {"left": "main", "right": "throat"},
        {"left": "throat", "right": ["P1", "ladder"]},
        {"left": "ladder", "right": "P2"},
    ]
    table = "name,movement,time,units,platform\nA,arrives,07:00,EMU,P2\n"
    table += "B,departs,09:00,EMU,P2\nC,departs,9:30,EMU,\n"
    instance = site(table, links=links, sidings={}, yards={})
    assert instance.arrivals["A"].sequence == ("throat", "ladder")
    assert [own.sequence for own in instance.departures.values()] == [("ladder", "throat"), ("throat",)]


def test_stock_closures_passing_trains_and_links(site):
    instance = site(
        "name,movement,time,units,left_as\nB,departs,06:00,EMU,\nA,arrives,09:00,EMU,B\n",
        stock=[{"units": "2 x EMU", "track": "S1"}, {"name": "D9", "units": "DMU", "track": "Y"}],
        closures=[{"resource": "Y", "from": "22:00", "until": "02:00"}, {"resource": "P2"}],
        passing=[{"throat": "throat", "time": "12:00", "from": "ladder", "to": "P2"}],
    )
    assert list(instance.initial_trains) == ["S1/1", "S1/2", "D9"]
    assert instance.closures == (Closure("Y", 79_200, 93_600, 6), Closure("P2", 0, DAY))
    assert instance.imposed_moves == (ImposedMove("throat", 43_200, Gate("A", 3), Gate("B", 2)),)
    assert instance.arrivals["A"].linked_departure == "B"


def test_settings_go_by_either_name(site):
    ours = site(overrides={"instance.weights.uncovered": 5, "instance.reversal": "1 min"})
    assert ours == site(overrides={"instance.uncovCost": 5, "instance.revTime": 60}) != site()


@pytest.mark.parametrize(
    ("rows", "changes", "fault"),
    [
        ("A,arives,07:00,EMU,,", {}, r"trains.csv:2: train 'A': movement 'arives' is neither"),
        ("A,arrives,07:00,EMUU,,", {}, r"trains.csv:2: .*'EMUU' is not a known fleet. Did you mean 'EMU'"),
        ("A,arrives,07:00,2,,", {}, r"trains.csv:2: .*the fleet of its units is not given"),
        ("A,arrives,07:00,EMU,X,", {}, r"trains.csv:2: .*forms 'X' is not a known departure"),
        ("A,departs,07:00,EMU,A,", {}, r"forms has no meaning for a departure"),
        (
            "A,arrives,07:00,EMU,,\nA,arrives,07:00,EMU,,",
            {},
            r"trains.csv:3: .*listed twice, here and at .*:2",
        ),
        ("A,arrives,07:00,EMU,,01/02/2027", {}, r"trains.csv:2: .*day and month may be swapped"),
        ("A,arrives,07:00,EMU,,2027-01-11\nB,arrives,08:00,EMU,,", {}, r"trains.csv:3: .*date is missing"),
        ("A,arrives,07:00,EMU,,", {"lines": ["main", "branch"]}, r"its line is not clear"),
        ("A,arrives,07:00,EMU,,", {"lines": ["main", "P1"]}, r"the line 'P1' has the name of another part"),
        ("A,arrives,d3 07:00,EMU,,", {"days": 2}, r"trains.csv:2: .*outside the horizon"),
        (
            "A,arrives,07:00,EMU,,",
            {"links": [{"left": ["main", "P1"], "right": "throat"}]},
            r"no throats lead from the line 'main' to a platform",
        ),
        (
            "A,arrives,07:00,EMU,,",
            {"links": [{"left": "main", "right": "throat"}, {"left": ["throat", "ladder"], "right": "P1"}]},
            r"site.yaml:\d+: link 2: 'P1' has a second link at its left end",
        ),
    ],
)
def test_faults(site, rows, changes, fault):
    with pytest.raises(lns_yard.InputError, match=fault):
        site(f"name,movement,time,units,forms,date\n{rows}\n", **changes)


def test_a_missing_column_is_one_fault(site):
    with pytest.raises(lns_yard.InputError, match="column movement is missing") as error:
        site("name,time\nA,07:00\nB,08:00\n")
    assert len(error.value.faults) == 1


def test_what_a_spreadsheet_does_to_names(site):
    spaced = TURN_ROUND.replace("1E25", "IC 7")
    assert site(spaced.replace("IC 7", "IC\u00a07", 1)) == site(spaced.replace(" ", "\u00a0")) == site(spaced)
    (warning,) = site(TURN_ROUND.replace("2E05", "2.00E+05")).warnings
    assert warning.startswith("The train 200000 may be a headcode")


def test_a_column_that_is_not_read_is_named(site):
    (warning,) = site("name,headcode,arrives,units,remarks\nA,1A01,07:00,EMU,late\n").warnings
    assert warning.endswith("nothing is read from 'headcode' or 'remarks'")


def test_a_turn_round_that_is_too_short_or_too_late_is_warned_of(site):
    (warning,) = site(TURN_ROUND.replace("07:25", "07:07")).warnings
    assert warning == "'2E05' stands for 2 min until it goes on, and reversal is 4 min"
    (warning,) = site(overrides={"instance.delays.2E05": "30 min"}).warnings
    assert warning.startswith("2E05 now arrives too late to form 1E25")


def test_a_coupled_train_can_call_briefly(site, tmp_path):
    site("name,arrives,departs,units\n7,08:00,08:04,2 x EMU\n")
    solved = lns_yard.solve(lns_yard.read(tmp_path / "site.yaml"), lns_yard.Settings(iterations=1000))
    assert solved.objective == 0


@pytest.mark.parametrize("work", ["washer", "time"])
def test_an_arrival_that_is_due_for_maintenance_has_it(site, tmp_path, work):
    links = [*yaml.safe_load(SITE)["links"], {"left": "washer", "right": "ladder"}]
    table = f"name,movement,time,units,maintenance\nA,arrives,07:00,EMU,{work}\nB,departs,11:00,EMU,\n"
    site(table, links=links, facilities={"washer": {"maintenance": "time"}})
    solved = lns_yard.solve(lns_yard.read(tmp_path / "site.yaml"), lns_yard.Settings(iterations=2000))
    works = [own for own in solved.plan.schedules["A"] if own.kind is EventKind.BEGIN_MAINTENANCE]
    assert solved.objective == 0 and [own.resource for own in works] == ["washer"]
    with pytest.raises(lns_yard.InputError, match="no facility for its maintenance"):
        site(table)


def test_doubtful_rows_are_warned_of(site):
    table = "name,movement,time,units,forms\nB,departs,06:00,EMU,\nA,arrives,07:00,EMU,B\n"
    assert site(table).warnings == ("'A' cannot form 'B', which has left before it",)
    (warning,) = site("name,movement,time,units\nA,arrives,23:40,EMU\nB,arrives,00:10,EMU\n").warnings
    assert "It may mean d2 00:10" in warning


@settings(max_examples=25)
@given(seed=st.integers(0, 10**6), name=st.sampled_from(["a.yaml", "a.json"]))
def test_any_instance_reads_back_from_a_site_file(tmp_path_factory, seed, name):
    instance, path = odd_instance(seed), tmp_path_factory.mktemp("site") / name
    PROBLEM.write_instance(instance, path)
    assert lns_yard.read(path).data == instance
    if all(instance.departures[d].time >= instance.arrivals[a].time for a, d in instance.reuses.items()):
        assert path.is_file()


@pytest.mark.parametrize("name", ["folder", "a.xlsx", "a.zip", "a.csv", "a.yaml", "a.json"])
def test_every_form_holds_the_bundled_site(tmp_path, name):
    assert main(["convert", "roadef/terminus", "-o", str(tmp_path / name)]) == 0
    copy, original = lns_yard.read(tmp_path / name), lns_yard.read("roadef/terminus")
    assert (copy.data, copy.start_date) == (original.data, original.start_date)
    assert not copy.data.resources["shed"].parking


def test_a_folder_that_is_written_again_loses_its_old_extensions(tmp_path):
    for name in ("roadef/terminus", "roadef/tiny"):
        lns_yard.write_instance(lns_yard.read(name), tmp_path)
    assert lns_yard.read(tmp_path).start_date is None


def test_the_referee_accepts_a_site_s_plan_at_our_cost(shared, tmp_path):
    instance = lns_yard.read("roadef/terminus")
    result = lns_yard.solve(
        instance, lns_yard.Settings(iterations=60_000, workers=1), output=tmp_path / "plan.csv"
    )
    lns_yard.write_instance(instance, tmp_path / "tables")
    command = [
        sys.executable,
        shared / "tools/referee.py",
        tmp_path / "tables",
        tmp_path / "plan.csv",
        "--json",
    ]
    answer = subprocess.run(command, capture_output=True, check=True)
    assert json.loads(answer.stdout)["cost"] == pytest.approx(result.objective)
