"""Carries out a matching that was chosen outside the kernels."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.search.moves.estimates import may_pair
from lns_yard.problems.roadef.search.moves.proposal import claim, ruin
from lns_yard.problems.roadef.search.state.journal import inherit, worth
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def propose_orders(s: State) -> bool:
    """Ruin whoever holds the calls of `s.orders` and request those pairs. An order of no units only ruins."""
    for number in range(s.window.orders):
        order = s.orders[number]
        for unit in range(max(1, order.units)):
            if not may_pair(
                s, order.arrival + unit, NONE if order.departure == NONE else order.departure + unit
            ):
                return False
            ruin(s, s.holders[order.arrival + unit])
            if order.departure != NONE:
                ruin(s, s.holders[order.departure + unit])
    for number in range(s.proposal.returning):
        inherit(s, s.returning[number])
    for number in range(s.window.orders):
        if s.orders[number].units:
            order = s.orders[number]
            # Hopeful, since the order may be meant for a unit that an earlier order has yet to send back.
            order.estimate = -worth(s, order.arrival, order.departure, order.units)
            if s.calls[order.arrival].reuse != NONE:
                order.estimate -= order.units * s.rules.reuse_cost
            claim(s, order)
    s.proposal.routings += 2 * s.window.orders
    return True
