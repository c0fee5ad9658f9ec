"""Entries that fill, change or add up a whole state, outside the journal."""

from lns_yard.kernels.jit import entry
from lns_yard.problems.roadef.search.state.changes import loss_price, partners_price
from lns_yard.problems.roadef.search.state.costs import set_costs
from lns_yard.problems.roadef.search.state.crossings import reachable
from lns_yard.problems.roadef.search.state.joints import coupling_cost
from lns_yard.problems.roadef.search.state.journal import account, occupy
from lns_yard.problems.roadef.search.state.records import INBOUND, NONE
from lns_yard.problems.roadef.search.state.stays import add_stay, find_stays
from lns_yard.problems.roadef.search.state.tables import State


@entry
def enter_closures(s: State) -> None:
    """Enter the closures, whose rows follow those of the itineraries and the reservations."""
    for row in range(len(s.itineraries) * s.rules.legs + len(s.calls), len(s.stays)):
        add_stay(s, row)


@entry
def find_blocked_calls(s: State) -> None:
    """In an empty station, set each call's `max_length` to that of its longest platform still open."""
    for number in range(len(s.calls)):
        call = s.calls[number]
        half = int(number >= s.rules.arrivals)
        for approach in range(call.first_approach, call.end_approach):
            corridor = s.corridors[s.approaches[approach]]
            start = call.time if half else call.time - corridor.duration
            begin = call.time - half * s.rules.min_stay
            if min(start, begin) < 0 or begin + s.rules.min_stay > s.rules.end:
                continue
            bank = s.banks[corridor.bank[1 - half]]
            places = reachable(s, s.approaches[approach], start, 1, half == 1)
            for bit in range(bank.places):
                closed = not places >> bit & 1
                for found in range(find_stays(s, bank.first_place + bit, begin, begin + s.rules.min_stay)):
                    other = s.stays[s.found[found]]
                    closed |= other.closure and other.begin < begin + s.rules.min_stay and other.end > begin
                if not closed:
                    call.max_length = max(call.max_length, s.places[bank.first_place + bit].length)


@entry
def forget_routes(s: State) -> None:
    """Keep the matching and take every train off the tracks."""
    for slot in range(s.rules.arrivals):
        itinerary = s.itineraries[slot]
        if s.holders[slot] == slot and itinerary.stays and not s.calls[slot].is_pinned:
            account(s, itinerary, False)
            occupy(s, slot, False)
            cost = itinerary.platform_cost
            itinerary.stays = 0
            set_costs(s, itinerary)
            itinerary.platform_cost = min(itinerary.platform_cost, cost)
            account(s, itinerary, True)


@entry
def recount_cost(s: State) -> float:
    """The objective as a sum of terms that are not negative, so that it is 0 only if they all are.

    The running total keeps the rounding errors of every large cost that was ever added and taken off.
    """
    cost = 0.0
    for number in range(len(s.calls)):
        call = s.calls[number]
        slot = s.holders[number]
        half = int(number >= s.rules.arrivals)
        if call.joint == number:
            cost += coupling_cost(s, number, half)
        departure = NONE
        if slot == NONE:
            cost += s.rules.uncovered_cost + call.penalty
        elif half == INBOUND:
            itinerary = s.itineraries[slot]
            if slot == number:
                cost += itinerary.platform_cost
            if itinerary.departure != NONE:
                departure = itinerary.departure + number - slot
            for kind in range(2):
                if itinerary.services >> kind & 1:
                    cost += s.rules.reserve_cost[kind] * s.assumed[number].reserve[kind]
        if half == INBOUND and call.reuse != NONE and call.reuse != departure:
            cost += s.rules.reuse_cost
    return cost


@entry
def recount_changes(s: State) -> float:
    """The price of all changes to the start plan."""
    price = 0.0
    for call in range(len(s.calls)):
        slot = s.holders[call]
        if s.calls[call].joint == call:
            price += partners_price(s, call)
        if call < s.rules.arrivals:
            price += loss_price(s, call, 1) if slot == NONE else s.change_prices[s.itineraries[slot].changes]
    return price
