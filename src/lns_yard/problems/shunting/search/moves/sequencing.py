"""Moves that keep every track and change only the order, the paths and the times."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, member, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_place
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, WORK, Activity, Event, State

NUDGE = 1e-3
"""Between the priorities of activities that move together."""
JITTER_CHANCE = 0.15
"""That `propose_order` shifts a priority by a random amount, whatever it passes."""


@inlined
def _open(s: State, event: Event) -> Activity:
    """An event's activity, whose train is touched."""
    touch(s, s.roles[event.activity].train)
    return s.activities[event.activity]


@kernel
def _must_follow(s: State, one: Event, other: Event) -> bool:
    """Whether the two are of one piece, so that they cannot change places."""
    if one.kind == WORK and other.kind == WORK and not s.rules.ordered:
        return False
    if one.kind == ARRIVE or other.kind == ARRIVE:
        return s.units[one.head].arrival == s.units[other.head].arrival
    if one.kind == DEPART or other.kind == DEPART:
        return s.pieces[one.head].departure == s.pieces[other.head].departure
    return one.head == other.head


@kernel
def _are_rivals(s: State, one: Event, other: Event) -> bool:
    """Whether two events compete for a track or a crew, or for circuits at about the same time."""
    if one.origin == other.origin or one.origin == other.target or one.target == other.origin:
        return True
    if one.kind == WORK or other.kind == WORK:
        return one.kind == other.kind and s.roles[one.activity].number == s.roles[other.activity].number
    return one.target == other.target != NONE or abs(one.start - other.start) < 2 * s.rules.travel


@kernel
def propose_order(s: State) -> bool:
    """An insertion move in the priority list: past a few rivals, with the activities of its own piece."""
    place = draw_place(s)
    step = 2 * randint(s.rng, 2) - 1
    event = s.kept_events[place]
    rivals = 1 + randint(s.rng, 1 + randint(s.rng, 1 + randint(s.rng, 6)))
    if bernoulli(s.rng, JITTER_CHANCE):
        _open(s, event).priority += step * 2 * s.rules.travel * uniform(s.rng)
        return True
    last = place
    while rivals:
        last += step
        if not 0 <= last < s.kept.activities:
            return False
        other = s.kept_events[last]
        if _are_rivals(s, event, other) and (not _must_follow(s, event, other)):
            rivals -= 1
    priority = s.kept_activities[s.kept_events[last].activity].priority
    room = 60.0
    if 0 <= last + step < s.kept.activities:
        room = min(room, abs(s.kept_activities[s.kept_events[last + step].activity].priority - priority))
    priority += step * room * uniform(s.rng) / 2
    for at in range(place, last, step):
        if at == place or _must_follow(s, event, s.kept_events[at]):
            priority += step * NUDGE
            _open(s, s.kept_events[at]).priority = priority
    return True


@kernel
def propose_path(s: State) -> bool:
    """Send a movement to the other end of its track, or make it prefer another path."""
    event = s.kept_events[draw_place(s)]
    if event.kind == WORK:
        return False
    activity = _open(s, event)
    if event.kind != DEPART and bernoulli(s.rng, 0.5):
        activity.end = 1 - activity.end
        activity.way = NONE
        s.proposal.reshaped = bernoulli(s.rng, 0.3)
        return True
    was = activity.way
    activity.way = (
        event.first_path + member(s.rng, event.usable) if event.usable and bernoulli(s.rng, 0.7) else NONE
    )
    return activity.way != was and event.usable & (event.usable - 1) != 0


@kernel
def propose_timing(s: State) -> bool:
    """Give a movement precedence over passing trains or take it away, or change its wished time."""
    event = s.kept_events[draw_place(s)]
    activity = _open(s, event)
    if len(s.runs) and event.kind != WORK and bernoulli(s.rng, 0.4):
        activity.has_precedence = not activity.has_precedence
        if bernoulli(s.rng, 0.6):
            return True
    if activity.wished_time != NONE and bernoulli(s.rng, 0.6):
        activity.wished_time = NONE
    elif event.kind == DEPART and bernoulli(s.rng, 0.2):
        activity.wished_time = 0
    else:
        shift = 1 + int(s.rules.travel * uniform(s.rng) ** 2)
        activity.wished_time = max(
            0, event.start + (shift if bernoulli(s.rng, 0.2 if event.kind == DEPART else 0.7) else -shift)
        )
    return True


@kernel
def propose_tidying(s: State) -> bool:
    """Bring a stretch of priorities back to the clock, and drop wishes that may no longer serve."""
    first = randint(s.rng, s.kept.activities)
    forgets = bernoulli(s.rng, 0.5)
    for place in range(first, min(first + 1 + randint(s.rng, 24), s.kept.activities)):
        activity = _open(s, s.kept_events[place])
        activity.priority = s.kept_events[place].start
        if forgets:
            activity.wished_time = NONE
            activity.way = activity.way if s.guidance.frozen_routing else NONE
    return True
