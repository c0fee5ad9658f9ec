"""Times ("d1 05:51:10") and durations ("72:00:00") as whole seconds. Time 0 is d1 00:00:00."""

import re

from lns_yard.files.faults import BadValueError

DAY = 86_400

_CLOCK = r"(\d{1,9}):([0-5]?\d)(?::([0-5]?\d)(?:[.,]0+)?)?\s*(?:([ap])\.?m\.?)?"
_DURATION = re.compile(_CLOCK, re.IGNORECASE | re.ASCII)
_TIME = re.compile(r"d\s*(\d{1,6})\s+" + _CLOCK, re.IGNORECASE | re.ASCII)
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}")


def format_time(seconds: int) -> str:
    """Such as "d1 05:51:10"."""
    day, rest = divmod(seconds, DAY)
    return f"d{day + 1} {format_duration(rest)}"


def format_duration(seconds: int) -> str:
    """Such as "00:05:00" or "72:00:00"."""
    if seconds < 0:
        return "-" + format_duration(-seconds)
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def parse_time(text: str) -> int:
    """Reads "d1 05:51:10", "D1 5:51", or "d1 25:10" for the small hours of day 2. Raises BadValueError."""
    text = " ".join(text.split())
    if match := _TIME.fullmatch(text):
        day, *clock = match.groups()
        seconds = _seconds(*clock)
        if seconds < 2 * DAY:
            return (int(day) - 1) * DAY + seconds
    if _DURATION.fullmatch(text):
        raise BadValueError("has no day", f"Put the day first, as in d1 {text}")
    raise BadValueError("is not a time", "Write the day's number and the time, as in d1 05:51:10")


def parse_duration(text: str) -> int:
    """Reads h:mm:ss, or h:mm as spreadsheets shorten it ("5:00" is five hours). Raises BadValueError."""
    text = " ".join(text.split())
    if match := _DURATION.fullmatch(text):
        return _seconds(*match.groups())
    if text.startswith("-"):
        raise BadValueError("is negative", "Write a duration of 00:00:00 or more")
    if _DATE.match(text):
        fix = "A spreadsheet may have rewritten it: format the column as [h]:mm:ss and save again"
        raise BadValueError("is a date, not a duration", fix)
    raise BadValueError("is not a duration", "Write hours, minutes and seconds, as in 00:05:00")


def _seconds(hours: str, minutes: str, seconds: str | None, half_of_day: str | None) -> int:
    hour = int(hours)
    if half_of_day:
        if hour > 12:
            raise BadValueError("mixes the 12-hour and the 24-hour clock", "Leave out AM and PM")
        hour = hour % 12 + (12 if half_of_day in "pP" else 0)
    return hour * 3600 + int(minutes) * 60 + int(seconds or 0)
