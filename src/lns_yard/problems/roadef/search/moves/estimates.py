"""What a new pair is likely to cost, before any routing. Most moves end on this estimate."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, uniform
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.costs import pair_effort
from lns_yard.problems.roadef.search.state.install import keeps_pins, length_of
from lns_yard.problems.roadef.search.state.joints import is_crowded_out, joint_size
from lns_yard.problems.roadef.search.state.journal import worth
from lns_yard.problems.roadef.search.state.records import (
    INBOUND,
    INFINITY,
    MATCHING_WORK,
    NONE,
    OUTBOUND,
    Itinerary,
)
from lns_yard.problems.roadef.search.state.scratch import Request
from lns_yard.problems.roadef.search.state.servicing import (
    best_day,
    dwell_bound,
    required_services,
    service_helps,
    service_time,
    unit_cost,
)
from lns_yard.problems.roadef.search.state.tables import State

REROUTE_RISK = 0.06  # in steering units: a service added down the chain needs a new route


@kernel
def reserve_needed(s: State, departure: int, kind: int) -> float:
    """What a unit uses from this departure on, along its links, until it is next maintained."""
    needed = 0.0
    while departure != NONE:
        needed += s.calls[departure].needs[kind]
        arrival = s.calls[departure].link
        departure = NONE
        if arrival != NONE and s.holders[arrival] != NONE:
            itinerary = s.itineraries[s.holders[arrival]]
            if itinerary.departure != NONE and not itinerary.services >> kind & 1:
                departure = itinerary.departure + arrival - itinerary.arrival
    return needed


@kernel
def knock_on(s: State, departure: int, kind: int, reserve: float) -> float:
    """The change further down the chain if a departure's train leaves with this reserve."""
    while True:
        reserve -= s.calls[departure].needs[kind]
        arrival = s.calls[departure].link
        if arrival == NONE or s.holders[arrival] == NONE:
            return 0.0
        itinerary = s.itineraries[s.holders[arrival]]
        planned = s.assumed[arrival]
        if reserve == planned.reserve[kind] or itinerary.departure == NONE:
            return 0.0
        departure = itinerary.departure + arrival - itinerary.arrival
        if itinerary.services >> kind & 1:
            return _service_change(s, itinerary, arrival, kind, reserve)
        if reserve < s.calls[departure].needs[kind]:
            if dwell_bound(s, itinerary.arrival, itinerary.departure, itinerary.units, 1 << kind) == INFINITY:
                return 2 * s.rules.uncovered_cost
            each = s.day_prices[s.calls[arrival].time // DAY] + s.rules.reserve_cost[kind] * reserve
            return itinerary.units * each + REROUTE_RISK * s.rules.steering_unit


@kernel
def _service_change(s: State, itinerary: Itinerary, arrival: int, kind: int, reserve: float) -> float:
    """A unit comes to its planned service with another reserve: the service costs more, or can be dropped."""
    saving = 0.0
    for unit in range(itinerary.units):
        planned = s.assumed[itinerary.arrival + unit].reserve[kind]
        now = reserve if itinerary.arrival + unit == arrival else planned
        if now < reserve_needed(s, itinerary.departure + unit, kind):
            return s.rules.reserve_cost[kind] * (reserve - s.assumed[arrival].reserve[kind])
        saving += s.day_prices[itinerary.service_day[kind]] + s.rules.reserve_cost[kind] * planned
    return -saving


@kernel
def _knock_on_of(s: State, request: Request, kind: int, serviced: bool) -> float:
    change = 0.0
    for unit in range(request.units):
        if s.calls[request.departure + unit].link != NONE:
            condition = s.inherited[request.arrival + unit]
            reserve = s.categories[condition.category].full[kind] if serviced else condition.reserve[kind]
            change += knock_on(s, request.departure + unit, kind, reserve)
    return change


@kernel
def slot_price(s: State, request: Request, kind: int) -> float:
    """The price of the maintenance slots for one operation on a pair; INFINITY if it cannot have one."""
    arrival = request.arrival
    departure = request.departure
    size = request.units
    longest = s.categories[s.inherited[arrival].category].longest_facility[kind]
    if length_of(s, arrival, size) > longest or not service_helps(s, arrival, departure, size, kind):
        return INFINITY
    latest = s.calls[departure].time - service_time(s, arrival, kind) - s.rules.min_stay
    day = best_day(s, s.calls[arrival].time + s.rules.min_stay, latest, size, NONE)
    return INFINITY if day == NONE else size * s.day_prices[day]


@kernel
def _weigh_service(s: State, request: Request, kind: int) -> None:
    """Add a service that is due, or that is cheaper here than further down the chain."""
    arrival = request.arrival
    departure = request.departure
    size = request.units
    due = request.services >> kind & 1
    without = 0.0 if due else _knock_on_of(s, request, kind, False)
    if not due and without <= 0 and (s.calls[departure].link == NONE or bernoulli(s.rng, 0.9)):
        request.knock_on += without
        return
    price = slot_price(s, request, kind)
    after = _knock_on_of(s, request, kind, True)
    if not due:
        services = request.services | 1 << kind
        extra = price + after + (uniform(s.rng) - 0.5) * s.guidance.match_noise
        extra += dwell_bound(s, arrival, departure, size, services) + unit_cost(
            s, arrival, departure, size, services
        )
        extra -= request.dwell_bound + unit_cost(s, arrival, departure, size, request.services)
        if extra >= without:
            request.knock_on += without
            return
        request.services, request.dwell_bound = services, dwell_bound(s, arrival, departure, size, services)
    request.estimate += price
    request.knock_on += after


@inlined
def may_pair(s: State, arrival: int, departure: int) -> bool:
    """Whether both ends lie in one zone of this worker, in the right order, and neither is pinned."""
    zone = s.zones[arrival]
    if s.calls[arrival].is_pinned or (departure != NONE and s.calls[departure].is_pinned):
        return False
    if departure == NONE:
        return zone == s.guidance.final_zone
    return zone != NONE and zone == s.zones[departure] and s.calls[departure].time > s.calls[arrival].time


@kernel
def estimate(s: State, request: Request, arrival: int, departure: int, size: int) -> bool:
    """Fill in a request for a pair. False if it is impossible, or worse than leaving its calls uncovered."""
    s.totals.work += MATCHING_WORK
    if not may_pair(s, arrival, departure) or is_crowded_out(s, arrival) or is_crowded_out(s, departure):
        return False
    if not keeps_pins(s, arrival, departure, size):
        return False
    request.arrival = arrival
    request.departure = departure
    request.units = size
    request.knock_on = 0.0
    request.services = required_services(s, arrival, departure, size)
    length = length_of(s, arrival, size)
    if request.services == NONE or length > s.calls[arrival].max_length:
        return False
    request.dwell_bound = dwell_bound(s, arrival, departure, size, request.services)
    request.estimate = (s.rules.coupling_cost[INBOUND] if size < joint_size(s, arrival) else 0) / 2
    if departure != NONE:
        if length > s.calls[departure].max_length or request.dwell_bound == INFINITY:
            return False
        request.estimate += (s.rules.coupling_cost[OUTBOUND] if size < joint_size(s, departure) else 0) / 2
        for kind in range(2):
            _weigh_service(s, request, kind)
    request.estimate += request.dwell_bound + unit_cost(s, arrival, departure, size, request.services)
    request.estimate += pair_effort(s, arrival, departure) * s.guidance.effort_price
    request.estimate -= worth(s, arrival, departure, size)
    return request.estimate < 0
