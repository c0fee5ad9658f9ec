"""The daily quota without a variable for days, as Cambazard and Catusse state it."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import accumulate

import numpy as np

from lns_yard.mip import Model


def add_window_rows(model: Model, uses: Iterable[tuple[int, range, int]], quota: Sequence[int]) -> None:
    """Limit what must begin within each run of days. A use is a column, its days and its maintenances."""
    by_days = defaultdict(list)
    for column, days, count in uses:
        by_days[days].append((column, count))
    # One total for each span of days keeps the rows of the windows short.
    totals = {}
    for days, members in by_days.items():
        totals[days] = model.add_column(upper=np.inf, integer=False)
        columns, counts = zip(*members, (totals[days], -1), strict=True)
        model.add_row(columns, counts, upper=0)
    before = [0, *accumulate(quota)]
    for start in sorted({days.start for days in totals}):
        for stop in sorted({days.stop for days in totals if days.start >= start}):
            inside = [total for days, total in totals.items() if start <= days.start and days.stop <= stop]
            model.add_row(inside, upper=before[stop] - before[start])


def choose_days(spans: Sequence[range], quota: Sequence[int]) -> list[int]:
    """A day for each maintenance, by maximum flow. There is one whenever the window rows hold."""
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    if not spans:
        return []
    first_day = len(spans)
    source = first_day + len(quota)
    sink = first_day + len(quota) + 1
    arcs = [(source, task, 1) for task in range(len(spans))]
    arcs += [(task, first_day + day, 1) for task, days in enumerate(spans) for day in days]
    arcs += [(first_day + day, sink, slots) for day, slots in enumerate(quota)]
    tails, heads, capacities = np.array(arcs, np.int32).T
    result = maximum_flow(csr_array((capacities, (tails, heads)), shape=(sink + 1, sink + 1)), source, sink)
    if result.flow_value < len(spans):
        raise ValueError("the maintenances do not fit in the quota")
    return [int(day) for day in result.flow[:first_day, first_day:source].toarray().argmax(axis=1)]
