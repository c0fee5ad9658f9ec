"""Times as people write them: without a colon, without their day, and round a period."""

import pytest

from lns_yard import InputError
from tests.files.samples import STATION, depot, read, times_of, timetable, yard

HOUR, DAY = 3600, 86_400


def station(folder, *times, more=""):
    return read(folder, STATION + more, timetable=timetable(*times, train=None))


@pytest.mark.parametrize(
    ("early", "late", "warnings"),
    [
        ("0800", "1430", 0),
        ("080000", "143000", 0),
        ("0800h", "1430", 0),
        ("8h00", "14 h 30", 0),
        ("8 h", "14 h 30 min", 0),
        ("0 days 08:00:00", "0 days 14:30:00", 0),
        ("d1 0800", "1430", 0),
        ("d1 8.00", "14.30", 0),
        ("8.00", "14.30", 1),
        ("08,00", "14,30", 1),
        ("8.00", "14:30", 1),
    ],
)
def test_a_clock_time_without_a_colon_in_every_problem(tmp_path, early, late, warnings):
    found = station(tmp_path, early, late)
    assert (times_of(found), len(found.warnings)) == ([8 * HOUR, 14.5 * HOUR], warnings)
    assert depot(tmp_path, [early], [late]).data.times == [8 * HOUR, 14.5 * HOUR]
    found = yard(tmp_path, "1 d", f"{early} - {late}", early, late).data
    assert found.resources["crane"].closures == ((480, 870),)
    assert (found.services["T"].arrival, found.services["T"].departure) == ((480, 480), (870, 870))


def test_one_list_tells_how_another_is_read(tmp_path):
    assert depot(tmp_path, ["2110"], ["d2 0540"]).data.times == [76_200, DAY + 20_400]


@pytest.mark.parametrize("times", [("0800", "0860"), ("0800", "29000"), ("8.04", "8.3"), ("8.04", "9")])
def test_a_number_that_does_not_fit_among_clock_times_is_named(tmp_path, times):
    with pytest.raises(
        InputError, match=f"csv:3: .*'{times[1]}' is no clock time like the file's '{times[0]}'"
    ):
        station(tmp_path, *times)


@pytest.mark.parametrize(
    ("times", "doubt"),
    [
        (("28800", "29040"), None),
        (("0", "600", "900", "1500"), None),
        (("100.00", "160.00"), None),
        (("800 s", "804 s"), None),
        (("800", "804"), "'800' are read as seconds. If 08:00"),
        (("1430", "1434"), "If 14:30"),
        (("800.0", "804.0"), "If 08:00"),
        (("1200", "1500"), "If 12:00"),
        (("600", "720"), None),
        (("8", "9"), "If 09:00"),
        (("8.00", "160.00"), "'8.00' are read as seconds"),
        (("0100", "0160", "0180", "0240"), "'0100' are read as seconds"),
    ],
)
def test_other_bare_numbers_stay_seconds(tmp_path, times, doubt):
    found = station(tmp_path, *times)
    assert times_of(found) == [float(time.removesuffix(" s")) for time in times]
    assert [doubt in warning for warning in found.warnings] == ([True] if doubt else [])


@pytest.mark.parametrize(
    ("bare", "meant"), [("900", "09:00"), ("130", "01:30"), ("30", "00:30"), ("2", "02:00")]
)
def test_a_bare_number_among_clock_times_is_doubted(tmp_path, bare, meant):
    for found in (station(tmp_path, bare, "20:00"), yard(tmp_path, "1 d", "", bare, "20:00")):
        assert [f"If {meant} is meant" in warning for warning in found.warnings] == [True]


def test_hours_with_two_decimals_are_doubted(tmp_path):
    found = station(tmp_path, "8.30 h", "9.5 h")
    assert times_of(found) == [29_880, 34_200]
    assert "'8.30 h' are read as decimal hours. If 08:30 is meant" in found.warnings[0]


def test_a_printed_timedelta_has_its_days(tmp_path):
    found = yard(tmp_path, "7 days, 0:00:00", "", "1 day, 8:00:00", "2 days 01:00:00 - 2 days 02:00:00").data
    service = found.services["T"]
    assert (found.period, service.arrival, service.departure) == (10_080, (1920, 1920), (2940, 3000))


@pytest.mark.parametrize(("text", "seconds", "warnings"), [("0130", 130, 1), ("2.00", 2, 1), ("130", 130, 0)])
def test_a_bare_duration_is_never_a_clock_time(tmp_path, text, seconds, warnings):
    found = station(tmp_path, "0800", "0810", more=f"gap: {text}")
    assert (found.data.parameters.gap, len(found.warnings)) == (seconds, warnings)


@pytest.mark.parametrize(
    ("period", "closed", "closure"),
    [
        ("7 d", "d7 22:00 - d1 06:00", (9960, 10_440)),
        ("7 d", "d7 22:00 - 06:00", (9960, 10_440)),
        ("7 d", "d6 12:00 - d2 00:00", (7920, 11_520)),
        ("7 d", "d3 23:00 - 05:00", (4260, 4620)),
        ("7 d", "d2 01:00 - 05:00", (1500, 1740)),
        ("7 d", "[9960, 360]", (9960, 10_440)),
        ("2 d", "d2 23:00 - d1 05:00", (2820, 3180)),
        ("1 d", "18:00 - 08:00", (1080, 1920)),
        ("8 h", "07:00 - 01:00", (420, 540)),
        ("none", "[1380, 300]", (1380, 1740)),
    ],
)
def test_a_closure_wraps_round_the_period(tmp_path, period, closed, closure):
    found = yard(tmp_path, period, closed)
    assert (found.data.resources["crane"].closures, found.warnings) == ((closure,), ())


