"""Tells the kernels which calls exclude each other, so that no matching counts on covering them all."""

import math

from lns_yard.core.deadline import Deadline
from lns_yard.problems.roadef.exact.clashes import find_clashes
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.matching import Matcher, Order, give_orders

TESTS_PER_MOVEMENT = 2  # a count and not a deadline, so that runs repeat


def find_rivals(site: Site, deadline: Deadline) -> None:
    """Give the site its clashes."""
    site.clashes = find_clashes(site.instance, site.movements, deadline, TESTS_PER_MOVEMENT)


def link_rivals(matcher: Matcher, leads: list[State]) -> None:
    """Link the joints of each clash in a ring. A joint is in one ring at most: the tightest.

    Each of the `leads` must have the whole horizon. It gives up unrouted pairs where a ring has too many.
    """
    calls = matcher.calls
    timetable = matcher.packed.timetable
    for movements, limit in sorted(
        matcher.site.clashes, key=lambda clash: clash.limit - len(clash.movements)
    ):
        ring = [calls["joint"][timetable.number_of(movement.journeys[0])] for movement in movements]
        if len(ring) > 1 and (calls["rival"][ring] == NONE).all():
            calls["rival"][ring] = ring[1:] + ring[:1]
            calls["rivals_allowed"][ring] = limit - 1
            for s in leads:
                _thin_out(s, ring, limit)


def _thin_out(s: State, ring: list[int], limit: int) -> None:
    holders = ({int(s.holders[call]) for call in range(j, s.calls[j].joint_end)} - {NONE} for j in ring)
    covered = [slots for slots in holders if slots]
    covered.sort(key=lambda slots: not any(s.itineraries[slot].stays for slot in slots))
    surplus = sorted(slot for slots in covered[limit:] for slot in slots)
    if surplus:
        give_orders(s, [Order(slot, int(s.itineraries[slot].departure), 0, 0) for slot in surplus], math.inf)
