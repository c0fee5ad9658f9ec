"""Random calls, itineraries and partners to start a move from."""

from lns_yard.kernels.bits import first_from, highest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.tables import Table, i64
from lns_yard.problems.roadef.search.state.records import HINTS, NEVER, NONE
from lns_yard.problems.roadef.search.state.tables import State

SWEEP_WIDTH = 96  # calls
HINT_CHANCE = 0.4
VACANT, UNROUTED, STABLED, SPARE = range(4)  # cursors


@kernel
def draw_call(s: State) -> int:
    """One of this worker's calls, from a window that wanders along the horizon."""
    s.guidance.sweep += 1
    return s.agenda[((s.guidance.sweep >> 3) + randint(s.rng, SWEEP_WIDTH)) % s.guidance.agenda]


@kernel
def draw_costly(s: State, rivals: int) -> int:
    """Tournament selection: the itinerary with the highest platform cost among up to `rivals`, or NONE."""
    best = NONE
    for _ in range(1 + randint(s.rng, rivals)):
        slot = s.holders[draw_call(s)]
        if slot != NONE and (
            best == NONE or s.itineraries[slot].platform_cost > s.itineraries[best].platform_cost
        ):
            best = slot
    return best


@kernel
def next_in_turn(s: State, members: Table[i64], cursor: int) -> int:
    """The next of a set's calls that is this worker's, going round; or NONE."""
    start = s.cursors[cursor]
    for lap in range(2):
        stop = start if lap else len(s.calls)
        call = first_from(members, 0 if lap else start, stop)
        while call != NONE:
            if s.zones[call] != NONE:
                s.cursors[cursor] = call + 1
                return call
            call = first_from(members, call + 1, stop)
    return NONE


@kernel
def draw_partner(s: State, call: int) -> int:
    """A call of the same fleet at the other end of an itinerary, mostly a near one; or NONE."""
    own = s.calls[call]
    if not own.partners:
        return NONE
    if own.reuse != NONE and bernoulli(s.rng, 0.2):
        return own.reuse
    if s.guidance.hint_reward > 0 and bernoulli(s.rng, HINT_CHANCE):
        hinted = s.hints[call, randint(s.rng, 1 + randint(s.rng, HINTS))].partner
        if hinted != NONE:
            return hinted
    span = own.near_partners
    if bernoulli(s.rng, 0.5):
        span = min(own.partners, 2 << randint(s.rng, highest(4 * span) + 1))
    distance = randint(s.rng, span)
    return own.nearest + distance if call < s.rules.arrivals else own.nearest - distance


@inlined
def _leaves_at(s: State, arrival: int) -> int:
    slot = s.holders[arrival]
    if slot == NONE or s.itineraries[slot].departure == NONE:
        return NEVER
    return s.calls[s.itineraries[slot].departure].time


@kernel
def draw_arrival_for(s: State, departure: int) -> int:
    """An arrival whose own departure the train now serving `departure` could take over; or NONE."""
    holder = s.holders[departure]
    for _ in range(12):
        arrival = draw_partner(s, departure)
        if arrival == NONE:
            break
        if holder == NONE:
            since = s.calls[departure].time
            since -= randint(s.rng, 2) * (since - s.calls[arrival].time) // 2
        else:
            since = s.calls[holder].time
        if _leaves_at(s, arrival) > since and (
            holder == NONE or s.holders[arrival] != holder or bernoulli(s.rng, 0.25)
        ):
            return arrival
    return NONE