def test_a_closure_whose_days_are_swapped_is_not_four_hours(tmp_path):
    (warning,) = yard(tmp_path, "7 d", "d2 01:00 - d1 05:00").warnings
    assert "wraps round the period, and lasts 148 h" in warning
    with pytest.raises(InputError, match="from d2 01:00 to 05:00 ends before it begins"):
        yard(tmp_path, "none", "d2 01:00 - d1 05:00")


@pytest.mark.parametrize(
    ("period", "arrival", "departure", "windows"),
    [
        ("7 d", "d7 22:00", "d1 06:00", ((9960, 9960), (10_440, 10_440))),
        ("7 d", "d7 23:00 - d1 01:00", "d1 05:00 - d1 06:00", ((10_020, 10_140), (10_380, 10_440))),
        ("7 d", "d7 20:00", "d7 23:00 - d1 02:00", ((9840, 9840), (10_020, 10_200))),
        ("7 d", "d3 08:00", "21:00", ((3360, 3360), (4140, 4140))),
        ("1 d", "480,0", "8,5 h", ((480, 480), (510, 510))),
        ("1 d", "22:00", "06:00", ((1320, 1320), (1800, 1800))),
        ("1 d", "23:30 - 00:30", "04:00", ((1410, 1470), (1680, 1680))),
    ],
)
def test_a_stay_and_its_windows_wrap_too(tmp_path, period, arrival, departure, windows):
    found = yard(tmp_path, period, "", arrival, departure)
    service = found.data.services["T"]
    assert ((service.arrival, service.departure), found.warnings) == (windows, ())


def test_a_stay_whose_times_may_be_swapped(tmp_path):
    assert "that is read as d2 08:00" in yard(tmp_path, "1 d", "", "12:00", "08:00").warnings[0]
    with pytest.raises(InputError, match="Write a time on the next day"):
        yard(tmp_path, "none", "", "22:00", "06:00")


def test_closures_and_shifts_run_over_midnight(tmp_path):
    night, span = "from: 22:00, until: 06:00", (22 * HOUR, 30 * HOUR)
    more = f"closures: [{{resource: S, {night}}}]\ncrews: [{{name: C, skills: wash, {night}}}]"
    found = depot(tmp_path, ["21:00"], ["d2 07:00"], more).data
    assert found.layout.closures[0][1:] == found.crews["C"][1:3] == span
    assert station(tmp_path, more=f"closures: [{{resource: A, {night}}}]").data.closures[0][1:] == span
    for wrong in ("from: 10:00, until: 09:00", "from: d2 22:00, until: d1 06:00", "from: 80000, until: 60"):
        with pytest.raises(InputError, match="ends before it begins"):
            station(tmp_path, more=f"closures: [{{resource: A, {wrong}}}]")


@pytest.mark.parametrize(
    ("arrivals", "departures", "more", "words"),
    [
        (["20:00"], ["06:15"], "", "'D1' at 06:15 comes before any unit. It may mean d2 06:15"),
        (["d4 20:00"], ["06:15"], "", "It may mean d5 06:15"),
        (["05:00", "20:00;long"], ["06:15;long"], "", "before the units that it needs"),
        (["05:00", "20:00"], ["06:15", "06:45"], "", "'D2' at 06:45 comes before the units"),
        (["23:10", "00:20"], ["d2 06:00"], "", "'A2' at 00:20 is listed after one at 23:10. It may mean d2"),
        (["20:00"], ["d2 06:00"], "closures: [{resource: S, from: 1:00, until: 3:00}]", "mean d2 01:00"),
        (["20:00"], ["d2 06:00"], "crews: {C: {skills: wash, from: 0:00, until: 5:00}}", "mean d2 00:00"),
        (["05:00", "08:00"], ["06:00", "07:30"], "", None),
        (["20:00"], ["d2 06:15"], "", None),
    ],
)
def test_a_forgotten_day_in_a_depot(tmp_path, arrivals, departures, more, words):
    warnings = depot(tmp_path, arrivals, departures, more).warnings
    assert [words in warning for warning in warnings] == ([True] if words else [])


def test_a_forgotten_day_in_a_station_and_a_freight_yard(tmp_path):
    (warning,) = station(tmp_path, "23:40", "23:45", "00:10", "00:15").warnings
    assert "'T1' at 00:10 is listed after one at 23:40. It may mean d2 00:10" in warning
    assert station(tmp_path, "00:10", "00:15", "23:40", "23:45").warnings == ()
    closure = "closures: [{resource: A, from: 1:00, until: 2:00}]"
    assert "It may mean d2 01:00" in station(tmp_path, "22:00", "d2 05:00", more=closure).warnings[0]
    assert "holds on d1 alone" in yard(tmp_path, "7 d", "23:00 - 05:00").warnings[0]
