"""The best ways for a unit to go on, as a function of the distance and time that it has left.

A label is a column of five numbers: the DBM and TBM that a way needs, what each km and second costs at its
next maintenance, and its remaining reduced cost.
"""

import numpy as np

from lns_yard.mip.model import Floats
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.instance import Category, Parameters

DBM, TBM, PER_KM, PER_SECOND, COST = range(5)
NOTHING = np.zeros((5, 1))
"""The label of a chain that ends."""
_CHUNK = _GRID = 24
_EARLIER = np.triu(np.ones((_CHUNK, _CHUNK), bool), 1)


def undominated(labels: Floats) -> Floats:
    """Drop each label that another matches or beats in every condition. The rest come cheapest first."""
    if labels.shape[1] > 8 * _CHUNK:
        labels = _sift(labels)
    labels = np.vstack([labels, _least(labels)])
    labels = labels[:, np.argsort(labels[-1], kind="stable")]
    kept = []
    while labels.shape[1]:
        head = labels[:, :_CHUNK, None]
        beaten = head[COST] + head[PER_KM] * labels[DBM] + head[PER_SECOND] * labels[TBM] <= labels[-1] + 1e-9
        for row in range(COST):
            beaten &= head[row] <= labels[row]
        beaten[:, :_CHUNK] &= _EARLIER[: head.shape[1], : head.shape[1]]
        lost = beaten.any(axis=0)
        labels = labels[:, ~lost]
        survivors = int(np.count_nonzero(~lost[:_CHUNK]))
        kept.append(labels[:-1, :survivors])
        labels = labels[:, survivors:]
    return np.concatenate(kept, axis=1)


def _least(labels: Floats) -> Floats:
    """The cost for a unit that has just what it needs."""
    return np.asarray(labels[COST] + labels[PER_KM] * labels[DBM] + labels[PER_SECOND] * labels[TBM])


def _sift(labels: Floats) -> Floats:
    """A quick first pass: on a grid of needs, compare each label with the cheapest that is surely below."""
    scaled = labels[:2] * ((_GRID - 2) / np.maximum(labels[:2].max(axis=1, keepdims=True), 1e-9))
    shape = 2, 2, _GRID, _GRID
    offsets = _GRID**2 * (2 * (labels[PER_KM] > 0) + (labels[PER_SECOND] > 0))
    above, below = (
        offsets + (_GRID * end[0] + end[1]).astype(np.int64) for end in (np.ceil(scaled), scaled // 1)
    )
    cheapest = np.full(4 * _GRID**2, np.inf)
    np.minimum.at(cheapest, above, labels[COST])
    table = cheapest.reshape(shape)
    for axis in range(len(shape)):
        np.minimum.accumulate(table, axis, out=table)
    return labels[:, labels[COST] <= cheapest[below]]


def value(front: Floats, dbm: float, tbm: int) -> float:
    """The reduced cost of the best way on for a unit in this condition."""
    usable = front[:, (front[DBM] <= dbm + TOLERANCE) & (front[TBM] <= tbm)]
    return float((usable[COST] + dbm * usable[PER_KM] + tbm * usable[PER_SECOND]).min(initial=0))


def coarsened(front: Floats, size: int) -> Floats:
    """At most about `size` labels that are no worse than those they replace, so that bounds still hold."""
    # A lower cost errs by no more than the step. A lower need may spare a maintenance, so it comes last.
    for row, finest, coarsest in ((COST, 512, 64), (TBM, 32, 1), (DBM, 64, 1)):
        span = np.ptp(front[row]) + 1e-9
        steps = finest
        while front.shape[1] > size and steps >= coarsest:
            front = front.copy()
            front[row] -= front[row] % (span / steps)
            front = undominated(front)
            steps = steps // 2
    return front


def thinned(front: Floats, size: int) -> Floats:
    """An even sample of a front, with its cheapest and its dearest label."""
    return front[:, np.linspace(0, front.shape[1] - 1, size).round().astype(np.int64)]


class Ladder:
    """One fleet's labels for each of its departures so far, the latest departure first."""

    def __init__(self, category: Category, parameters: Parameters, departures: int) -> None:
        self._full = np.array([category.max_dbm, category.max_tbm], float)
        self._rates = np.array([parameters.dbm_cost, parameters.tbm_cost])
        self._labels = np.empty((5, 4 * departures))
        self._starts = np.zeros(departures + 1, np.int64)
        self.count = 0

    def add(self, after: Floats, dbm: float, tbm: int) -> None:
        """Add the next departure, which takes `dbm` and `tbm` off a unit that then has the ways `after`."""
        first = self._starts[self.count]
        self.count += 1
        last = self._starts[self.count] = first + after.shape[1]
        if last > self._labels.shape[1]:
            self._labels = np.concatenate([self._labels, np.empty((5, last))], axis=1)
        labels = self._labels[:, first:last]
        labels[:] = after
        labels[COST] -= dbm * after[PER_KM] + tbm * after[PER_SECOND]
        labels[DBM] += dbm
        labels[TBM] += tbm

    def values(self, conditions: Floats, count: int) -> Floats:
        """By condition, service and departure: the cost of the maintenance and of all after the departure."""
        labels = self._labels[:, : self._starts[count]]
        starts = self._starts[:count]
        levels = np.concatenate([conditions, self._full[None]]).T[:, :, None]
        by_dbm, by_tbm = np.where(labels[:2, None] <= levels + TOLERANCE, labels[2:4, None] * levels, np.inf)
        by_dbm += labels[COST]
        values = np.empty((len(conditions), 4, count))
        values[:, 0] = np.minimum.reduceat(by_dbm[:-1] + by_tbm[:-1], starts, axis=1)
        values[:, 1] = np.minimum.reduceat(by_dbm[-1] + by_tbm[:-1], starts, axis=1)
        values[:, 2] = np.minimum.reduceat(by_dbm[:-1] + by_tbm[-1], starts, axis=1)
        values[:, 3] = np.minimum.reduceat(by_dbm[-1] + by_tbm[-1], starts)
        wasted = conditions * self._rates
        values[:, 1::2] += wasted[:, 0, None, None]
        values[:, 2:] += wasted[:, 1, None, None]
        return values

    def front(self, costs: Floats, most: Floats) -> Floats:
        """The labels of a train whose legs have these reduced costs, by service and departure.

        It comes with at `most` this DBM and TBM.
        """
        count = costs.shape[1]
        labels = self._labels[:, : self._starts[count]]
        totals = np.repeat(costs, np.diff(self._starts[: count + 1]), axis=1) + labels[COST]
        renewed = np.where(
            labels[:2] <= self._full[:, None] + TOLERANCE, labels[2:4] * self._full[:, None], np.inf
        )
        totals[1::2] += renewed[0]
        totals[2:] += renewed[1]
        # Whatever is no cheaper than ending the chain or staying is dominated.
        ceiling = min(0.0, totals[0, 0])
        found = [np.array([[0.0], [0], [0], [0], [ceiling]])]
        for service, total in enumerate(totals):
            useful = np.flatnonzero(total < ceiling) if service < 3 else total.argmin(keepdims=True)
            ways = labels[:, useful]
            ways[COST] = total[useful]
            for kind in (DBM, TBM):
                if service >> kind & 1:
                    ways[kind] = 0
                    ways[PER_KM + kind] = self._rates[kind]
            found.append(ways)
        ways = np.concatenate(found, axis=1)
        useful = (_least(ways) < ceiling) & (ways[:2] <= most[:, None] + TOLERANCE).all(axis=0)
        useful[0] = True
        return undominated(ways[:, useful])
