"""The join step of the bidirectional search: an inbound and an outbound label become one route.

The halves meet on one parking place, or on two with a transfer between them. `first` is the number of the
inbound label, and `last` that of the outbound one. A set of services is a mask, with one bit for each kind of
maintenance.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, member, randint, uniform
from lns_yard.problems.roadef.search.router.labels import (
    carry_on,
    extend,
    labels_left,
    places_to_wait,
    shortest_stay,
    targets_of,
    try_label,
)
from lns_yard.problems.roadef.search.router.probes import way_is_open
from lns_yard.problems.roadef.search.state.records import INBOUND, NEVER, NONE, OUTBOUND, YARD
from lns_yard.problems.roadef.search.state.scratch import MOVED, RIDING, Label
from lns_yard.problems.roadef.search.state.servicing import best_day
from lns_yard.problems.roadef.search.state.stays import trial_fits
from lns_yard.problems.roadef.search.state.tables import State

NEAR = 600  # an obstacle whose ends are further than this from the trial's will not go by changing a dwell
TRANSFER_TIMES = 6
START_RETRIES = 2
MINUTE = 60
NEW_BLOCKER_CHANCE = 0.25  # that a later obstacle takes the place of an earlier one as the train to eject
NEAR_END_CHANCE = 0.6  # that the time of a transfer is biased towards an end of its range


@inlined
def time_for(s: State, services: int) -> int:
    """How long these services take."""
    return s.job.service_time[0] * (services & 1) + s.job.service_time[1] * (services >> 1)


@kernel
def time_short(s: State, inbound: Label, outbound: Label, services: int) -> int:
    """By how many seconds a stay between two labels is too short, with these services; 0 or less if not."""
    least = shortest_stay(s, inbound.bank, inbound.side, outbound.side)
    return max(
        least - (outbound.time - inbound.time), time_for(s, services) - (outbound.ready - inbound.ready)
    )


@kernel
def keep_if_best(s: State, cost: float, inbound: int, outbound: int, place: int) -> None:
    """Make this the job's answer, if it is cheaper than the best so far."""
    job = s.job
    if cost < job.best_cost:
        job.best_cost = cost
        job.best_place = place
        job.best_labels[INBOUND] = inbound
        job.best_labels[OUTBOUND] = outbound


@kernel
def park(s: State, first: int, last: int, services: int, price: float) -> bool:
    """Join two labels of one bank by a stay with these services, on the first place that fits.

    The places are tried in random order. True if one fits; the route then costs both labels plus `price`, and
    is kept if it is the best so far. Places that are `_hopeless` are struck off the bank's `untried`.
    """
    inbound = s.labels[first]
    outbound = s.labels[last]
    job = s.job
    bank, choice = s.banks[inbound.bank], s.choices[inbound.bank]
    if job.units > 1 and job.departure != NONE and inbound.flipped != outbound.flipped:
        return False  # The units would depart in the wrong order.
    if bank.kind == YARD and inbound.kind == RIDING and outbound.kind == RIDING:
        return False  # The search does not split and join a train during one stay in a yard.
    if time_short(s, inbound, outbound, services) > 0:
        return False
    if (
        services
        and best_day(s, inbound.ready, outbound.ready - time_for(s, services), job.units, NONE) == NONE
    ):
        return False
    places = inbound.places & outbound.places & choice.untried & s.facilities[services, inbound.bank]
    places = _allowed(s, inbound, outbound.time, services, places)
    try_label(s, inbound)
    try_label(s, outbound)
    while places:
        bit = member(s.rng, places)
        places ^= 1 << bit
        s.trial.place = bank.first_place + bit
        if trial_fits(s):
            keep_if_best(s, inbound.cost + outbound.cost + price, first, last, s.trial.place)
            return True
        if _hopeless(s):
            choice.untried &= ~(1 << bit)
    return False


@kernel
def _hopeless(s: State) -> bool:
    """Whether the trial's place stays out of reach for nearby times too. Notes whom to eject for it."""
    trial = s.trial
    if s.totals.blocker == NONE:
        return trial.end - trial.begin > 4 * NEAR
    other = s.stays[s.totals.blocker]
    if other.owner != NONE and (s.job.blocker == NONE or bernoulli(s.rng, NEW_BLOCKER_CHANCE)):
        s.job.blocker = other.owner
    gap = min(abs(other.begin - trial.begin), abs(other.end - trial.end))
    return min(gap, other.end - trial.begin, trial.end - other.begin) > NEAR


