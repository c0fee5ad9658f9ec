"""Decides whether a file's bare numbers are amounts of seconds, or clock times without a colon.

"1430" alone does not say. Beside "0800" it does, so the decision is taken for the file as a whole.
"""

import re
from typing import Literal, NamedTuple

from lns_yard.files.dates import Calendar, DateSurvey, split_date
from lns_yard.files.faults import BadValueError, shown
from lns_yard.files.scalars import parse_id
from lns_yard.files.sheets import as_shown
from lns_yard.files.times import (
    DAY,
    in_units,
    is_dotted,
    is_padded,
    parse_clock,
    parse_span,
    unit_name,
    with_colon,
)

_BARE = re.compile(r"\d{1,12}(?:[.,]\d{1,20})?", re.ASCII)
_DAY_AND_BARE = re.compile(r"d\s*\d+\s+([\d.,]+)", re.IGNORECASE | re.ASCII)
_IN_HOURS = re.compile(r"([\d.,]+) ?(?:h|hrs?|hours?)", re.IGNORECASE | re.ASCII)
_CLOCK_MARK = re.compile(r":|h\s?\d\d$")
_FIRST_TRAINS = 4
"""In hours. A timetable that has ended by then is not one of clock times."""
_LAST_TRAINS = 3000
"""30:00, the end of the night."""


class WrittenTime(NamedTuple):
    """A time, and whether it was written as a time of day, with its day, or as an amount."""

    value: int
    form: Literal["clock", "day", "amount"]


WrittenWindow = tuple[WrittenTime, WrittenTime]


class Decision(NamedTuple):
    """With a `clock` time as the evidence, bare numbers are such times. Without, they are amounts."""

    clock: str | None
    warning: str | None = None


class TimeParser:
    """Parses the times of one file. Without a `decision` it takes each by itself, and gathers evidence."""

    def __init__(self, decision: Decision | None = None, dates: Calendar | DateSurvey | None = None) -> None:
        self._decision = decision
        self.dates = dates or Calendar()
        self._bare: dict[str, None] = {}
        self._after_a_day: list[str] = []
        self._decimal_hours: str | None = None
        self._has_colons = False
        self._unit = 1

    @property
    def reads_clocks(self) -> bool:
        """Whether bare numbers are known to be clock times."""
        return self._decision is not None and self._decision.clock is not None

    def parse(self, text: str, unit: int) -> WrittenTime:
        """In units of this many seconds. Raises BadValueError."""
        text = as_shown(text)
        if (seconds := self.dates.seconds(text)) is not None:
            self._has_colons = True
            return WrittenTime(in_units(seconds, unit), "day")
        if hours := _IN_HOURS.fullmatch(text):
            if is_padded(hours[1]):
                text = hours[1]
            elif is_dotted(hours[1]) and not hours[1].endswith("00"):
                self._decimal_hours = hours[1]
        if _BARE.fullmatch(text):
            self._bare[text], self._unit = None, unit
            if self._decision is not None:
                if self._decision.clock is None or not text.strip("0.,"):
                    return WrittenTime(parse_span(text, unit), "amount")
                text = _as_clock(text, self._decision.clock)
        elif match := _DAY_AND_BARE.fullmatch(text):
            self._after_a_day.append(match[1])
        time = parse_clock(text, unit)
        is_clock = _CLOCK_MARK.search(text) is not None
        self._has_colons |= is_clock
        if names_its_day(text) or time * unit >= DAY:  # as in 29:00
            return WrittenTime(time, "day")
        return WrittenTime(time, "clock" if is_clock else "amount")

    def decide(self) -> Decision | None:
        """None if the times that were parsed need neither a second reading nor a warning."""
        if marked := [*filter(is_padded, self._bare), *filter(with_colon, self._after_a_day)]:
            misfits = [text for text in self._bare if len(text) == len(marked[0]) and not with_colon(text)]
            # One is a slip of the finger. More show a program that pads its amounts with zeros.
            return self._amounts(marked[0]) if len(misfits) > 1 else Decision(marked[0])
        if dotted := next(filter(is_dotted, self._bare), None):
            if any(int(re.split("[.,]", text)[0]) >= 48 for text in self._bare):
                return self._amounts(dotted)
            return Decision(dotted, f"Times such as {shown(dotted)} are read as {with_colon(dotted)}")
        if hours := self._decimal_hours:
            return self._amounts(f"{hours} h", with_colon(hours), "decimal hours")
        return self._doubt([parse_id(text) for text in self._bare if text.strip("0.,")])

    def _doubt(self, texts: list[str]) -> Decision | None:
        """A spreadsheet makes 800 of "0800", and 8 of "8.00"."""
        if not texts or not all(map(str.isdigit, texts)):
            return None
        texts = sorted(texts, key=int)
        if self._may_be_hours(texts):
            return self._amounts(texts[-1], f"{int(texts[-1]):02}:00")
        if not all(with_colon(text.zfill(3)) for text in texts):
            return None
        if self._has_colons:
            return self._amounts(texts[-1], with_colon(texts[-1].zfill(3)))
        by_day = [text for text in texts if int(text) >= 100 * _FIRST_TRAINS]
        if 2 * len(by_day) >= len(texts) and int(texts[-1]) < _LAST_TRAINS and not self._are_round(texts):
            return self._amounts(by_day[0])
        return None

    def _may_be_hours(self, texts: list[str]) -> bool:
        last = int(texts[-1])
        is_odd = self._has_colons or any(text.startswith("0") for text in texts)
        return last <= 24 and (is_odd or (self._unit == 1 and last >= _FIRST_TRAINS))

    def _are_round(self, texts: list[str]) -> bool:
        """Amounts often count from 0, and are often multiples of 60. Clock times are often whole hours."""
        sixties = sum(int(text) % 60 == 0 for text in texts)
        if "0" in self._bare:
            return 2 * sixties >= len(texts)
        return sixties == len(texts) and any(int(text) % 100 for text in texts)

    def _amounts(self, example: str, clock: str | None = None, unit: str | None = None) -> Decision:
        message = (
            f"Times such as {shown(example)} are read as {unit or unit_name(self._unit)}. "
            f"If {clock or with_colon(example)} is meant, write the times with a colon"
        )
        return Decision(None, message)


def names_its_day(text: str) -> bool:
    """Whether a time begins with a date, or with a day as in "d2 05:51"."""
    return text[:1] in ("d", "D") or "day" in text or split_date(text) is not None


def _as_clock(text: str, evidence: str) -> str:
    if clock := with_colon(text):
        return clock
    fix = "Write it with a colon, as in 08:30, or with its unit, as in 90 s"
    raise BadValueError(f"is no clock time like the file's {shown(evidence)}", fix)
