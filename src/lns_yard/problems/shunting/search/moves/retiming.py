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
    place = randint(s.rng, s.kept.tokens)
    event = s.kept_events[place]
    token = s.tokens[event.token]
    grid = s.rules.grid
    touch(s, s.roles[event.token].train)
    if (token.aim != NONE or token.way != NONE) and bernoulli(s.rng, FORGET_CHANCE):
        token.aim = NONE
        if event.kind == WORK or not s.guidance.frozen_routing:
            token.way = NONE
        return True
    if event.start % grid:
        # A departure's aim is the latest that it may start, and any other's the earliest.
        token.aim = event.start - event.start % grid
        if event.kind != DEPART:
            token.aim += grid
        return True
    if event.kind == WORK and not s.tracks[event.origin].parking:
        return _put_off(s, place)
    if event.kind == SHUNT and not s.tracks[event.target].parking:
        return _put_off(s, place)
    return False


@kernel
def _put_off(s: State, place: int) -> bool:
    """Close the gap after an event. What its piece has done since it set off for that track moves with it."""
    head = s.kept_events[place].head
    later = place + 1
    while later < s.kept.tokens and not _has_piece(s, s.kept_events[later], head):
        later += 1
    if later == s.kept.tokens:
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
            token = s.tokens[event.token]
            token.aim = event.start + shift
            token.key = token.aim
            if event.kind == SHUNT:
                break
    return True


@kernel
def _has_piece(s: State, event: Event, head: int) -> bool:
    if event.kind == DEPART:
        return s.roles[event.token].train == s.pieces[head].departure
    return event.head == head
