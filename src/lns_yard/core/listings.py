"""The lists that people hand on, in the same shape for every problem. `export` writes them."""

from collections.abc import Sequence
from typing import NamedTuple


class Time(NamedTuple):
    """A cell that shows as a day and a time."""

    seconds: int


Value = str | float | Time | None
Row = Sequence[Value]


class Listing(NamedTuple):
    """One worksheet, or one CSV file."""

    title: str
    header: Sequence[str]
    rows: Sequence[Row]


def time_or_none(seconds: int | None) -> Time | None:
    return None if seconds is None else Time(seconds)


def by_time(rows: Sequence[Row]) -> list[Row]:
    """In the order of the first time in each."""
    return sorted(rows, key=lambda row: next((cell for cell in row if isinstance(cell, Time)), Time(0)))
