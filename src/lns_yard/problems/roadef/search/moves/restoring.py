"""The moves of replanning: back to the start plan, and the steps behind the choice among candidates."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.problems.roadef.search.moves.estimates import may_pair
from lns_yard.problems.roadef.search.moves.offers import install_offer, pool_slot, vacate_window
from lns_yard.problems.roadef.search.moves.proposal import is_open, request_again, ruin
from lns_yard.problems.roadef.search.moves.rematch import rematch
from lns_yard.problems.roadef.search.state.joints import any_sibling, call_of
from lns_yard.problems.roadef.search.state.journal import roll_back
from lns_yard.problems.roadef.search.state.records import NONE, Itinerary
from lns_yard.problems.roadef.search.state.tables import State

MOST_OTHERS = 3
RESTORE_CHANCE = 0.5  # that another changed itinerary goes back too, and does not only make way


@kernel
def propose_restoring(s: State) -> bool:
    """Give changed trains their old pairs back. Only other changed trains can be in their way."""
    first = _draw_changed(s)
    if first == NONE or not _request_earlier(s, first):
        return False
    for _ in range(randint(s.rng, MOST_OTHERS + 1)):
        other = _draw_changed(s)
        if other != NONE and not (bernoulli(s.rng, RESTORE_CHANCE) and _request_earlier(s, other)):
            ruin(s, s.holders[other])
    for number in range(s.proposal.ruined):
        itinerary = s.itineraries[s.ruined[number]]
        if _is_wholly_open(s, itinerary):
            request_again(s, itinerary)
    rematch(s)
    return True


@kernel
def _draw_changed(s: State) -> int:
    """An arrival of the ring that the start plan covered in another way, and that the move has left alone."""
    start = randint(s.rng, s.guidance.agenda)
    for step in range(s.guidance.agenda):
        call = s.agenda[(start + step) % s.guidance.agenda]
        if call >= s.rules.arrivals or s.earlier_holders[call] == NONE or s.claims[call] == s.proposal.number:
            continue
        if s.holders[call] == NONE or s.itineraries[s.holders[call]].changes:
            return call
    return NONE


@kernel
def _request_earlier(s: State, arrival: int) -> bool:
    earlier = s.earlier_itineraries[s.earlier_holders[arrival]]
    for unit in range(earlier.units):
        departure = NONE if earlier.departure == NONE else earlier.departure + unit
        if not may_pair(s, earlier.arrival + unit, departure):
            return False
        ruin(s, s.holders[earlier.arrival + unit])
        if departure != NONE:
            ruin(s, s.holders[departure])
    return _is_wholly_open(s, earlier) and request_again(s, earlier)


@kernel
def _is_wholly_open(s: State, itinerary: Itinerary) -> bool:
    for unit in range(itinerary.units):
        if not is_open(s, itinerary.arrival + unit):
            return False
        if itinerary.departure != NONE and not is_open(s, itinerary.departure + unit):
            return False
    return True


@kernel
def compare_groups(s: State) -> None:
    """Price each group of offers, and find those that clash. A group is a run of offers with one key.

    The results are at the first offer of each. A group that cannot be laid clashes with itself.
    """
    totals = s.totals
    cost = totals.cost
    vacate_window(s)
    bare, bare_cost = totals.entries, totals.cost
    for one in range(s.window.offers):
        if _begins_group(s, one):
            totals.change = 0.0
            s.clashes[one, one] = not _install_group(s, one)
            s.offers[one].cost = totals.change
            laid, laid_cost = totals.entries, totals.cost
            for other in range(one + 1, s.window.offers):
                if _begins_group(s, other):
                    s.clashes[one, other] = s.clashes[other, one] = not _install_group(s, other)
                    roll_back(s, laid, laid_cost, 0.0)
                    s.proposal.returning = 0
            roll_back(s, bare, bare_cost, 0.0)
    roll_back(s, 0, cost, 0.0)


@kernel
def narrow_misfit(s: State) -> None:
    """Of chosen groups that do not fit together, unchoose each that is not to blame (a deletion filter)."""
    totals = s.totals
    cost = totals.cost
    vacate_window(s)
    bare, bare_cost = totals.entries, totals.cost
    for spared in range(s.window.offers):
        if not (s.offers[spared].chosen and _begins_group(s, spared)):
            continue
        fits = True
        for other in range(s.window.offers):
            if fits and other != spared and s.offers[other].chosen and _begins_group(s, other):
                fits = _install_group(s, other)
        s.offers[spared].chosen = fits
        roll_back(s, bare, bare_cost, 0.0)
        s.proposal.returning = 0
    roll_back(s, 0, cost, 0.0)


@kernel
def _begins_group(s: State, offer: int) -> bool:
    return offer == 0 or s.offers[offer - 1].key != s.offers[offer].key


@kernel
def _install_group(s: State, first: int) -> bool:
    """A group has its joints to itself."""
    end = first + 1
    while end < s.window.offers and not _begins_group(s, end):
        end += 1
    for offer in range(first, end):
        for half in range(2):
            if any_sibling(s, call_of(s.itineraries[pool_slot(s, offer)], half), NONE, False) != NONE:
                return False
    for offer in range(first, end):
        if not install_offer(s, offer):
            return False
    return True
