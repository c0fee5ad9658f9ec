"""Routes one job: a turnaround on the platform, one parking place, or two."""

from lns_yard.kernels.bits import EVERY, lowest
from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.problems.roadef.search.router.banks import (
    park_once,
    park_twice,
    prepare_parking,
    wants_transfer,
)
from lns_yard.problems.roadef.search.router.drafting import write_draft
from lns_yard.problems.roadef.search.router.labels import new_label, try_label
from lns_yard.problems.roadef.search.router.parking import keep_if_best, time_short
from lns_yard.problems.roadef.search.router.platforms import (
    coupled_until,
    open_platforms,
    preference_cost,
    ride_with_sibling,
    spare_length,
)
from lns_yard.problems.roadef.search.state.install import length_of
from lns_yard.problems.roadef.search.state.joints import any_sibling, takes_sibling
from lns_yard.problems.roadef.search.state.records import (
    INBOUND,
    NONE,
    OUTBOUND,
    PLATFORMS,
)
from lns_yard.problems.roadef.search.state.scratch import (
    AT_EDGE,
    AT_PLATFORM,
    NO_PARKING,
    NO_PATH,
    NO_PLATFORM,
    NO_REASON,
    Request,
)
from lns_yard.problems.roadef.search.state.servicing import service_time
from lns_yard.problems.roadef.search.state.stays import bit_of, trial_fits
from lns_yard.problems.roadef.search.state.tables import State

PLATFORM_NOISE = 0.3  # of `route_noise`, between the platforms of a turnaround
RIDE_CHANCE = 0.3  # that an initial train stays coupled to its sibling, though it could split where it stands
PARKING_FAILURE_CHANCE = 0.6  # that a full bank is named as the cause, when both halves have reached it


@kernel
def find_route(s: State, request: Request, budget: float) -> bool:
    """Draft the cheapest route found that costs less than `budget` plus noise, guidance included.

    It tries a turnaround on the platform, one parking place, and sometimes two. True if a draft is written.
    If the search finds nothing, `s.job.failure` says why.
    """
    job = s.job
    _prepare_job(s, request, budget)
    for half in range(2):
        if not _prepare_half(s, half):
            job.failure = NO_PLATFORM
            job.failed_half = half
            return False
    if not job.services:
        _turn_around(s)
    if prepare_parking(s):
        park_once(s)
        if wants_transfer(s):
            park_twice(s)
    if job.best_place == NONE:
        _diagnose(s)
        return False
    return write_draft(s)


@kernel
def _prepare_job(s: State, request: Request, budget: float) -> None:
    """Reset the search, and mask the places that admit the job's categories and length."""
    job = s.job
    job.arrival = request.arrival
    job.departure = request.departure
    job.units = request.units
    job.services, job.length = request.services, length_of(s, request.arrival, request.units)
    job.dwell_price = s.rules.dwell_cost * job.units
    job.labels = job.blocks = 0
    job.number += 1
    job.probes_left = s.guidance.probe_limit
    job.best_cost = budget + s.guidance.route_noise
    job.best_place = NONE
    job.failure = NO_REASON
    job.blocker = NONE
    for kind in range(2):
        job.service_time[kind] = service_time(s, job.arrival, kind)
    s.totals.work += 4 + (len(s.banks) >> 2)
    for number in range(len(s.banks)):
        bank = s.banks[number]
        usable = EVERY
        for unit in range(job.arrival, job.arrival + job.units):
            usable &= s.admits[s.inherited[unit].category, number]
        if job.units > 1 and job.length > bank.shortest:
            for bit in range(bank.places):
                if s.places[bank.first_place + bit].length < job.length:
                    usable &= ~(1 << bit)
        s.choices[number].usable = s.choices[number].untried = usable


@kernel
def _prepare_half(s: State, half: int) -> bool:
    """Reset a half, and add its root labels: the open platforms, or the place of an initial train.

    False if it needs a platform and none is open. The outbound half of a train that stays to the end gets no
    label here.
    """
    job = s.job
    end = s.halves[half]
    call = job.departure if half else job.arrival
    end.first_root = end.end_root = job.labels
    end.call = end.sibling = end.ride = NONE
    end.ideal_dwell = end.spare_length = end.least_dwell = end.most_dwell = 0
    end.reached = False
    end.time = s.rules.end if call == NONE else s.calls[call].time
    if call == NONE:
        return True
    end.sibling = any_sibling(s, call, NONE, True)
    if s.calls[call].place != NONE:
        _start_standing(s)
        return True
    end.call, end.ideal_dwell = call, s.calls[call].ideal_dwell
    if end.sibling == NONE:
        end.spare_length = spare_length(s, call)
    return open_platforms(s, half)


