"""Finds a time window for one movement, in which none of its blocking times overlaps another's.

A train waits only on its track or its platform, so all its blocking times shift together. The search goes
round them, jumps past each conflict, and ends after one whole round without any.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NEVER, NONE, add_hold, drop_hold, first_conflict, next_conflict
from lns_yard.problems.shunting.search.state.tables import (
    AFTER,
    BEFORE,
    COMING,
    FIXED,
    GOING,
    BlockingTime,
    Path,
    State,
)


@inlined
def duration_of(s: State, path: Path) -> int:
    """How long the train in `s.trip` takes over a path, with its reversals."""
    return path.duration + path.turns * s.trip.reversal


@inlined
def span_of(s: State, blocking: BlockingTime, start: int) -> tuple[int, int]:
    """The begin and the end of a blocking time, for a movement that starts at `start`."""
    trip = s.trip
    begin = start + blocking.begin + blocking.begin_turns * trip.reversal
    end = start + blocking.end + blocking.end_turns * trip.reversal
    if blocking.stretch != FIXED:
        if blocking.stretch == BEFORE:
            begin = trip.entry - blocking.margin
        elif blocking.stretch == AFTER:
            end = max(end, trip.due + blocking.margin)
        elif blocking.stretch == COMING:
            begin = end = trip.entry
        else:
            begin = end = max(begin, trip.due)
    return begin, max(end, begin + 1)


@inlined
def _find_conflict(s: State, part: int, begin: int, end: int) -> int:
    """The row of a hold that overlaps this span and that the trip must respect, or NONE."""
    trip = s.trip
    line = s.rules.parts + part
    row = first_conflict(s, part, begin, end) if trip.among_moves else NONE
    if row == NONE and trip.among_trains:
        row = first_conflict(s, line, begin, end)
        while trip.has_precedence and row != NONE and s.holds[row].owner != NONE:
            row = next_conflict(s, line, row + 1, begin, end)
    s.score.ticks += 14
    return row


@kernel
def earliest_start(s: State, path: Path, start: int, limit: int) -> int:
    """The earliest start from `start` on at which none of a path's blocking times has a conflict.

    It goes round the blocking times and jumps past each conflict, until a whole round has none. Once past
    `limit` it gives up, and returns the time that it has reached. An arrival that finds its platform taken is
    held outside, which puts off `s.trip.entry`.
    """
    number = path.first_blocking
    clear_in_a_row = 0
    while clear_in_a_row < path.end_blocking - path.first_blocking and start <= limit:
        blocking = s.blocking_times[number]
        begin, end = span_of(s, blocking, start)
        row = _find_conflict(s, blocking.part, begin, end)
        if row == NONE:
            number = number + 1 if number + 1 < path.end_blocking else path.first_blocking
            clear_in_a_row += 1
        elif blocking.stretch in (BEFORE, COMING):
            s.trip.entry += s.holds[row].end - begin
            start = max(start, s.trip.entry + path.stop)
            clear_in_a_row = 0
        elif blocking.stretch == GOING:
            start = s.holds[row].end - duration_of(s, path)
            clear_in_a_row = 0
        else:
            start = start + s.holds[row].end - begin
            clear_in_a_row = 0
    return start


@kernel
def latest_start(s: State, path: Path, start: int, not_before: int) -> int:
    """The latest start up to `start` at which a departure that is on time has no conflict on a path.

    It is `earliest_start` with time running backwards. A result before `not_before` means that there is none.
    """
    number = path.first_blocking
    clear_in_a_row = 0
    while clear_in_a_row < path.end_blocking - path.first_blocking and start >= not_before:
        blocking = s.blocking_times[number]
        begin, end = span_of(s, blocking, start)
        row = _find_conflict(s, blocking.part, begin, end)
        if row == NONE:
            number = number + 1 if number + 1 < path.end_blocking else path.first_blocking
            clear_in_a_row += 1
        elif blocking.stretch == FIXED:
            start = start + s.holds[row].begin - end
            clear_in_a_row = 0
        else:
            return -NEVER  # an earlier start frees neither the platform nor its far end
    return start


@kernel
def hold_path(s: State, path: Path, start: int, first_line: int, owner: int) -> None:
    """Enter a movement's blocking times in the timelines from `first_line` on."""
    for number in range(path.first_blocking, path.end_blocking):
        begin, end = span_of(s, s.blocking_times[number], start)
        add_hold(s, first_line + s.blocking_times[number].part, begin, end, owner)
    s.score.ticks += 8 * (path.end_blocking - path.first_blocking)


@kernel
def release_path(s: State, path: Path, start: int, first_line: int, owner: int) -> None:
    """Undo `hold_path`."""
    for number in range(path.first_blocking, path.end_blocking):
        begin, end = span_of(s, s.blocking_times[number], start)
        drop_hold(s, first_line + s.blocking_times[number].part, begin, end, owner)
    s.score.ticks += 200 * (path.end_blocking - path.first_blocking)
