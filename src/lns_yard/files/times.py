"""Times ("d1 05:51:10") and durations ("72:00:00") as whole seconds. Time 0 is d1 00:00:00."""

import re
from datetime import date, timedelta

from lns_yard.files.faults import BadValueError
from lns_yard.files.numbers import parse_number

DAY = 86_400
LONGEST = 4_000 * DAY

_CLOCK = r"(\d{1,9})(?::|\s?h\s?(?=\d\d))([0-5]?\d)(?::([0-5]?\d)(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?)?"
_DURATION = re.compile(_CLOCK, re.IGNORECASE | re.ASCII)
_TIME = re.compile(r"d\s*(\d{1,6})\s+" + _CLOCK, re.IGNORECASE | re.ASCII)
_TIMEDELTA = re.compile(r"(\d{1,6}) days?,? (\d\d?):([0-5]\d):([0-5]\d)", re.ASCII)
"""As Python and pandas print one."""
_WITHOUT_COLON = re.compile(r"(\d{1,2}?)([.,]?)([0-5]\d)(?:\2([0-5]\d))?", re.ASCII)
_PADDED = re.compile(r"0\d(?:[0-5]\d){1,2}", re.ASCII)
_DOTTED = re.compile(r"[0-4]?\d[.,][0-5]\d", re.ASCII)
_PARTS = re.compile(
    r"(?:(\d{1,6}) ?d ?)?(?:(\d{1,6}) ?h ?)?(?:(\d{1,6}) ?m(?:in)? ?)?(?:(\d{1,6}) ?s)?", re.ASCII
)
_AMOUNT = re.compile(
    r"([-+]?[.,]?\d(?:[\d.,_'\u2019]|\s(?=\d))*(?:e[-+]?\d+)?)\s*(s|secs?|seconds?|m|mins?|minutes?|h|hours?|d|days?)?",
    re.IGNORECASE | re.ASCII,
)
_UNITS = {"s": 1, "m": 60, "h": 3600, "d": DAY}
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")


def format_day(day: int, start_date: date | None = None) -> str:
    """A day that is counted from 0, such as "d1" or "2027-01-11"."""
    if start_date is None or abs(day) > LONGEST // DAY:
        return f"d{day + 1}"
    return str(start_date + timedelta(days=day))


def format_time(seconds: int, start_date: date | None = None) -> str:
    """Such as "d1 05:51:10" or "2027-01-11 05:51:10"."""
    day, rest = divmod(seconds, DAY)
    return f"{format_day(day, start_date)} {format_duration(rest)}"


def format_duration(seconds: int) -> str:
    """Such as "00:05:00" or "72:00:00"."""
    if seconds < 0:
        return "-" + format_duration(-seconds)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def parse_time(text: str) -> int:
    """Reads "d1 05:51:10", "D1 5:51", or "d1 25:10" for the small hours of day 2. Raises BadValueError."""
    text = " ".join(text.split())
    if _TIMEDELTA.fullmatch(text):
        return parse_duration(text)
    head, _, tail = text.rpartition(" ")
    if match := _TIME.fullmatch(f"{head} {with_colon(tail) or tail}"):
        day, *clock = match.groups()
        seconds = _seconds(*clock)
        if seconds < 2 * DAY:
            return (int(day) - 1) * DAY + seconds
    if _DURATION.fullmatch(text):
        raise BadValueError("has no day", f"Put the day first, as in d1 {text}")
    raise BadValueError("is not a time", "Write the day and the time, as in d1 05:51:10 or 2027-01-31 05:51")


def parse_duration(text: str) -> int:
    """Reads h:mm:ss, or h:mm as spreadsheets shorten it ("5:00" is five hours). Raises BadValueError."""
    text = " ".join(text.split())
    if match := _DURATION.fullmatch(text):
        return _seconds(*match.groups())
    if match := _TIMEDELTA.fullmatch(text):
        return int(match[1]) * DAY + _seconds(match[2], match[3], match[4], None)
    if text.startswith("-"):
        raise BadValueError("is negative", "Write a duration of 00:00:00 or more")
    if _DATE.match(text):
        fix = "A spreadsheet may have rewritten it: format the column as [h]:mm:ss and save again"
        raise BadValueError("is a date, not a duration", fix)
    raise BadValueError("is not a duration", "Write hours, minutes and seconds, as in 00:05:00")


