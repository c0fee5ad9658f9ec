"""Where the two halves meet: on one parking place, or on two with a transfer between them."""

from lns_yard.kernels.dice import below, chance, member, uniform
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.router.labels import (
    carry_on,
    extend,
    places_to_wait,
    shortest_stay,
    targets_of,
    try_label,
)
from lns_yard.problems.roadef.router.probes import way_is_open
from lns_yard.problems.roadef.state.records import INBOUND, NONE, OUTBOUND, YARD
from lns_yard.problems.roadef.state.scratch import RIDING, Label
from lns_yard.problems.roadef.state.servicing import best_day
from lns_yard.problems.roadef.state.stays import trial_fits
from lns_yard.problems.roadef.state.tables import State

NEAR = 600  # an obstacle whose ends are further than this from the trial's will not go by changing a dwell
TRANSFER_TIMES = 3


@inlined
def time_for(s: State, services: int) -> int:
    """How long these services take."""
    return s.job.service_time[0] * (services & 1) + s.job.service_time[1] * (services >> 1)


@kernel
def time_short(s: State, inbound: Label, outbound: Label, services: int) -> int:
    """By how many seconds a stay from one label to the other is too short."""
    least = shortest_stay(s, inbound.bank, inbound.side, outbound.side)
    return max(
        least - (outbound.time - inbound.time), time_for(s, services) - (outbound.ready - inbound.ready)
    )


@kernel
def keep_if_best(s: State, cost: float, inbound: int, outbound: int, place: int) -> None:
    """Make this the job's answer."""
    job = s.job
    if cost < job.best_cost:
        job.best_cost, job.best_place = cost, place
        job.best_labels[INBOUND], job.best_labels[OUTBOUND] = inbound, outbound


@kernel
def park(s: State, first: int, last: int, services: int, price: float) -> bool:
    """Look for one place that takes the job from an inbound label to an outbound one."""
    inbound, outbound, job = s.labels[first], s.labels[last], s.job
    bank, choice = s.banks[inbound.bank], s.choices[inbound.bank]
    if job.units > 1 and job.departure != NONE and inbound.flipped != outbound.flipped:
        return False
    if bank.kind == YARD and inbound.kind == RIDING and outbound.kind == RIDING:
        return False
    if time_short(s, inbound, outbound, services) > 0:
        return False
    if (
        services
        and best_day(s, inbound.ready, outbound.ready - time_for(s, services), job.units, NONE) == NONE
    ):
        return False
    places = inbound.places & outbound.places & choice.untried & s.facilities[services, inbound.bank]
    try_label(s, inbound)
    try_label(s, outbound)
    while places:
        bit = member(s.dice, places)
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
    if s.ledger.blocker == NONE:
        return trial.end - trial.begin > 4 * NEAR
    other = s.stays[s.ledger.blocker]
    if other.owner != NONE and (s.job.blocker == NONE or chance(s.dice, 0.25)):
        s.job.blocker = other.owner
    gap = min(abs(other.begin - trial.begin), abs(other.end - trial.end))
    return min(gap, other.end - trial.begin, trial.end - other.begin) > NEAR


@kernel
def transfer(s: State, first: int, last: int, early: int, price: float) -> bool:
    """Park at an inbound label for the `early` services, then move to the outbound one for the rest."""
    inbound, outbound, late = s.labels[first], s.labels[last], s.job.services ^ early
    way = draw_way(s, inbound.bank, outbound.bank)
    if way == NONE:
        return False
    price += s.ways[way].effort * s.guidance.effort_price
    goal = outbound.places & s.facilities[late, outbound.bank]
    due = outbound.ready - max(time_for(s, late), s.rules.reversal_time)
    for _ in range(TRANSFER_TIMES if inbound.cost + outbound.cost + price < s.job.best_cost else 0):
        label = move_on(s, first, early, way, goal, due)
        s.choices[outbound.bank].untried = s.choices[outbound.bank].usable
        if label != NONE and park(s, label, last, late, price):
            return True
    return False


@kernel
def draw_way(s: State, origin: int, target: int) -> int:
    """A way that the job may run between two banks, more often a short one; or NONE."""
    span = s.ways_between[origin, target]
    way = span.first + below(s.dice, 1 + below(s.dice, span.end - span.first))
    return way if span.first < span.end and way_is_open(s, way) else NONE


@kernel
def move_on(s: State, number: int, services: int, way: int, goal: int, due: int) -> int:
    """Have these services at an inbound label, then follow a way to reach `goal` by `due`; or NONE."""
    label, corridor = s.labels[number], s.way_corridors[s.ways[way].first]
    side = s.corridors[corridor].side[0]
    earliest = label.time + shortest_stay(s, label.bank, label.side, side)
    earliest, latest = max(earliest, label.ready + time_for(s, services)), due - s.ways[way].duration
    places = label.places & s.facilities[services, label.bank]
    if earliest > latest or not places or not goal:
        return NONE
    s.job.probes_left -= 1
    # Mostly near either end, since one of the two places is usually the scarce one.
    share = uniform(s.dice) * (uniform(s.dice) ** 3 if chance(s.dice, 0.6) else 1.0)
    slack = int((latest - earliest) * share)
    time = earliest + slack if chance(s.dice, 0.5) else latest - slack
    sources = places_to_wait(s, label, time, side, places)
    onward = extend(s, number, corridor, time, sources, targets_of(s, way, 0, goal)) if sources else NONE
    return carry_on(s, onward, way, goal)
