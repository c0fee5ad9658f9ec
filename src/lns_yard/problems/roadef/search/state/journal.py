"""Every change to the state, and the journal that undoes it.

An itinerary is *booked* when it holds its calls and its maintenance slots and is counted in the cost. It is
*laid* when its stays and passes are entered. A move unbooks first, which is cheap, and vacates only once it
looks worth routing.
"""

from lns_yard.kernels.bits import assign
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.search.state.changes import loss_price, partners_price
from lns_yard.problems.roadef.search.state.crossings import add_passes, remove_passes
from lns_yard.problems.roadef.search.state.joints import call_of, coupling_cost, joint_size
from lns_yard.problems.roadef.search.state.records import HINTS, MATCHING_WORK, NONE, Condition, Itinerary
from lns_yard.problems.roadef.search.state.stays import add_stay, remove_stay
from lns_yard.problems.roadef.search.state.tables import State

BOOKED, UNBOOKED, LAID, LIFTED, AMENDED, INHERITED, ASSUMED = range(7)


@inlined
def _note(s: State, kind: int, index: int) -> int:
    line = s.totals.entries
    s.journal[line].kind = kind
    s.journal[line].index = index
    s.totals.entries = line + 1
    return line


@inlined
def same_condition(one: Condition, other: Condition) -> bool:
    """Whether two conditions are equal."""
    return (
        one.category == other.category
        and one.reserve[0] == other.reserve[0]
        and one.reserve[1] == other.reserve[1]
    )


@inlined
def _penalty(s: State, arrival: int, size: int) -> float:
    """For leaving out those of these units that the pins need."""
    penalty = 0.0
    for unit in range(arrival, arrival + size):
        penalty += s.calls[unit].penalty
    return penalty


@kernel
def worth(s: State, arrival: int, departure: int, size: int) -> float:
    """What covering these calls saves, guidance included."""
    each = s.rules.uncovered_cost
    if departure != NONE:
        each += s.rules.uncovered_cost + s.penalties[departure].bonus
    reward = loss_price(s, arrival, size) if s.rules.prices_changes else 0.0
    if s.guidance.hint_reward > 0 and departure != NONE:
        for unit in range(size):
            for column in range(HINTS):
                hint = s.hints[arrival + unit, column]
                if hint.partner == departure + unit:
                    reward += s.guidance.hint_reward * hint.flow
    return size * each + reward + _penalty(s, arrival, size)


@kernel
def unrouted_price(s: State, arrival: int, departure: int, size: int) -> float:
    """What it costs to leave a matched pair without a route for now."""
    price = s.guidance.unrouted_price * (1 + size) * (0.25 if departure == NONE else 0.5)
    for unit in range(size):
        price += s.penalties[arrival + unit].unrouted_penalty + s.calls[arrival + unit].penalty
        if departure != NONE:
            price += s.penalties[departure + unit].unrouted_penalty
    return price


@kernel
def hold(s: State, itinerary: Itinerary, holding: bool) -> None:
    """Take or release an itinerary's calls and maintenance slots. Not journalled."""
    slot = itinerary.arrival
    sign = 1 if holding else -1
    for unit in range(itinerary.units):
        s.holders[slot + unit] = slot if holding else NONE
        assign(s.vacant, slot + unit, not holding)
        if itinerary.departure == NONE:
            assign(s.stabled, slot + unit, holding)
        else:
            s.holders[itinerary.departure + unit] = slot if holding else NONE
            assign(s.vacant, itinerary.departure + unit, not holding)
    for kind in range(2):
        if itinerary.services >> kind & 1:
            s.services_on[itinerary.service_day[kind]] += sign * itinerary.units
    if not itinerary.stays:
        assign(s.unrouted, slot, holding)
        s.totals.unrouted += sign


@kernel
def _couplings(s: State, itinerary: Itinerary) -> float:
    cost = 0.0
    for half in range(2):
        call = call_of(itinerary, half)
        if call != NONE and joint_size(s, call) > itinerary.units:
            cost += coupling_cost(s, call, half)
    return cost


@kernel
def _partners(s: State, itinerary: Itinerary) -> float:
    if not s.rules.prices_changes:
        return 0.0
    price = partners_price(s, itinerary.arrival)
    return price if itinerary.departure == NONE else price + partners_price(s, itinerary.departure)


@kernel
def account(s: State, itinerary: Itinerary, holding: bool) -> None:
    """Like `hold`, and bring the running cost up to date. Not journalled."""
    arrival = itinerary.arrival
    departure = itinerary.departure
    size = itinerary.units
    couplings = -_couplings(s, itinerary)
    partners = -_partners(s, itinerary)
    hold(s, itinerary, holding)
    couplings += _couplings(s, itinerary)
    partners += _partners(s, itinerary)
    cost = itinerary.platform_cost + itinerary.unit_cost
    guided = cost - worth(s, arrival, departure, size) + itinerary.effort * s.guidance.effort_price
    cost -= size * (s.rules.uncovered_cost * (1 if departure == NONE else 2)) + _penalty(s, arrival, size)
    if s.rules.prices_changes:
        guided += size * s.change_prices[itinerary.changes]
    for kind in range(2):
        if itinerary.services >> kind & 1:
            guided += size * s.day_prices[itinerary.service_day[kind]]
    if not itinerary.stays:
        guided += unrouted_price(s, arrival, departure, size)
    s.totals.cost += couplings + (cost if holding else -cost)
    s.totals.change += couplings + partners + (guided if holding else -guided)
    s.totals.work += MATCHING_WORK