def with_colon(text: str) -> str | None:
    """Such as "08:00" for "0800", "800" or "8.00", or None if it cannot be one."""
    match = _WITHOUT_COLON.fullmatch(text)
    if match is None or int(match[1]) >= 48 or (len(text) == 5 and text.isdigit()):
        return None
    return f"{int(match[1]):02}:{match[3]}" + (f":{match[4]}" if match[4] else "")


def is_padded(text: str) -> bool:
    """Whether it is a clock time such as "0800". Nobody writes an amount so."""
    return _PADDED.fullmatch(text) is not None


def is_dotted(text: str) -> bool:
    """Whether it may be a clock time such as "8.00". Zero is the same either way."""
    return bool(_DOTTED.fullmatch(text) and with_colon(text) and text.strip("0.,"))


def format_clock(time: int, unit: int = 1, start_date: date | None = None) -> str:
    """A time in units of this many seconds, such as "05:51:10", "d2 05:51" or "2027-01-12 05:51"."""
    day, rest = divmod(time * unit, DAY)
    if day < 0:
        return format_duration(time * unit)
    clock = format_duration(rest).removesuffix(":00")
    return f"{format_day(day, start_date)} {clock}" if day or start_date else clock


def parse_clock(text: str, unit: int = 1) -> int:
    """Reads "5:51", "29:51:10", "d2 05:51", "0551", "5.51", or a number of units. Raises BadValueError."""
    text = " ".join(text.split())
    if is_padded(text) or is_dotted(text):
        text = with_colon(text) or text
    if text[:1] in ("d", "D"):
        return in_units(parse_time(text), unit)
    if _DATE.match(text):
        raise BadValueError("is a date", "Write the date and the time, as in 2027-01-31 05:51")
    if any(form.fullmatch(text) for form in (_DURATION, _AMOUNT, _PARTS, _TIMEDELTA)):
        return parse_span(text, unit)
    raise BadValueError("is not a time", "Write it as 05:51, or as d2 05:51 on a later day")


def parse_span(text: str, unit: int = 1) -> int:
    """Reads "1:30" (h:mm), "90 min", "1.5 h", "1 h 5 min", or a number of units. Raises BadValueError."""
    text = " ".join(text.split())
    if not (match := _AMOUNT.fullmatch(text)):
        if text and (parts := _PARTS.fullmatch(text)):
            amounts = zip(parts.groups("0"), (DAY, 3600, 60, 1), strict=True)
            return in_units(sum(int(amount) * seconds for amount, seconds in amounts), unit)
        if ":" in text or _DURATION.fullmatch(text) or text.startswith("-") or _DATE.match(text):
            return in_units(parse_duration(text), unit)
        raise BadValueError("is not a duration", "Write it as 1:30, 90 min or 45 s")
    if (amount := parse_number(match[1])) < 0:
        raise BadValueError("is negative", "Write 0 or more")
    return in_units(round(amount * (_UNITS[match[2][0].lower()] if match[2] else unit), 6), unit)


def in_units(seconds: float, unit: int) -> int:
    if not 0 <= seconds <= LONGEST:
        raise BadValueError("is out of range", f"Times run from 0 to {LONGEST // DAY:,} days")
    if seconds % unit:
        fix = "Round it, or write hours and minutes with a colon, as in 8:30"
        raise BadValueError(f"is not a whole number of {unit_name(unit)}", fix)
    return int(seconds // unit)


def unit_name(unit: int) -> str:
    """What a bare number counts, in units of this many seconds."""
    return {1: "seconds", 60: "minutes"}.get(unit, f"units of {unit} s")


def _seconds(hours: str, minutes: str, seconds: str | None, half_of_day: str | None) -> int:
    hour = int(hours)
    if half_of_day:
        if hour > 12:
            raise BadValueError("mixes the 12-hour and the 24-hour clock", "Leave out AM and PM")
        hour = hour % 12 + (12 if half_of_day in "pP" else 0)
    return hour * 3600 + int(minutes) * 60 + int(seconds or 0)
