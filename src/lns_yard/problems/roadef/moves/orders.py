"""Carries out a matching that was chosen outside the kernels."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.moves.estimates import may_pair
from lns_yard.problems.roadef.moves.proposal import claim, ruin
from lns_yard.problems.roadef.state.records import NONE
from lns_yard.problems.roadef.state.tables import State


@kernel
def propose_orders(s: State) -> bool:
    """Ruin whoever holds the calls of `s.orders` and request those pairs. An order of no units only ruins."""
    for number in range(s.window.orders):
        order = s.orders[number]
        if order.units and not may_pair(s, order.arrival, order.departure):
            return False
        for unit in range(max(1, order.units)):
            ruin(s, s.holders[order.arrival + unit])
            if order.departure != NONE:
                ruin(s, s.holders[order.departure + unit])
    for number in range(s.window.orders):
        if s.orders[number].units:
            claim(s, s.orders[number])
    s.proposal.routings += 2 * s.window.orders
    return True
