"""Routes one job: a turnaround on the platform, one parking place, or two."""

from lns_yard.kernels.bits import EVERY, lowest
from lns_yard.kernels.dice import below, chance, uniform
from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.router.labels import labels_left, new_label, source_of, try_label
from lns_yard.problems.roadef.router.meeting import NO_TRANSFER, meet
from lns_yard.problems.roadef.router.parking import keep_if_best, time_for, time_short
from lns_yard.problems.roadef.router.platforms import (
    coupled_until,
    leg_row,
    limit_dwell,
    open_platforms,
    preference_cost,
    ride_with_sibling,
    spare_length,
)
from lns_yard.problems.roadef.router.probes import way_price
from lns_yard.problems.roadef.state.install import bit_of, draft, length_of
from lns_yard.problems.roadef.state.joints import any_sibling, set_coupling_stay, takes_sibling
from lns_yard.problems.roadef.state.records import (
    BOTH_SERVICES,
    INBOUND,
    INFINITY,
    MAX_LEGS,
    NONE,
    OUTBOUND,
)
from lns_yard.problems.roadef.state.scratch import (
    AT_EDGE,
    MOVED,
    NO_PARKING,
    NO_PATH,
    NO_PLATFORM,
    NO_REASON,
    RIDING,
    Request,
)
from lns_yard.problems.roadef.state.servicing import service_time
from lns_yard.problems.roadef.state.stays import trial_fits
from lns_yard.problems.roadef.state.tables import State

TRANSFER_TRIES = 3


@kernel
def find_route(s: State, request: Request, budget: float) -> bool:
    """Draft the best route found whose platform cost is within the budget. If none, `s.job` says why."""
    job = s.job
    _prepare_job(s, request, budget)
    for half in range(2):
        if not _prepare_half(s, half):
            job.failure, job.failed_half = NO_PLATFORM, half
            return False
    if not job.services:
        _turn_around(s)
    if _prepare_parking(s):
        _park_once(s)
        if _wants_transfer(s):
            _park_twice(s)
    if job.best_place == NONE:
        _diagnose(s)
        return False
    return _write_draft(s)


@kernel
def _prepare_job(s: State, request: Request, budget: float) -> None:
    job = s.job
    job.arrival, job.departure, job.units = request.arrival, request.departure, request.units
    job.services, job.length = request.services, length_of(s, request.arrival, request.units)
    job.dwell_price = s.rules.dwell_cost * job.units
    job.labels = job.blocks = 0
    job.number += 1
    job.probes_left, job.best_cost = s.guidance.probe_limit, budget + s.guidance.route_noise
    job.best_place, job.failure, job.blocker = NONE, NO_REASON, NONE
    for kind in range(2):
        job.service_time[kind] = service_time(s, job.arrival, kind)
    s.ledger.work += 4 + (len(s.banks) >> 2)
    for number in range(len(s.banks)):
        bank, usable = s.banks[number], EVERY
        for unit in range(job.arrival, job.arrival + job.units):
            usable &= s.admits[s.inherited[unit].category, number]
        for bit in range(bank.places if job.units > 1 and job.length > bank.shortest else 0):
            usable &= ~((s.places[bank.first_place + bit].length < job.length) << bit)
        s.choices[number].usable = s.choices[number].untried = usable


@kernel
def _prepare_half(s: State, half: int) -> bool:
    job, end = s.job, s.halves[half]
    call = job.departure if half else job.arrival
    end.first_root = end.end_root = job.labels
    end.call = end.sibling = end.ride = NONE
    end.ideal_dwell = end.spare_length = end.least_dwell = end.most_dwell = 0
    end.reached = False
    end.time = s.rules.end if call == NONE else s.calls[call].time
    if call == NONE:
        return True
    place = s.calls[call].place
    if place != NONE:
        bank = s.places[place].bank
        places = bit_of(s, place) & s.choices[bank].usable
        end.ride = new_label(s, AT_EDGE, half, bank, places, s.calls[call].side, s.calls[call].since)
        s.labels[end.ride].ready = end.time
        end.end_root = end.first_root = job.labels
        return True
    end.call, end.ideal_dwell, end.sibling = call, s.calls[call].ideal_dwell, any_sibling(s, call, NONE, True)
    if end.sibling == NONE:
        end.spare_length = spare_length(s, call)
    return open_platforms(s, half)


