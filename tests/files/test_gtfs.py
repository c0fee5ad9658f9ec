"""A stop's timetable from a small feed that has each feature of the reference."""

import shutil
from datetime import date

import pytest

import lns_yard
from lns_yard.cli.main import main
from lns_yard.files.gtfs.calls import read_stop_timetable
from lns_yard.files.times import format_clock

MONDAY = date(2027, 3, 22)
FEED = {
    "agency": "agency_name,agency_timezone\nRail,Europe/Berlin",
    "stops": """stop_id,stop_name,stop_lat,stop_lon,location_type,parent_station,platform_code
M,Mitte,50,8,1,,
M1,Mitte platform 1,50,8,0,M,1
M2,Mitte platform 2,50,8,0,M,2
W,West,50,7.9,,,
N,North-west,50.05,7.9,,,
E,East,50,8.1,,,
X,West,52,9,,,""",
    "routes": "route_id,route_short_name,route_type\nRE,RE,2\nS,S1,109\nB,Bus,3",
    "calendar": """service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date
week,1,1,1,1,1,0,0,20270101,20271231
sat,0,0,0,0,0,1,0,20270101,20271231""",
    "calendar_dates": "service_id,date,exception_type\nweek,20270323,2\nextra,20270323,1",
    "trips": """route_id,service_id,trip_id,trip_short_name,block_id
RE,week,in,4701,b1
RE,week,out,4702,b1
RE,week,late,4799,
S,week,often,,
RE,extra,special,4800,
B,week,bus,,
RE,sat,night,4900,""",
    "stop_times": """trip_id,arrival_time,departure_time,stop_id,stop_sequence
in,7:00:00,7:00:00,M1,20
in,06:50:00,06:50:00,W,3
out,07:20:00,07:20:00,M1,1
out,07:30:00,07:30:00,N,2
late,24:50:00,24:50:00,E,1
late,25:10:00,25:10:00,M2,2
often,00:00:00,00:00:00,W,1
often,,,M2,2
often,00:10:00,00:10:00,E,3
special,12:00:00,12:00:00,M2,1
special,12:10:00,12:10:00,E,2
bus,08:00:00,08:00:00,M1,1
bus,08:30:00,08:30:00,X,2
night,27:30:00,27:30:00,M1,1
night,27:40:00,27:40:00,W,2""",
    "frequencies": "trip_id,start_time,end_time,headway_secs\noften,08:00:00,09:00:00,1800",
}


@pytest.fixture
def feed(tmp_path):
    def write(**changes):
        (tmp_path / "feed").mkdir(exist_ok=True)
        for name, text in (FEED | changes).items():
            if text is not None:
                (tmp_path / "feed" / f"{name}.txt").write_text(f"\ufeff{text}\n", "utf-8", newline="\r\n")
        return tmp_path / "feed"

    return write


def calls(timetable):
    def clock(time):
        return time and format_clock(time)

    return [(own.name, clock(own.arrival), clock(own.departure), own.platform) for own in timetable.calls]


def test_a_weekday(feed):
    timetable = read_stop_timetable(feed(), "mitte", MONDAY, 1)
    assert calls(timetable) == [
        ("4701", "07:00", None, "1"),
        ("4702", None, "07:20", "1"),
        ("S1 0800", "08:04:30", "08:05", "2"),
        ("S1 0830", "08:34:30", "08:35", "2"),
        ("4799", "d2 01:10", None, "2"),
    ]
    arrival, departure, through = timetable.calls[:3]
    assert arrival.forms is departure and timetable.lines == {"left": "West", "right": "East"}
    assert (departure.goes_to, through.comes_from, through.goes_to) == ("left", "left", "right")
    assert timetable.notices == ["Left out, since they do not run on rails: 1 trip"]


def test_exceptions_remove_and_add_services(feed):
    assert calls(read_stop_timetable(feed(), "M", date(2027, 3, 23), 1)) == [("4800", None, "12:00", "2")]
    assert len(read_stop_timetable(feed(), "Mitte", MONDAY, 3).calls) == 11
    assert len(read_stop_timetable(feed(calendar=None), "Mitte", MONDAY, 3).calls) == 11


