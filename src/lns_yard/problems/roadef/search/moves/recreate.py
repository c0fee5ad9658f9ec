"""The recreate step: greedy insertion with an ejection chain, given up once the move cannot be accepted."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.problems.roadef.search.moves.blockers import find_blockers
from lns_yard.problems.roadef.search.moves.chains import settle_next_return
from lns_yard.problems.roadef.search.moves.estimates import slot_price
from lns_yard.problems.roadef.search.moves.proposal import eject, neighbour, throat_of
from lns_yard.problems.roadef.search.router.route import find_route
from lns_yard.problems.roadef.search.state.changes import draft_earlier
from lns_yard.problems.roadef.search.state.install import draft, install
from lns_yard.problems.roadef.search.state.joints import any_sibling
from lns_yard.problems.roadef.search.state.journal import journal_nearly_full, unrouted_price, vacate, worth
from lns_yard.problems.roadef.search.state.records import INBOUND, INFINITY, NONE, OUTBOUND
from lns_yard.problems.roadef.search.state.reservations import release_pair
from lns_yard.problems.roadef.search.state.scratch import NO_PARKING, NO_PATH, NO_REASON, Request
from lns_yard.problems.roadef.search.state.servicing import required_services, unit_cost
from lns_yard.problems.roadef.search.state.stays import find_stays
from lns_yard.problems.roadef.search.state.tables import State

PLACED, DROPPED, AGAIN = range(3)
FAILURE_WEIGHT = 0.05
PLATFORM_BLOCKERS_CHANCE, PATH_BLOCKERS_CHANCE = 0.9, 0.5
"""That the very itineraries in the way are ejected, and not random neighbours, by the kind of failure."""
EARLIER_CHANCE = 0.85
"""That a replanning tries the start plan's route first."""
SHUNTING_CHANCE = 0.6
"""That room is made for a shunting move too, where already the platform could not be reached."""


@kernel
def _outlook(s: State, first: int) -> float:
    """The change that the move promises if the requests from `first` on are routed at their best."""
    change = s.totals.change
    for number in range(s.proposal.requests):
        change += s.requests[number].knock_on + (s.requests[number].estimate if number >= first else 0)
    return change


@kernel
def recreate(s: State, threshold: float, margin: float) -> bool:
    """Finish the move. True if its change is within the threshold; the caller keeps it or rolls it back."""
    proposal = s.proposal
    if _outlook(s, 0) + margin > threshold:
        return False
    for number in range(proposal.ruined):
        vacate(s, s.ruined[number])
    while proposal.served < proposal.requests or proposal.returning:
        if journal_nearly_full(s):
            return False
        if proposal.served == proposal.requests:
            proposal.served = proposal.requests = 0  # from here on, knock-on effects are counted as they come
            if not settle_next_return(s):
                return False
            continue
        request = s.requests[proposal.served]
        slack = threshold - _outlook(s, proposal.served + 1)
        proposal.routings -= 1
        if slack < request.estimate or proposal.routings < 0:
            return False
        outcome = _serve(s, request, min(slack, 0.0))
        if outcome == DROPPED:
            request.knock_on = 0.0
        if outcome != AGAIN:
            proposal.served += 1
    return s.totals.change <= threshold


@kernel
def _fixed_change(s: State, request: Request) -> float:
    """The change that serving a request brings whatever its route, as the state is now."""
    arrival = request.arrival
    departure = request.departure
    size = request.units
    required = required_services(s, arrival, departure, size)
    if required == NONE:
        return INFINITY
    request.services |= required
    change = unit_cost(s, arrival, departure, size, request.services) - worth(s, arrival, departure, size)
    for kind in range(2):
        if request.services >> kind & 1:
            change += slot_price(s, request, kind)
    if any_sibling(s, arrival, NONE, False) != NONE:
        change += s.rules.coupling_cost[INBOUND]
    return change + (s.rules.coupling_cost[OUTBOUND] if any_sibling(s, departure, NONE, False) != NONE else 0)