@kernel
def transfer(s: State, first: int, last: int, early: int, late: int, price: float) -> bool:
    """Park at an inbound label for the `early` services, then move to the outbound one for the `late` ones.

    The time of that move is found by a randomised bisection. True if both stays and the move fit; `park` has
    then kept the route if it is the best so far.
    """
    inbound = s.labels[first]
    outbound = s.labels[last]
    way = draw_way(s, inbound.bank, outbound.bank)
    if way == NONE:
        return False
    price += s.ways[way].effort * s.guidance.effort_price
    goal = outbound.places & s.facilities[late, outbound.bank]
    due = outbound.ready - max(time_for(s, late), s.rules.reversal_time)
    places = inbound.places & s.facilities[early, inbound.bank]
    if inbound.cost + outbound.cost + price >= s.job.best_cost or not places or not goal:
        return False
    # Each failure tells on which side of its time to look: the first place fills up, the second clears.
    earliest = _earliest_start(s, inbound, early, way)
    latest = min(due - s.ways[way].duration, _latest_start(s, inbound, early, places))
    if not goal & s.banks[outbound.bank].parking:
        earliest = max(
            earliest, outbound.time - time_for(s, late) - s.rules.longest_stop - s.ways[way].duration
        )
    for _ in range(TRANSFER_TIMES):
        if earliest > latest or not labels_left(s):
            break
        time = _draw_time(s, earliest, latest)
        sources = places_to_wait(
            s, inbound, time, _side_of(s, way), _allowed(s, inbound, time, early, places)
        )
        if not sources:
            latest = time - MINUTE
            continue
        label, time = _follow_way(s, first, way, goal, sources, time, latest)
        if label != NONE:
            s.choices[outbound.bank].untried = s.choices[outbound.bank].usable
            if park(s, label, last, late, price):
                return True
            earliest = time + MINUTE
    return False


@kernel
def _follow_way(
    s: State, number: int, way: int, goal: int, sources: int, time: int, latest: int
) -> tuple[int, int]:
    """Extend an inbound label along a way. If its first corridor is blocked, start later, up to `latest`.

    Returns the last label or NONE, and the start time.
    """
    corridor = s.way_corridors[s.ways[way].first]
    targets = targets_of(s, way, 0, goal)
    onward = extend(s, number, corridor, time, sources, targets)
    for _ in range(START_RETRIES):
        if onward != NONE or time + s.totals.later > latest:
            break
        time += s.totals.later
        sources = places_to_wait(s, s.labels[number], time, _side_of(s, way), sources)
        if not sources:
            break
        onward = extend(s, number, corridor, time, sources, targets)
    return int(carry_on(s, onward, way, goal)), int(time)  # the items of a tuple need one width


@kernel
def draw_way(s: State, origin: int, target: int) -> int:
    """Draw a way between two banks by rank-biased sampling, which favours the short ones.

    Returns NONE if there is no way, or if the one drawn is closed to a category of the job.
    """
    span = s.ways_between[origin, target]
    # The ways are sorted by effort, so a draw below a random limit favours those with the least.
    way = span.first + randint(s.rng, 1 + randint(s.rng, span.end - span.first))
    return way if span.first < span.end and way_is_open(s, way) else NONE


@kernel
def move_on(s: State, number: int, services: int, way: int, goal: int, due: int) -> int:
    """Extend an inbound label along a way, from a random start that leaves time to reach `goal` by `due`.

    It has the `services` first. Returns the label at the way's end, or NONE. Waits at stops on the way may
    make it later than `due`.
    """
    label = s.labels[number]
    places = label.places & s.facilities[services, label.bank]
    earliest = _earliest_start(s, label, services, way)
    latest = min(due - s.ways[way].duration, _latest_start(s, label, services, places))
    if earliest > latest or not goal:
        return NONE
    time = _draw_time(s, earliest, latest)
    sources = places_to_wait(s, label, time, _side_of(s, way), _allowed(s, label, time, services, places))
    return _follow_way(s, number, way, goal, sources, time, latest)[0] if sources else NONE


@inlined
def _side_of(s: State, way: int) -> int:
    """By which side a way leaves its first bank."""
    return s.corridors[s.way_corridors[s.ways[way].first]].side[0]


@kernel
def _earliest_start(s: State, label: Label, services: int, way: int) -> int:
    """When a train has stood long enough at a label, and has had these services, to leave by a way."""
    stay = shortest_stay(s, label.bank, label.side, _side_of(s, way))
    return max(label.time + stay, label.ready + time_for(s, services))


@kernel
def _end_of_stop(s: State, label: Label, services: int) -> int:
    """When a train must leave an inbound label's place if that has no parking. An initial train need not."""
    if label.side == NONE:
        return NEVER
    if label.kind != MOVED:
        services |= s.calls[s.job.arrival].served_here
    return label.time + time_for(s, services) + s.rules.longest_stop


@inlined
def _latest_start(s: State, label: Label, services: int, places: int) -> int:
    """When a train must leave a label, whichever of these places it is on."""
    return NEVER if places & s.banks[label.bank].parking else _end_of_stop(s, label, services)


@inlined
def _allowed(s: State, label: Label, until: int, services: int, places: int) -> int:
    """Those `places` on which a label's train may stay so long."""
    is_too_long = s.rules.bars_parking and until > _end_of_stop(s, label, services)
    return places & s.banks[label.bank].parking if is_too_long else places


@kernel
def _draw_time(s: State, earliest: int, latest: int) -> int:
    """Draw the start of a move between two places, which uses up one of the job's probes.

    It is mostly near `earliest` or `latest`, since one of the two places is usually scarce.
    """
    s.job.probes_left -= 1
    share = uniform(s.rng) * (uniform(s.rng) ** 3 if bernoulli(s.rng, NEAR_END_CHANCE) else 1.0)
    slack = int((latest - earliest) * share)
    return earliest + slack if bernoulli(s.rng, 0.5) else latest - slack
