"""Moves that keep every track and change only the order, the paths and the times."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, member, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_place
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.state.tables import ARRIVE, DEPART, WORK, Event, State, Token

NUDGE = 1e-3


@inlined
def _open(s: State, event: Event) -> Token:
    touch(s, s.roles[event.token].train)
    return s.tokens[event.token]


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
    """For a track or a crew, or for circuits if they run at about the same time."""
    if one.origin == other.origin or one.origin == other.target or one.target == other.origin:
        return True
    if one.kind == WORK or other.kind == WORK:
        return one.kind == other.kind and s.roles[one.token].number == s.roles[other.token].number
    return one.target == other.target != NONE or abs(one.start - other.start) < 2 * s.rules.travel


@kernel
def propose_order(s: State) -> bool:
    """Move a token past some of its rivals. Those of its own piece that it meets go along."""
    place = draw_place(s)
    step = 2 * randint(s.rng, 2) - 1
    event = s.kept_events[place]
    rivals = 1 + randint(s.rng, 1 + randint(s.rng, 1 + randint(s.rng, 6)))
    if bernoulli(s.rng, 0.15):
        _open(s, event).key += step * 2 * s.rules.travel * uniform(s.rng)
        return True
    last = place
    while rivals:
        last += step
        if not 0 <= last < s.kept.tokens:
            return False
        other = s.kept_events[last]
        if _are_rivals(s, event, other) and (not _must_follow(s, event, other)):
            rivals -= 1
    key = s.kept_tokens[s.kept_events[last].token].key
    room = 60.0
    if 0 <= last + step < s.kept.tokens:
        room = min(room, abs(s.kept_tokens[s.kept_events[last + step].token].key - key))
    key += step * room * uniform(s.rng) / 2
    for at in range(place, last, step):
        if at == place or _must_follow(s, event, s.kept_events[at]):
            key += step * NUDGE
            _open(s, s.kept_events[at]).key = key
    return True


@kernel
def propose_path(s: State) -> bool:
    event = s.kept_events[draw_place(s)]
    if event.kind == WORK:
        return False
    token = _open(s, event)
    if event.kind != DEPART and bernoulli(s.rng, 0.5):
        token.end = 1 - token.end
        token.way = NONE
        s.draft.reshaped = bernoulli(s.rng, 0.3)
        return True
    was = token.way
    token.way = (
        event.first_path + member(s.rng, event.usable) if event.usable and bernoulli(s.rng, 0.7) else NONE
    )
    return token.way != was and event.usable & (event.usable - 1) != 0


@kernel
def propose_timing(s: State) -> bool:
    event = s.kept_events[draw_place(s)]
    token = _open(s, event)
    if len(s.runs) and event.kind != WORK and bernoulli(s.rng, 0.4):
        token.pushy = not token.pushy
        if bernoulli(s.rng, 0.6):
            return True
    if token.aim != NONE and bernoulli(s.rng, 0.6):
        token.aim = NONE
    elif event.kind == DEPART and bernoulli(s.rng, 0.2):
        token.aim = 0
    else:
        shift = 1 + int(s.rules.travel * uniform(s.rng) ** 2)
        token.aim = max(
            0, event.start + (shift if bernoulli(s.rng, 0.2 if event.kind == DEPART else 0.7) else -shift)
        )
    return True


@kernel
def propose_tidying(s: State) -> bool:
    """Bring a stretch of keys back to the clock, and drop wishes that may no longer serve."""
    first = randint(s.rng, s.kept.tokens)
    forgets = bernoulli(s.rng, 0.5)
    for place in range(first, min(first + 1 + randint(s.rng, 24), s.kept.tokens)):
        token = _open(s, s.kept_events[place])
        token.key = s.kept_events[place].start
        if forgets:
            token.aim = NONE
            token.way = token.way if s.guidance.frozen_routing else NONE
    return True
