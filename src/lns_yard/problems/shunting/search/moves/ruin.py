"""The ruin of a ruin-and-recreate step, and the copy from which a step that does not pay is undone."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.matching import propose_cut, propose_match
from lns_yard.problems.shunting.search.moves.pieces import (
    draw_track,
    forget_itinerary,
    job_token,
    retarget,
    stay_token,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import MOST_RUINED, State

SAME_TYPE_CHANCE = 0.25
REMATCH_CHANCE, CUT_CHANCE = 0.4, 0.4
MOST_DRAWN, DRAWS = 4, 30


@kernel
def propose_ruin(s: State) -> bool:
    """A few arrivals that compete for a track, or for departures, are parked with all operations undone."""
    if not s.guidance.frozen_matching and bernoulli(s.rng, REMATCH_CHANCE):
        is_changed = propose_cut(s) if bernoulli(s.rng, CUT_CHANCE) else propose_match(s)
        if not is_changed:
            return False
    head = draw_piece(s) if s.draft.leader == NONE else s.draft.leader
    track = stay_token(s, head, randint(s.rng, s.pieces[head].stays)).track
    s.draft.ruined = 0
    for number in range(s.draft.touched):
        if s.touched[number] < s.rules.arrivals and s.draft.ruined < MOST_RUINED:
            _add(s, s.touched[number])
    wanted = 1 + randint(s.rng, MOST_DRAWN)
    for _ in range(DRAWS):
        if s.draft.ruined >= wanted:
            break
        other = s.pieces[randint(s.rng, s.rules.units)].head
        is_alike = s.units[other].kind == s.units[head].kind and bernoulli(s.rng, SAME_TYPE_CHANCE)
        if not s.is_touched[s.units[other].arrival] and (is_alike or _stays_on(s, other, track)):
            _add(s, s.units[other].arrival)
    for number in range(s.draft.ruined):
        _park(s, s.ruined[number])
    return s.draft.ruined > 0


@kernel
def _add(s: State, arrival: int) -> None:
    touch(s, arrival)
    s.ruined[s.draft.ruined] = arrival
    s.draft.ruined += 1


@kernel
def _stays_on(s: State, head: int, track: int) -> bool:
    for number in range(s.pieces[head].stays):  # noqa: SIM110
        if stay_token(s, head, number).track == track:
            return True
    return False


@kernel
def _park(s: State, arrival: int) -> None:
    train = s.trains[arrival]
    if retarget(s, train.first, 0, draw_track(s, train.first, 0, NONE)):
        s.tokens[train.token].key = train.key
    for unit in range(train.first, train.last):
        if s.pieces[unit].head == unit:
            forget_itinerary(s, unit)
            for operation in range(s.rules.operations):
                job_token(s, unit, operation).skipped = True


@kernel
def save_solution(s: State) -> None:
    for token in range(len(s.tokens)):
        s.saved_tokens[token] = s.tokens[token]
    for slot in range(len(s.holders)):
        s.saved_holders[slot] = s.holders[slot]
    for unit in range(len(s.pieces)):
        s.saved_pieces[unit] = s.pieces[unit]
        for operation in range(s.rules.operations):
            s.saved_jobs[unit, operation] = s.jobs[unit, operation]


@kernel
def restore_solution(s: State) -> None:
    """It has then to be loaded."""
    for token in range(len(s.tokens)):
        s.tokens[token] = s.saved_tokens[token]
    for slot in range(len(s.holders)):
        s.holders[slot] = s.saved_holders[slot]
    for unit in range(len(s.pieces)):
        s.pieces[unit] = s.saved_pieces[unit]
        for operation in range(s.rules.operations):
            s.jobs[unit, operation] = s.saved_jobs[unit, operation]
