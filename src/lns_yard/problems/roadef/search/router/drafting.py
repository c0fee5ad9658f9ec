"""Backtracks from the job's best pair of labels to a draft itinerary, choosing one place from each mask."""

from lns_yard.kernels.jit import kernel
from lns_yard.problems.roadef.search.router.labels import source_of
from lns_yard.problems.roadef.search.router.platforms import (
    leg_row,
)
from lns_yard.problems.roadef.search.state.install import draft
from lns_yard.problems.roadef.search.state.joints import set_coupling_stay
from lns_yard.problems.roadef.search.state.records import (
    INBOUND,
    NONE,
    OUTBOUND,
)
from lns_yard.problems.roadef.search.state.scratch import (
    AT_EDGE,
    MOVED,
    RIDING,
)
from lns_yard.problems.roadef.search.state.tables import State


@kernel
def write_draft(s: State) -> bool:
    """Write the best route as a draft itinerary, by backtracking from its two labels to their roots.

    False if the route has more stays than a slot holds.
    """
    job = s.job
    middle = s.labels[job.best_labels[INBOUND]].depth
    stays = middle + 1 + s.labels[job.best_labels[OUTBOUND]].depth
    if stays >= s.rules.legs:
        return False
    draft(s, job.arrival, job.departure, job.units, stays)
    for half in range(2):
        label = s.labels[job.best_labels[half]]
        place = job.best_place
        while label.kind == MOVED:
            _write_leg(s, half, label.depth, place, label.corridor, label.start)
            label, place = s.labels[label.parent], source_of(s, label, place)
        if label.kind == RIDING:
            set_coupling_stay(s.itineraries[job.arrival], half, label.depth)
            for depth in range(label.depth + 1):
                row = leg_row(s, s.halves[half].sibling, half, depth)
                move = s.moves[row + half]
                _write_leg(s, half, depth, s.stays[row].place, move.corridor, move.time)
        elif label.kind == AT_EDGE:
            _write_leg(s, half, 0, place, NONE, label.time)
        else:
            _write_leg(s, half, 0, place, label.corridor, label.start)
    return True


@kernel
def _write_leg(s: State, half: int, depth: int, place: int, corridor: int, time: int) -> None:
    """Write a stay, and the move between it and the half's end of the itinerary."""
    row = leg_row(s, s.job.arrival, half, depth)
    s.stays[row].place = place
    s.moves[row + half].corridor = corridor
    s.moves[row + half].time = time
    s.links[row + half, 0] = NONE
