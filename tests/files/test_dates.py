"""Calendar dates, in the files and the output of every problem."""

import datetime
import json
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lns_yard
from lns_yard.cli.main import main
from lns_yard.files.dates import Calendar, DateSurvey, parse_date
from lns_yard.files.faults import BadValueError
from lns_yard.files.text_lists import split_window, split_windows
from lns_yard.files.times import DAY, format_clock, format_time
from tests.files.samples import STATION, read

START = datetime.date(2027, 1, 11)
PROBLEMS = {
    "roadef": "roadef/tiny",
    "capacity": "capacity/marzaglia-like-i1-48h",
    "station": "station/tiny-tight",
    "shunting": "shunting/example-c",
}


def seconds_of(*texts, start=None):
    survey = DateSurvey(start)
    for text in texts:
        survey.seconds(text)
    calendar = survey.calendar(of_instance=True)
    return [calendar.seconds(text) for text in texts], calendar


@pytest.mark.parametrize(
    "text",
    [
        *("2027-01-13 19:05", "2027-01-13T19:05:00", "2027/1/13 19:05", "20270113 1905", "2027-01-13 19h05"),
        *("13.01.2027 19:05", "13.1.27 19.05", "13/01/2027 19:05", "1/13/27 7:05 PM", "13-01-2027 19:05"),
        *("13 Jan 2027 19:05", "13-Jan-27 19:05", "Wed, January 13, 2027, 7:05 pm", "2027-01-12 43:05"),
        *("2027-01-13T19:05:00.000000000", "2027-01-13 19:05:00+01:00", "2027-01-13T19:05Z"),
    ],
)
def test_ways_to_write_one_time(text):
    assert Calendar(START).seconds(text) == 2 * DAY + 19 * 3600 + 300


@pytest.mark.parametrize("text", ["05:51", "d2 05:51", "8.00.00", "20270113", "1 day, 8:00:00", "90 min"])
def test_other_times_have_no_date(text):
    assert Calendar(START).seconds(text) is None


@given(st.integers(0, 3000 * DAY), st.dates(datetime.date(1950, 1, 1), datetime.date(2200, 1, 1)))
def test_what_is_written_reads_back(seconds, start):
    calendar = Calendar(start)
    assert calendar.seconds(format_time(seconds, start)) == seconds
    assert calendar.seconds(format_clock(seconds, 1, start)) == seconds


def test_day_1_is_the_earliest_date_with_a_notice():
    times, calendar = seconds_of("2027-01-12 01:00", "2027-01-11 23:00")
    assert times == [DAY + 3600, DAY - 3600]
    assert calendar.notices == ("Day 1 is 2027-01-11, the earliest date. Set start_date to choose another",)
    assert seconds_of("2027-01-12 01:00", start=START)[1].notices == ()


def test_day_and_month_are_never_guessed():
    with pytest.raises(
        BadValueError, match="could be 11 January or 1 November: day and month may be swapped"
    ):
        seconds_of("11/01/2027 08:00", "12/01/2027 08:00")
    assert seconds_of("12/01/2027 00:00", "13/01/2027 00:00")[0] == [0, DAY]
    assert seconds_of("01/12/2027 00:00", "01/13/2027 00:00")[0] == [0, DAY]
    assert seconds_of("11/01/2027 00:00", "12/01/2027 00:00", start=START)[0] == [0, DAY]
    assert seconds_of("01/11/2027 00:00", "01/12/2027 00:00", start=START)[0] == [0, DAY]


def test_offsets_keep_the_true_length_of_the_night_when_the_clocks_change():
    (evening, morning), calendar = seconds_of("2027-03-27 23:00+01:00", "2027-03-28 05:00+02:00")
    assert morning - evening == 5 * 3600 and "clocks change by 2027-03-28" in calendar.notices[1]
    evening, morning = seconds_of("2027-03-27 23:00", "2027-03-28 05:00")[0]
    assert morning - evening == 6 * 3600


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("2027-02-30 08:00", "no day of the calendar"),
        ("2027-01-10 08:00", "before day 1, 2027-01-11"),
        ("2072-01-11 08:00", "days after day 1"),
        ("2027-01-11 8:70", "no time of day"),
    ],
)
def test_faults(text, problem):
    with pytest.raises(BadValueError, match=problem):
        Calendar(START).seconds(text)


def test_a_date_cell_is_a_date():
    assert parse_date("2027-01-11 00:00:00") == START
    with pytest.raises(BadValueError, match="is not a date"):
        parse_date("2027-01-11 08:00:00")


def test_a_date_s_dashes_and_commas_part_no_window():
    windows = split_windows(
        "2027-01-11 22:00 - 2027-01-12 02:00, Jan 13, 2027 1:00-2:00", decimal_comma=False
    )
    assert list(map(split_window, windows)) == [
        ["2027-01-11 22:00", "2027-01-12 02:00"],
        ["Jan 13, 2027 1:00", "2:00"],
    ]


