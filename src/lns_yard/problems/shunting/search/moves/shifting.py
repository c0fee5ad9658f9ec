"""A move that takes a stay, with its operations, to another time of the day."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.rng import bernoulli, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.draws import draw_piece
from lns_yard.problems.shunting.search.moves.pieces import (
    after_a_leaving,
    job_token,
    latest_key,
    renew,
    stay_token,
)
from lns_yard.problems.shunting.search.state.tables import FRESH, State

JUST_IN_TIME_CHANCE = 0.3
FOLLOW_CHANCE = 0.6
KEEP_LATER_STAYS_CHANCE = 0.3


@kernel
def propose_shift(s: State) -> bool:
    head = draw_piece(s)
    if s.pieces[head].stays == 1:
        return False
    number = max(s.draft.stay, 1)
    stay = stay_token(s, head, number)
    earliest = stay_token(s, head, number - 1).key
    latest = latest_key(s, head, number)
    key = earliest + (latest - earliest) * uniform(s.rng)
    if bernoulli(s.rng, JUST_IN_TIME_CHANCE):
        key = latest - s.rules.travel * uniform(s.rng)
    elif bernoulli(s.rng, FOLLOW_CHANCE):
        key = after_a_leaving(s, head, stay.track, earliest, latest, key)
    renew(stay, key)
    for operation in range(s.rules.operations):
        job = job_token(s, head, operation)
        if job.stay >= number or (job.stay != NONE and job.key > key):
            renew(job, FRESH)
    if not bernoulli(s.rng, KEEP_LATER_STAYS_CHANCE):
        for later in range(number + 1, s.pieces[head].stays):
            renew(stay_token(s, head, later), FRESH)
    return True