@kernel
def _start_standing(s: State) -> None:
    """Add the label of an initial train. One that has come to a platform leaves it as an arrival does."""
    job, end = s.job, s.halves[INBOUND]
    call = s.calls[job.arrival]
    bank = s.places[call.place].bank
    is_on_platform = s.banks[bank].kind == PLATFORMS and call.side != NONE
    places = bit_of(s, call.place) & s.choices[bank].usable
    number = new_label(
        s, AT_PLATFORM if is_on_platform else AT_EDGE, INBOUND, bank, places, call.side, call.since
    )
    label = s.labels[number]
    label.ready = coupled_until(s, INBOUND, call.time)
    label.flipped = call.is_flipped
    end.end_root = job.labels
    if is_on_platform:
        label.corridor = label.first_block = NONE
        label.start = end.time = call.since
        end.call, end.ideal_dwell = job.arrival, call.ideal_dwell
        return
    end.ride = number
    if end.sibling != NONE and (
        not takes_sibling(s, end.sibling, INBOUND, 0) or bernoulli(s.rng, RIDE_CHANCE)
    ):
        ride = ride_with_sibling(s, INBOUND)
        end.ride = number if ride == NONE else ride
    end.end_root = end.first_root = job.labels


@kernel
def _turn_around(s: State) -> None:
    """Try to stay on one platform from the arrival to the departure, with no shunting."""
    inbound = s.halves[INBOUND]
    outbound = s.halves[OUTBOUND]
    job = s.job
    gap = outbound.time - inbound.time
    limit = NONE
    ready = coupled_until(s, INBOUND, inbound.time)
    due = coupled_until(s, OUTBOUND, outbound.time) if outbound.sibling != NONE else outbound.time
    for half in range(2):
        end = s.halves[half]
        limit = max(limit, s.calls[end.call].max_dwell) if end.call != NONE else limit
    cost = job.dwell_price * abs(gap - inbound.ideal_dwell - outbound.ideal_dwell)
    if gap > limit or ready > due or cost >= job.best_cost:
        return
    for half in range(2):
        if s.halves[half].sibling != NONE and not takes_sibling(s, s.halves[half].sibling, half, 0):
            return
    for first in range(inbound.ride if inbound.call == NONE else inbound.first_root, inbound.end_root):
        if outbound.call == NONE:
            bank = s.labels[first].bank
            _try_platforms(s, first, new_label(s, AT_EDGE, OUTBOUND, bank, EVERY, NONE, outbound.time), cost)
        for last in range(outbound.first_root, outbound.end_root):
            if s.labels[first].bank == s.labels[last].bank:
                _try_platforms(s, first, last, cost)


@kernel
def _try_platforms(s: State, first: int, last: int, dwell_cost: float) -> None:
    """Test each platform that two root labels share, and keep the cheapest that is free."""
    inbound, outbound = s.labels[first], s.labels[last]
    places = inbound.places & outbound.places if time_short(s, inbound, outbound, 0) <= 0 else 0
    length = s.job.length + max(s.halves[INBOUND].spare_length, s.halves[OUTBOUND].spare_length)
    try_label(s, inbound)
    try_label(s, outbound)
    while places:
        place = s.trial.place = s.banks[inbound.bank].first_place + lowest(places)
        places &= places - 1
        cost = dwell_cost + preference_cost(s, INBOUND, place) + preference_cost(s, OUTBOUND, place)
        cost += uniform(s.rng) * s.guidance.route_noise * PLATFORM_NOISE
        if cost < s.job.best_cost and length <= s.places[place].length and trial_fits(s):
            keep_if_best(s, cost, first, last, place)


@kernel
def _diagnose(s: State) -> None:
    """Note why no route was found, and at which half, so that the move knows what to eject."""
    job = s.job
    inbound_reached, outbound_reached = s.halves[INBOUND].reached, s.halves[OUTBOUND].reached
    job.failure = NO_PATH
    # If only one half has reached a bank, the other one is at fault.
    job.failed_half = randint(s.rng, 2) if inbound_reached == outbound_reached else int(inbound_reached)
    if (
        inbound_reached
        and outbound_reached
        and job.blocker != NONE
        and bernoulli(s.rng, PARKING_FAILURE_CHANCE)
    ):
        job.failure = NO_PARKING
    for half in range(2):
        end = s.halves[half]
        if end.end_root == end.first_root + 1 and not s.labels[end.first_root].places:
            job.failure = NO_PLATFORM
            job.failed_half = half