@kernel
def _serve(s: State, request: Request, allowance: float) -> int:
    """Route and install one request, or eject what blocks it, or leave it unrouted, or drop it."""
    arrival = request.arrival
    departure = request.departure
    size = request.units
    budget = allowance - _fixed_change(s, request)
    price = 0.0
    if budget < request.dwell_bound:
        return DROPPED
    if s.totals.reserved:
        release_pair(s, arrival, departure)
    if s.rules.prices_changes and _take_earlier_route(s, request):
        return PLACED
    if s.guidance.routing:
        price = unrouted_price(s, arrival, departure, size) if s.guidance.unrouted_allowed else INFINITY
        if find_route(s, request, min(budget, request.dwell_bound + price + 0.1 * s.rules.steering_unit)):
            if install(s, arrival, request.services):
                return PLACED
        elif _make_way(s):
            return AGAIN
    if budget < request.dwell_bound + price:
        return DROPPED
    draft(s, arrival, departure, size, 0)
    return PLACED if install(s, arrival, request.services) else DROPPED


@kernel
def _take_earlier_route(s: State, request: Request) -> bool:
    if not bernoulli(s.rng, EARLIER_CHANCE) or not draft_earlier(
        s, request.arrival, request.departure, request.units
    ):
        return False
    return install(s, request.arrival, s.earlier_itineraries[request.arrival].services)


@kernel
def _make_way(s: State) -> bool:
    """Eject what the router stumbled on. False if nothing was ejected."""
    job = s.job
    end = s.halves[job.failed_half]
    is_handed_over = s.calls[job.arrival].place != NONE and s.calls[job.arrival].penalty > 0
    if is_handed_over and job.failure != NO_REASON and job.failed_half == INBOUND:
        return _make_way_for_standing(s)
    if job.failure == NO_REASON or (job.failure != NO_PARKING and end.call == NONE):
        return False
    if job.failure != NO_PARKING:
        _note_failure(s)
    if s.proposal.ejections <= 0:
        return False
    s.proposal.ejections -= 1
    if job.failure == NO_PARKING:
        return eject(s, job.blocker)
    if end.sibling != NONE and bernoulli(s.rng, 0.75):
        return eject(s, end.sibling)
    if bernoulli(s.rng, PATH_BLOCKERS_CHANCE if job.failure == NO_PATH else PLATFORM_BLOCKERS_CHANCE):
        shunts = job.failure == NO_PATH or bernoulli(s.rng, SHUNTING_CHANCE)
        found = find_blockers(s, end.call, job.arrival, job.units, shunts, NONE)
        for number in range(found):
            eject(s, s.blockers[number])
        if found:
            return True
    throat = throat_of(s, end.call)
    dwell = end.ideal_dwell if job.failure == NO_PATH else 0
    ejected = False
    for _ in range(1 + randint(s.rng, 2)):
        ejected |= eject(s, neighbour(s, throat, end.time - dwell if job.failed_half else end.time + dwell))
    return ejected


@kernel
def _make_way_for_standing(s: State) -> bool:
    """A train that a pinned past has left standing needs its own place first, and then a way out of it."""
    if s.proposal.ejections <= 0:
        return False
    s.proposal.ejections -= 1
    call = s.calls[s.job.arrival]
    time = min(call.time + randint(s.rng, s.rules.max_dwell + s.rules.reversal_time + 1), s.rules.end)
    found = find_stays(s, call.place, call.time, time)
    if found and eject(s, s.stays[s.found[randint(s.rng, found)]].owner):
        return True
    span = s.ways_between[s.places[call.place].bank, randint(s.rng, len(s.banks))]
    if span.first < span.end:
        corridor = s.corridors[s.way_corridors[s.ways[span.first].first]]
        if corridor.hops and eject(s, neighbour(s, s.hops[corridor.first_hop].group, time)):
            return True
    return eject(s, s.job.blocker)


@kernel
def _note_failure(s: State) -> None:
    """Keep a moving average of how often routing fails at each call. The worst is the one to give up."""
    for half in range(2):
        first = s.job.departure if half else s.halves[INBOUND].call
        if first != NONE:
            for call in range(first, first + s.job.units):
                penalty = s.penalties[call]
                penalty.failure_rate += FAILURE_WEIGHT * (
                    int(half == s.job.failed_half) - penalty.failure_rate
                )
