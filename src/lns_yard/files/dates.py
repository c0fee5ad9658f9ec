"""Times with a calendar date, such as "2027-01-11 05:51". An instance's start date is its day 1."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from lns_yard.files.faults import BadValueError
from lns_yard.files.times import DAY, LONGEST, parse_time

START_DATE = "start_date"
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]{{0,6}}\.?"
_YEAR = r"(?:\d{4}|\d\d)"
_DAY_OF_MONTH = r"\d\d?(?:st|nd|rd|th|\.)?"
_FORMS = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?",
    r"(?:19|20)\d\d[01]\d[0-3]\d",
    rf"\d\d?[-/.]\d\d?[-/.]{_YEAR}",
    rf"{_DAY_OF_MONTH}[- ]?{_MONTH},?[- ]?{_YEAR}",
    rf"{_MONTH} {_DAY_OF_MONTH},? {_YEAR}",
)
_DATE = rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{{0,6}}\.?,? )?({'|'.join(_FORMS)})"
_GAP = r"(?:T| |(?<=\d{4}), ?)(?=\d)"
_OFFSET = r"(?: ?(?:(Z|UTC|GMT)|([-+])(\d\d):?(\d\d)))?"
_FLAGS = re.IGNORECASE | re.ASCII
_DATE_ALONE = re.compile(rf"{_DATE}(?:{_GAP}(?:0?0:00(?::00)?|12:00(?::00)? ?AM){_OFFSET})?", _FLAGS)
_DATE_AND_CLOCK = re.compile(rf"{_DATE}{_GAP}(.+?){_OFFSET}", _FLAGS)
_BEFORE_A_CLOCK = re.compile(rf"(?<![\w:.]){_DATE}{_GAP}", _FLAGS)
_EXAMPLE = "Write the year first, as in 2027-01-31"


class Dated(NamedTuple):
    """A date as it reads in each order, and a time of that day. Most forms read the same in both."""

    day_first: date | None
    month_first: date | None
    seconds: int = 0
    offset: int | None = None
    """From UTC, in seconds, if it is written."""

    def day(self, is_month_first: bool | None) -> date:
        """Without an order, a date must be clear by itself. Raises BadValueError."""
        one, other = self.day_first, self.month_first
        if one and other and one != other and is_month_first is None:
            problem = f"could be {one.day} {one:%B} or {other.day} {other:%B}: day and month may be swapped"
            raise BadValueError(problem, f"Write the year first, as in {one} or {other}, or set {START_DATE}")
        if day := (other or one if is_month_first else one or other):
            return day
        raise BadValueError("is no day of the calendar", "Check its day and its month")


def parse_date(text: str) -> date:
    """A date without a time. Raises BadValueError."""
    return _date_alone(text).day(None)


@lru_cache(maxsize=4096)  # A file is read twice if it has dates.
def split_date(text: str) -> Dated | None:
    """The parts of a time that begins with a date; None for any other text. Raises BadValueError."""
    match = _DATE_AND_CLOCK.fullmatch(" ".join(text.split()))
    if match is None:
        return None
    written, clock, zone, sign, hours, minutes = match.groups()
    offset = (int(hours) * 3600 + int(minutes) * 60) * int(f"{sign}1") if sign else 0 if zone else None
    try:
        seconds = parse_time(f"d1 {clock}")
    except BadValueError:
        raise BadValueError("has no time of day after its date", "Write it as 2027-01-31 05:51") from None
    return Dated(*_readings(written), seconds, offset)


def mask_dates(text: str) -> str:
    """A text of the same length with "d0" for each date, whose dashes and commas then part nothing."""
    return _BEFORE_A_CLOCK.sub(lambda match: "d".ljust(len(match[0]) - 1, "0") + " ", text)


def _date_alone(text: str) -> Dated:
    """A workbook's date cell comes with the time of midnight."""
    if match := _DATE_ALONE.fullmatch(" ".join(text.split())):
        return Dated(*_readings(match[1]))
    raise BadValueError("is not a date", _EXAMPLE)


