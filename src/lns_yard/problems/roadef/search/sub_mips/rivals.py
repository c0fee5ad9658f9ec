"""Tells the kernels which calls exclude each other, so that no matching counts on covering them all."""

from lns_yard.core.deadline import NO_LIMIT
from lns_yard.problems.roadef.exact import Site
from lns_yard.problems.roadef.exact.clashes import find_clashes
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import NONE

TESTS_PER_MOVEMENT = 2  # a count and not a deadline, so that runs repeat


def link_rivals(packed: Packed, site: Site) -> None:
    """Link the joints of each clash in a ring. A joint is in one ring at most: the tightest."""
    calls = packed.model["calls"]
    timetable = packed.timetable
    clashes = find_clashes(site.instance, site.movements, NO_LIMIT, TESTS_PER_MOVEMENT)
    for movements, limit in sorted(clashes, key=lambda clash: clash.limit - len(clash.movements)):
        ring = [calls["joint"][timetable.number_of(movement.journeys[0])] for movement in movements]
        if len(ring) > 1 and (calls["rival"][ring] == NONE).all():
            calls["rival"][ring] = ring[1:] + ring[:1]
            calls["rivals_allowed"][ring] = limit - 1
