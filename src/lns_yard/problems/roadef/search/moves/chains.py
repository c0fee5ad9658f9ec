"""Carries a changed unit down its linked arrivals, booking or dropping maintenance on the way."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli
from lns_yard.problems.roadef.search.moves.estimates import reserve_needed
from lns_yard.problems.roadef.search.moves.proposal import request_again
from lns_yard.problems.roadef.search.state.costs import set_costs
from lns_yard.problems.roadef.search.state.install import install
from lns_yard.problems.roadef.search.state.journal import (
    assume,
    book,
    inherit,
    same_condition,
    unbook,
    vacate,
)
from lns_yard.problems.roadef.search.state.records import BOTH_SERVICES, INFINITY, NONE, Itinerary
from lns_yard.problems.roadef.search.state.servicing import add_service, required_services
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def settle_next_return(s: State) -> bool:
    """Bring the earliest pending linked arrival up to date. False if that is not this worker's to do.

    An itinerary that no longer holds is taken out and its pair queued.
    """
    proposal = s.proposal
    earliest = 0
    for number in range(1, proposal.returning):
        if s.calls[s.returning[number]].time < s.calls[s.returning[earliest]].time:
            earliest = number
    departure = s.returning[earliest]
    proposal.returning -= 1
    s.returning[earliest] = s.returning[proposal.returning]
    inherit(s, departure)
    arrival = s.calls[departure].link
    if s.zones[arrival] == NONE and not s.rules.prices_changes:
        return same_condition(s.assumed[arrival], s.inherited[arrival])
    slot = s.holders[arrival]
    if slot == NONE:
        assume(s, arrival, 1)
    elif not same_condition(s.assumed[arrival], s.inherited[arrival]):
        return _refresh(s, s.itineraries[slot])
    return True


@kernel
def _refresh(s: State, itinerary: Itinerary) -> bool:
    """False if the itinerary is pinned, and its units could not keep to it."""
    slot = itinerary.arrival
    same_units = True
    for unit in range(slot, slot + itinerary.units):
        if s.calls[unit].link != NONE:
            inherit(s, s.calls[unit].link)
        same_units &= s.assumed[unit].category == s.inherited[unit].category
    required = required_services(s, slot, itinerary.departure, itinerary.units)
    holds = same_units and required != NONE and not required & ~itinerary.services
    if s.calls[slot].is_pinned and not holds:
        return False
    unbook(s, slot)
    assume(s, slot, itinerary.units)
    if holds and (s.calls[slot].is_pinned or s.rules.prices_changes):
        set_costs(s, itinerary)
        book(s, slot)
    elif not same_units:
        vacate(s, slot)
        wanted = BOTH_SERVICES if s.rules.prices_changes else _wanted_services(s, itinerary)
        if not install(s, slot, itinerary.services & wanted):
            request_again(s, itinerary)
    elif _adjust_services(s, itinerary):
        book(s, slot)
    else:
        vacate(s, slot)
        request_again(s, itinerary)
    return True


@kernel
def _wanted_services(s: State, itinerary: Itinerary) -> int:
    """The services without which some unit runs out before it is next maintained."""
    services = 0
    if itinerary.departure != NONE:
        for unit in range(itinerary.units):
            for kind in range(2):
                reserve = s.inherited[itinerary.arrival + unit].reserve[kind]
                if reserve < reserve_needed(s, itinerary.departure + unit, kind):
                    services |= 1 << kind
    return services


@kernel
def _adjust_services(s: State, itinerary: Itinerary) -> bool:
    """Fit an unbooked itinerary's services to its units, on the route that it has."""
    wanted = _wanted_services(s, itinerary)
    required = required_services(s, itinerary.arrival, itinerary.departure, itinerary.units)
    itinerary.services &= wanted
    for kind in range(2):
        due = required >> kind & 1
        missing = (wanted & ~itinerary.services) >> kind & 1
        if missing and (due or bernoulli(s.rng, 0.5)) and not add_service(s, itinerary, kind) and due:
            return False
    set_costs(s, itinerary)
    return itinerary.platform_cost < INFINITY