@kernel
def _turn_around(s: State) -> None:
    """Stay on one platform from start to end."""
    inbound, outbound, job = s.halves[INBOUND], s.halves[OUTBOUND], s.job
    gap, limit = outbound.time - inbound.time, NONE
    ready = coupled_until(s, INBOUND, inbound.time) if inbound.sibling != NONE else inbound.time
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
    inbound, outbound = s.labels[first], s.labels[last]
    places = inbound.places & outbound.places if time_short(s, inbound, outbound, 0) <= 0 else 0
    length = s.job.length + max(s.halves[INBOUND].spare_length, s.halves[OUTBOUND].spare_length)
    try_label(s, inbound)
    try_label(s, outbound)
    while places:
        place = s.trial.place = s.banks[inbound.bank].first_place + lowest(places)
        places &= places - 1
        cost = dwell_cost + preference_cost(s, INBOUND, place) + preference_cost(s, OUTBOUND, place)
        cost += uniform(s.dice) * s.guidance.route_noise * 0.3
        if cost < s.job.best_cost and length <= s.places[place].length and trial_fits(s):
            keep_if_best(s, cost, first, last, place)


@kernel
def _prepare_parking(s: State) -> bool:
    """Work out, for each half and each bank, the least that getting there can cost."""
    job = s.job
    room = s.halves[OUTBOUND].time - s.halves[INBOUND].time - time_for(s, job.services) - s.rules.min_stay
    room -= s.categories[s.inherited[job.arrival].category].shortest_trip
    ideal = s.halves[INBOUND].ideal_dwell + s.halves[OUTBOUND].ideal_dwell
    if room < 0 or job.dwell_price * (ideal - room) >= job.best_cost:
        return False
    for half in range(2):
        end = s.halves[half]
        if end.call != NONE:
            limit_dwell(s, half, room)
            end.ride = ride_with_sibling(s, half) if end.sibling != NONE else NONE
        end.floor = job.dwell_price * max(
            0, end.least_dwell - end.ideal_dwell, end.ideal_dwell - end.most_dwell
        )
        for bank in range(len(s.banks)):
            s.choices[bank].floors[half] = _floor(s, half, bank) if s.choices[bank].usable else INFINITY
    return True


@kernel
def _floor(s: State, half: int, bank: int) -> float:
    end, floor = s.halves[half], INFINITY
    if end.ride != NONE and s.labels[end.ride].bank == bank:
        floor = s.labels[end.ride].cost
    if bank < s.rules.platform_banks:
        return floor
    if end.call == NONE and half == OUTBOUND:
        return 0.0
    for root in range(end.first_root, end.end_root if end.least_dwell <= end.most_dwell else 0):
        span = s.ways_between[s.labels[root].bank, bank]
        if span.first < span.end:
            floor = min(floor, end.floor + way_price(s, half, span.first))
    return floor


@kernel
def _park_once(s: State) -> None:
    """Try the banks in the order of their floors, shuffled by a noise that stays in their price."""
    job = s.job
    for bank in range(s.rules.platform_banks, len(s.banks)):
        choice = s.choices[bank]
        choice.rank = (
            choice.floors[INBOUND] + choice.floors[OUTBOUND] + uniform(s.dice) * s.guidance.route_noise
        )
        if not choice.usable & s.facilities[job.services, bank]:
            choice.rank = INFINITY
    while job.probes_left > 0 and labels_left(s):
        best, rank = NONE, job.best_cost
        for bank in range(s.rules.platform_banks, len(s.banks)):
            if s.choices[bank].rank < rank:
                best, rank = bank, s.choices[bank].rank
        if best == NONE:
            break
        choice = s.choices[best]
        choice.rank = INFINITY
        meet(s, best, best, NO_TRANSFER, rank - choice.floors[INBOUND] - choice.floors[OUTBOUND], rank)


