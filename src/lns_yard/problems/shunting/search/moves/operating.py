"""Waiting in the wrong place, reversing and driving: priced if the instance says so, and breaking ties."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.shunting.search.moves.fitting import duration_of
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, Event, Path, State
from lns_yard.problems.shunting.tie_breaking import (
    DRIVING_SECOND,
    LATER_START,
    NO_PARKING_WAIT,
    ODD_TIME,
    PLATFORM_WAIT,
    REVERSAL,
)


@kernel
def charge_movement(s: State, event: Event, path: Path) -> None:
    """Add a movement's waits, reversals and driving time to the cost and to the tie-breaking cost."""
    rules = s.rules
    duration = duration_of(s, path)
    wait = 0
    if event.kind == ARRIVE:
        wait = path.halts + event.start - event.entry - path.stop
    elif event.kind == DEPART:
        wait = path.halts + path.wait + event.finish - event.start - duration
    reversals = path.reversals + (event.turning >> path.leaves & 1)
    driving = path.lead + duration - path.standing
    s.candidate.shunting_cost += rules.platform_cost * wait + rules.no_parking_cost * path.halts
    s.candidate.shunting_cost += rules.reversal_cost * reversals + rules.driving_cost * driving
    s.candidate.ties += PLATFORM_WAIT * wait + REVERSAL * reversals + DRIVING_SECOND * driving
    charge_start(s, event)


@kernel
def charge_start(s: State, event: Event) -> None:
    """Add the tie-breaking cost of a start: for being off the grid and, except for a departure, late."""
    if event.start % s.rules.grid:
        s.candidate.ties += ODD_TIME
    if event.kind != DEPART:
        s.candidate.ties += LATER_START * (event.start - s.rules.first_time)


@kernel
def charge_stay(s: State, head: int, until: int) -> None:
    """Price the idle time of a piece that leaves its track at `until`, if that track is not for parking.

    It adds to the cost and to the tie-breaking cost. Stock stands on its first track for free.
    """
    spot = s.spots[head]
    if not (s.tracks[spot.track].parking or spot.is_stock):
        idle = until - spot.since - spot.serviced
        s.candidate.shunting_cost += s.rules.no_parking_cost * idle
        s.candidate.ties += NO_PARKING_WAIT * idle
