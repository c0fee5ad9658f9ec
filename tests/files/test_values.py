import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lns_yard.files.faults import BadValueError, closest
from lns_yard.files.numbers import format_number, parse_integer, parse_number
from lns_yard.files.times import format_duration, format_time, parse_duration, parse_time


def test_times_are_written_as_in_the_challenge():
    assert format_time(21_070) == "d1 05:51:10"
    assert format_time(86_400) == "d2 00:00:00"
    assert format_time(-60) == "d0 23:59:00"
    assert format_duration(72 * 3600) == "72:00:00"


@pytest.mark.parametrize(
    ("parse", "text", "value"),
    [
        (parse_duration, "0:05:00", 300),
        (parse_duration, "5:00", 18_000),
        (parse_duration, "12:05:00 AM", 300),
        (parse_duration, "1:30 pm", 48_600),
        (parse_duration, "00:05:00.000", 300),
        (parse_time, "D2\xa0 5:00", 104_400),
        (parse_time, "d1 24:10:00", 87_000),
        (parse_number, "5.0E-5", 5e-5),
        (parse_number, "5,00E-05", 5e-5),
        (parse_number, "0,125", 0.125),
        (parse_number, "1\u202f200,5", 1200.5),
        (parse_number, "1,200.5", 1200.5),
        (parse_number, "1.200.000", 1_200_000),
        (parse_number, "\u22123", -3),
        (parse_integer, "3,0", 3),
        (parse_integer, "9007199254740993", 2**53 + 1),
    ],
)
def test_other_spellings(parse, text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    ("parse", "text", "problem"),
    [
        (parse_duration, "300", "not a duration"),
        (parse_duration, "0:61:00", "not a duration"),
        (parse_duration, "-0:05:00", "negative"),
        (parse_duration, "03/01/1900 00:00:00", "is a date"),
        (parse_duration, "13:00 PM", "12-hour"),
        (parse_time, "05:51:10", "has no day"),
        (parse_time, "d1 99:00:00", "not a time"),
        (parse_number, "1,200", "ambiguous"),
        (parse_number, "nan", "not a number"),
        (parse_number, "1e999", "too large"),
        (parse_number, "9" * 5000, "too long"),
        (parse_integer, "2.5", "not a whole number"),
    ],
)
def test_bad_values_name_their_cause(parse, text, problem):
    with pytest.raises(BadValueError) as caught:
        parse(text)
    assert problem in caught.value.problem


@settings(derandomize=True, deadline=None)
@given(st.integers(0, 10**9), st.floats(allow_nan=False, allow_infinity=False))
def test_values_read_back(seconds, number):
    assert parse_time(format_time(seconds)) == seconds
    assert parse_duration(format_duration(seconds)) == seconds
    assert parse_number(format_number(number)) == number


def test_a_hint_corrects_spelling_but_never_a_number():
    known = ["Platform1", "Platform10", "Yard1"]
    assert closest("platfrom01", known) == "Platform1"
    assert closest("Platform11", known) is None
