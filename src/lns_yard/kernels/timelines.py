"""Who holds each resource when: a line of half-open holds for each, sorted by their beginnings.

Holds may overlap, so a line also serves a pool of several units, and a search that prices conflicts.
Each hold knows the latest end up to itself, which lets a query skip all that is over by bisection.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Record, Table, Tables, i32, i64, new_table

NONE = -1
NEVER = 1 << 60


class Line(Record):
    """The rows of `holds` from `first` to before `last` are in use, and those up to `limit` are spare."""

    first: i32
    last: i32
    limit: i32


class Hold(Record):
    begin: i64
    end: i64
    reach: i64
    """The latest end of this hold and of those before it."""
    owner: i32


class Timelines(Tables):
    """Base of a state that has timelines."""

    lines: Table[Line]
    holds: Table[Hold]


def new_timelines(room: Sequence[int]) -> dict[str, Any]:
    """The empty tables, with room for this many holds on each line."""
    lines = new_table(Line, len(room))
    lines["limit"] = np.cumsum(room)
    lines["first"] = lines["last"] = lines["limit"] - np.asarray(room, int)
    return {"lines": lines, "holds": new_table(Hold, int(sum(room)))}


@kernel
def first_open(s: Timelines, line: int, time: int) -> int:
    """The first row of the line whose hold ends after `time`, or the line's `last`."""
    low, high = s.lines[line].first, s.lines[line].last
    while low < high:
        middle = (low + high) >> 1
        if s.holds[middle].reach > time:
            high = middle
        else:
            low = middle + 1
    return low


@inlined
def next_conflict(s: Timelines, line: int, row: int, begin: int, end: int) -> int:
    """The first row from `row` on whose hold meets [begin, end), or NONE."""
    while row < s.lines[line].last and s.holds[row].begin < end:
        if s.holds[row].end > begin:
            return row
        row += 1
    return NONE


@inlined
def first_conflict(s: Timelines, line: int, begin: int, end: int) -> int:
    """The row of the earliest hold that meets [begin, end), or NONE. An empty span meets nothing."""
    row = first_open(s, line, begin)
    return row if begin < end and row < s.lines[line].last and s.holds[row].begin < end else NONE


@kernel
def next_gap(s: Timelines, line: int, begin: int, length: int) -> int:
    """The earliest start from `begin` on of a span of this length that meets no hold."""
    row = first_open(s, line, begin)
    while row < s.lines[line].last and s.holds[row].begin < begin + length:
        begin = max(begin, s.holds[row].end)
        row += 1
    return begin


@kernel
def overlap(s: Timelines, line: int, begin: int, end: int) -> int:
    """The time that [begin, end) shares with each hold, added up."""
    shared = 0
    row = first_conflict(s, line, begin, end)
    while row != NONE:
        shared += min(end, s.holds[row].end) - max(begin, s.holds[row].begin)
        row = next_conflict(s, line, row + 1, begin, end)
    return shared


@kernel
def add_hold(s: Timelines, line: int, begin: int, end: int, owner: int) -> None:
    """Enter a hold, unless it is empty. Ties are ordered by end and owner, so a line forgets its history."""
    if begin >= end:
        return
    own = s.lines[line]
    assert own.last < own.limit
    row = own.last
    own.last += 1
    while row > own.first and _is_after(s.holds[row - 1], begin, end, owner):
        s.holds[row] = s.holds[row - 1]
        s.holds[row].reach = max(s.holds[row].reach, end)
        row -= 1
    hold = s.holds[row]
    hold.begin = begin
    hold.end = end
    hold.owner = owner
    hold.reach = max(end, s.holds[row - 1].reach) if row > own.first else end


@kernel
def drop_hold(s: Timelines, line: int, begin: int, end: int, owner: int) -> None:
    """Take out a hold that `add_hold` was given."""
    if begin >= end:
        return
    own = s.lines[line]
    row = first_open(s, line, end - 1)
    while s.holds[row].owner != owner or s.holds[row].begin != begin or s.holds[row].end != end:
        row += 1
        assert row < own.last
    own.last -= 1
    reach = s.holds[row - 1].reach if row > own.first else -NEVER
    for later in range(row, own.last):
        s.holds[later] = s.holds[later + 1]
        reach = max(reach, s.holds[later].end)
        s.holds[later].reach = reach


@inlined
def _is_after(hold: Hold, begin: int, end: int, owner: int) -> bool:
    if hold.begin != begin:
        return hold.begin > begin
    return hold.end > end if hold.end != end else hold.owner > owner
