"""Chooses where the halves should meet: in one bank, or in two with a transfer between them."""

from lns_yard.kernels.bits import EVERY
from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.problems.roadef.search.router.bidirectional import DETOUR, NO_TRANSFER, meet
from lns_yard.problems.roadef.search.router.detours import move_to_facility
from lns_yard.problems.roadef.search.router.labels import labels_left
from lns_yard.problems.roadef.search.router.parking import time_for
from lns_yard.problems.roadef.search.router.platforms import (
    limit_dwell,
    ride_with_sibling,
)
from lns_yard.problems.roadef.search.router.probes import way_price
from lns_yard.problems.roadef.search.state.records import (
    BOTH_SERVICES,
    INBOUND,
    INFINITY,
    NONE,
    OUTBOUND,
)
from lns_yard.problems.roadef.search.state.tables import State

TRANSFER_TRIES = 3
DETOUR_CHANCE = 0.5
LONGEST_TRIPS = 3600  # to a parking place and back


@kernel
def prepare_parking(s: State) -> bool:
    """Set each half's range of dwells, its ride with a sibling, and its estimated cost to each bank.

    The estimates order and prune the search, as in A*. False if there is no time to park, or if the shortened
    dwells alone cost as much as the best route.
    """
    job = s.job
    time_for_dwells = (
        s.halves[OUTBOUND].time - s.halves[INBOUND].time - time_for(s, job.services) - s.rules.min_stay
    )
    time_for_dwells -= s.categories[s.inherited[job.arrival].category].shortest_trip
    ideal = s.halves[INBOUND].ideal_dwell + s.halves[OUTBOUND].ideal_dwell
    if time_for_dwells < 0 or job.dwell_price * (ideal - time_for_dwells) >= job.best_cost:
        return False
    for half in range(2):
        end = s.halves[half]
        if end.call != NONE:
            limit_dwell(s, half, time_for_dwells)
            end.ride = ride_with_sibling(s, half) if end.sibling != NONE else NONE
        end.least_cost = job.dwell_price * max(
            0, end.least_dwell - end.ideal_dwell, end.ideal_dwell - end.most_dwell
        )
        for bank in range(len(s.banks)):
            s.choices[bank].estimates[half] = _estimate(s, half, bank) if s.choices[bank].usable else INFINITY
    return True


@kernel
def _estimate(s: State, half: int, bank: int) -> float:
    """The heuristic, as in A*: about the least that a half pays to reach a bank, or INFINITY.

    It prices the best dwell and the way of least effort, or the ride with a sibling if that is cheaper. A
    train that stays to the end pays nothing for its outbound half.
    """
    end = s.halves[half]
    estimate = INFINITY
    if end.ride != NONE and s.labels[end.ride].bank == bank:
        estimate = s.labels[end.ride].cost
    if bank < s.rules.platform_banks:
        return estimate
    if end.call == NONE and half == OUTBOUND:
        return 0.0
    if end.least_dwell <= end.most_dwell:
        for root in range(end.first_root, end.end_root):
            span = s.ways_between[s.labels[root].bank, bank]
            if span.first < span.end:
                estimate = min(estimate, end.least_cost + way_price(s, half, span.first))
    return estimate


@kernel
def park_once(s: State) -> None:
    """Look for a route with one parking place, by best-first search over the banks.

    A bank's rank is the sum of its two estimates and a noise, which is also added to the cost of its routes.
    If the probes or the labels run out before any route is found, one random bank may get a few more.
    """
    job = s.job
    labels = s.job.labels
    for bank in range(s.rules.platform_banks, len(s.banks)):
        choice = s.choices[bank]
        choice.rank = (
            choice.estimates[INBOUND] + choice.estimates[OUTBOUND] + uniform(s.rng) * s.guidance.route_noise
        )
        if not choice.usable & s.facilities[job.services, bank] & _places_for_the_layover(s, bank):
            choice.rank = INFINITY
    while job.probes_left > 0 and labels_left(s):
        best = NONE
        rank = job.best_cost
        for bank in range(s.rules.platform_banks, len(s.banks)):
            if s.choices[bank].rank < rank:
                best = bank
                rank = s.choices[bank].rank
        if best == NONE:
            return
        _try_bank(s, best)
    if job.best_place == NONE:
        # Near banks that are full would use up the probes every time, and hide a far one that has room.
        bank = s.rules.platform_banks + randint(s.rng, len(s.banks) - s.rules.platform_banks)
        if s.choices[bank].rank < job.best_cost:
            job.probes_left = 2 + s.guidance.probe_limit // 8
            job.labels = labels
            _try_bank(s, bank)


