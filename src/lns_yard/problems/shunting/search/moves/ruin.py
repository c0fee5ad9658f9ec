"""The ruin of a ruin-and-recreate step, and the copy from which a step that does not pay is undone."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.matching import propose_cut, propose_match
from lns_yard.problems.shunting.search.moves.pieces import (
    draw_track,
    forget_itinerary,
    job_activity,
    retarget,
    stay_activity,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import MOST_RUINED, State

SAME_TYPE_CHANCE = 0.25
REMATCH_CHANCE, CUT_CHANCE = 0.4, 0.4
MOST_DRAWN, DRAWS = 4, 30


@kernel
def propose_ruin(s: State) -> bool:
    """Related removal (Shaw, 1998): ruin a few arrivals that compete for a track or for departures.

    It may first change the matching or a cut, and then ruins the arrivals that this touches too. Each is
    listed in `ruined` and left on a parking track, with its operations cancelled. False if that first change
    fails, or if nothing is ruined.
    """
    if not s.guidance.frozen_matching and bernoulli(s.rng, REMATCH_CHANCE):
        is_changed = propose_cut(s) if bernoulli(s.rng, CUT_CHANCE) else propose_match(s)
        if not is_changed:
            return False
    head = draw_piece(s) if s.proposal.leader == NONE else s.proposal.leader
    track = stay_activity(s, head, randint(s.rng, s.pieces[head].stays)).track
    s.proposal.ruined = 0
    for number in range(s.proposal.touched):
        if s.touched[number] < s.rules.arrivals and s.proposal.ruined < MOST_RUINED:
            _add(s, s.touched[number])
    wanted = 1 + randint(s.rng, MOST_DRAWN)
    for _ in range(DRAWS):
        if s.proposal.ruined >= wanted:
            break
        other = s.pieces[randint(s.rng, s.rules.units)].head
        is_alike = s.units[other].kind == s.units[head].kind and bernoulli(s.rng, SAME_TYPE_CHANCE)
        if not s.is_touched[s.units[other].arrival] and (is_alike or _stays_on(s, other, track)):
            _add(s, s.units[other].arrival)
    for number in range(s.proposal.ruined):
        _park(s, s.ruined[number])
    return s.proposal.ruined > 0


@kernel
def _add(s: State, arrival: int) -> None:
    """List an arrival among the ruined."""
    touch(s, arrival)
    s.ruined[s.proposal.ruined] = arrival
    s.proposal.ruined += 1


@kernel
def _stays_on(s: State, head: int, track: int) -> bool:
    """Whether any of a piece's stays is on this track."""
    for number in range(s.pieces[head].stays):
        if stay_activity(s, head, number).track == track:
            return True
    return False


@kernel
def _park(s: State, arrival: int) -> None:
    """Ruin an arrival: leave it one stay, on a random parking track, and cancel its operations.

    It keeps its first track if it is stock, or if no other is found.
    """
    train = s.trains[arrival]
    if retarget(s, train.first, 0, draw_track(s, train.first, 0, NONE)):
        s.activities[train.activity].priority = train.priority
    for unit in range(train.first, train.last):
        if s.pieces[unit].head == unit:
            forget_itinerary(s, unit)
            for operation in range(s.rules.operations):
                job_activity(s, unit, operation).skipped = True


@kernel
def save_solution(s: State) -> None:
    """Copy the decisions to the `saved_` tables, so that a whole ruin-and-recreate step can be undone."""
    for activity in range(len(s.activities)):
        s.saved_activities[activity] = s.activities[activity]
    for slot in range(len(s.holders)):
        s.saved_holders[slot] = s.holders[slot]
    for unit in range(len(s.pieces)):
        s.saved_pieces[unit] = s.pieces[unit]
        for operation in range(s.rules.operations):
            s.saved_jobs[unit, operation] = s.jobs[unit, operation]


@kernel
def restore_solution(s: State) -> None:
    """Copy back the decisions that `save_solution` saved. A LOAD move must then decode and keep them."""
    for activity in range(len(s.activities)):
        s.activities[activity] = s.saved_activities[activity]
    for slot in range(len(s.holders)):
        s.holders[slot] = s.saved_holders[slot]
    for unit in range(len(s.pieces)):
        s.pieces[unit] = s.saved_pieces[unit]
        for operation in range(s.rules.operations):
            s.jobs[unit, operation] = s.saved_jobs[unit, operation]
