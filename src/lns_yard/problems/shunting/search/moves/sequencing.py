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
RESHAPE_CHANCE = 0.3
"""That a change of end counts as a reshaping move, after which departures may be lined up and timed anew."""
PREFER_PATH_CHANCE = 0.7
"""That a movement is given a preferred path, and not left to take the best."""
PRECEDENCE_CHANCE, ONLY_PRECEDENCE_CHANCE = 0.4, 0.6
"""That `propose_timing` switches a movement's precedence, and that it then leaves the wished time alone."""
FORGET_WISH_CHANCE = 0.6
"""That a wished time is dropped, and not changed."""
EARLY_CHANCE = 0.2
"""That a departure wishes to go to its platform as soon as it is ready."""
LATER_CHANCE, DEPARTURE_LATER_CHANCE = 0.7, 0.2
"""That a new wished time is after the present start: for other activities, and for a departure."""


@inlined
def _open(s: State, event: Event) -> Activity:
    """Touch an event's train, and return the event's activity for the caller to change."""
    touch(s, s.roles[event.activity].train)
    return s.activities[event.activity]


@kernel
def _must_follow(s: State, one: Event, other: Event) -> bool:
    """Whether a precedence constraint binds two events: they share a piece, so their order is fixed.

    Two operations are bound only where operations are ordered.
    """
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
    """An insertion move in the priority list: take an activity forwards or backwards past a few rivals.

    The activities in between that are bound to it by precedence move along. Now and then its priority is only
    shifted by a random amount. False if the list ends before enough rivals are passed.
    """
    place = draw_place(s)
    direction = 2 * randint(s.rng, 2) - 1
    event = s.kept_events[place]
    rivals_to_pass = 1 + randint(s.rng, 1 + randint(s.rng, 1 + randint(s.rng, 6)))
    if bernoulli(s.rng, JITTER_CHANCE):
        _open(s, event).priority += direction * 2 * s.rules.travel * uniform(s.rng)
        return True
    last = place
    while rivals_to_pass:
        last += direction
        if not 0 <= last < s.kept.activities:
            return False
        other = s.kept_events[last]
        if _are_rivals(s, event, other) and (not _must_follow(s, event, other)):
            rivals_to_pass -= 1
    priority = s.kept_activities[s.kept_events[last].activity].priority
    room = 60.0
    if 0 <= last + direction < s.kept.activities:
        room = min(room, abs(s.kept_activities[s.kept_events[last + direction].activity].priority - priority))
    priority += direction * room * uniform(s.rng) / 2
    for at in range(place, last, direction):
        if at == place or _must_follow(s, event, s.kept_events[at]):
            priority += direction * NUDGE
            _open(s, s.kept_events[at]).priority = priority
    return True


@kernel
def propose_path(s: State) -> bool:
    """Make a movement enter its track by the other end, or change which path it prefers.

    False if the event drawn is an operation, if it has no choice of path, or if the preference stays the
    same.
    """
    event = s.kept_events[draw_place(s)]
    if event.kind == WORK:
        return False
    activity = _open(s, event)
    if event.kind != DEPART and bernoulli(s.rng, 0.5):
        activity.end = 1 - activity.end
        activity.way = NONE
        s.proposal.reshaped = bernoulli(s.rng, RESHAPE_CHANCE)
        return True
    was = activity.way
    activity.way = (
        event.first_path + member(s.rng, event.usable)
        if event.usable and bernoulli(s.rng, PREFER_PATH_CHANCE)
        else NONE
    )
    return activity.way != was and event.usable & (event.usable - 1) != 0


@kernel
def propose_timing(s: State) -> bool:
    """Give a movement precedence over passing trains or take it away, or change its wished time."""
    event = s.kept_events[draw_place(s)]
    activity = _open(s, event)
    if len(s.runs) and event.kind != WORK and bernoulli(s.rng, PRECEDENCE_CHANCE):
        activity.has_precedence = not activity.has_precedence
        if bernoulli(s.rng, ONLY_PRECEDENCE_CHANCE):
            return True
    if activity.wished_time != NONE and bernoulli(s.rng, FORGET_WISH_CHANCE):
        activity.wished_time = NONE
    elif event.kind == DEPART and bernoulli(s.rng, EARLY_CHANCE):
        activity.wished_time = 0
    else:
        shift = 1 + int(s.rules.travel * uniform(s.rng) ** 2)
        later_chance = DEPARTURE_LATER_CHANCE if event.kind == DEPART else LATER_CHANCE
        activity.wished_time = max(0, event.start + (shift if bernoulli(s.rng, later_chance) else -shift))
    return True


@kernel
def propose_tidying(s: State) -> bool:
    """Set the priorities of some consecutive activities to their scheduled starts, from which they drift.

    Half of the time it also drops their wished times and, unless routing is frozen, their preferred paths and
    crews.
    """
    first = randint(s.rng, s.kept.activities)
    forgets = bernoulli(s.rng, 0.5)
    for place in range(first, min(first + 1 + randint(s.rng, 24), s.kept.activities)):
        activity = _open(s, s.kept_events[place])
        activity.priority = s.kept_events[place].start
        if forgets:
            activity.wished_time = NONE
            activity.way = activity.way if s.guidance.frozen_routing else NONE
    return True