@kernel
def _places_for_the_layover(s: State, bank: int) -> int:
    """A mask without the places that bar parking, if even the longest dwells leave too much time there."""
    inbound, outbound = s.halves[INBOUND], s.halves[OUTBOUND]
    if not s.rules.bars_parking or inbound.ride != NONE or outbound.ride != NONE:
        return EVERY
    seconds = outbound.time - inbound.time - inbound.most_dwell - outbound.most_dwell - LONGEST_TRIPS
    return EVERY if seconds <= time_for(s, s.job.services) + s.rules.longest_stop else s.banks[bank].parking


@kernel
def _try_bank(s: State, bank: int) -> None:
    """Run the label search towards one bank, and strike that bank off."""
    choice = s.choices[bank]
    rank = choice.rank
    choice.rank = INFINITY
    meet(s, bank, bank, NO_TRANSFER, rank - choice.estimates[INBOUND] - choice.estimates[OUTBOUND], rank)


@kernel
def wants_transfer(s: State) -> bool:
    """Whether two parking places are needed, or worth a try this time."""
    job = s.job
    tied = job.services or s.halves[INBOUND].ride != NONE or s.halves[OUTBOUND].ride != NONE
    if job.services == BOTH_SERVICES or (s.halves[INBOUND].call == NONE and job.best_place == NONE):
        return True
    if s.rules.bars_parking and tied and job.best_place == NONE:
        return True
    return bernoulli(s.rng, s.guidance.transfer_chance * (3 if tied else 1))


@kernel
def park_twice(s: State) -> None:
    """Run the label search towards a few random pairs of banks, with the services divided between them."""
    job = s.job
    may_detour = s.rules.bars_parking and job.services != 0
    if s.halves[INBOUND].call == NONE and job.services == BOTH_SERVICES and not may_detour:
        _leave_for_a_facility(s)
    job.probes_left = max(job.probes_left, s.guidance.probe_limit // 2)
    for _ in range(TRANSFER_TRIES):
        early = 1 + randint(s.rng, 2) if job.services == BOTH_SERVICES else job.services * randint(s.rng, 2)
        late = job.services ^ early
        is_detour = may_detour and bernoulli(s.rng, DETOUR_CHANCE)
        first = _draw_bank(s, INBOUND, 0 if is_detour else early)
        last = _draw_bank(s, OUTBOUND, 0 if is_detour else late)
        if first == NONE or last == NONE or job.probes_left <= 0 or not labels_left(s):
            continue
        span = s.ways_between[first, last]
        if span.first < span.end:
            estimate = s.choices[first].estimates[INBOUND] + s.choices[last].estimates[OUTBOUND]
            estimate += s.ways[span.end - 1].effort * s.guidance.effort_price
            price = s.guidance.route_noise / 2  # so that noise alone seldom buys a needless move
            if estimate + price < job.best_cost:
                meet(s, first, last, DETOUR if is_detour else early, price, estimate + price)


@kernel
def _draw_bank(s: State, half: int, services: int) -> int:
    """Draw a bank with these services, or else with parking, for one half, by reservoir sampling; or NONE.

    Only a bank whose estimate is below the best cost is drawn, and its weight falls with the square of that
    estimate. The weight of the bank to which the half rides is multiplied by the number of banks.
    """
    drawn = NONE
    total = 0.0
    ride = s.halves[half].ride
    for bank in range(len(s.banks)):
        choice = s.choices[bank]
        is_ridden_to = ride != NONE and s.labels[ride].bank == bank
        places = s.facilities[services, bank] if services or is_ridden_to else s.banks[bank].parking
        if choice.estimates[half] < s.job.best_cost and choice.usable & places:
            weight = 1 / (choice.estimates[half] + 2 * s.guidance.route_noise + s.rules.tolerance) ** 2
            weight *= len(s.banks) if is_ridden_to else 1
            total += weight
            drawn = bank if uniform(s.rng) * total <= weight else drawn
    return drawn


@kernel
def _leave_for_a_facility(s: State) -> None:
    """Try to move an initial train that needs both services to a random facility for one of them.

    It needs two facilities, so unless it stands on one, it takes a third place. If the move fits, its label
    becomes the inbound half's `ride`, from which the search goes on.
    """
    end = s.halves[INBOUND]
    services = 1 + randint(s.rng, 2)
    start = s.labels[end.ride]
    if start.places & (s.facilities[1, start.bank] | s.facilities[2, start.bank]):
        return
    label = move_to_facility(s, end.ride, 0, services, s.halves[OUTBOUND].time - time_for(s, BOTH_SERVICES))
    if label != NONE:
        s.choices[start.bank].estimates[INBOUND] = INFINITY
        end.ride = label
        s.choices[s.labels[label].bank].estimates[INBOUND] = 0.0
