"""The one door into the state: a drafted itinerary is tested against every rule, then laid and booked.

A draft is a slot's record, the place of each stay and the corridor and time of each move. Whatever makes
drafts may therefore be optimistic.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.search.state.costs import set_costs
from lns_yard.problems.roadef.search.state.crossings import (
    add_passes,
    choose_gates,
    gates_hold,
    reachable,
    remove_passes,
)
from lns_yard.problems.roadef.search.state.joints import (
    any_sibling,
    call_of,
    count_siblings,
    coupling_stay,
    is_crowded_out,
    set_coupling_stay,
    timing_holds,
)
from lns_yard.problems.roadef.search.state.journal import amend, assume, book, inherit, note_laid, roll_back
from lns_yard.problems.roadef.search.state.records import (
    FREE,
    INBOUND,
    INFINITY,
    NONE,
    OUTBOUND,
    PLATFORMS,
    Itinerary,
)
from lns_yard.problems.roadef.search.state.servicing import (
    add_service,
    required_services,
    service_time,
)
from lns_yard.problems.roadef.search.state.stays import (
    add_stay,
    bit_of,
    calls_at,
    depth_of,
    dwell_of,
    trial_fits,
)
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def length_of(s: State, arrival: int, size: int) -> int:
    """The length of these units as they now come."""
    length = 0
    for unit in range(arrival, arrival + size):
        length += s.categories[s.inherited[unit].category].length
    return length


@kernel
def draft(s: State, arrival: int, departure: int, size: int, stays: int) -> None:
    """Start a draft in the slot of `arrival`."""
    itinerary = s.itineraries[arrival]
    itinerary.arrival = arrival
    itinerary.departure = departure
    itinerary.units = size
    itinerary.stays = stays
    itinerary.split = itinerary.join = 0


@kernel
def install(s: State, slot: int, services: int) -> bool:
    """Add the draft with at least these services. If it breaks a rule, nothing changes."""
    itinerary = s.itineraries[slot]
    totals = s.totals
    mark = totals.entries
    cost = totals.cost
    change = totals.change
    assume(s, slot, itinerary.units)
    itinerary.length = length_of(s, slot, itinerary.units)
    itinerary.services = 0
    accepted = _may_run(s, itinerary) and (not itinerary.stays or _route_holds(s, itinerary))
    accepted = accepted and _add_services(s, itinerary, services)
    accepted = accepted and (not s.rules.bars_parking or _parks_where_allowed(s, itinerary))
    accepted = accepted and (not itinerary.stays or _lay(s, itinerary))
    if accepted:
        set_costs(s, itinerary)
        accepted = itinerary.platform_cost < INFINITY
    if accepted:
        book(s, slot)
        accepted = _siblings_adapt(s, itinerary, INBOUND) and _siblings_adapt(s, itinerary, OUTBOUND)
    if not accepted:
        roll_back(s, mark, cost, change)
        return False
    for departure in range(itinerary.departure, itinerary.departure + itinerary.units):
        if itinerary.departure != NONE and s.calls[departure].link != NONE:
            inherit(s, departure)
    return True


@inlined
def keeps_pins(s: State, arrival: int, departure: int, size: int) -> bool:
    """The sibling of a pinned itinerary keeps its units, and the departure that they share."""
    call = s.calls[arrival]
    if call.bound_units == 0 and size == 1:
        return True
    for unit in range(arrival + 1, arrival + size):
        if s.calls[unit].is_pinned != call.is_pinned or s.calls[unit].bound_units > 0:
            return False
    return (call.bound_units == 0 or call.bound_units == size) and (
        call.bound_departure == FREE or call.bound_departure == departure
    )


@kernel
def _may_run(s: State, itinerary: Itinerary) -> bool:
    """A joint departure takes one group of categories, and each joint must fit a platform."""
    slot = itinerary.arrival
    if not keeps_pins(s, slot, itinerary.departure, itinerary.units):
        return False
    group = s.categories[s.inherited[slot].category].group
    for half in range(1 if itinerary.departure == NONE else 2):
        call = s.calls[call_of(itinerary, half)]
        length = itinerary.length
        for member in range(call.joint, call.joint_end):
            holder = s.holders[member]
            if holder != NONE:
                category = s.categories[
                    s.assumed[holder + member - call_of(s.itineraries[holder], half)].category
                ]
                length += category.length
                if half == OUTBOUND and category.group != group:
                    return False
        if length > call.max_length or (not itinerary.stays and is_crowded_out(s, call.joint)):
            return False
    return True


@kernel
def _add_services(s: State, itinerary: Itinerary, services: int) -> bool:
    required = required_services(s, itinerary.arrival, itinerary.departure, itinerary.units)
    if required == NONE:
        return False
    for kind in range(2):
        if (services | required) >> kind & 1 and not add_service(s, itinerary, kind):
            return False
    return True


@kernel
def _parks_where_allowed(s: State, itinerary: Itinerary) -> bool:
    """An initial train may stay where it is. The first stay may have had a service in a pinned past."""
    for index in range(itinerary.stays):
        stay = s.stays[itinerary.arrival * s.rules.legs + index]
        place = s.places[stay.place]
        if stay.side_in == NONE or s.banks[place.bank].parking & bit_of(s, stay.place):
            continue
        longest = s.rules.longest_stop
        kind = place.service
        if kind != NONE:
            is_served = itinerary.services >> kind & 1 and itinerary.service_stay[kind] == index
            if is_served or (index == 0 and s.calls[itinerary.arrival].served_here >> kind & 1):
                longest += service_time(s, itinerary.arrival, kind)
        if stay.end - stay.begin > longest:
            return False
    return True


@kernel
def _route_holds(s: State, itinerary: Itinerary) -> bool:
    slot = itinerary.arrival
    first = itinerary.arrival * s.rules.legs
    splits = count_siblings(s, itinerary.arrival, slot)
    joins = count_siblings(s, itinerary.departure, slot)
    call = s.calls[slot]
    flips = call.is_flipped
    for index in range(itinerary.stays):
        if not _fill_stay(s, itinerary, index):
            return False
        if index:
            flips ^= s.corridors[s.moves[first + index].corridor].flips
    if itinerary.units > 1 and itinerary.departure != NONE:
        coupled = s.moves[first].time if call.place == NONE else call.coupled
        assembled = coupled + s.rules.assembled_time <= s.calls[itinerary.departure].time
        if flips or not assembled:
            return False
    return timing_holds(s, itinerary, splits, joins) and _stays_fit(s, itinerary, splits, joins, flips)


@kernel
def _fill_stay(s: State, itinerary: Itinerary, index: int) -> bool:
    """Derive a stay from the moves around it, and test the rules that concern it alone."""
    row = itinerary.arrival * s.rules.legs + index
    stay = s.stays[row]
    before = s.moves[row]
    after = s.moves[row + 1]
    stay.begin = before.time
    stay.end = after.time
    stay.side_in = NONE
    stay.side_out = NONE
    if before.corridor != NONE:
        stay.begin += s.corridors[before.corridor].duration
        stay.side_in = s.corridors[before.corridor].side[1]
    else:
        stay.begin = s.calls[itinerary.arrival].since
        stay.side_in = s.calls[itinerary.arrival].side
    if after.corridor != NONE:
        stay.side_out = s.corridors[after.corridor].side[0]
    stay.depth = depth_of(s, itinerary.arrival, stay.begin, stay.side_in)
    stay.owner = itinerary.arrival
    stay.length = itinerary.length
    stay.units = itinerary.units
    if stay.end < s.calls[itinerary.arrival].time:
        return False
    spent = stay.end - stay.begin
    bank = s.places[stay.place].bank
    if spent < s.rules.min_stay or (stay.side_in == stay.side_out != NONE and spent < s.rules.reversal_time):
        return False
    for unit in range(itinerary.units):
        category = s.inherited[itinerary.arrival + unit].category
        if not s.admits[category, bank] & bit_of(s, stay.place):
            return False
        for corridor in (before.corridor, after.corridor):
            if corridor != NONE and not s.corridor_open[category, corridor]:
                return False
        is_platform = s.banks[bank].kind == PLATFORMS
        if is_platform and dwell_of(s, itinerary, index, unit) > _dwell_limit(s, itinerary, index, unit):
            return False
    return True


@kernel
def _dwell_limit(s: State, itinerary: Itinerary, index: int, unit: int) -> int:
    limit = NONE
    for call in calls_at(s, itinerary, index, unit):
        if call != NONE:
            limit = max(limit, s.calls[call].max_dwell)
    return s.rules.max_dwell if limit == NONE else limit


@kernel
def _stays_fit(s: State, itinerary: Itinerary, splits: int, joins: int, flips: bool) -> bool:
    first = itinerary.arrival * s.rules.legs
    flipped = s.calls[itinerary.arrival].is_flipped
    for index in range(itinerary.stays):
        if index:
            flipped ^= s.corridors[s.moves[first + index].corridor].flips
        for moment in range(2):
            company = s.company[moment]
            half = _ridden_half(itinerary, index + moment, splits, joins)
            company.member = NONE if half == NONE else call_of(itinerary, half)
            company.flipped = flipped ^ (flips and half == OUTBOUND)
        stay = s.stays[first + index]
        trial = s.trial
        trial.owner = stay.owner
        trial.begin = stay.begin
        trial.end = stay.end
        trial.side_in = stay.side_in
        trial.side_out = stay.side_out
        trial.place = stay.place
        trial.depth = stay.depth
        trial.length = stay.length
        trial.units = stay.units
        if not trial_fits(s):
            return False
    return True


@kernel
def still_fits(s: State, itinerary: Itinerary, newcomer: Itinerary) -> bool:
    """Whether a draft that was once installed has room, with any gates, beside one laid since then."""
    slot = itinerary.arrival
    first = itinerary.arrival * s.rules.legs
    splits = count_siblings(s, itinerary.arrival, slot)
    joins = count_siblings(s, itinerary.departure, slot)
    flips = s.calls[slot].is_flipped
    for index in range(itinerary.stays + 1):
        move = s.moves[first + index]
        if move.corridor == NONE:
            continue
        flips ^= 0 < index < itinerary.stays and s.corridors[move.corridor].flips
        if _ridden_half(itinerary, index, splits, joins) == NONE and _moves_near(s, newcomer, move.time):
            origin, target = ends_of_move(s, itinerary, index)
            if not reachable(s, move.corridor, move.time, origin, False) & target:
                return False
    return _stays_fit(s, itinerary, splits, joins, flips)


@inlined
def _moves_near(s: State, itinerary: Itinerary, time: int) -> bool:
    near = False
    for row in range(
        itinerary.arrival * s.rules.legs, itinerary.arrival * s.rules.legs + itinerary.stays + 1
    ):
        near |= abs(s.moves[row].time - time) < s.rules.lead
    return near


@inlined
def ends_of_move(s: State, itinerary: Itinerary, index: int) -> tuple[int, int]:
    """The places that a move leaves and enters, as masks. The outside is 1."""
    row = itinerary.arrival * s.rules.legs + index
    origin = bit_of(s, s.stays[row - 1].place) if index else 1
    return origin, bit_of(s, s.stays[row].place) if index < itinerary.stays else 1


@inlined
def _ridden_half(itinerary: Itinerary, move: int, splits: int, joins: int) -> int:
    """With the siblings of which half a move is made, or NONE."""
    if splits and move <= itinerary.split:
        return INBOUND
    return OUTBOUND if joins and move >= itinerary.stays - itinerary.join else NONE


@kernel
def _lay(s: State, itinerary: Itinerary) -> bool:
    """Moves go in one by one, since a train's own moves can conflict."""
    slot = itinerary.arrival
    first = itinerary.arrival * s.rules.legs
    splits = count_siblings(s, itinerary.arrival, slot)
    joins = count_siblings(s, itinerary.departure, slot)
    s.totals.overflow = False
    for index in range(itinerary.stays + 1):
        half = _ridden_half(itinerary, index, splits, joins)
        if not (_find_gates(s, itinerary, index) if half == NONE else _ride(s, itinerary, index, half)):
            for row in range(first, first + index):
                remove_passes(s, row)
            return False
        add_passes(s, first + index)
    for row in range(first, first + itinerary.stays):
        add_stay(s, row)
    note_laid(s, slot)
    return not s.totals.overflow


