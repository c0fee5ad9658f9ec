"""A move for breaking ties: it rounds a time, or puts off a visit to a track that is not for parking."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, SHUNT, WORK, Event, State

FORGET_CHANCE = 0.3
WHOLE_GAP_CHANCE = 0.4


@kernel
def propose_retiming(s: State) -> bool:
    """Forget an activity's wishes, round its start to the grid, or put it off to shorten a wait.

    The wait is one on a track that is not for parking. False if none of these applies to the activity drawn.
    """
    place = randint(s.rng, s.kept.activities)
    event = s.kept_events[place]
    activity = s.activities[event.activity]
    grid = s.rules.grid
    touch(s, s.roles[event.activity].train)
    if (activity.wished_time != NONE or activity.way != NONE) and bernoulli(s.rng, FORGET_CHANCE):
        activity.wished_time = NONE
        if event.kind == WORK or not s.guidance.frozen_routing:
            activity.way = NONE
        return True
    if event.start % grid:
        # A departure's wished time is the latest that it may start, and any other's the earliest.
        activity.wished_time = event.start - event.start % grid
        if event.kind != DEPART:
            activity.wished_time += grid
        return True
    if event.kind == WORK and not s.tracks[event.origin].parking:
        return _put_off(s, place)
    if event.kind == SHUNT and not s.tracks[event.target].parking:
        return _put_off(s, place)
    return False


@kernel
def _put_off(s: State, place: int) -> bool:
    """Put off an event by all or part of the idle time before its piece's next event.

    The piece's earlier events, back to its yard move to that track, shift with it. The shift is a multiple of
    the grid. False if there is no next event, or if the shift rounds to nothing.
    """
    head = s.kept_events[place].head
    later = place + 1
    while later < s.kept.activities and not _has_piece(s, s.kept_events[later], head):
        later += 1
    if later == s.kept.activities:
        return False
    shift = s.kept_events[later].start - s.kept_events[place].finish
    if not bernoulli(s.rng, WHOLE_GAP_CHANCE):
        shift = int(shift * uniform(s.rng))
    shift -= shift % s.rules.grid
    if shift <= 0:
        return False
    for earlier in range(place, -1, -1):
        event = s.kept_events[earlier]
        if event.head == head and event.kind != ARRIVE:
            activity = s.activities[event.activity]
            activity.wished_time = event.start + shift
            activity.priority = activity.wished_time
            if event.kind == SHUNT:
                break
    return True


@kernel
def _has_piece(s: State, event: Event, head: int) -> bool:
    """Whether a piece takes part in an event."""
    if event.kind == DEPART:
        return s.roles[event.activity].train == s.pieces[head].departure
    return event.head == head
