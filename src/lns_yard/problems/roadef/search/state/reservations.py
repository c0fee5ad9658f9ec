"""Reservations: passes and platform stays that are held for a call until its pair is routed.

They are the forbidden time windows of Cambazard and Catusse. Other routes avoid them as they do imposed
traffic. They are outside the journal, and whoever makes them releases them all before the round ends.
"""

from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.problems.roadef.search.state.crossings import add_pass, remove_pass
from lns_yard.problems.roadef.search.state.records import FIXED, NONE, SHUNTING
from lns_yard.problems.roadef.search.state.stays import add_stay, remove_stay
from lns_yard.problems.roadef.search.state.tables import State

RESERVED = -1
"""The `move` of a reserved pass."""


@inlined
def reserved_stay_row(s: State, call: int) -> int:
    """Its row of `stays`, after those of the itineraries."""
    return len(s.itineraries) * s.rules.legs + call


@entry
def reserve(s: State, call: int) -> None:
    """Enter the moves and the stay that have been written into a call's rows."""
    reservation = s.reservations[call]
    reservation.is_held = True
    s.totals.reserved += 1
    _occupy(s, call, True)


@kernel
def release(s: State, call: int) -> None:
    """Give up what a call has reserved, if anything."""
    if s.reservations[call].is_held:
        s.reservations[call].is_held = False
        s.totals.reserved -= 1
        _occupy(s, call, False)


@kernel
def release_pair(s: State, arrival: int, departure: int) -> None:
    """Give up what a pair and its two joints have reserved."""
    for call in (int(arrival), int(departure)):
        if call != NONE:
            release(s, call)
            release(s, s.calls[call].joint)


@entry
def release_all(s: State) -> None:
    for call in range(len(s.calls)):
        release(s, call)


@kernel
def _occupy(s: State, call: int, occupying: bool) -> None:
    reservation = s.reservations[call]
    if reservation.has_stay and occupying:
        add_stay(s, reserved_stay_row(s, call))
    elif reservation.has_stay:
        remove_stay(s, reserved_stay_row(s, call))
    for kind in (FIXED, SHUNTING):
        if reservation.corridor[kind] == NONE:
            continue
        corridor = s.corridors[reservation.corridor[kind]]
        row = 2 * call + kind
        for step in range(corridor.hops):
            hop = s.hops[corridor.first_hop + step]
            time = reservation.time[kind] + hop.offset
            entry_link = s.reserved_links[row, step]
            if occupying:
                add_pass(s, hop, time, NONE, RESERVED, entry_link, s.reserved_links[row, step + 1])
            else:
                remove_pass(s, hop, time, NONE, RESERVED, entry_link)