@kernel
def _find_gates(s: State, itinerary: Itinerary, index: int) -> bool:
    row = itinerary.arrival * s.rules.legs + index
    if s.moves[row].corridor == NONE:
        return True
    origin, target = ends_of_move(s, itinerary, index)
    return gates_hold(s, row, origin, target) or choose_gates(s, row, origin, target, 0.0)


@kernel
def _ride(s: State, itinerary: Itinerary, index: int, half: int) -> bool:
    """Take a sibling's gates, provided that it makes the same move between the same places."""
    sibling = s.itineraries[any_sibling(s, call_of(itinerary, half), itinerary.arrival, True)]
    if coupling_stay(itinerary, half) >= sibling.stays:
        return False
    row = itinerary.arrival * s.rules.legs + index
    theirs = sibling.arrival * s.rules.legs + index + half * (sibling.stays - itinerary.stays)
    move, other = s.moves[row], s.moves[theirs]
    if move.corridor != other.corridor or move.time != other.time:
        return False
    if move.corridor != NONE:
        for bundle in range(s.corridors[move.corridor].hops + 1):
            s.links[row, bundle] = s.links[theirs, bundle]
    return s.stays[row - half].place == s.stays[theirs - half].place


@kernel
def _siblings_adapt(s: State, itinerary: Itinerary, half: int) -> bool:
    """Tell the routed siblings where the joint now splits or joins, and see that they have the time."""
    call = call_of(itinerary, half)
    if call == NONE or not itinerary.stays:
        return True
    depth = coupling_stay(itinerary, half)
    siblings = count_siblings(s, call, itinerary.arrival)
    for member in range(s.calls[call].joint, s.calls[call].joint_end):
        slot = s.holders[member]
        if slot == NONE or slot == itinerary.arrival or not s.itineraries[slot].stays:
            continue
        sibling = s.itineraries[slot]
        is_settled = siblings > 1 or s.calls[slot].is_pinned
        if s.zones[slot] == NONE or (is_settled and coupling_stay(sibling, half) != depth):
            return False
        amend(s, slot)
        set_coupling_stay(sibling, half, depth)
        # It may share both joints with the newcomer, and must not be judged on half the news.
        other = call_of(sibling, 1 - half)
        if any_sibling(s, other, slot, True) == itinerary.arrival and count_siblings(s, other, slot) == 1:
            set_coupling_stay(sibling, 1 - half, coupling_stay(itinerary, 1 - half))
        if not timing_holds(
            s, sibling, count_siblings(s, slot, slot), count_siblings(s, sibling.departure, slot)
        ):
            return False
    return True
