"""The entries that run moves."""

import math

from lns_yard.kernels.annealing import TICKS, count_accept, draw_threshold, open_batch
from lns_yard.kernels.dice import below
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.moves.itineraries import (
    propose_park,
    propose_rebuild,
    propose_service,
    propose_shunt,
)
from lns_yard.problems.shunting.moves.ledger import close_move, enlist, guided
from lns_yard.problems.shunting.moves.matching import propose_cut, propose_match
from lns_yard.problems.shunting.moves.parking import play_parking
from lns_yard.problems.shunting.moves.passing import restore_passing, retime_passing
from lns_yard.problems.shunting.moves.pieces import touch
from lns_yard.problems.shunting.moves.sequencing import (
    propose_order,
    propose_path,
    propose_tidying,
    propose_timing,
)
from lns_yard.problems.shunting.moves.settling import is_allowed, settle
from lns_yard.problems.shunting.moves.timing import play_timing
from lns_yard.problems.shunting.state.tables import State

MATCH, CUT, PARK, SHUNT, SERVICE, REBUILD, ORDER, PATH, TIMING, PASSING, TIDY = range(11)
LOAD = -1  # settle and keep whatever Python has written


@kernel
def _propose(s: State, move: int) -> bool:
    if move < 0:
        for train in range(len(s.trains)):
            touch(s, train)
        return True
    if move == MATCH:
        return propose_match(s)
    if move == CUT:
        return propose_cut(s)
    if move == PARK:
        return propose_park(s)
    if move == SHUNT:
        return propose_shunt(s)
    if move == SERVICE:
        return propose_service(s)
    if move == REBUILD:
        return propose_rebuild(s)
    if move == PASSING or not s.kept.tokens:
        return move == PASSING
    if move == ORDER:
        return propose_order(s)
    if move == PATH:
        return propose_path(s)
    return propose_timing(s) if move == TIMING else propose_tidying(s)


@kernel
def _try(s: State, move: int, allowance: float) -> bool:
    """A change of tracks that fails only by new faults gets a few more changes, aimed at those."""
    draft, guidance = s.draft, s.guidance
    draft.mending, draft.leader, draft.reshaped = False, NONE, 0 <= move <= REBUILD
    for _ in range(1 + guidance.mends * (draft.reshaped and not guidance.frozen_parking)):
        if not _propose(s, move):
            return False
        settle(s)
        if move >= 0 and not is_allowed(s):
            return False
        enlist(s)
        if play_parking(s, allowance):
            return play_timing(s, allowance)
        if not s.account.faults or guided(s, s.account) - guidance.fault_price * s.account.faults > allowance:
            return False
        draft.mending, move = True, (PARK, PARK, SHUNT, REBUILD)[below(s.dice, 4)]
    return False


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float) -> None:
    """Try moves and fill in `s.score`. Faults get dearer while there are some, and cheaper while not."""
    score, draft, guidance = s.score, s.draft, s.guidance
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        score.tries, score.ticks = score.tries + 1, score.ticks + 100
        cost, passing_cost, epoch = guided(s, s.kept), draft.passing_cost, draft.epoch
        allowance = cost + draw_threshold(s.dice, temperature) + 1e-7 if move >= 0 else math.inf
        retimed = retime_passing(s) if move == PASSING else 0
        is_accepted = _try(s, move, allowance)
        if is_accepted:
            count_accept(score, guided(s, s.account) - cost)
        elif retimed:
            restore_passing(s, retimed)
            draft.passing_cost, draft.epoch = passing_cost, epoch
        close_move(s, is_accepted)
        price = guidance.fault_price * (guidance.price_step if s.kept.faults else 1 / guidance.price_step)
        guidance.fault_price = min(max(price, guidance.least_price), guidance.most_price)
