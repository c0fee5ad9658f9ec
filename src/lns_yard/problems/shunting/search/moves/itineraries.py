"""Moves that change where a piece stands and is serviced."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    after_track_is_left,
    can_host,
    draw_track,
    first_job,
    forget_itinerary,
    insert_stay,
    is_stock,
    job_activity,
    remove_idle_stays,
    remove_stay,
    renew,
    retarget,
    stay_activity,
    touch,
)
from lns_yard.problems.shunting.search.state.tables import FREE, FRESH, State

WAIT_CHANCE = 0.3
"""That an arrival waits on its platform until another piece has left its first track."""
TRADE_CHANCE = 0.2
KEEP_OPERATION_CHANCE = 0.85
"""That a stay's new track is one for its operation."""
GIVE_UP_CHANCE = 0.05
TRADE_NEXT_STAY_CHANCE = 0.3
"""That a swap of tracks takes the other piece's next stay, and not the one at about the same time."""
NEW_TRACK_FIRST_CHANCE = 0.35
"""That an added stay's track is visited before that of the stay which the move began at."""
AT_CONFLICT_CHANCE = 0.6
"""That an added yard move is timed close to the conflict which the move began at."""
DROP_CHANCE, REPAIR_DROP_CHANCE = 0.5, 0.25
"""That `propose_shunt` removes a stay: in a plain move, and in a repair."""
DROP_IDLE_STAYS_CHANCE = 0.4
"""That a change of an operation also removes the piece's stays without one."""
PARKING_STAY_CHANCE = 0.3
"""That a rebuilt itinerary gets a stay on a parking track."""
FIRST_TRACK_SERVES_CHANCE = 0.8
"""That a rebuilt arrival's first track is drawn for one of the piece's operations."""
CANCEL, LAST_CREW_CHANGE, NEW_STAY, SERVICE_CHANGES = 0, 2, 3, 10
"""`propose_service` draws a number below the last. 1 and 2 change the crew, and those from 4 on the stay."""


@kernel
def _draw_job(s: State, head: int) -> int:
    """A random operation that the piece needs, or NONE."""
    first = randint(s.rng, s.rules.operations)
    for step in range(s.rules.operations):
        if s.jobs[head, (first + step) % s.rules.operations].duration:
            return (first + step) % s.rules.operations
    return NONE


@kernel
def _trade_tracks(s: State, head: int, number: int) -> bool:
    """Swap the track of a stay with that of a random piece at about the same time.

    False if both are on one track, or if either is the first stay of stock.
    """
    other = s.pieces[randint(s.rng, s.rules.units)].head
    own = stay_activity(s, head, number)
    other_number = 0
    track = own.track
    while (
        other_number + 1 < s.pieces[other].stays
        and stay_activity(s, other, other_number + 1).priority < own.priority + s.rules.travel
    ):
        other_number += 1
    if other_number + 1 < s.pieces[other].stays and bernoulli(s.rng, TRADE_NEXT_STAY_CHANCE):
        other_number += 1
    touch(s, s.units[other].arrival)
    other_track = stay_activity(s, other, other_number).track
    return (
        other_track != track
        and retarget(s, head, number, other_track)
        and retarget(s, other, other_number, track)
    )


@kernel
def propose_park(s: State) -> bool:
    """Relocate one stay to a random track, or swap tracks with another piece. False if that fails."""
    head = draw_piece(s)
    number = s.proposal.stay
    if bernoulli(s.rng, TRADE_CHANCE):
        return _trade_tracks(s, head, number)
    operation = first_job(s, head, number) if bernoulli(s.rng, KEEP_OPERATION_CHANCE) else NONE
    return retarget(s, head, number, draw_track(s, head, number, operation))


@kernel
def _drop_stay(s: State, head: int, number: int) -> bool:
    """Remove a stay, and so one yard move. Without its first, an arrival goes straight to the second.

    False if it is the piece's only stay, or the first stay of stock.
    """
    if s.pieces[head].stays == 1:
        return False
    if number == 0 and not retarget(s, head, 0, stay_activity(s, head, 1).track):
        return False
    if number and number + 1 < s.pieces[head].stays and bernoulli(s.rng, 0.5):
        stay_activity(s, head, number + 1).priority = stay_activity(s, head, number).priority
    remove_stay(s, head, max(number, 1))
    return True


