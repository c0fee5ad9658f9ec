"""What holds for each train if it is alone on the network. These are bounds for any plan."""

import math
from typing import NamedTuple

from lns_displib.instance import Instance

NO_LIMIT = 1 << 37
"""Stands for a time that nothing limits."""


class Outlook(NamedTuple):
    """From the start of one operation on, without its own cost."""

    earliest: int
    """Its earliest start by any path."""
    to_go: int
    """The least time to the exit."""
    due: int
    """The latest start after which no delay need follow."""
    least_cost: float
    """Infinite if no path keeps the limits on the starts."""


def cost_at(instance: Instance, train: int, operation: int, time: int) -> int:
    delays = instance.delays.get((train, operation), ())
    return sum(own.coeff * (time - own.threshold) + own.increment for own in delays if time >= own.threshold)


def outlooks(instance: Instance, train: int) -> list[Outlook]:
    """By operation."""
    operations = instance.trains[train]
    earliest = [operations[0].start_lb] + [NO_LIMIT] * (len(operations) - 1)
    for at, operation in enumerate(operations):
        for after in operation.successors:
            start = max(earliest[at] + operation.min_duration, operations[after].start_lb)
            earliest[after] = min(earliest[after], start)
    found = [Outlook(earliest[-1], 0, NO_LIMIT, 0)] * len(operations)
    inclusive = [(NO_LIMIT, 0.0)] * len(operations)
    """`due` and `least_cost`, with the operation's own terms."""
    for at in reversed(range(len(operations))):
        operation = operations[at]
        if operation.successors:
            found[at] = Outlook(
                earliest[at],
                operation.min_duration + min(found[after].to_go for after in operation.successors),
                max(inclusive[after][0] for after in operation.successors) - operation.min_duration,
                min(inclusive[after][1] for after in operation.successors),
            )
        due, cost = found[at].due, found[at].least_cost
        if delays := instance.delays.get((train, at)):
            due = min([due, *(own.threshold for own in delays if own.coeff)])
            cost += cost_at(instance, train, at, earliest[at])
        is_too_late = operation.start_ub is not None and earliest[at] > operation.start_ub
        inclusive[at] = due, math.inf if is_too_late else cost
    return found


def least_cost(instance: Instance, train: int, entry: Outlook) -> float:
    """Of the whole train, given the outlook of its entry."""
    start_ub = instance.trains[train][0].start_ub
    if start_ub is not None and entry.earliest > start_ub:
        return math.inf
    return entry.least_cost + cost_at(instance, train, 0, entry.earliest)