def test_times_are_those_of_the_clock_when_it_changes(feed):
    timetable = read_stop_timetable(feed(), "Mitte", date(2027, 3, 27), 2)
    assert calls(timetable) == [("4900", None, "d2 04:30", "1")]
    assert any("The clocks change on 2027-03-28" in notice for notice in timetable.notices)


def test_a_zip_with_a_folder_in_it(feed, tmp_path):
    expected = calls(read_stop_timetable(feed(), "Mitte", MONDAY, 1))
    shutil.make_archive(tmp_path / "packed", "zip", tmp_path, "feed")
    assert calls(read_stop_timetable(tmp_path / "packed.zip", "Mitte", MONDAY, 1)) == expected


@pytest.mark.parametrize(
    ("stop", "day", "changes", "fault"),
    [
        ("Mite", MONDAY, {}, "has no stop 'Mite'. Did you mean 'Mitte'"),
        ("Mitte", date(2030, 1, 1), {}, "no service on 2030-01-01. Its calendar runs from 2027-01-01 to"),
        ("X", MONDAY, {}, "Only buses"),
        (
            "West",
            MONDAY,
            {"routes": FEED["routes"].replace("Bus,3", "Bus,2")},
            "several stations named 'West'",
        ),
        ("Mitte", MONDAY, {"trips": None}, "has no trips.txt"),
        ("Mitte", MONDAY, {"trips": "route_id,trip_id"}, "trips.txt:1: the column service_id is missing"),
        (
            "Mitte",
            MONDAY,
            {"stop_times": FEED["stop_times"].replace("7:00:00", "7h")},
            "txt:2: arrival_time '7h'",
        ),
    ],
)
def test_faults(feed, stop, day, changes, fault):
    with pytest.raises(lns_yard.InputError, match=fault):
        read_stop_timetable(feed(**changes), stop, day, 1)


@pytest.mark.parametrize("problem", ["roadef", "station"])
def test_the_assumed_layout_takes_every_train_on_its_platform(feed, tmp_path, capsys, problem):
    command = [
        "new",
        problem,
        "--gtfs",
        feed(),
        "--stop",
        "Mitte",
        "--date",
        MONDAY,
        "--days",
        4,
        "-o",
        tmp_path,
    ]
    assert main(list(map(str, command))) == 0
    assert "layout is assumed" in capsys.readouterr().out
    instance = lns_yard.read(tmp_path / "instance.yaml")
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=30_000, workers=1))
    assert instance.start_date == MONDAY and instance.warnings == ()
    assert result.objective == pytest.approx(0) and not any(result.verdict.ties)
    if problem == "roadef":
        assert instance.data.reuses["4701"] == "4702"


@pytest.mark.parametrize(
    ("words", "fault"),
    [
        (["roadef", "--stop", "Mitte"], "needs --date"),
        (["roadef", "--stop", "Mitte", "--date", "3/4/2027"], "day and month may be swapped"),
        (["roadef", "--stop", "Mitte", "--date", "2027-03-22", "--days", "0"], "--days"),
        (["shunting", "--stop", "Mitte", "--date", "2027-03-22"], "Use roadef or station"),
    ],
)
def test_bad_flags_write_nothing(feed, tmp_path, capsys, words, fault):
    assert main(["new", *words, "--gtfs", str(feed()), "-o", str(tmp_path / "new")]) == 2
    assert fault in capsys.readouterr().err and not (tmp_path / "new").exists()


def test_grand_central(shared):
    timetable = read_stop_timetable(
        shared / "data/gtfs/metro-north.zip", "Grand Central", date(2026, 9, 15), 1
    )
    arrivals = sum(call.arrival is not None for call in timetable.calls)
    assert (arrivals, len(timetable.calls) - arrivals) == (288, 296)
