"""The entries that run moves."""

import math

from lns_yard.kernels.annealing import TICKS, count_accept, draw_threshold, open_batch
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.rng import randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import is_allowed, settle
from lns_yard.problems.shunting.search.moves.decode_parking import play_parking
from lns_yard.problems.shunting.search.moves.decode_timing import play_timing
from lns_yard.problems.shunting.search.moves.itineraries import (
    propose_park,
    propose_rebuild,
    propose_service,
    propose_shunt,
)
from lns_yard.problems.shunting.search.moves.journal import close_move, enlist, guided, is_tie
from lns_yard.problems.shunting.search.moves.matching import propose_cut, propose_match
from lns_yard.problems.shunting.search.moves.passing import restore_passing, retime_passing
from lns_yard.problems.shunting.search.moves.pieces import touch
from lns_yard.problems.shunting.search.moves.retiming import propose_retiming
from lns_yard.problems.shunting.search.moves.ruin import propose_ruin, restore_solution, save_solution
from lns_yard.problems.shunting.search.moves.sequencing import (
    propose_order,
    propose_path,
    propose_tidying,
    propose_timing,
)
from lns_yard.problems.shunting.search.moves.shifting import propose_shift
from lns_yard.problems.shunting.search.neighbourhoods import Move
from lns_yard.problems.shunting.search.state.tables import State

RESHAPING = (
    Move.MATCH,
    Move.CUT,
    Move.PARK,
    Move.SHUNT,
    Move.SERVICE,
    Move.REBUILD,
    Move.SHIFT,
    Move.REINSERT,
)
"""The moves that may change which tracks a piece visits, or in what order."""
MENDING = (Move.PARK, Move.PARK, Move.PARK, Move.SHUNT, Move.REBUILD, Move.SHIFT, Move.SHIFT)
RECREATING = (
    Move.REBUILD,
    Move.REBUILD,
    Move.REBUILD,
    Move.REBUILD,
    Move.REBUILD,
    Move.SHIFT,
    Move.SHIFT,
    Move.SHUNT,
    Move.SERVICE,
    Move.SERVICE,
    Move.MATCH,
    Move.PARK,
    Move.ORDER,
)
RECREATING_TRIES = 5
"""For each piece and each operation."""


@kernel
def _propose(s: State, move: int) -> bool:
    if move == Move.LOAD:
        for train in range(len(s.trains)):
            touch(s, train)
        return True
    if move == Move.MATCH:
        return propose_match(s)
    if move == Move.CUT:
        return propose_cut(s)
    if move == Move.PARK:
        return propose_park(s)
    if move == Move.SHUNT:
        return propose_shunt(s)
    if move == Move.SERVICE:
        return propose_service(s)
    if move == Move.REBUILD:
        return propose_rebuild(s)
    if move == Move.REINSERT:
        return propose_ruin(s)
    if move == Move.SHIFT:
        return propose_shift(s)
    if move == Move.PASSING or not s.kept.tokens:
        return move == Move.PASSING
    if move == Move.ORDER:
        return propose_order(s)
    if move == Move.PATH:
        return propose_path(s)
    if move == Move.RETIME:
        return propose_retiming(s)
    return propose_timing(s) if move == Move.TIMING else propose_tidying(s)


@kernel
def _try(s: State, move: int, allowance: float) -> bool:
    """A change of tracks that fails only by new faults gets a few more changes, aimed at those."""
    draft, guidance = s.draft, s.guidance
    draft.mending = False
    draft.leader = NONE
    draft.reshaped = move in RESHAPING
    mends = guidance.mends if draft.reshaped and not guidance.frozen_parking else 0
    for _ in range(1 + mends):
        if not _propose(s, move):
            return False
        settle(s)
        if move != Move.LOAD and not is_allowed(s):
            return False
        enlist(s)
        if play_parking(s, allowance):
            return play_timing(s, allowance)
        if not s.account.faults or guided(s, s.account) - guidance.fault_price * s.account.faults > allowance:
            return False
        draft.mending = True
        move = MENDING[randint(s.rng, len(MENDING))]
    return False


@kernel
def _step(s: State, move: int, allowance: float) -> bool:
    s.score.tries = s.score.tries + 1
    s.score.ticks = s.score.ticks + 100
    is_accepted = _try(s, move, allowance)
    close_move(s, is_accepted)
    return is_accepted


@kernel
def _tries(s: State, is_first: bool) -> int:
    """For the arrival that is being recreated. One with no operation needs few."""
    train = s.trains[s.draft.recreating]
    operations = 0
    for unit in range(train.first, train.last):
        if s.pieces[unit].head == unit:
            operations += 1
            for operation in range(s.rules.operations):
                if s.jobs[unit, operation].duration > 0:
                    operations += 1
    return RECREATING_TRIES * operations // (1 if is_first else 3)


@kernel
def _reinsert(s: State, threshold: float) -> None:
    """Ruin a few arrivals, recreate each by descent in two rounds, and accept or undo that as one move."""
    cost = guided(s, s.kept)
    save_solution(s)
    if not _step(s, Move.REINSERT, math.inf):
        return
    count = s.draft.ruined
    first = randint(s.rng, s.draft.ruined)
    for turn in range(2 * count):
        s.draft.recreating = s.ruined[(first + turn) % count]
        for _ in range(_tries(s, turn < count)):
            move = RECREATING[randint(s.rng, len(RECREATING))]
            if move != Move.MATCH or not s.guidance.frozen_matching:
                _step(s, move, guided(s, s.kept) - 2 * s.rules.tolerance)
    s.draft.recreating = NONE
    if guided(s, s.kept) <= cost + threshold + s.rules.tolerance:
        count_accept(s.score, guided(s, s.kept) - cost)
    else:
        restore_solution(s)
        _step(s, Move.LOAD, math.inf)


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float) -> None:
    """Try moves and fill in `s.score`. Faults get dearer while there are some, and cheaper while not."""
    score = s.score
    draft = s.draft
    guidance = s.guidance
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        score.tries = score.tries + 1
        score.ticks = score.ticks + 100
        cost = guided(s, s.kept)
        passing_cost = draft.passing_cost
        epoch = draft.epoch
        threshold = draw_threshold(s.rng, temperature)
        if move == Move.REINSERT:
            _reinsert(s, threshold)
            continue
        allowance = cost + s.rules.tolerance + (0.0 if guidance.breaks_ties else threshold)
        if move == Move.LOAD:
            allowance = math.inf
        retimed = retime_passing(s) if move == Move.PASSING else 0
        is_accepted = _try(s, move, allowance)
        if is_accepted and guidance.breaks_ties and move != Move.LOAD:
            is_equal = not s.account.faults and is_tie(s, s.account, s.kept)
            is_accepted = is_equal and s.account.ties <= s.kept.ties + threshold
        if is_accepted:
            count_accept(score, guided(s, s.account) - cost)
        elif retimed:
            restore_passing(s, retimed)
            draft.passing_cost = passing_cost
            draft.epoch = epoch
        close_move(s, is_accepted)
        price = guidance.fault_price * (guidance.price_step if s.kept.faults else 1 / guidance.price_step)
        guidance.fault_price = min(max(price, guidance.least_price), guidance.most_price)
