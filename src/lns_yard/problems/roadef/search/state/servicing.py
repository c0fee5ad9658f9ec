"""Maintenance: the daily quota, and finding a stay and a day for an operation."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.joints import count_siblings, free_time
from lns_yard.problems.roadef.search.state.records import BOTH_SERVICES, INFINITY, NONE, Itinerary
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def best_day(s: State, earliest: int, latest: int, size: int, taken: int) -> int:
    """The cheapest day with room for an operation that starts in this interval, or NONE.

    `taken` is a day on which the same units have another operation that is not yet counted.
    """
    best = NONE
    least = INFINITY
    if earliest <= latest:
        for day in range(earliest // DAY, latest // DAY + 1):
            spare = s.quotas[day] - s.services_on[day] - size * (1 + int(day == taken))
            price = s.day_prices[day] - s.rules.tolerance * spare
            if spare >= 0 and price < least:
                best = day
                least = price
    return best


@inlined
def service_time(s: State, arrival: int, kind: int) -> int:
    """How long an operation takes on the unit that now comes with this arrival."""
    return s.categories[s.inherited[arrival].category].service_time[kind]


@kernel
def can_be_serviced_together(s: State, arrival: int, size: int, kind: int) -> bool:
    """Coupled trains have the same events, so their operations must take equally long."""
    for unit in range(arrival + 1, arrival + size):
        if service_time(s, unit, kind) != service_time(s, arrival, kind):
            return False
    return True


@kernel
def required_services(s: State, arrival: int, departure: int, size: int) -> int:
    """The maintenance without which these units cannot run these departures; NONE if they cannot at all."""
    services = 0
    if departure != NONE:
        for unit in range(size):
            condition = s.inherited[arrival + unit]
            call = s.calls[departure + unit]
            category = s.categories[condition.category]
            if not s.serves[departure + unit, condition.category]:
                return NONE
            if category.group != s.categories[s.inherited[arrival].category].group:
                return NONE
            for kind in range(2):
                if condition.reserve[kind] < call.needs[kind]:
                    services |= 1 << kind
    return services


@kernel
def service_helps(s: State, arrival: int, departure: int, size: int, kind: int) -> bool:
    """Whether the units can have this operation together, and can run their departures after it."""
    if departure != NONE:
        for unit in range(size):
            if (
                s.categories[s.inherited[arrival + unit].category].full[kind]
                < s.calls[departure + unit].needs[kind]
            ):
                return False
    for unit in range(arrival, arrival + size):
        if s.calls[unit].served >> kind & 1:
            return False
    return can_be_serviced_together(s, arrival, size, kind)


@kernel
def dwell_bound(s: State, arrival: int, departure: int, size: int, services: int) -> float:
    """The least dwell cost of a pair in an empty station, roughly; INFINITY if there is too little time."""
    if departure == NONE:
        return 0.0
    rules = s.rules
    inbound = s.calls[arrival]
    outbound = s.calls[departure]
    category = s.categories[s.inherited[arrival].category]
    gap = outbound.time - inbound.since
    ideal = inbound.ideal_dwell + outbound.ideal_dwell
    arrives = inbound.arrives
    split = rules.disjunction_time if size < inbound.joint_end - inbound.joint else 0
    join = rules.junction_time + rules.assembled_time if size < outbound.joint_end - outbound.joint else 0
    away = rules.reversal_time if not services else 0
    for kind in range(2):
        away += category.service_time[kind] * (services >> kind & 1)
    if services == BOTH_SERVICES:
        away += rules.reversal_time + 2 * category.shortest_trip
    room = gap - away - category.shortest_trip * (1 + arrives)
    seconds = INFINITY
    if room >= max(rules.min_stay, split) * arrives + max(rules.min_stay, join):
        seconds = max(0, ideal - room)
    if not services and max(rules.min_stay, split + join) <= gap <= max(
        inbound.max_dwell, outbound.max_dwell
    ):
        seconds = min(seconds, abs(gap - ideal))
    return INFINITY if seconds == INFINITY else rules.dwell_cost * size * seconds


@kernel
def add_service(s: State, itinerary: Itinerary, kind: int) -> bool:
    """Find a day, and if it is routed a stay, for an operation on an itinerary that is not booked."""
    arrival = itinerary.arrival
    departure = itinerary.departure
    size = itinerary.units
    if not service_helps(s, arrival, departure, size, kind):
        return False
    duration = service_time(s, arrival, kind)
    taken = itinerary.service_day[1 - kind] if itinerary.services >> (1 - kind) & 1 else NONE
    day = NONE
    if (
        not itinerary.stays
        and dwell_bound(s, arrival, departure, size, itinerary.services | 1 << kind) < INFINITY
    ):
        trip = s.categories[s.inherited[arrival].category].shortest_trip + s.rules.reversal_time
        day = best_day(
            s, s.calls[arrival].time + trip, s.calls[departure].time - trip - duration, size, taken
        )
    splits, joins = count_siblings(s, arrival, arrival), count_siblings(s, departure, arrival)
    for index in range(itinerary.stays):
        if day == NONE and s.places[s.stays[arrival * s.rules.legs + index].place].service == kind:
            ready, due = free_time(s, itinerary, index, splits, joins)
            if s.rules.prices_changes:
                usual = s.earlier_itineraries[arrival].service_day[kind] * DAY
                day = best_day(s, max(ready, usual), min(due - duration, usual + DAY - 1), size, taken)
            if day == NONE:
                day = best_day(s, ready, due - duration, size, taken)
            itinerary.service_stay[kind] = index
    if day != NONE:
        itinerary.services |= 1 << kind
        itinerary.service_day[kind] = day
    return day != NONE


@kernel
def unit_cost(s: State, arrival: int, departure: int, size: int, services: int) -> float:
    """The cost of maintaining these units as they now come, less that of the reuses which they keep."""
    cost = 0.0
    for unit in range(size):
        for kind in range(2):
            if services >> kind & 1:
                cost += s.rules.reserve_cost[kind] * s.inherited[arrival + unit].reserve[kind]
        if departure != NONE and s.calls[arrival + unit].reuse == departure + unit:
            cost -= s.rules.reuse_cost
    return cost
