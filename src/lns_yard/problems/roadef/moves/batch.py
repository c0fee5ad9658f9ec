"""The entries that run moves."""

import math

from lns_yard.kernels.bits import first_from
from lns_yard.kernels.dice import uniform
from lns_yard.kernels.jit import entry, kernel
from lns_yard.problems.roadef.moves.draws import SPARE, draw_costly, next_in_turn
from lns_yard.problems.roadef.moves.matching import propose_coupling, propose_cover, propose_swap
from lns_yard.problems.roadef.moves.proposal import begin_move, ruin
from lns_yard.problems.roadef.moves.recreate import recreate
from lns_yard.problems.roadef.moves.routing import (
    propose_placing,
    propose_relief,
    propose_service_shift,
    reroute_around,
)
from lns_yard.problems.roadef.options import NEIGHBOURHOODS
from lns_yard.problems.roadef.state.ledger import commit, roll_back
from lns_yard.problems.roadef.state.records import INFINITY, NONE
from lns_yard.problems.roadef.state.tables import State

COVER, SWAP, COUPLE, REROUTE, PLACE, RELIEVE, SERVICE = range(7)
DROP_UNROUTED = 99
assert NEIGHBOURHOODS[:7] == ("cover", "swap", "couple", "reroute", "place", "relieve", "service")


@kernel
def _propose(s: State, neighbourhood: int) -> bool:
    s.proposal.ejections = 1
    if neighbourhood == SWAP:
        return propose_swap(s)
    if neighbourhood == REROUTE:
        return reroute_around(s, draw_costly(s, 10))
    if neighbourhood == COUPLE:
        return propose_coupling(s)
    if neighbourhood == SERVICE:
        return propose_service_shift(s)
    s.proposal.ejections = 3
    if neighbourhood == COVER:
        return propose_cover(s)
    if neighbourhood == PLACE:
        return propose_placing(s)
    if neighbourhood == RELIEVE:
        return propose_relief(s)
    return _drop_unrouted(s)


@kernel
def _drop_unrouted(s: State) -> bool:
    slot = first_from(s.unrouted, 0, s.rules.arrivals)
    while slot != NONE:
        ruin(s, slot)
        slot = first_from(s.unrouted, slot + 1, s.rules.arrivals)
    s.proposal.ejections, s.proposal.routings = 0, len(s.calls)
    return True


@entry
def run_batch(s: State, neighbourhood: int, moves: int, work: int, temperature: float) -> None:
    """Try moves and fill in `s.tally`. The move DROP_UNROUTED is left in the journal for the caller."""
    tally, ledger = s.tally, s.ledger
    tally.tries = tally.accepts = 0
    tally.gain, limit = 0.0, ledger.work + work
    while tally.tries < moves and ledger.work < limit:
        if neighbourhood == PLACE and next_in_turn(s, s.unrouted, SPARE) == NONE:
            break
        tally.tries += 1
        cost = ledger.cost
        begin_move(s)
        # Drawing the threshold first lets a move be given up as soon as it cannot meet it.
        threshold = INFINITY if neighbourhood == DROP_UNROUTED else -temperature * math.log(uniform(s.dice))
        proposed = _propose(s, neighbourhood)
        margin = s.guidance.margin * uniform(s.dice) * s.proposal.requests * (neighbourhood == SWAP)
        if proposed and recreate(s, threshold, margin):
            tally.accepts += 1
            tally.gain -= min(0.0, ledger.change)
            if neighbourhood != DROP_UNROUTED:
                commit(s)
        else:
            roll_back(s, 0, cost, 0.0)


@entry
def end_move(s: State, keep: bool, cost: float) -> None:
    """Keep what is in the journal, or undo it to a state that had this cost."""
    if keep:
        commit(s)
    else:
        roll_back(s, 0, cost, 0.0)
