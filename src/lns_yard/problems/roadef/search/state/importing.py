"""The entry by which the itineraries of a start plan come into a state."""

from lns_yard.kernels.jit import entry
from lns_yard.problems.roadef.search.state.install import draft, install
from lns_yard.problems.roadef.search.state.journal import commit, roll_back, unbook
from lns_yard.problems.roadef.search.state.tables import State


@entry
def import_itinerary(
    s: State, slot: int, departure: int, size: int, stays: int, split: int, join: int, services: int
) -> bool:
    """Install and commit the route written into a slot, in place of any unrouted itinerary there.

    Linked arrivals inherit, but their itineraries are not revised. If a rule is broken, nothing changes.
    """
    cost = s.totals.cost
    if s.holders[slot] == slot:
        unbook(s, slot)
    draft(s, slot, departure, size, stays)
    s.itineraries[slot].split = split
    s.itineraries[slot].join = join
    installed = install(s, slot, services)
    if installed:
        commit(s)
    else:
        roll_back(s, 0, cost, 0.0)
    s.proposal.returning = 0
    return installed