def table(*rows):
    return "train,movement,via,date,time\n" + "".join(f"T,{row}\n" for row in rows)


def times_of(instance):
    return [movement.time for train in instance.data.trains.values() for movement in train.movements]


def test_a_column_of_dates_gives_each_row_its_day(tmp_path):
    rows = table("enter,up,11.01.2027,23:50", "leave,up,12.01.2027,00:10")
    instance = read(tmp_path, STATION, timetable=rows)
    assert times_of(instance) == [DAY - 600, DAY + 600] and instance.start_date == START


def test_a_released_table_with_another_use_for_that_column_still_opens(tmp_path):
    instance = read(tmp_path, STATION, timetable=table("enter,up,Mon,08:00", "leave,up,Mon,08:10"))
    assert times_of(instance) == [28_800, 29_400] and instance.start_date is None
    assert "The date 'Mon' is not a date. Its rows are on day 1" in instance.warnings[0]


def test_the_challenge_s_tables_take_a_workbook_s_dates(tmp_path):
    plain = lns_yard.read("roadef/tiny")
    lns_yard.write_instance(plain, tmp_path / "a.xlsx")
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    midnight = datetime.datetime.combine(START, datetime.time())
    for title, column in (("arrivals", 2), ("departures", 1)):
        for row in book[title].iter_rows(min_row=2):
            seconds = getattr(plain.data, title)[row[0].value].time
            row[column].value = midnight + datetime.timedelta(seconds=seconds)
    book.save(tmp_path / "b.xlsx")
    dated = lns_yard.read(tmp_path / "b.xlsx")
    assert (dated.data, dated.fingerprint(), dated.start_date) == (plain.data, plain.fingerprint(), START)


def test_the_reported_workbook(shared):
    folder = shared / "cases/small-terminus"
    assert lns_yard.read(folder / "with-dates.xlsx").data == lns_yard.read(folder / "terminus.xlsx").data


@pytest.mark.parametrize("problem", PROBLEMS)
def test_dates_go_through_every_file_and_every_command(problem, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plain = lns_yard.read(PROBLEMS[problem])
    assert main(["convert", PROBLEMS[problem], "--set", f"instance.start_date={START}", "-o", "a.yaml"]) == 0
    dated = lns_yard.read("a.yaml")
    assert (dated.data, dated.start_date) == (plain.data, START)
    assert lns_yard.build(problem, lns_yard.contents(dated)).start_date == START

    solve = ["solve", "a.yaml", "--workers", "1", "-q"]
    assert main([*solve, "--iterations", "3000", "-o", "plan"]) == 0
    assert main([*solve, "--iterations", "300", "-s", "5", "-o", "other"]) in (0, 1)
    explanation = lns_yard.explain(dated, "plan")
    for name in explanation.itineraries:
        assert main(["explain", "a.yaml", "plan", name]) == 0
    assert main(["explain", "a.yaml", "plan"]) == main(["info", "a.yaml"]) == 0
    assert main(["diff", "a.yaml", "plan", "other"]) == main(["export", "a.yaml", "plan", "-o", "lists"]) == 0
    texts = [capsys.readouterr().out, json.dumps(lns_yard.rows(dated, "plan"))]
    texts.append("".join(path.read_text("utf-8") for path in tmp_path.glob("lists/*")))
    if problem != "roadef":  # Other programs read its plans.
        texts.append((tmp_path / "plan").read_text("utf-8"))
    for text in texts:
        assert f"{START} " in text and not re.search(r"\bd\d+ \d\d:", text)
    assert main(["check", "a.yaml", "plan", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["start_date"] == str(START)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_settings_take_dates(problem):
    def instance(begin, end, **more):
        resource = {"roadef": "Platform1", "capacity": "RS", "station": "P1", "shunting": "P"}[problem]
        closures = [{"resource": resource, "from": begin, "until": end}]
        return lns_yard.read(
            PROBLEMS[problem], lns_yard.Settings(overrides={"instance.closures": closures, **more})
        )

    dated = instance("2027-01-11 23:00", "2027-01-12 01:00", **{"instance.start_date": START})
    assert dated.data == instance("d1 23:00", "d2 01:00").data != lns_yard.read(PROBLEMS[problem]).data


def test_pins_take_a_date_only_where_the_instance_has_one():
    def pinned(instance, before):
        start = lns_yard.solve(instance, lns_yard.Settings(iterations=200, workers=1))
        settings = lns_yard.Settings(iterations=3000, workers=1, overrides={"pin.before": before})
        return lns_yard.solve(instance, settings, start=start).plan

    dated = lns_yard.read("roadef/tiny", lns_yard.Settings(overrides={"instance.start_date": START}))
    assert pinned(dated, "2027-01-11 12:00") == pinned(dated, "d1 12:00") != pinned(dated, "d1 00:00")
    with pytest.raises(lns_yard.InputError, match=r"pin.before.*has a date, and the instance has none"):
        pinned(lns_yard.read("roadef/tiny"), "2027-01-11 12:00")