@kernel
def _expect_returns(s: State, itinerary: Itinerary) -> None:
    if itinerary.departure != NONE:
        for departure in range(itinerary.departure, itinerary.departure + itinerary.units):
            if s.calls[departure].link != NONE:
                s.returning[s.proposal.returning] = departure
                s.proposal.returning += 1


@kernel
def book(s: State, slot: int) -> None:
    """Book the itinerary that has been written into a slot."""
    itinerary = s.itineraries[slot]
    _note(s, BOOKED, slot)
    account(s, itinerary, True)
    _expect_returns(s, itinerary)


@kernel
def unbook(s: State, slot: int) -> None:
    """Uncover an itinerary's calls. Its record stays in the slot, and its route stays laid."""
    itinerary = s.itineraries[slot]
    s.saved_itineraries[_note(s, UNBOOKED, slot)] = itinerary
    account(s, itinerary, False)
    _expect_returns(s, itinerary)


@kernel
def amend(s: State, slot: int) -> None:
    """Call before changing a booked itinerary's split or junction."""
    s.saved_itineraries[_note(s, AMENDED, slot)] = s.itineraries[slot]


@kernel
def assume(s: State, arrival: int, size: int) -> None:
    """Plan these units for the condition that they now inherit."""
    for unit in range(arrival, arrival + size):
        if not same_condition(s.assumed[unit], s.inherited[unit]):
            s.saved_conditions[_note(s, ASSUMED, unit)] = s.assumed[unit]
            s.assumed[unit] = s.inherited[unit]


@kernel
def inherit(s: State, departure: int) -> None:
    """Give the arrival linked to a departure the condition in which its train comes back."""
    arrival = s.calls[departure].link
    slot = s.holders[departure]
    line = s.totals.entries
    s.saved_conditions[line] = s.inherited[arrival]
    condition = s.inherited[arrival]
    if slot == NONE:
        s.inherited[arrival] = s.defaults[arrival]
    else:
        itinerary = s.itineraries[slot]
        leaving = s.assumed[slot + departure - itinerary.departure]
        condition.category = leaving.category
        for kind in range(2):
            serviced = itinerary.services >> kind & 1
            reserve = s.categories[leaving.category].full[kind] if serviced else leaving.reserve[kind]
            condition.reserve[kind] = reserve - s.calls[departure].needs[kind]
    if not same_condition(condition, s.saved_conditions[line]):
        _note(s, INHERITED, arrival)


@kernel
def occupy(s: State, slot: int, occupying: bool) -> None:
    """Enter or remove the stays and passes of a slot. Not journalled."""
    first = slot * s.rules.legs
    stays = s.itineraries[slot].stays
    for row in range(first, first + stays):
        if occupying:
            add_stay(s, row)
        else:
            remove_stay(s, row)
    for row in range(first, first + stays + int(stays > 0)):
        if occupying:
            add_passes(s, row)
        else:
            remove_passes(s, row)


@inlined
def note_laid(s: State, slot: int) -> None:
    """Call once a slot's stays and passes are entered."""
    _note(s, LAID, slot)


@kernel
def copy_itinerary(source: State, slot: int, target: State, to_slot: int) -> None:
    """Copy a record and its route, within a state or to another."""
    stays = source.itineraries[slot].stays
    target.itineraries[to_slot] = source.itineraries[slot]
    for index in range(stays + int(stays > 0)):
        row, to_row = slot * source.rules.legs + index, to_slot * source.rules.legs + index
        target.stays[to_row] = source.stays[row]
        target.moves[to_row] = source.moves[row]
        if source.moves[row].corridor != NONE:
            for bundle in range(source.corridors[source.moves[row].corridor].hops + 1):
                target.links[to_row, bundle] = source.links[row, bundle]


@kernel
def vacate(s: State, slot: int) -> None:
    """Take an unbooked itinerary off the tracks. Its route stays in the slot."""
    if s.itineraries[slot].stays:
        _note(s, LIFTED, slot)
        copy_itinerary(s, slot, s, s.rules.arrivals + s.totals.saved_routes)
        s.totals.saved_routes += 1
        occupy(s, slot, False)


@kernel
def roll_back(s: State, mark: int, cost: float, change: float) -> None:
    """Undo the journal down to `mark` lines, when the totals stood at `cost` and `change`."""
    for line in range(s.totals.entries - 1, mark - 1, -1):
        kind, index = s.journal[line].kind, s.journal[line].index
        if kind == BOOKED:
            hold(s, s.itineraries[index], False)
        elif kind == UNBOOKED:
            s.itineraries[index] = s.saved_itineraries[line]
            hold(s, s.itineraries[index], True)
        elif kind == LAID:
            occupy(s, index, False)
        elif kind == LIFTED:
            s.totals.saved_routes -= 1
            copy_itinerary(s, s.rules.arrivals + s.totals.saved_routes, s, index)
            occupy(s, index, True)
        elif kind == AMENDED:
            s.itineraries[index] = s.saved_itineraries[line]
        elif kind == INHERITED:
            s.inherited[index] = s.saved_conditions[line]
        else:
            s.assumed[index] = s.saved_conditions[line]
    s.totals.entries = mark
    s.totals.cost = cost
    s.totals.change = change


@kernel
def commit(s: State) -> None:
    """Keep the move and clear the journal."""
    for line in range(s.totals.entries):
        s.changed[s.journal[line].index] = True
    s.totals.entries = s.totals.saved_routes = 0


@inlined
def journal_nearly_full(s: State) -> bool:
    """Whether the move must be given up. No single step writes more than half of the journal."""
    routes = len(s.itineraries) - s.rules.arrivals
    return 2 * s.totals.entries > len(s.journal) or 2 * s.totals.saved_routes > routes
