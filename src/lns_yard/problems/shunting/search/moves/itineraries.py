"""Moves that change where a piece stands and is serviced."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    after_a_leaving,
    can_host,
    draw_track,
    first_job,
    forget_itinerary,
    insert_stay,
    is_stock,
    job_token,
    remove_idle_stays,
    remove_stay,
    renew,
    retarget,
    stay_token,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, State

WAIT_CHANCE = 0.3
"""That an arrival waits on its platform until another piece has left its first track."""


@kernel
def _draw_job(s: State, head: int) -> int:
    first = randint(s.rng, s.rules.operations)
    for step in range(s.rules.operations):
        if s.jobs[head, (first + step) % s.rules.operations].duration:
            return (first + step) % s.rules.operations
    return NONE


@kernel
def _trade_tracks(s: State, head: int, number: int) -> bool:
    """With a piece that stands elsewhere at that time."""
    other = s.pieces[randint(s.rng, s.rules.units)].head
    own = stay_token(s, head, number)
    stay = 0
    track = own.track
    while stay + 1 < s.pieces[other].stays and stay_token(s, other, stay + 1).key < own.key + s.rules.travel:
        stay += 1
    if stay + 1 < s.pieces[other].stays and bernoulli(s.rng, 0.3):
        stay += 1
    touch(s, s.units[other].arrival)
    theirs = stay_token(s, other, stay).track
    return theirs != track and retarget(s, head, number, theirs) and retarget(s, other, stay, track)


@kernel
def propose_park(s: State) -> bool:
    head = draw_piece(s)
    number = s.draft.stay
    if bernoulli(s.rng, 0.2):
        return _trade_tracks(s, head, number)
    operation = first_job(s, head, number) if bernoulli(s.rng, 0.85) else NONE
    return retarget(s, head, number, draw_track(s, head, number, operation))


@kernel
def _drop_stay(s: State, head: int, number: int) -> bool:
    if s.pieces[head].stays == 1:
        return False
    if number == 0 and not retarget(s, head, 0, stay_token(s, head, 1).track):
        return False
    if number and number + 1 < s.pieces[head].stays and bernoulli(s.rng, 0.5):
        stay_token(s, head, number + 1).key = stay_token(s, head, number).key
    remove_stay(s, head, max(number, 1))
    return True


@kernel
def _add_stay(s: State, head: int, number: int) -> bool:
    """A further stay after this one. It may take this one's track, and then the new track comes first."""
    old = stay_token(s, head, number).track
    track = draw_track(s, head, number + 1, NONE)
    comes_first = bernoulli(s.rng, 0.35) and not (number == 0 and is_stock(s, head))
    if not insert_stay(s, head, number + 1, old if comes_first else track):
        return False
    if comes_first:
        for operation in range(s.rules.operations):
            if job_token(s, head, operation).stay == number:
                job_token(s, head, operation).stay += 1
        if not retarget(s, head, number, track):
            return False
        retarget(s, head, number + 1, old)
    token = stay_token(s, head, number + 1)
    begin = stay_token(s, head, number).key
    if s.draft.key > begin and bernoulli(s.rng, 0.6):
        reach = min(s.draft.key - begin, 2.0 * s.rules.travel)
        token.key = s.draft.key + reach * uniform(s.rng) * (1 if comes_first else -1)
    elif number + 2 < s.pieces[head].stays and bernoulli(s.rng, 0.5):
        token.key = begin + uniform(s.rng) * (stay_token(s, head, number + 2).key - begin)
    return True


@kernel
def propose_shunt(s: State) -> bool:
    head = draw_piece(s)
    if bernoulli(s.rng, 0.25 if s.draft.mending else 0.5):
        return _drop_stay(s, head, s.draft.stay)
    return _add_stay(s, head, s.draft.stay)


@kernel
def propose_service(s: State) -> bool:
    head = draw_piece(s)
    operation = _draw_job(s, head)
    if operation == NONE or s.locks[head, operation].track == NONE:
        return False
    token = job_token(s, head, operation)
    way = randint(s.rng, 10)
    staff = s.staff[operation, stay_token(s, head, max(token.stay, 0)).track]
    if token.stay == NONE or way == 0:
        token.skipped = token.stay != NONE and s.locks[head, operation].track == FREE
        token.stay = NONE
    elif way <= 2:
        crew = randint(s.rng, staff.last - staff.first + 1)
        token.way = s.members[staff.first + crew] if staff.first + crew < staff.last else NONE
        return staff.last - staff.first > 1
    else:
        number = randint(s.rng, s.pieces[head].stays)
        if not can_host(s, head, operation, stay_token(s, head, number).track) or way == 3:
            if s.guidance.frozen_parking:
                return False
            number += 1
            if not insert_stay(s, head, number, draw_track(s, head, number, operation)):
                return False
        renew(token, FRESH)
        token.stay = number
    if not s.guidance.frozen_parking and bernoulli(s.rng, 0.4):
        remove_idle_stays(s, head)
    return True


@kernel
def _rebuild(s: State, head: int) -> None:
    """Settling then finds the stays for its operations, unless they are given up to be rid of a fault."""
    forget_itinerary(s, head)
    if s.kept.faults and bernoulli(s.rng, 0.05):
        for operation in range(s.rules.operations):
            job_token(s, head, operation).skipped = True
    if bernoulli(s.rng, 0.3):
        insert_stay(s, head, 1, draw_track(s, head, 1, NONE))


@kernel
def propose_rebuild(s: State) -> bool:
    head = draw_piece(s)
    arrival = s.trains[s.units[head].arrival]
    if s.pieces[head].units < arrival.last - arrival.first and bernoulli(s.rng, 0.5):
        _rebuild(s, head)
        return True
    operation = _draw_job(s, head) if bernoulli(s.rng, 0.8) else NONE
    for earlier in range(operation - 1, -1, -1):
        operation = earlier if s.rules.ordered and s.jobs[head, earlier].duration else operation
    if retarget(s, head, 0, draw_track(s, head, 0, operation)):
        token = s.tokens[arrival.token]
        token.key = arrival.key
        if bernoulli(s.rng, WAIT_CHANCE):
            token.key = after_a_leaving(
                s, head, token.track, arrival.key, arrival.key + 8 * s.rules.travel, arrival.key
            )
    for unit in range(arrival.first, arrival.last):
        if s.pieces[unit].head == unit:
            _rebuild(s, unit)
    return True
