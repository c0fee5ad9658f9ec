"""The annealing loop, and the ruin-and-recreate step."""

import math

from lns_yard.kernels.acceptance import Criterion, draw_threshold
from lns_yard.kernels.annealing import TICKS, count_accept, open_batch
from lns_yard.kernels.jit import entry, inlined, kernel
from lns_yard.kernels.rng import randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.shunting.search.moves.consistency import is_allowed, make_consistent
from lns_yard.problems.shunting.search.moves.decode_parking import decode_parking
from lns_yard.problems.shunting.search.moves.decode_timing import decode_timing
from lns_yard.problems.shunting.search.moves.itineraries import (
    propose_park,
    propose_rebuild,
    propose_service,
    propose_shunt,
)
from lns_yard.problems.shunting.search.moves.journal import (
    close_move,
    is_tie,
    penalised_cost,
    update_priority_list,
)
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
REPAIRS = (Move.PARK, Move.PARK, Move.PARK, Move.SHUNT, Move.REBUILD, Move.SHIFT, Move.SHIFT)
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
TICKS_PER_TRY = 100
RECREATING_TRIES = 5
"""The moves that the first round of recreating tries for each piece and each operation of an arrival."""
SECOND_ROUND_DIVISOR = 3
"""The second round starts from recreated itineraries, so its tries are divided by this."""


@kernel
def _propose(s: State, move: int) -> bool:
    """Change the decisions by one move. False if it finds nothing to change."""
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
    if move == Move.PASSING or not s.kept.activities:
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
    """Propose, make consistent and decode a move. True if the penalised cost is within the allowance.

    A change of tracks that fails only by new violations gets a few more changes, aimed at those.
    """
    proposal, guidance = s.proposal, s.guidance
    proposal.repairing = False
    proposal.leader = NONE
    proposal.reshaped = move in RESHAPING
    repairs = guidance.repairs if proposal.reshaped and not guidance.frozen_parking else 0
    for _ in range(1 + repairs):
        if not _propose(s, move):
            return False
        make_consistent(s)
        if move != Move.LOAD and not is_allowed(s):
            return False
        update_priority_list(s)
        if decode_parking(s, allowance):
            return decode_timing(s, allowance)
        if (
            not s.candidate.violations
            or penalised_cost(s, s.candidate) - guidance.penalty_weight * s.candidate.violations > allowance
        ):
            return False
        proposal.repairing = True
        move = REPAIRS[randint(s.rng, len(REPAIRS))]
    return False


@kernel
def _step(s: State, move: int, allowance: float) -> bool:
    """Try one move within a ruin-and-recreate step, and keep or undo it at once. True if it is kept."""
    s.score.tries += 1
    s.score.ticks += TICKS_PER_TRY
    is_accepted = _try(s, move, allowance)
    close_move(s, is_accepted)
    return is_accepted


@kernel
def _tries(s: State, is_first_round: bool) -> int:
    """The iteration limit of one descent in ruin and recreate, for the arrival that is being recreated.

    It is proportional to the number of the arrival's pieces plus that of the operations which they need.
    """
    train = s.trains[s.proposal.recreating]
    size = 0
    for unit in range(train.first, train.last):
        if s.pieces[unit].head == unit:
            size += 1
            for operation in range(s.rules.operations):
                if s.jobs[unit, operation].duration > 0:
                    size += 1
    return RECREATING_TRIES * size // (1 if is_first_round else SECOND_ROUND_DIVISOR)


@kernel
def _reinsert(s: State, threshold: float, criterion: Criterion) -> None:
    """Ruin and recreate (Schrimpf and others, 2000).

    A few arrivals are ruined, and each is recreated by two rounds of descent. The whole is kept or undone.
    """
    cost = penalised_cost(s, s.kept)
    save_solution(s)
    if not _step(s, Move.REINSERT, math.inf):
        return
    count = s.proposal.ruined
    first = randint(s.rng, s.proposal.ruined)
    for turn in range(2 * count):
        s.proposal.recreating = s.ruined[(first + turn) % count]
        for _ in range(_tries(s, turn < count)):
            move = RECREATING[randint(s.rng, len(RECREATING))]
            if move != Move.MATCH or not s.guidance.frozen_matching:
                _step(s, move, penalised_cost(s, s.kept) - 2 * s.rules.tolerance)
    s.proposal.recreating = NONE
    if penalised_cost(s, s.kept) <= cost + threshold + s.rules.tolerance:
        count_accept(s.score, criterion, penalised_cost(s, s.kept) - cost)
    else:
        restore_solution(s)
        _step(s, Move.LOAD, math.inf)


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Anneal with one kind of move until `moves` tries or `work` are spent, and fill in `s.score`.

    LOAD has no limit on its cost. While ties are broken, the cost must stay equal, and the threshold applies
    to the ties.
    """
    score = s.score
    proposal = s.proposal
    guidance = s.guidance
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        score.tries += 1
        score.ticks += TICKS_PER_TRY
        cost = penalised_cost(s, s.kept)
        passing_cost = proposal.passing_cost  # this and the epoch undo a PASSING move
        epoch = proposal.epoch
        threshold = draw_threshold(criterion, s.rng, temperature)
        if move == Move.REINSERT:
            _reinsert(s, threshold, criterion)
            continue
        allowance = cost + s.rules.tolerance + (0.0 if guidance.breaks_ties else threshold)
        if move == Move.LOAD:
            allowance = math.inf
        retimed = retime_passing(s) if move == Move.PASSING else 0
        is_accepted = _try(s, move, allowance)
        if is_accepted and guidance.breaks_ties and move != Move.LOAD:
            is_equal = not s.candidate.violations and is_tie(s, s.candidate, s.kept)
            is_accepted = is_equal and s.candidate.ties <= s.kept.ties + threshold
        if is_accepted:
            count_accept(score, criterion, penalised_cost(s, s.candidate) - cost)
        elif retimed:
            restore_passing(s, retimed)
            proposal.passing_cost = passing_cost
            proposal.epoch = epoch
        close_move(s, is_accepted)
        _adapt_penalty(s)


@inlined
def _adapt_penalty(s: State) -> None:
    """Strategic oscillation: the weight grows while the solution has violations, and shrinks while not."""
    guidance = s.guidance
    factor = guidance.penalty_growth if s.kept.violations else 1 / guidance.penalty_growth
    weight = guidance.penalty_weight * factor
    guidance.penalty_weight = min(max(weight, guidance.least_penalty), guidance.most_penalty)
