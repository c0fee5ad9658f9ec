"""Where a move begins: often at a fault or a delay, and otherwise anywhere."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.state.tables import FRESH, Sore, State


@kernel
def _draw_sore(s: State) -> Sore:
    """A mend looks at the last fault of the failed pass, which is likely to be a new one."""
    if s.draft.mending:
        return s.sores[s.account.sores - 1 if bernoulli(s.rng, 0.6) else randint(s.rng, s.account.sores)]
    return s.kept_sores[randint(s.rng, s.kept.sores)]


@kernel
def _is_focused(s: State) -> bool:
    return s.draft.mending or (s.kept.sores > 0 and bernoulli(s.rng, s.guidance.focus))


@kernel
def draw_piece(s: State) -> int:
    """A piece, which is touched. The draft gets one of its stays, and the key of the trouble if any."""
    draft = s.draft
    if draft.recreating != NONE and not draft.mending:
        train = s.trains[draft.recreating]
        head = s.pieces[train.first + randint(s.rng, train.last - train.first)].head
        draft.stay = NONE
        draft.key = FRESH
    elif _is_focused(s):
        sore = _draw_sore(s)
        unit, stay = (sore.one, sore.one_stay) if bernoulli(s.rng, 0.5) else (sore.other, sore.other_stay)
        head = s.pieces[unit].head
        draft.stay = stay
        draft.key = FRESH if sore.token == NONE else s.tokens[sore.token].key
    else:
        head = s.pieces[randint(s.rng, s.rules.units)].head
        draft.stay = NONE
        draft.key = FRESH
    if not 0 <= draft.stay < s.pieces[head].stays or bernoulli(s.rng, 0.15):
        draft.stay = randint(s.rng, s.pieces[head].stays)
    draft.leader = head
    touch(s, s.units[head].arrival)
    return head


@kernel
def draw_place(s: State) -> int:
    """A place among the kept events, of which there must be some."""
    place = randint(s.rng, s.kept.tokens)
    if s.draft.recreating != NONE:
        for step in range(s.kept.tokens):
            if s.units[s.kept_events[(place + step) % s.kept.tokens].head].arrival == s.draft.recreating:
                return (place + step) % s.kept.tokens
    elif _is_focused(s):
        sore = _draw_sore(s)
        way = randint(s.rng, 3)
        for step in range(s.kept.tokens):
            event = s.kept_events[(place + step) % s.kept.tokens]
            if (
                (event.token == sore.token)
                if way == 0
                else event.head == (sore.one if way == 1 else sore.other)
            ):
                return (place + step) % s.kept.tokens
    return place
