"""Labels: the best ways for a unit to go on, as a function of the distance and time that it has left.

The labels of one linked arrival and fleet that no other dominates are its *front*. It is sorted by cost.
"""

import math

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Label, Pricing

COST_TOLERANCE = 1e-9
FINEST_GRID, COARSEST_COST_GRID = 512, 64
"""The steps into which `coarsen` cuts the range of the costs, at first and at last."""
NEED_TO_COST_GRID = 8
"""Its grids for distance and time are this many times coarser."""


@inlined
def waste(p: Pricing, kinds: int, dbm: float, tbm: float) -> float:
    """What these kinds of maintenance cost on a unit that has this distance and time left."""
    cost = 0.0
    if kinds & 1:
        cost += p.rules.rates[0] * dbm
    if kinds & 2:
        cost += p.rules.rates[1] * tbm
    return cost


@kernel
def front_value(p: Pricing, train: int, fleet: int, dbm: float, tbm: float) -> float:
    """The reduced cost of the best way on for a unit that arrives in this condition. Ending there costs 0."""
    front = p.fronts[train, fleet]
    best = 0.0
    for row in range(front.first, front.end):
        label = p.labels[row]
        if label.cost >= best:
            break
        if label.dbm <= dbm + TOLERANCE and label.tbm <= tbm + TOLERANCE:
            best = min(best, label.cost + waste(p, label.wasted, dbm, tbm))
    return best


@inlined
def cheapest_label(p: Pricing, train: int, fleet: int) -> float:
    """No `front_value` of this train and fleet is lower."""
    front = p.fronts[train, fleet]
    return p.labels[front.first].cost if front.first < front.end else 0.0


@inlined
def onward_value(p: Pricing, departure: int, fleet: int, dbm: float, tbm: float) -> float:
    """The same for a unit that leaves in this condition. It is infinite if the unit cannot."""
    own = p.departures[departure]
    dbm -= own.needs[0]
    tbm -= own.needs[1]
    if dbm < -TOLERANCE or tbm < -TOLERANCE:
        return math.inf
    return 0.0 if own.fed == NONE else front_value(p, own.fed, fleet, dbm, tbm)


@inlined
def _dominates(p: Pricing, one: Label, other: Label) -> bool:
    """Whether a label matches or beats another in every condition that the other allows."""
    if one.dbm > other.dbm or one.tbm > other.tbm or one.wasted & ~other.wasted:
        return False
    own = one.cost + waste(p, one.wasted, other.dbm, other.tbm)
    return own <= other.cost + waste(p, other.wasted, other.dbm, other.tbm) + COST_TOLERANCE


@kernel
def _keep_undominated(p: Pricing, row: int) -> None:
    """Add the label in a spare row to the draft, unless it is dominated, and drop those that it beats."""
    new = p.draft[row]
    for number in range(p.totals.draft - 1, -1, -1):
        if _dominates(p, p.draft[number], new):
            return
    kept = 0
    for number in range(p.totals.draft):
        if not _dominates(p, new, p.draft[number]):
            p.draft[kept] = p.draft[number]
            kept += 1
    p.draft[kept] = new
    p.totals.draft = kept + 1


@kernel
def add_label(p: Pricing, dbm: float, tbm: float, cost: float, wasted: int) -> None:
    """Offer a label to the front being built."""
    if p.totals.draft == len(p.draft):
        coarsen(p, len(p.draft) // 2)
    label = p.draft[p.totals.draft]
    label.dbm = dbm
    label.tbm = tbm
    label.cost = cost
    label.wasted = wasted
    _keep_undominated(p, p.totals.draft)


@kernel
def coarsen(p: Pricing, size: int) -> None:
    """Round the draft's labels down onto ever coarser grids, until no more than `size` are undominated.

    No way on gets dearer, so bounds still hold. A lower cost errs by no more than the step, but a lower need
    may spare a maintenance, so the needs come last.
    """
    grid = float(FINEST_GRID)
    while p.totals.draft > size and grid >= COARSEST_COST_GRID:
        _round_down(p, grid, math.inf)
        grid /= 2
    grid = FINEST_GRID / NEED_TO_COST_GRID
    while p.totals.draft > size:
        _round_down(p, math.inf, grid)
        grid /= 2


@kernel
def _round_down(p: Pricing, cost_grid: float, need_grid: float) -> None:
    """Cut the range of the draft's costs, and of its needs, into so many steps. Infinity leaves one alone."""
    cheapest = most_dbm = most_tbm = 0.0
    count = p.totals.draft
    for row in range(count):
        cheapest = min(cheapest, p.draft[row].cost)
        most_dbm = max(most_dbm, p.draft[row].dbm)
        most_tbm = max(most_tbm, p.draft[row].tbm)
    p.totals.draft = 0
    for row in range(count):
        label = p.draft[row]
        label.cost = _floor(label.cost, -cheapest / cost_grid)
        label.dbm = _floor(label.dbm, most_dbm / need_grid)
        label.tbm = _floor(label.tbm, most_tbm / need_grid)
        _keep_undominated(p, row)


@inlined
def _floor(value: float, step: float) -> float:
    return value - value % step if step > 0 else value


@kernel
def store_front(p: Pricing, train: int, fleet: int) -> None:
    """Make the draft a train's front. One that is too large is coarsened, or thinned to an even sample."""
    most = p.rules.most_labels
    if not p.rules.thins:
        coarsen(p, most)
    _sort_draft(p)
    count = p.totals.draft
    if count > most:
        p.totals.bound = -math.inf
    kept = min(count, most)
    front = p.fronts[train, fleet]
    front.first = p.totals.labels
    front.end = front.first + kept
    for number in range(kept):
        p.labels[front.first + number] = p.draft[number * (count - 1) // max(kept - 1, 1)]
    p.totals.labels = front.end


@kernel
def _sort_draft(p: Pricing) -> None:
    """Insertion sort by cost. The next free row of `labels` holds the one being moved."""
    spare = p.totals.labels
    for row in range(1, p.totals.draft):
        p.labels[spare] = p.draft[row]
        gap = row
        while gap > 0 and p.draft[gap - 1].cost > p.labels[spare].cost:
            p.draft[gap] = p.draft[gap - 1]
            gap -= 1
        p.draft[gap] = p.labels[spare]
