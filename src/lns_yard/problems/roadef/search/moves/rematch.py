"""Matches what a ruin has set free, greedily with noise, among itself and with uncovered calls nearby."""

from lns_yard.kernels.bits import first_from, last_from
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, uniform
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.moves.estimates import estimate
from lns_yard.problems.roadef.search.moves.proposal import claim, is_open
from lns_yard.problems.roadef.search.state.joints import call_of
from lns_yard.problems.roadef.search.state.records import INFINITY, NONE
from lns_yard.problems.roadef.search.state.tables import State

VACANT_PARTNERS = 3
HASTE = 0.17  # in steering units a day: of two equal partners, the nearer leaves more for others


@inlined
def may_stay_to_the_end(s: State, arrival: int) -> bool:
    """Early in a run only late arrivals may, or the yards fill with trains that have nowhere to go."""
    return s.rules.end - s.calls[arrival].time <= s.guidance.stabling_window


@kernel
def rematch(s: State) -> None:
    """Queue requests for the open calls of the ruined itineraries."""
    proposal = s.proposal
    proposal.candidates = 0
    whole = bernoulli(s.rng, 0.875)
    for sweep in range(2):
        for number in range(proposal.ruined):
            itinerary = s.itineraries[s.ruined[number]]
            for half in range(1 if itinerary.departure == NONE else 2):
                for call in range(call_of(itinerary, half), call_of(itinerary, half) + itinerary.units):
                    if sweep == 0:
                        s.freed[call] = proposal.number
                    elif is_open(s, call):
                        _offer_partners(s, call, whole)
    _claim_best(s)


@kernel
def _offer_partners(s: State, call: int, whole: bool) -> None:
    arrives = call < s.rules.arrivals
    own = s.calls[call]
    if arrives:
        for number in range(s.proposal.ruined):
            other = s.itineraries[s.ruined[number]]
            for departure in range(other.departure, other.departure + other.units):
                if (
                    other.departure != NONE
                    and is_open(s, departure)
                    and s.calls[departure].fleet == own.fleet
                ):
                    _offer(s, call, departure, whole)
        if may_stay_to_the_end(s, call):
            _offer(s, call, NONE, whole)
    _offer_if_vacant(s, call, own.reuse, whole)
    if s.guidance.hint_reward > 0:
        _offer_if_vacant(s, call, s.hints[call, 0].partner, whole)
    partner = own.nearest
    wanted = VACANT_PARTNERS
    while wanted:
        if arrives:
            partner = first_from(s.vacant, partner, own.nearest + own.partners)
        else:
            partner = last_from(s.vacant, partner, own.nearest - own.partners)
        if partner == NONE:
            break
        if s.freed[partner] != s.proposal.number and is_open(s, partner):
            _offer(s, min(call, partner), max(call, partner), whole)
            wanted -= 1
        partner += 1 if arrives else -1


@inlined
def _offer_if_vacant(s: State, call: int, partner: int, whole: bool) -> None:
    """Offer a favourite partner, unless the move has freed it and so offers it anyway."""
    if partner != NONE and s.freed[partner] != s.proposal.number and is_open(s, partner):
        _offer(s, min(call, partner), max(call, partner), whole)


@kernel
def _offer(s: State, arrival: int, departure: int, whole: bool) -> None:
    """Add a pair as a candidate, and with `whole` also the longer runs of both joints that start with it."""
    size = 1
    while s.proposal.candidates < len(s.candidates):
        candidate = s.candidates[s.proposal.candidates]
        if estimate(s, candidate, arrival, departure, size):
            wait = 0 if departure == NONE else s.calls[departure].time - s.calls[arrival].time
            candidate.rank = candidate.estimate + candidate.knock_on + uniform(s.rng) * s.guidance.match_noise
            candidate.rank += HASTE * s.rules.steering_unit * wait / DAY
            s.proposal.candidates += 1
        if not (whole and _next_is_open(s, arrival, size) and _next_is_open(s, departure, size)):
            break
        size += 1


@inlined
def _next_is_open(s: State, call: int, size: int) -> bool:
    return call == NONE or (call + size < s.calls[call].joint_end and is_open(s, call + size))


@kernel
def _claim_best(s: State) -> None:
    while True:
        best = NONE
        least = INFINITY
        kept = 0
        for number in range(s.proposal.candidates):
            candidate = s.candidates[number]
            free = True
            for unit in range(candidate.units):
                free &= is_open(s, candidate.arrival + unit)
                free &= candidate.departure == NONE or is_open(s, candidate.departure + unit)
            if free:
                if candidate.rank < least:
                    best = kept
                    least = candidate.rank
                s.candidates[kept] = candidate
                kept += 1
        s.proposal.candidates = kept
        if best == NONE:
            return
        claim(s, s.candidates[best])
