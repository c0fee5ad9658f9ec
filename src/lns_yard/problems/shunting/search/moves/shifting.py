"""A move that takes a stay, with its operations, to another time of the day."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    after_track_is_left,
    job_activity,
    latest_priority,
    renew,
    stay_activity,
)
from lns_yard.problems.shunting.search.state.tables import FRESH, State

JUST_IN_TIME_CHANCE = 0.3
FOLLOW_CHANCE = 0.6
KEEP_LATER_STAYS_CHANCE = 0.3


@kernel
def propose_shift(s: State) -> bool:
    """Give a stay a new priority: any that fits, just in time, or just after another piece leaves its track.

    The operations from then on, and mostly the later stays too, become FRESH, so that `make_consistent` times
    them anew. The first stay is never shifted, so it is False for a piece that has no other.
    """
    head = draw_piece(s)
    if s.pieces[head].stays == 1:
        return False
    number = max(s.proposal.stay, 1)
    stay = stay_activity(s, head, number)
    earliest = stay_activity(s, head, number - 1).priority
    latest = latest_priority(s, head, number)
    priority = earliest + (latest - earliest) * uniform(s.rng)
    if bernoulli(s.rng, JUST_IN_TIME_CHANCE):
        priority = latest - s.rules.travel * uniform(s.rng)
    elif bernoulli(s.rng, FOLLOW_CHANCE):
        priority = after_track_is_left(s, head, stay.track, earliest, latest, priority)
    renew(stay, priority)
    for operation in range(s.rules.operations):
        job = job_activity(s, head, operation)
        if job.stay >= number or (job.stay != NONE and job.priority > priority):
            renew(job, FRESH)
    if not bernoulli(s.rng, KEEP_LATER_STAYS_CHANCE):
        for later in range(number + 1, s.pieces[head].stays):
            renew(stay_activity(s, head, later), FRESH)
    return True
