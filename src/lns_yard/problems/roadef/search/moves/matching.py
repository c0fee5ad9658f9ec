"""Neighbourhoods that change which unit serves which departure, or where joints are split and joined."""

from lns_yard.kernels.bits import last_from
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.problems.roadef.search.moves.draws import (
    STABLED,
    VACANT,
    draw_arrival_for,
    draw_call,
    draw_costly,
    draw_partner,
    next_in_turn,
)
from lns_yard.problems.roadef.search.moves.estimates import may_pair
from lns_yard.problems.roadef.search.moves.proposal import can_ruin, request_pair, ruin, swap_requests
from lns_yard.problems.roadef.search.moves.rematch import may_stay_to_the_end, rematch
from lns_yard.problems.roadef.search.state.joints import any_sibling, call_of, is_crowded_out, joint_size
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def _aligned(s: State, arrival: int, departure: int) -> tuple[int, int, int]:
    """The longest run of both joints that pairs these calls, or failing that the joints from their start."""
    if departure == NONE:
        return s.calls[arrival].joint, NONE, joint_size(s, arrival)
    inbound, outbound = s.calls[arrival], s.calls[departure]
    before = min(arrival - inbound.joint, departure - outbound.joint)
    size = before + min(inbound.joint_end - arrival, outbound.joint_end - departure)
    common = min(joint_size(s, arrival), joint_size(s, departure))
    if size == 1 and common > 1 and bernoulli(s.rng, 0.75):
        return inbound.joint, outbound.joint, common
    return arrival - before, departure - before, size


@kernel
def force_pair(s: State, arrival: int, departure: int) -> bool:
    """Match two calls, mostly with the rest of their joints, and rematch whoever held them."""
    if arrival == NONE or not may_pair(s, arrival, departure):
        return False
    size = 1
    if bernoulli(s.rng, 0.85):
        arrival, departure, size = _aligned(s, arrival, departure)
    present = s.itineraries[arrival]
    if s.holders[arrival] == arrival and present.departure == departure and present.units == size:
        return False
    for unit in range(size):
        if not may_pair(s, arrival + unit, departure if departure == NONE else departure + unit):
            return False
        ruin(s, s.holders[arrival + unit])
        if departure != NONE:
            ruin(s, s.holders[departure + unit])
    _oust_rival(s, arrival)
    _oust_rival(s, departure)
    return request_pair(s, arrival, departure, size) and _widen_and_rematch(s)


@kernel
def _oust_rival(s: State, call: int) -> None:
    """Make room for a call that is crowded out. Claiming the rival keeps it from being matched again."""
    if not is_crowded_out(s, call):
        return
    own = s.calls[s.calls[call].joint]
    rival = own.rival
    for _ in range(randint(s.rng, own.rivals_allowed + 1)):
        rival = s.calls[rival].rival
    for member in range(rival, s.calls[rival].joint_end):
        ruin(s, s.holders[member])
        s.claims[member] = s.proposal.number


@kernel
def _widen_and_rematch(s: State) -> bool:
    """Now and then ruin a sibling or a rival too, so that three or four trains can trade places."""
    proposal = s.proposal
    if proposal.ruined:
        for _ in range(2):
            if not bernoulli(s.rng, s.guidance.widening_chance):
                break
            itinerary = s.itineraries[s.ruined[randint(s.rng, proposal.ruined)]]
            other = any_sibling(s, call_of(itinerary, randint(s.rng, 2)), NONE, False)
            if other == NONE and itinerary.departure != NONE:
                rival = draw_arrival_for(s, itinerary.departure)
                other = s.holders[rival] if rival != NONE else NONE
            ruin(s, other)
    rematch(s)
    if proposal.requests > 1 and bernoulli(s.rng, 0.5):
        swap_requests(s, 0, randint(s.rng, proposal.requests))
    return True


@kernel
def pair_anew(s: State, call: int) -> bool:
    """Give a call another partner."""
    if call >= s.rules.arrivals:
        return force_pair(s, draw_arrival_for(s, call), call)
    departure = draw_partner(s, call)
    if departure == NONE or bernoulli(s.rng, 0.1):
        return may_stay_to_the_end(s, call) and force_pair(s, call, NONE)
    return force_pair(s, call, departure)


@kernel
def swap_from(s: State, slot: int) -> bool:
    """Give one unit of an itinerary another departure, or one of its departures another unit."""
    if not can_ruin(s, slot):
        return False
    itinerary = s.itineraries[slot]
    half = itinerary.departure != NONE and bernoulli(s.rng, 0.8)
    return pair_anew(s, call_of(itinerary, half) + randint(s.rng, itinerary.units))


@kernel
def propose_swap(s: State) -> bool:
    """Swap matches, starting from a costly itinerary or from any."""
    return swap_from(s, draw_costly(s, 3) if bernoulli(s.rng, 0.5) else s.holders[draw_call(s)])


@kernel
def propose_cover(s: State) -> bool:
    """Find a partner for an uncovered call, or a departure for a train that stays to the end."""
    stabled = bernoulli(s.rng, 0.125)
    call = next_in_turn(s, s.stabled if stabled else s.vacant, STABLED if stabled else VACANT)
    if call == NONE:
        return False
    if call >= s.rules.arrivals and bernoulli(s.rng, 0.25):
        own = s.calls[call]
        idle = s.stabled if bernoulli(s.rng, 0.5) else s.vacant
        return force_pair(
            s, last_from(idle, own.nearest - randint(s.rng, own.partners), own.nearest - own.partners), call
        )
    return pair_anew(s, call)


@inlined
def _is_split(s: State, call: int) -> bool:
    return s.holders[s.calls[call].joint] != s.holders[s.calls[call].joint_end - 1]


@kernel
def propose_coupling(s: State) -> bool:
    """Send a joint arrival that is split, whole, to a joint departure that is joined."""
    for _ in range(24):
        departure = draw_call(s)
        if departure >= s.rules.arrivals and _is_split(s, departure):
            for _ in range(8):
                arrival = draw_arrival_for(s, departure)
                if arrival != NONE and _is_split(s, arrival):
                    return force_pair(s, s.calls[arrival].joint, s.calls[departure].joint)
            break
    return False


@kernel
def give_up_one_end(s: State, slot: int) -> bool:
    """Leave an end of an itinerary, or one unit's, uncovered, and rematch the rest."""
    if not can_ruin(s, slot):
        return False
    itinerary = s.itineraries[slot]
    first = call_of(itinerary, itinerary.departure != NONE and bernoulli(s.rng, 0.5))
    only = first + randint(s.rng, itinerary.units) if bernoulli(s.rng, 0.5) else NONE
    for call in range(first, first + itinerary.units):
        if only == NONE or call == only:
            s.claims[call] = s.proposal.number
    ruin(s, slot)
    return _widen_and_rematch(s)
