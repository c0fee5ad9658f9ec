"""How an itinerary differs from the start plan of a replanning run, and what that costs. It is guidance."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.search.state.joints import call_of, coupling_stay, joint_size
from lns_yard.problems.roadef.search.state.records import (
    COUPLING_CHANGE,
    DEPARTURE_CHANGE,
    NONE,
    PARKING_CHANGE,
    PLATFORM_CHANGE,
    PLATFORMS,
    TIME_CHANGE,
    Itinerary,
)
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def changes_of(s: State, itinerary: Itinerary) -> int:
    """The kinds of change that its first unit has, as a mask."""
    slot = s.earlier_holders[itinerary.arrival]
    if slot == NONE:
        return DEPARTURE_CHANGE | TIME_CHANGE
    earlier = s.earlier_itineraries[slot]
    departure = NONE if earlier.departure == NONE else earlier.departure + itinerary.arrival - slot
    changes = 0 if departure == itinerary.departure else DEPARTURE_CHANGE | TIME_CHANGE
    if not itinerary.stays or not earlier.stays:
        return changes | TIME_CHANGE
    for kind in (PLATFORM_CHANGE, PARKING_CHANGE):
        if not _same_places(s, itinerary, earlier, kind == PLATFORM_CHANGE):
            changes |= kind | TIME_CHANGE
    if slot != itinerary.arrival or earlier.units != itinerary.units:
        return changes | TIME_CHANGE
    for half in range(1 if itinerary.departure == NONE or changes & DEPARTURE_CHANGE else 2):
        has_siblings = joint_size(s, call_of(itinerary, half)) > itinerary.units
        if has_siblings and coupling_stay(itinerary, half) != coupling_stay(earlier, half):
            changes |= COUPLING_CHANGE | TIME_CHANGE
    is_same = not changes and _same_services(itinerary, earlier) and _same_moves(s, itinerary, earlier)
    return 0 if is_same else changes | TIME_CHANGE


@kernel
def _same_places(s: State, itinerary: Itinerary, earlier: Itinerary, are_platforms: bool) -> bool:
    """Whether both have the same platforms, or the same parking places, in the same order."""
    row = earlier.arrival * s.rules.legs
    end = row + earlier.stays
    for index in range(itinerary.stays + 1):
        place = s.stays[itinerary.arrival * s.rules.legs + index].place if index < itinerary.stays else NONE
        if place != NONE and _is_platform(s, place) != are_platforms:
            continue
        while row < end and _is_platform(s, s.earlier_places[row]) != are_platforms:
            row += 1
        if place != (s.earlier_places[row] if row < end else NONE):
            return False
        row += 1
    return True


@kernel
def _is_platform(s: State, place: int) -> bool:
    return s.banks[s.places[place].bank].kind == PLATFORMS


@kernel
def _same_services(itinerary: Itinerary, earlier: Itinerary) -> bool:
    for kind in range(2):
        if itinerary.services >> kind & 1 and itinerary.service_day[kind] != earlier.service_day[kind]:
            return False
    return itinerary.services == earlier.services


@kernel
def _same_moves(s: State, itinerary: Itinerary, earlier: Itinerary) -> bool:
    first = itinerary.arrival * s.rules.legs
    for row in range(first, first + itinerary.stays + 1):
        move = s.moves[row]
        if move.time != s.earlier_moves[row].time or move.corridor != s.earlier_moves[row].corridor:
            return False
        if move.corridor != NONE and s.corridors[move.corridor].hops:
            for bundle in range(s.corridors[move.corridor].hops + 1):
                if s.links[row, bundle] != s.earlier_links[row, bundle]:
                    return False
    return itinerary.stays == earlier.stays


@kernel
def loss_price(s: State, arrival: int, size: int) -> float:
    """What it costs in changes to leave these units out."""
    price = 0.0
    for unit in range(arrival, arrival + size):
        if s.earlier_holders[unit] != NONE:
            price += s.change_prices[DEPARTURE_CHANGE | TIME_CHANGE]
    return price


@kernel
def partners_price(s: State, call: int) -> float:
    """If a joint has other members than it had, the events of those that have not changed name others."""
    is_changed = False
    unchanged = 0
    for member in range(s.calls[call].joint, s.calls[call].joint_end):
        holder = s.holders[member]
        is_changed |= holder != s.earlier_holders[member]
        if holder != NONE and not s.itineraries[holder].changes:
            unchanged += 1
    return unchanged * s.change_prices[TIME_CHANGE] if is_changed else 0.0


@kernel
def draft_earlier(s: State, arrival: int, departure: int, size: int) -> bool:
    """Draft the start plan's route for a pair, if the start plan had that pair and routed it."""
    earlier = s.earlier_itineraries[arrival]
    if s.earlier_holders[arrival] != arrival or earlier.departure != departure or earlier.units != size:
        return False
    s.itineraries[arrival] = earlier
    first = arrival * s.rules.legs
    for row in range(first, first + earlier.stays + 1):
        s.stays[row].place = s.earlier_places[row]
        s.moves[row] = s.earlier_moves[row]
        corridor = s.earlier_moves[row].corridor
        if earlier.stays and corridor != NONE:
            for bundle in range(s.corridors[corridor].hops + 1):
                s.links[row, bundle] = s.earlier_links[row, bundle]
    return earlier.stays > 0
