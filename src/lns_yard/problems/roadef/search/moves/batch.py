"""The entries that run moves. All go through `run_batch`, since each entry compiles all that it calls."""

from lns_yard.kernels.acceptance import METROPOLIS, Criterion, draw_threshold
from lns_yard.kernels.annealing import count_accept, open_batch
from lns_yard.kernels.bits import first_from
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.rng import uniform
from lns_yard.problems.roadef.search.moves.draws import SPARE, draw_costly, next_in_turn
from lns_yard.problems.roadef.search.moves.matching import propose_coupling, propose_cover, propose_swap
from lns_yard.problems.roadef.search.moves.offers import gather_offers, take_chosen_offers
from lns_yard.problems.roadef.search.moves.orders import propose_orders
from lns_yard.problems.roadef.search.moves.proposal import begin_move, ruin
from lns_yard.problems.roadef.search.moves.recreate import recreate
from lns_yard.problems.roadef.search.moves.restoring import compare_groups, narrow_misfit, propose_restoring
from lns_yard.problems.roadef.search.moves.routing import (
    propose_placing,
    propose_relief,
    propose_service_shift,
    reroute_around,
)
from lns_yard.problems.roadef.search.neighbourhoods import Move
from lns_yard.problems.roadef.search.state.journal import commit, roll_back
from lns_yard.problems.roadef.search.state.records import INFINITY, NONE
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def _propose(s: State, move: int) -> bool:
    s.proposal.ejections = 1
    if move == Move.SWAP:
        return propose_swap(s)
    if move == Move.REROUTE:
        return reroute_around(s, draw_costly(s, 10))
    if move == Move.COUPLE:
        return propose_coupling(s)
    if move == Move.SERVICE:
        return propose_service_shift(s)
    if move == Move.RESTORE:
        return propose_restoring(s)
    s.proposal.ejections = s.guidance.ejections
    if move == Move.COVER:
        return propose_cover(s)
    if move == Move.PLACE:
        return propose_placing(s)
    if move == Move.RELIEVE:
        return propose_relief(s)
    s.proposal.ejections = 0
    if move == Move.TAKE_OFFERS:
        return take_chosen_offers(s)
    if move == Move.TAKE_ORDERS:
        return propose_orders(s)
    if move == Move.DROP_UNROUTED:
        return _drop_unrouted(s)
    if move == Move.COMPARE_GROUPS:
        compare_groups(s)
    elif move == Move.NARROW_MISFIT:
        narrow_misfit(s)
    else:
        gather_offers(s)
    return False


@kernel
def _drop_unrouted(s: State) -> bool:
    slot = first_from(s.unrouted, 0, s.rules.arrivals)
    while slot != NONE:
        ruin(s, slot)
        slot = first_from(s.unrouted, slot + 1, s.rules.arrivals)
    s.proposal.routings = len(s.calls)
    return True


@kernel
def _margin(s: State) -> float:
    """What routing is likely to add to the estimates. A crowded platform stays so whichever train uses it."""
    margin = s.guidance.margin * s.proposal.requests * s.guidance.routing
    for number in range(s.proposal.ruined):
        itinerary = s.itineraries[s.ruined[number]]
        if itinerary.stays > 1:
            margin += 1.5 * itinerary.platform_cost
    return margin * uniform(s.rng)


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Try moves and fill in `s.score`. Move.DROP_UNROUTED is left in the journal, for `end_move`."""
    score, totals = s.score, s.totals
    open_batch(score)
    limit = totals.work + work
    while score.tries < moves and totals.work < limit:
        if move == Move.PLACE and next_in_turn(s, s.unrouted, SPARE) == NONE:
            break
        score.tries += 1
        cost = totals.cost
        begin_move(s)
        threshold = min(INFINITY, draw_threshold(criterion, s.rng, temperature))
        proposed = _propose(s, move)
        if proposed and recreate(s, threshold, _margin(s) if move in (Move.SWAP, Move.RELIEVE) else 0.0):
            count_accept(score, criterion, totals.change)
            if move != Move.DROP_UNROUTED:
                commit(s)
        else:
            roll_back(s, 0, cost, 0.0)


def run_move(s: State, move: Move, temperature: float) -> None:
    """For Python: one try, outside the phase's rule. At an infinite temperature it may cost anything."""
    run_batch(s, move.value, 1, 1, temperature, METROPOLIS)


@entry
def end_move(s: State, keep: bool, cost: float) -> None:
    """Keep what is in the journal, or undo it to a state that had this cost."""
    if keep:
        commit(s)
    else:
        roll_back(s, 0, cost, 0.0)
