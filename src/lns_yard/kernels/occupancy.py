"""A timeline for each resource and each stretch of time, so that a long timetable costs no more per move."""

from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np

from lns_yard.kernels.annealing import Score
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import Rng
from lns_yard.kernels.tables import Record, i64, table_of
from lns_yard.kernels.timelines import NONE, Timelines, add_hold, drop_hold, first_conflict, new_timelines

STRETCH_BITS = 13
"""A stretch lasts at least 2 to this power seconds."""
ROOM_PER_HOLD = 8
"""Stretches are made longer until a resource needs no more rows than this for each hold."""


class Calendar(Record):
    origin: i64
    stretches: i64
    bits: i64


class Occupancy(Timelines):
    """A hold is entered, whole, in every stretch that it touches. The outer two have no end."""

    calendar: Calendar
    rng: Rng
    score: Score


def new_occupancy(
    resources: int, spans: Sequence[tuple[int, int]], origin: int, end: int, spare: int = 0
) -> dict[str, Any]:
    """The empty tables.

    Each of the `spans` bounds one hold that any resource may have to take. Each stretch has room for
    `spare` more.
    """
    edges = np.array(spans, np.int64).reshape(-1, 2) - origin
    for bits in count(STRETCH_BITS):
        stretches = 1 + ((end - origin) >> bits)
        first, last = (edges >> bits).clip(0, stretches - 1).T
        if stretches == 1 or np.sum(last + 1 - first) + stretches * (spare + 1) <= ROOM_PER_HOLD * len(spans):
            break
    changes = np.bincount(first, minlength=stretches + 1) - np.bincount(last + 1, minlength=stretches + 1)
    room = np.minimum(np.cumsum(changes[:-1]) + spare, len(spans))
    calendar = table_of(Calendar, [{"origin": origin, "stretches": stretches, "bits": bits}])
    return {"calendar": calendar, **new_timelines(np.tile(room, resources).tolist())}


@inlined
def line_at(s: Occupancy, resource: int, time: int) -> int:
    stretch = min(max((time - s.calendar.origin) >> s.calendar.bits, 0), s.calendar.stretches - 1)
    return resource * s.calendar.stretches + stretch


@kernel
def find_conflict(s: Occupancy, resource: int, begin: int, end: int) -> int:
    """The row of the earliest hold that meets [begin, end), or NONE."""
    s.score.ticks += 12
    for line in range(line_at(s, resource, begin), line_at(s, resource, end - 1) + 1):
        row = first_conflict(s, line, begin, end)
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
