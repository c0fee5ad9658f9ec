"""Neighbourhoods that keep the matching and change platforms, tracks, times, paths and maintenance."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.problems.roadef.search.moves.blockers import find_blockers
from lns_yard.problems.roadef.search.moves.draws import UNROUTED, draw_call, draw_costly, next_in_turn
from lns_yard.problems.roadef.search.moves.matching import give_up_one_end, swap_from
from lns_yard.problems.roadef.search.moves.proposal import (
    can_ruin,
    neighbour,
    request_again,
    ruin,
    swap_requests,
)
from lns_yard.problems.roadef.search.state.costs import set_costs, stay_cost
from lns_yard.problems.roadef.search.state.joints import any_sibling, call_of
from lns_yard.problems.roadef.search.state.journal import book, unbook
from lns_yard.problems.roadef.search.state.records import NONE, PLATFORMS, TRACKS, Itinerary
from lns_yard.problems.roadef.search.state.servicing import add_service, required_services
from lns_yard.problems.roadef.search.state.stays import find_stays
from lns_yard.problems.roadef.search.state.tables import State

GIVE_UP_BELOW, SWAP_BELOW = 0.06, 0.35  # of a uniform draw; above both, the remedy is to reroute
BLOCKERS_CHANCE = 0.7  # that a costly itinerary is rerouted with those that block it, and not with any nearby
RELIEF_COST = 0.3  # in steering units: from here on an itinerary is worth relieving


@kernel
def reroute_around(s: State, slot: int) -> bool:
    """Route an itinerary again, with some of its siblings and of those that pass near one of its moves."""
    if not can_ruin(s, slot):
        return False
    itinerary = s.itineraries[slot]
    proposal = s.proposal
    found = 0
    if itinerary.stays > 1 and itinerary.platform_cost > 0 and bernoulli(s.rng, BLOCKERS_CHANCE):
        found = _blockers_of_costly_end(s, itinerary)
    ruin(s, slot)
    for number in range(found):
        ruin(s, s.blockers[number])
    if itinerary.stays and not found:
        _ruin_neighbours(s, itinerary)
    for half in range(2):
        if bernoulli(s.rng, 0.5):
            ruin(s, any_sibling(s, call_of(itinerary, half), NONE, False))
    for number in range(proposal.ruined):
        request_again(s, s.itineraries[s.ruined[number]])
    if proposal.requests > 2:
        swap_requests(s, 1, 1 + randint(s.rng, proposal.requests - 1))
    if proposal.requests > 1 and bernoulli(s.rng, 0.25):
        swap_requests(s, 0, proposal.requests - 1)
    return True


@kernel
def _blockers_of_costly_end(s: State, itinerary: Itinerary) -> int:
    """Find those that keep one end of a routed itinerary from its ideal dwell, and count them."""
    half = int(uniform(s.rng) * itinerary.platform_cost > stay_cost(s, itinerary, 0))
    call = call_of(itinerary, half)
    if call == NONE:
        return 0
    corridor = s.moves[itinerary.arrival * s.rules.legs + (itinerary.stays - 1 if half else 1)].corridor
    from_platform = s.corridors[corridor].reverse if half else corridor
    return find_blockers(s, call, itinerary.arrival, itinerary.units, True, from_platform)


@kernel
def _ruin_neighbours(s: State, itinerary: Itinerary) -> None:
    """Related removal: ruin those that pass a track group near one of an itinerary's moves."""
    depth, half = randint(s.rng, 2), randint(s.rng, 2)
    if itinerary.stays > 1 and itinerary.platform_cost > 0:
        half = int(uniform(s.rng) * itinerary.platform_cost > stay_cost(s, itinerary, 0))
    move = s.moves[itinerary.arrival * s.rules.legs + (itinerary.stays - depth if half else depth)]
    if move.corridor == NONE or not s.corridors[move.corridor].hops:
        return
    corridor = s.corridors[move.corridor]
    step = 0 if s.banks[corridor.bank[0]].kind == PLATFORMS else corridor.hops - 1
    hop = s.hops[corridor.first_hop + (randint(s.rng, corridor.hops) if bernoulli(s.rng, 0.25) else step)]
    call = call_of(itinerary, half)
    if call != NONE and itinerary.platform_cost > 0 and bernoulli(s.rng, 0.7):
        _ruin_parked(s, s.calls[call].time + (1 - 2 * half) * s.calls[call].ideal_dwell)
    for _ in range(randint(s.rng, s.guidance.neighbours + 1)):
        ruin(s, neighbour(s, hop.group, move.time + hop.offset))


@kernel
def _ruin_parked(s: State, time: int) -> None:
    """A costly dwell is often a wait for a parking track, so clear up to two of them at this time."""
    time = min(max(time, 0), s.rules.end)
    for _ in range(2):
        place = randint(s.rng, len(s.places))
        found = find_stays(s, place, time, time) if s.banks[s.places[place].bank].kind == TRACKS else 0
        if found:
            ruin(s, s.stays[s.found[randint(s.rng, found)]].owner)


@kernel
def try_remedy(s: State, slot: int) -> bool:
    """Try any remedy on one troublesome itinerary."""
    if s.guidance.frozen_matching:
        return reroute_around(s, slot)
    draw = uniform(s.rng)
    if draw < GIVE_UP_BELOW:
        return give_up_one_end(s, slot)
    return swap_from(s, slot) if draw < SWAP_BELOW else reroute_around(s, slot)


@kernel
def propose_placing(s: State) -> bool:
    """Try a remedy on the next itinerary that is matched but unrouted."""
    return try_remedy(s, next_in_turn(s, s.unrouted, UNROUTED))


@kernel
def propose_relief(s: State) -> bool:
    """Try a remedy on an itinerary that costs a good part of a steering unit."""
    for _ in range(8):
        slot = draw_costly(s, 3)
        if (
            slot != NONE
            and s.itineraries[slot].platform_cost + s.itineraries[slot].unit_cost
            > RELIEF_COST * s.rules.steering_unit
        ):
            return try_remedy(s, slot)
    return False


@kernel
def propose_service_shift(s: State) -> bool:
    """Without touching a route: move an operation to its cheapest day, or along the unit's linked chain."""
    for _ in range(8):
        slot = s.holders[draw_call(s)]
        if not can_ruin(s, slot) or s.itineraries[slot].departure == NONE:
            continue
        itinerary = s.itineraries[slot]
        if itinerary.services or s.calls[itinerary.departure].link != NONE:
            kind = itinerary.services >> 1 if 0 < itinerary.services < 3 else randint(s.rng, 2)
            unbook(s, slot)
            itinerary.services &= ~(1 << kind)
            if bernoulli(s.rng, 0.75):
                add_service(s, itinerary, kind)
            set_costs(s, itinerary)
            book(s, slot)
            return not required_services(s, slot, itinerary.departure, itinerary.units) & ~itinerary.services
    return False
