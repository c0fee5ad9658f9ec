"""Focused search: a move often begins at a conflict of the present solution, as in min-conflicts."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.state.tables import FRESH, Conflict, Event, State

LAST_CONFLICT_CHANCE = 0.6
OTHER_STAY_CHANCE = 0.15
"""That a move takes any stay of its piece, and not the one in conflict."""
ITS_ACTIVITY, ITS_FIRST_PIECE, ITS_OTHER_PIECE = range(3)
"""Where in a conflict a move may begin."""


@kernel
def _draw_conflict(s: State) -> Conflict:
    """A random conflict. A repair mostly takes the last of the failed decoding, which is likely to be new."""
    if s.proposal.repairing:
        return s.conflicts[
            s.candidate.conflicts - 1
            if bernoulli(s.rng, LAST_CONFLICT_CHANCE)
            else randint(s.rng, s.candidate.conflicts)
        ]
    return s.kept_conflicts[randint(s.rng, s.kept.conflicts)]


@kernel
def _is_focused(s: State) -> bool:
    """Whether this move begins at a conflict."""
    return s.proposal.repairing or (s.kept.conflicts > 0 and bernoulli(s.rng, s.guidance.focus))


@kernel
def draw_piece(s: State) -> int:
    """Draw the piece that a move begins at, touch its arrival, and return its head.

    A repair takes a piece in conflict, as in min-conflicts, and so does a share `focus` of the other moves.
    In ruin and recreate those take a piece of the arrival being recreated instead. The proposal gets the
    piece as its `leader`, one of its stays, and the priority of the conflict, or FRESH if there is none.
    """
    proposal = s.proposal
    if proposal.recreating != NONE and not proposal.repairing:
        train = s.trains[proposal.recreating]
        head = s.pieces[train.first + randint(s.rng, train.last - train.first)].head
        proposal.stay = NONE
        proposal.priority = FRESH
    elif _is_focused(s):
        conflict = _draw_conflict(s)
        unit, stay = (
            (conflict.one, conflict.one_stay)
            if bernoulli(s.rng, 0.5)
            else (conflict.other, conflict.other_stay)
        )
        head = s.pieces[unit].head
        proposal.stay = stay
        proposal.priority = FRESH if conflict.activity == NONE else s.activities[conflict.activity].priority
    else:
        head = s.pieces[randint(s.rng, s.rules.units)].head
        proposal.stay = NONE
        proposal.priority = FRESH
    if not 0 <= proposal.stay < s.pieces[head].stays or bernoulli(s.rng, OTHER_STAY_CHANCE):
        proposal.stay = randint(s.rng, s.pieces[head].stays)
    proposal.leader = head
    touch(s, s.units[head].arrival)
    return head


@kernel
def draw_place(s: State) -> int:
    """Draw the place in the priority list that a move begins at. The list must not be empty.

    It looks for an event of the arrival being recreated or, in a focused move, for one in a conflict.
    Otherwise any place will do.
    """
    count = s.kept.activities
    start = randint(s.rng, count)
    if s.proposal.recreating != NONE:
        for step in range(count):
            place = (start + step) % count
            if s.units[s.kept_events[place].head].arrival == s.proposal.recreating:
                return place
    elif _is_focused(s):
        conflict = _draw_conflict(s)
        side = randint(s.rng, 3)
        for step in range(count):
            place = (start + step) % count
            if _is_side_of(s.kept_events[place], conflict, side):
                return place
    return start


@inlined
def _is_side_of(event: Event, conflict: Conflict, side: int) -> bool:
    """Whether an event is the conflict's activity, or one of its first or its other piece, as `side` asks."""
    if side == ITS_ACTIVITY:
        return event.activity == conflict.activity
    return event.head == (conflict.one if side == ITS_FIRST_PIECE else conflict.other)