def _readings(text: str) -> tuple[date | None, date | None]:
    numbers = re.findall(r"\d+", text)
    if name := re.search(_MONTH, text, _FLAGS):
        day = _date(numbers[1], str(_MONTHS.index(name[0][:3].lower()) + 1), numbers[0])
    elif text.isdigit():
        day = _date(text[:4], text[4:6], text[6:])
    elif len(numbers[0]) == 4:
        day = _date(*numbers)
    elif "." in text:  # Nobody puts the month first between points.
        day = _date(*reversed(numbers))
    else:
        return _date(*reversed(numbers)), _date(numbers[2], numbers[0], numbers[1])
    return day, day


def _date(year: str, month: str, day: str) -> date | None:
    with suppress(ValueError):
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
        if 1900 <= found.year < 3000:
            return found
    return None


@dataclass(frozen=True)
class Calendar:
    """Turns dates into seconds from the start of day 1. Every day has 24 hours."""

    start_date: date | None = None
    is_month_first: bool | None = None
    offset: int | None = None
    """Times that have an offset from UTC are put on the clock of this one."""
    notices: tuple[str, ...] = ()

    def seconds(self, text: str) -> int | None:
        """None if the text does not begin with a date. Raises BadValueError."""
        dated = split_date(text)
        return None if dated is None else self._seconds(dated)

    def midnight(self, text: str) -> int:
        """The start of the day with this date. Raises BadValueError."""
        return self._seconds(_date_alone(text))

    def _seconds(self, dated: Dated) -> int:
        day = dated.day(self.is_month_first)
        if self.start_date is None:
            fix = f"Write the day's number, as in d1 05:51, or set instance.{START_DATE}"
            raise BadValueError("has a date, and the instance has none", fix)
        days = (day - self.start_date).days
        shift = 0 if self.offset is None or dated.offset is None else self.offset - dated.offset
        seconds = days * DAY + dated.seconds + shift
        if seconds < 0:
            raise BadValueError(f"is before day 1, {self.start_date}", f"Correct it, or {START_DATE}")
        if seconds > LONGEST:
            raise BadValueError(f"is {days:,} days after day 1, {self.start_date}", "Check both years")
        return seconds


class DateSurvey:
    """Stands in for the calendar in the first reading of a file, whose dates settle it only all together."""

    def __init__(self, start_date: date | None = None) -> None:
        self.start_date = start_date
        self.dates: set[Dated] = set()

    def seconds(self, text: str) -> int | None:
        """The time as if on day 1."""
        dated = split_date(text)
        if dated is None:
            return None
        self.dates.add(dated)
        return dated.seconds

    def midnight(self, text: str) -> int:
        self.dates.add(_date_alone(text))
        return 0

    def calendar(self, *, of_instance: bool) -> Calendar:
        """Only an instance may choose its own day 1. Its plans and settings must keep to that."""
        order = _order(self.dates, self.start_date)
        days = {}
        for dated in self.dates:
            with suppress(BadValueError):  # The second reading reports it, with its line.
                days[dated] = dated.day(order)
        start_date, notices = self.start_date, []
        if start_date is None and of_instance and days:
            start_date = min(days.values())
            notices.append(f"Day 1 is {start_date}, the earliest date. Set {START_DATE} to choose another")
        zoned = sorted((day, own.seconds, own.offset) for own, day in days.items() if own.offset is not None)
        offset = zoned[0][2] if zoned else None
        if change := next((day for day, _, other in zoned if other != offset), None):
            notices.append(f"The clocks change by {change}. All times are shown on the clock before that")
        return Calendar(start_date, order, offset, tuple(notices))


def _order(dates: Collection[Dated], start_date: date | None) -> bool | None:
    """Whether the month comes first. A date such as 13/01/2027 shows it, and so does the start date."""
    real = [dated for dated in dates if dated.day_first or dated.month_first]
    day_first, month_first = {own.day_first for own in real}, {own.month_first for own in real}
    if (None in day_first) != (None in month_first):
        return None in day_first
    if start_date is not None and (start_date in day_first) != (start_date in month_first):
        return start_date in month_first
    return None
