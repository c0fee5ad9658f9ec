"""The move being built: what it has ruined, and which pairs it wants instead."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import randint, uniform
from lns_yard.problems.roadef.search.moves.estimates import estimate
from lns_yard.problems.roadef.search.state.crossings import bucket_at, first_pass
from lns_yard.problems.roadef.search.state.journal import unbook, vacate
from lns_yard.problems.roadef.search.state.records import MATCHING_WORK, NEVER, NONE, Itinerary
from lns_yard.problems.roadef.search.state.scratch import Request
from lns_yard.problems.roadef.search.state.tables import State

MAX_ROUTINGS = 24


@inlined
def begin_move(s: State) -> None:
    """Start an empty proposal."""
    proposal = s.proposal
    proposal.number += 1
    proposal.requests = proposal.served = proposal.ruined = proposal.returning = proposal.ejections = 0
    proposal.routings = MAX_ROUTINGS
    s.totals.change = 0.0
    s.totals.work += MATCHING_WORK


@inlined
def can_ruin(s: State, slot: int) -> bool:
    """Whether a slot holds a booked itinerary of this worker."""
    return slot != NONE and s.holders[slot] == slot and s.zones[slot] != NONE and not s.calls[slot].is_pinned


@kernel
def ruin(s: State, slot: int) -> None:
    """Unbook an itinerary, if there is one that may be. Its tracks are vacated when routing begins."""
    if can_ruin(s, slot):
        unbook(s, slot)
        s.ruined[s.proposal.ruined] = slot
        s.proposal.ruined += 1


@inlined
def is_open(s: State, call: int) -> bool:
    """Whether a call is uncovered and the move has no plans for it."""
    return s.holders[call] == NONE and s.claims[call] != s.proposal.number


@kernel
def claim(s: State, request: Request) -> None:
    """Queue a request."""
    s.requests[s.proposal.requests] = request
    s.proposal.requests += 1
    for unit in range(request.units):
        s.claims[request.arrival + unit] = s.proposal.number
        if request.departure != NONE:
            s.claims[request.departure + unit] = s.proposal.number


@kernel
def request_pair(s: State, arrival: int, departure: int, size: int) -> bool:
    """Queue a pair, unless its estimate rules it out."""
    request = s.requests[s.proposal.requests]
    promising = estimate(s, request, arrival, departure, size)
    if promising:
        claim(s, request)
    return promising


@inlined
def request_again(s: State, itinerary: Itinerary) -> bool:
    """Queue the pair of an itinerary that has been unbooked."""
    return request_pair(s, itinerary.arrival, itinerary.departure, itinerary.units)


@kernel
def eject(s: State, slot: int) -> bool:
    """While routing: take an itinerary out of the way, and queue its pair to be routed again."""
    if not can_ruin(s, slot):
        return False
    unbook(s, slot)
    vacate(s, slot)
    request_again(s, s.itineraries[slot])
    return True


@kernel
def swap_requests(s: State, one: int, other: int) -> None:
    """Change the order in which two requests are routed."""
    spare = s.proposal.requests
    s.requests[spare] = s.requests[one]
    s.requests[one] = s.requests[other]
    s.requests[other] = s.requests[spare]


@kernel
def throat_of(s: State, call: int) -> int:
    """The track group next to the platform in the sequence of an arrival or a departure."""
    approach = s.corridors[s.approaches[s.calls[call].first_approach]]
    return s.hops[approach.first_hop + (approach.hops - 1 if call < s.rules.arrivals else 0)].group


@kernel
def neighbour(s: State, number: int, time: int) -> int:
    """A random itinerary that passes a track group within about two headways of a time, or NONE."""
    group = s.groups[number]
    window = group.travel + group.headway
    for _ in range(4):
        moment = time + int((uniform(s.rng) + uniform(s.rng) - 1) * 2 * window)
        bucket = bucket_at(s, group, min(max(moment, 0), s.rules.end))
        first = first_pass(group, bucket)
        nearest = NONE
        least = NEVER
        for slot in range(first, first + s.pass_counts[group.first_bucket + bucket]):
            other = s.passes[slot]
            distance = abs(other.time - moment) + randint(s.rng, window // 2 + 1)
            if distance < least and can_ruin(s, other.owner):
                nearest = other.owner
                least = distance
        if nearest != NONE:
            return nearest
    return NONE
