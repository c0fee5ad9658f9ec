"""Fits one movement into the timelines. It waits only on its track or its platform, never on the way."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NEVER, NONE, add_hold, drop_hold, first_clash, next_clash
from lns_yard.problems.shunting.search.state.tables import (
    AFTER,
    BEFORE,
    COMING,
    FIXED,
    GOING,
    Claim,
    Path,
    State,
)


@inlined
def duration_of(s: State, path: Path) -> int:
    return path.duration + path.turns * s.trip.reversal


@inlined
def span_of(s: State, claim: Claim, start: int) -> tuple[int, int]:
    trip = s.trip
    begin = start + claim.begin + claim.begin_turns * trip.reversal
    end = start + claim.end + claim.end_turns * trip.reversal
    if claim.stretch != FIXED:
        if claim.stretch == BEFORE:
            begin = trip.entry - claim.margin
        elif claim.stretch == AFTER:
            end = max(end, trip.due + claim.margin)
        elif claim.stretch == COMING:
            begin = end = trip.entry
        else:
            begin = end = max(begin, trip.due)
    return begin, max(end, begin + 1)


@inlined
def _clash(s: State, part: int, begin: int, end: int) -> int:
    trip = s.trip
    line = s.rules.parts + part
    row = first_clash(s, part, begin, end) if trip.among_moves else NONE
    if row == NONE and trip.among_trains:
        row = first_clash(s, line, begin, end)
        while trip.pushy and row != NONE and s.holds[row].owner != NONE:
            row = next_clash(s, line, row + 1, begin, end)
    s.score.ticks += 14
    return row


@kernel
def earliest_start(s: State, path: Path, start: int, limit: int) -> int:
    """From `start` on, or any time past `limit`. An arrival that finds its platform taken comes later."""
    number = path.first_claim
    clear = 0
    while clear < path.end_claim - path.first_claim and start <= limit:
        claim = s.claims[number]
        begin, end = span_of(s, claim, start)
        row = _clash(s, claim.part, begin, end)
        if row == NONE:
            number = number + 1 if number + 1 < path.end_claim else path.first_claim
            clear = clear + 1
        elif claim.stretch in (BEFORE, COMING):
            s.trip.entry += s.holds[row].end - begin
            start = max(start, s.trip.entry + path.stop)
            clear = 0
        elif claim.stretch == GOING:
            start = s.holds[row].end - duration_of(s, path)
            clear = 0
        else:
            start = start + s.holds[row].end - begin
            clear = 0
    return start


@kernel
def latest_start(s: State, path: Path, start: int, floor: int) -> int:
    """Of a departure that is on time: up to `start`, or any time before `floor`."""
    number = path.first_claim
    clear = 0
    while clear < path.end_claim - path.first_claim and start >= floor:
        claim = s.claims[number]
        begin, end = span_of(s, claim, start)
        row = _clash(s, claim.part, begin, end)
        if row == NONE:
            number = number + 1 if number + 1 < path.end_claim else path.first_claim
            clear = clear + 1
        elif claim.stretch == FIXED:
            start = start + s.holds[row].begin - end
            clear = 0
        else:
            return -NEVER  # an earlier start frees neither the platform nor its far end
    return start


@kernel
def hold_path(s: State, path: Path, start: int, first_line: int, owner: int) -> None:
    for number in range(path.first_claim, path.end_claim):
        begin, end = span_of(s, s.claims[number], start)
        add_hold(s, first_line + s.claims[number].part, begin, end, owner)
    s.score.ticks += 8 * (path.end_claim - path.first_claim)


@kernel
def release_path(s: State, path: Path, start: int, first_line: int, owner: int) -> None:
    for number in range(path.first_claim, path.end_claim):
        begin, end = span_of(s, s.claims[number], start)
        drop_hold(s, first_line + s.claims[number].part, begin, end, owner)
    s.score.ticks += 200 * (path.end_claim - path.first_claim)