@kernel
def _add_stay(s: State, head: int, number: int) -> bool:
    """Insert a stay on a random parking track after stay `number`, and so add one yard move.

    Sometimes the new track comes first, and the old one follows with its operations. The yard move is often
    timed by the conflict that the move began at: just before it, or just after it if the new track comes
    first. False if no track is found, or if the piece may have no more stays.
    """
    old = stay_activity(s, head, number).track
    track = draw_track(s, head, number + 1, NONE)
    comes_first = bernoulli(s.rng, NEW_TRACK_FIRST_CHANCE) and not (number == 0 and is_stock(s, head))
    if not insert_stay(s, head, number + 1, old if comes_first else track):
        return False
    if comes_first:
        for operation in range(s.rules.operations):
            if job_activity(s, head, operation).stay == number:
                job_activity(s, head, operation).stay += 1
        if not retarget(s, head, number, track):
            return False
        retarget(s, head, number + 1, old)
    activity = stay_activity(s, head, number + 1)
    begin = stay_activity(s, head, number).priority
    if s.proposal.priority > begin and bernoulli(s.rng, AT_CONFLICT_CHANCE):
        reach = min(s.proposal.priority - begin, 2.0 * s.rules.travel)
        activity.priority = s.proposal.priority + reach * uniform(s.rng) * (1 if comes_first else -1)
    elif number + 2 < s.pieces[head].stays and bernoulli(s.rng, 0.5):
        activity.priority = begin + uniform(s.rng) * (stay_activity(s, head, number + 2).priority - begin)
    return True


@kernel
def propose_shunt(s: State) -> bool:
    """Remove or insert a stay, and so a yard move. False if that fails.

    A repair mostly inserts one, to get a piece out of the way.
    """
    head = draw_piece(s)
    if bernoulli(s.rng, REPAIR_DROP_CHANCE if s.proposal.repairing else DROP_CHANCE):
        return _drop_stay(s, head, s.proposal.stay)
    return _add_stay(s, head, s.proposal.stay)


@kernel
def propose_service(s: State) -> bool:
    """Cancel or restore an operation, give it another crew, or move it to another stay, perhaps a new one.

    False if the piece has no operation, or if the change that is drawn is not possible.
    """
    head = draw_piece(s)
    operation = _draw_job(s, head)
    if operation == NONE or s.locks[head, operation].track == NONE:
        return False
    activity = job_activity(s, head, operation)
    change = randint(s.rng, SERVICE_CHANGES)
    staff = s.staff[operation, stay_activity(s, head, max(activity.stay, 0)).track]
    if activity.stay == NONE or change == CANCEL:
        activity.skipped = activity.stay != NONE and s.locks[head, operation].track == FREE
        activity.stay = NONE
    elif change <= LAST_CREW_CHANGE:
        crew = randint(s.rng, staff.last - staff.first + 1)
        activity.way = s.members[staff.first + crew] if staff.first + crew < staff.last else NONE
        return staff.last - staff.first > 1
    else:
        number = randint(s.rng, s.pieces[head].stays)
        if not can_host(s, head, operation, stay_activity(s, head, number).track) or change == NEW_STAY:
            if s.guidance.frozen_parking:
                return False
            number += 1
            if not insert_stay(s, head, number, draw_track(s, head, number, operation)):
                return False
        renew(activity, FRESH)
        activity.stay = number
    if not s.guidance.frozen_parking and bernoulli(s.rng, DROP_IDLE_STAYS_CHANCE):
        remove_idle_stays(s, head)
    return True


@kernel
def _rebuild(s: State, head: int) -> None:
    """Ruin a piece's itinerary, which `make_consistent` then recreates with stays for its operations.

    Sometimes it gets a stay on a parking track. While the solution has a violation, all its operations are
    now and then cancelled, which may end that violation.
    """
    forget_itinerary(s, head)
    if s.kept.violations and bernoulli(s.rng, GIVE_UP_CHANCE):
        for operation in range(s.rules.operations):
            job_activity(s, head, operation).skipped = True
    if bernoulli(s.rng, PARKING_STAY_CHANCE):
        insert_stay(s, head, 1, draw_track(s, head, 1, NONE))


@kernel
def propose_rebuild(s: State) -> bool:
    """Draw a new itinerary for one piece, or a new first track and itineraries for its whole arrival."""
    head = draw_piece(s)
    arrival = s.trains[s.units[head].arrival]
    if s.pieces[head].units < arrival.last - arrival.first and bernoulli(s.rng, 0.5):
        _rebuild(s, head)
        return True
    operation = _draw_job(s, head) if bernoulli(s.rng, FIRST_TRACK_SERVES_CHANCE) else NONE
    # Where operations are ordered, the first track should serve the first one that the piece needs.
    for earlier in range(operation - 1, -1, -1):
        operation = earlier if s.rules.ordered and s.jobs[head, earlier].duration else operation
    if retarget(s, head, 0, draw_track(s, head, 0, operation)):
        activity = s.activities[arrival.activity]
        activity.priority = arrival.priority
        if bernoulli(s.rng, WAIT_CHANCE):
            activity.priority = after_track_is_left(
                s,
                head,
                activity.track,
                arrival.priority,
                arrival.priority + 8 * s.rules.travel,
                arrival.priority,
            )
    for unit in range(arrival.first, arrival.last):
        if s.pieces[unit].head == unit:
            _rebuild(s, unit)
    return True
