"""Files that release 0.1.0 misread or refused, each with its right value."""

import pytest

import lns_yard
from lns_yard.cli.main import main
from tests.files.samples import SHUNTING, STATION, depot, read, save, times_of, timetable

WEEK = """problem: capacity
period: 7 d
resources:
  tracks: {units: 2, track: true}
  crane: {closed: [d7 22:00 - d1 06:00]}
operations: {unload: {resources: [tracks, crane], work: 2 h, extra: 0}}
plans: {direct: [unload]}
services:
  monday-night: {arrival: d1 02:00, departure: d1 04:00}
  monday-noon: {arrival: d1 12:00, departure: d1 14:00}
"""


def test_clock_without_colon(tmp_path):
    found = read(tmp_path, STATION, timetable=timetable("0800", "0804", "0830", "0834", train=None))
    assert (times_of(found), found.warnings) == ([28_800, 29_040, 30_600, 30_840], ())


def test_day_forgotten(tmp_path, capsys):
    depot(tmp_path, ["21:10"], ["05:40"])
    assert main(["info", str(tmp_path / "instance.yaml")]) == 0
    assert "05:40 comes before any unit. It may mean d2 05:40" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("name", ["Hall, track 3", "none"])
def test_odd_names(tmp_path, name):
    found = read(tmp_path, STATION.replace("[A, B]", f"['{name}']"), timetable=timetable("8:00", "8:04"))
    lns_yard.write_instance(found, tmp_path / "copy.yaml")
    assert lns_yard.read(tmp_path / "copy.yaml").data == found.data
    lns_yard.solve(found, lns_yard.Settings(iterations=100, workers=1), output=tmp_path / "plan.yaml")
    verdict = lns_yard.check(found, tmp_path / "plan.yaml")
    assert (verdict.feasible, verdict.objective) == (True, 0)


def test_weekend_closure(tmp_path):
    result = lns_yard.solve(read(tmp_path, WEEK), lns_yard.Settings(iterations=100, workers=1))
    assert (result.objective, list(result.plan.schedules)) == (1, ["monday-noon"])


def test_train_number_twice(tmp_path):
    table = timetable("d1 08:00", "d1 08:04", "d2 08:00", "d2 08:04", train="518")
    found = read(tmp_path, STATION, timetable=table)
    assert list(found.data.trains) == ["518", "518 (d2)"]
    assert times_of(found) == [28_800, 29_040, 115_200, 115_440]


def test_merged_cells(tmp_path):
    rows = [("unit", "operation", "duration"), ("U1", "wash", "90 min"), ("U2", "wash")]
    save(tmp_path / "tasks.xlsx", rows, merged=[(1, 2, 2, 2)])
    trains = "arrivals: {4711: {time: 21:10, platform: P, types: [short, short], units: [U1, U2]}}"
    units = read(tmp_path, f"{SHUNTING}{trains}\ntasks: tasks.xlsx").data.units
    assert [unit.tasks["wash"].duration for unit in units.values()] == [5400, 5400]
