"""The lists that `export` writes."""

import csv
import datetime
from pathlib import Path

import openpyxl
import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.problems.roadef.plan import Plan

SETTINGS = lns_yard.Settings(iterations=20_000, workers=1)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def template(problem, **replacements):
    main(["new", problem, "-o", "."])
    for path in Path().iterdir():
        for old, new in replacements.items():
            path.write_text(path.read_text().replace(old, new))
    instance = lns_yard.read("instance.yaml")
    return instance, lns_yard.solve(instance, SETTINGS, output="plan")


def sheets(path):
    book = openpyxl.load_workbook(path)
    return {
        s.title: [dict(zip(next(s.values), row, strict=True)) for row in list(s.values)[1:]] for s in book
    }


def test_a_station_s_lists_tell_one_story():
    instance, result = template("roadef")
    lns_yard.export(instance, result, "lists.xlsx")
    lists = sheets("lists.xlsx")
    assert lists["Summary"][0] == {"What": "Plan", "Value": "Valid"} and lists["Left out"] == []
    turn = next(row for row in lists["Arrivals"] if row["Train"] == "R 102")
    assert (turn["Arrives"], turn["Platform"], turn["Forms"]) == (
        datetime.datetime(2027, 3, 1, 7, 20),
        "3",
        "R 105",
    )
    assert len(lists["Departures"]) == len(instance.data.departures)
    (booking,) = lists["Workshop bookings"]
    assert (booking["Unit"], booking["End"] - booking["Start"]) == ("R 106", datetime.timedelta(hours=2))
    stays = {(row["Unit"], row["Place"], row["From"]) for row in lists["Unit diagrams"]}
    assert any(" + " in move["Units"] for move in lists["Shunting moves"])
    for move in lists["Shunting moves"]:
        assert all((unit, move["To"], move["Gets there"]) in stays for unit in move["Units"].split(" + "))
    times = [move["Sets off"] for move in lists["Shunting moves"]]
    assert times == sorted(times)


@pytest.mark.parametrize("problem", ["roadef", "capacity", "station", "shunting"])
def test_the_workbook_prints_and_the_folder_holds_the_same(problem):
    template(problem)
    assert (
        main(["export", ".", "plan", "-o", "lists.xlsx"]) == main(["export", ".", "plan", "-o", "lists"]) == 0
    )
    book = openpyxl.load_workbook("lists.xlsx")
    for sheet, path in zip(book, sorted(Path("lists").iterdir()), strict=True):
        assert (sheet.freeze_panes, sheet.print_title_rows, sheet["A1"].font.b) == ("A2", "$1:$1", True)
        assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.page_setup.orientation == "landscape"
        rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
        assert (tuple(rows[0]), len(rows)) == (next(sheet.values), sheet.max_row)
    assert book.worksheets[1]["A2"].is_date


def test_without_dates_a_time_is_a_number_that_shows_its_day():
    instance = lns_yard.read("shunting/metz-like-night")
    lns_yard.export(instance, lns_yard.solve(instance, SETTINGS), "lists.xlsx")
    last = list(openpyxl.load_workbook("lists.xlsx")["Departures"].rows)[-1][0]
    assert last.is_date and last.number_format == '"d2 "hh:mm:ss'


def test_a_name_never_becomes_a_formula():
    instance, result = template("roadef", **{"IC 502": "=SUM(A1)"})
    for path in ("lists.xlsx", "lists"):
        lns_yard.export(instance, result, path)
    cells = [
        c
        for sheet in openpyxl.load_workbook("lists.xlsx")
        for row in sheet
        for c in row
        if c.value == "=SUM(A1)"
    ]
    assert cells and {cell.data_type for cell in cells} == {"s"}
    text = Path("lists/2-arrivals.csv").read_text()
    assert ",'=SUM(A1)," in text and ",=SUM" not in text


def test_what_is_left_out_and_what_is_wrong_are_listed(capsys):
    instance, result = template("roadef")
    schedules = {name: own for name, own in result.plan.schedules.items() if name != "IC 502"}
    lns_yard.export(instance, Plan(schedules), "lists.xlsx")
    lists = sheets("lists.xlsx")
    assert [row["Name"] for row in lists["Left out"]] == ["IC 502", "IC 503"] and lists["Left out"][0][
        "Reason"
    ]
    assert next(row for row in lists["Departures"] if row["Train"] == "IC 503")["Remark"] == "Left out"
    assert main(["export", ".", "plan", "--set", "instance.min_stay=1 h", "-o", "bad.xlsx"]) == 1
    verdict, breach = sheets("bad.xlsx")["Summary"][:2]
    assert verdict["Value"].startswith("INVALID") and breach["What"].startswith("Breach at 2027-03-01")


@pytest.mark.parametrize(
    ("name", "fault"), [("timetable.xlsx", "would replace an input"), ("a.pdf", "as .pdf")]
)
def test_refusals(name, fault, capsys):
    main(["new", "station", "-o", ".", "--workbook"])
    lns_yard.solve(lns_yard.read("."), SETTINGS, output="plan")
    assert main(["export", ".", "plan", "-o", name]) == 2 and fault in capsys.readouterr().err
