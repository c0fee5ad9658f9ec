"""A timeline for each resource and each stretch of time, so that a long timetable costs no more per move."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.dice import Dice
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.tables import Record, i64, table_of
from lns_yard.kernels.timelines import NONE, Timelines, add_hold, drop_hold, first_clash, new_timelines

STRETCH_BITS = 13


class Calendar(Record):
    origin: i64
    stretches: i64


class Occupancy(Timelines):
    """A hold is entered, whole, in every stretch that it touches. The outer two have no end."""

    calendar: Calendar
    dice: Dice
    score: Score


def new_occupancy(resources: int, spans: Iterable[tuple[int, int]], origin: int, end: int) -> dict[str, Any]:
    """The empty tables. Each of the `spans` bounds one hold that any resource may have to take."""
    stretches = 1 + ((end - origin) >> STRETCH_BITS)
    room = np.zeros(stretches, int)
    for span in spans:
        first, last = (min(max((time - origin) >> STRETCH_BITS, 0), stretches - 1) for time in span)
        room[first : last + 1] += 1
    calendar = table_of(Calendar, [{"origin": origin, "stretches": stretches}])
    return {"calendar": calendar, **new_timelines(np.tile(room, resources).tolist())}


@inlined
def line_at(s: Occupancy, resource: int, time: int) -> int:
    stretch = min(max((time - s.calendar.origin) >> STRETCH_BITS, 0), s.calendar.stretches - 1)
    return resource * s.calendar.stretches + stretch


@kernel
def clash(s: Occupancy, resource: int, begin: int, end: int) -> int:
    """The row of the earliest hold that meets [begin, end), or NONE."""
    s.score.ticks += 12
    for line in range(line_at(s, resource, begin), line_at(s, resource, end - 1) + 1):
        row = first_clash(s, line, begin, end)
        if row != NONE:
            return row
    return NONE


@kernel
def occupy(s: Occupancy, resource: int, begin: int, end: int, owner: int, taking: bool) -> None:
    for line in range(line_at(s, resource, begin), line_at(s, resource, end - 1) + 1):
        s.score.ticks += 25
        if taking:
            add_hold(s, line, begin, end, owner)
        else:
            drop_hold(s, line, begin, end, owner)
