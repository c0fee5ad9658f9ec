"""The kernels behind the sub-MIP that re-plans a window: candidate routes, their clashes, and the verdict.

The candidates come from the router, with more or fewer of the window's other itineraries out of the way.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.problems.roadef.search.moves.draws import UNROUTED, draw_costly, next_in_turn
from lns_yard.problems.roadef.search.moves.proposal import begin_move, can_ruin, neighbour, ruin, throat_of
from lns_yard.problems.roadef.search.router.route import find_route
from lns_yard.problems.roadef.search.state.costs import stay_cost
from lns_yard.problems.roadef.search.state.install import install, still_fits
from lns_yard.problems.roadef.search.state.joints import call_of
from lns_yard.problems.roadef.search.state.journal import copy_itinerary, roll_back, unrouted_price, vacate
from lns_yard.problems.roadef.search.state.records import NONE, Itinerary
from lns_yard.problems.roadef.search.state.scratch import POOL
from lns_yard.problems.roadef.search.state.tables import State

NEAR_WINDOW = 3600
KEY_MODULUS = 2**31 - 1


@inlined
def pool_slot(s: State, offer: int) -> int:
    return len(s.itineraries) - POOL + offer


@kernel
def gather_offers(s: State) -> None:
    """Fill in a window, its offers and their clashes. The first offers are the present routes."""
    window = s.window
    window.slots = window.offers = 0
    seed = next_in_turn(s, s.unrouted, UNROUTED) if bernoulli(s.rng, 0.5) else NONE
    seed = draw_costly(s, 40) if seed == NONE else seed
    if not can_ruin(s, seed) or (s.itineraries[seed].stays and s.itineraries[seed].platform_cost == 0):
        return
    _choose_window(s, s.itineraries[seed])
    for number in range(window.slots):
        _offer(s, s.window_slots[number])
    for _ in range(window.wanted_offers):
        if window.offers + window.slots <= window.wanted_offers:
            _route_some(s)
    _find_clashes(s)


@kernel
def _choose_window(s: State, seed: Itinerary) -> None:
    """The seed, and those that pass the throat near its troublesome end."""
    if seed.stays:
        half = int(uniform(s.rng) * seed.platform_cost > stay_cost(s, seed, 0))
    else:
        half = int(
            seed.departure != NONE
            and s.penalties[seed.departure].failure_rate > s.penalties[seed.arrival].failure_rate
        )
    call = call_of(seed, half)
    call = call_of(seed, 1 - half) if call == NONE or s.calls[call].place != NONE else call
    if call == NONE or s.calls[call].place != NONE:
        return
    window = s.window
    dwell = s.calls[call].ideal_dwell * (1 if call < s.rules.arrivals else -1)
    window.time = s.calls[call].time
    window.slots = 1
    s.window_slots[0] = seed.arrival
    for attempt in range(4 * window.wanted_slots):
        time = window.time + dwell * (attempt & 1) + (randint(s.rng, 3) - 1) * 10 * attempt
        slot = neighbour(s, throat_of(s, call), time)
        if slot != NONE and window.slots < window.wanted_slots and _stands_apart(s, s.itineraries[slot]):
            s.window_slots[window.slots] = slot
            window.slots += 1


@kernel
def _stands_apart(s: State, itinerary: Itinerary) -> bool:
    """Siblings run together, so only one of them can be offered routes of its own."""
    for number in range(s.window.slots):
        other = s.itineraries[s.window_slots[number]]
        for half in range(2):
            call, theirs = call_of(itinerary, half), call_of(other, half)
            if call != NONE and theirs != NONE and s.calls[call].joint == s.calls[theirs].joint:
                return False
    return True


@kernel
def _offer(s: State, slot: int) -> None:
    """Offer the route that a slot has now, unless one like it is on offer at no higher cost."""
    itinerary = s.itineraries[slot]
    key = 0
    for row in range(slot * s.rules.legs, slot * s.rules.legs + itinerary.stays):
        stay = s.stays[row]
        for time in (stay.begin, stay.end):
            if abs(time - s.window.time) < NEAR_WINDOW:
                key = (key * 1_000_003 + time * 4099 + stay.place + 1) % KEY_MODULUS
    cost = itinerary.platform_cost + itinerary.effort * s.guidance.effort_price
    if not itinerary.stays:
        cost += unrouted_price(s, slot, itinerary.departure, itinerary.units)
    for number in range(s.window.offers):
        if s.offers[number].slot == slot and s.offers[number].key == key and s.offers[number].cost <= cost:
            return
    offer = s.offers[s.window.offers]
    offer.slot = slot
    offer.key = key
    offer.cost = cost
    offer.chosen = False
    copy_itinerary(s, slot, s, pool_slot(s, s.window.offers))
    s.window.offers += 1


@kernel
def _route_some(s: State) -> None:
    """Vacate some of the window, offer what the router then finds for them in a random order, and undo it."""
    cost = s.totals.cost
    share = uniform(s.rng)
    begin_move(s)
    for number in range(s.window.slots):
        if number == 0 or bernoulli(s.rng, share):
            ruin(s, s.window_slots[number])
    ruined = s.proposal.ruined
    for number in range(ruined):
        vacate(s, s.ruined[number])
    for number in range(ruined):
        drawn = number + randint(s.rng, ruined - number)
        if number == 0 and not bernoulli(s.rng, 0.3):
            drawn = 0  # the seed mostly goes first
        slot = s.ruined[drawn]
        s.ruined[drawn] = s.ruined[number]
        itinerary = s.itineraries[slot]
        request = s.requests[0]
        request.arrival = slot
        request.departure = itinerary.departure
        request.units = itinerary.units
        request.services = itinerary.services
        budget = itinerary.platform_cost + s.offers[0].cost
        if find_route(s, request, budget) and install(s, slot, request.services):
            _offer(s, slot)
    roll_back(s, 0, cost, 0.0)


@kernel
def vacate_window(s: State) -> None:
    for number in range(s.window.slots):
        ruin(s, s.window_slots[number])
        vacate(s, s.window_slots[number])


@kernel
def install_offer(s: State, offer: int) -> bool:
    slot = s.offers[offer].slot
    copy_itinerary(s, pool_slot(s, offer), s, slot)
    return install(s, slot, s.itineraries[slot].services)


@kernel
def _find_clashes(s: State) -> None:
    """Lay each offer alone and try the later ones beside it. One that cannot be laid clashes with itself."""
    totals = s.totals
    cost = s.totals.cost
    begin_move(s)
    vacate_window(s)
    mark, bare_cost = totals.entries, totals.cost
    for one in range(s.window.offers):
        slot = s.offers[one].slot
        s.clashes[one, one] = not install_offer(s, one)
        for other in range(one + 1, s.window.offers):
            rival = s.offers[other].slot
            clash = False
            if rival != slot and s.itineraries[slot].stays and s.itineraries[pool_slot(s, other)].stays:
                copy_itinerary(s, pool_slot(s, other), s, rival)
                clash = other >= s.window.slots and not still_fits(
                    s, s.itineraries[rival], s.itineraries[slot]
                )
            s.clashes[one, other] = s.clashes[other, one] = clash
        roll_back(s, mark, bare_cost, 0.0)
        s.proposal.returning = 0
    roll_back(s, 0, cost, 0.0)


@kernel
def take_chosen_offers(s: State) -> bool:
    """Install the chosen offers. If one does not fit, the later ones are unchosen."""
    vacate_window(s)
    s.proposal.ruined = 0
    fits = True
    for number in range(s.window.offers):
        s.offers[number].chosen &= fits
        if s.offers[number].chosen:
            fits = install_offer(s, number)
    return fits