@kernel
def _wants_transfer(s: State) -> bool:
    job = s.job
    tied = job.services or s.halves[INBOUND].ride != NONE or s.halves[OUTBOUND].ride != NONE
    if job.services == BOTH_SERVICES or (s.halves[INBOUND].call == NONE and job.best_place == NONE):
        return True
    return chance(s.dice, s.guidance.transfer_chance * (3 if tied else 1))


@kernel
def _park_twice(s: State) -> None:
    job = s.job
    job.probes_left = max(job.probes_left, s.guidance.probe_limit // 2)
    for _ in range(TRANSFER_TRIES):
        early = 1 + below(s.dice, 2) if job.services == BOTH_SERVICES else job.services * below(s.dice, 2)
        first, last = _draw_bank(s, INBOUND, early), _draw_bank(s, OUTBOUND, job.services ^ early)
        if first == NONE or last == NONE or job.probes_left <= 0 or not labels_left(s):
            continue
        span = s.ways_between[first, last]
        if span.first < span.end:
            floor = s.choices[first].floors[INBOUND] + s.choices[last].floors[OUTBOUND]
            floor += s.ways[span.end - 1].effort * s.guidance.effort_price
            price = uniform(s.dice) * s.guidance.route_noise
            if floor + price < job.best_cost:
                meet(s, first, last, early, price, floor + price)


@kernel
def _draw_bank(s: State, half: int, services: int) -> int:
    """A bank with these services, more often a near one, and most often the one that the half rides to."""
    drawn, total, ride = NONE, 0.0, s.halves[half].ride
    for bank in range(len(s.banks)):
        choice = s.choices[bank]
        if choice.floors[half] < s.job.best_cost and choice.usable & s.facilities[services, bank]:
            weight = 1 / (choice.floors[half] + 2 * s.guidance.route_noise + 1e-9) ** 2
            weight *= len(s.banks) if ride != NONE and s.labels[ride].bank == bank else 1
            total += weight
            drawn = bank if uniform(s.dice) * total <= weight else drawn
    return drawn


@kernel
def _diagnose(s: State) -> None:
    job = s.job
    inbound, outbound = s.halves[INBOUND].reached, s.halves[OUTBOUND].reached
    job.failure, job.failed_half = NO_PATH, below(s.dice, 2) if inbound == outbound else int(inbound)
    if inbound and outbound and job.blocker != NONE and chance(s.dice, 0.6):
        job.failure = NO_PARKING
    for half in range(2):
        end = s.halves[half]
        if end.end_root == end.first_root + 1 and not s.labels[end.first_root].places:
            job.failure, job.failed_half = NO_PLATFORM, half


@kernel
def _write_draft(s: State) -> bool:
    job = s.job
    middle = s.labels[job.best_labels[INBOUND]].depth
    stays = middle + 1 + s.labels[job.best_labels[OUTBOUND]].depth
    if stays >= MAX_LEGS:
        return False
    draft(s, job.arrival, job.departure, job.units, stays)
    for half in range(2):
        label, place = s.labels[job.best_labels[half]], job.best_place
        while label.kind == MOVED:
            _write_leg(s, half, label.depth, place, label.corridor, label.start)
            label, place = s.labels[label.parent], source_of(s, label, place)
        if label.kind == RIDING:
            set_coupling_stay(s.itineraries[job.arrival], half, label.depth)
            for depth in range(label.depth + 1):
                row = leg_row(s, s.halves[half].sibling, half, depth)
                move = s.moves[row + half]
                _write_leg(s, half, depth, s.stays[row].place, move.corridor, move.time)
        elif label.kind == AT_EDGE:
            _write_leg(s, half, 0, place, NONE, label.time)
        else:
            _write_leg(s, half, 0, place, label.corridor, label.start)
    return True


@kernel
def _write_leg(s: State, half: int, depth: int, place: int, corridor: int, time: int) -> None:
    """Write a stay, and the move between it and the half's end of the itinerary."""
    row = leg_row(s, s.job.arrival, half, depth)
    s.stays[row].place = place
    s.moves[row + half].corridor, s.moves[row + half].time, s.links[row + half, 0] = corridor, time, NONE
