"""Closures over time, and the time that the ceiling allows each resource."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain
from operator import attrgetter

from lns_yard.problems.capacity.instance import Closure, Instance


def merged(closures: Iterable[Closure], period: int | None) -> list[Closure]:
    """In order, with those that touch made one, also over the period's end."""
    runs: list[Closure] = []
    for begin, end in sorted(closures):
        if runs and begin <= runs[-1].end:
            runs[-1] = Closure(runs[-1].begin, max(runs[-1].end, end))
        else:
            runs.append(Closure(begin, end))
    while period and len(runs) > 1 and runs[0].begin + period <= runs[-1].end:
        first = runs.pop(0)
        runs[-1] = Closure(runs[-1].begin, max(runs[-1].end, first.end + period))
    return runs


def is_always_closed(closures: Iterable[Closure], period: int | None) -> bool:
    return period is not None and any(end - begin >= period for begin, end in merged(closures, period))


def pauses(instance: Instance, resources: Iterable[str], begin: int, end: int) -> list[Closure]:
    """The copies of these resources' merged closures that the time from `begin` to `end` meets."""
    period = instance.period
    runs = _merged_once(instance, tuple(resources))
    met = []
    for lap in range((begin // period - 1) * period, end + 1, period) if period and runs else (0,):
        first = bisect_right(runs, begin - lap, key=attrgetter("end"))
        last = bisect_left(runs, end - lap, key=attrgetter("begin"))
        met += [Closure(run.begin + lap, run.end + lap) for run in runs[first:last]]
    return met


def _merged_once(instance: Instance, resources: tuple[str, ...]) -> Sequence[Closure]:
    if resources not in instance.merged_closures:
        closures = chain.from_iterable(instance.resources[name].closures for name in resources)
        instance.merged_closures[resources] = merged(closures, instance.period)
    return instance.merged_closures[resources]


def open_minutes(instance: Instance, resource: str, begin: int, end: int) -> int:
    closed: Sequence[Closure] = pauses(instance, [resource], begin, end)
    return end - begin - sum(min(end, last) - max(begin, first) for first, last in closed)


def counted_minutes(instance: Instance, resource: str, begin: int, end: int) -> int:
    """What a hold adds to the resource's utilisation."""
    return open_minutes(instance, resource, begin, end) if instance.basis == "open" else end - begin


def budget(instance: Instance, resource: str) -> int | None:
    """The minutes for which its units may be held, or None without a ceiling."""
    if not (length := instance.period or instance.horizon):
        return None
    minutes = instance.resources[resource].units * counted_minutes(instance, resource, 0, length)
    return math.floor(Fraction(str(instance.ceiling)) * minutes)


def slots(instance: Instance) -> int:
    """The minutes on which loads are counted: one period, or all until the last unit is free."""
    if instance.period:
        return instance.period
    last = max((service.departure.latest for service in instance.services.values()), default=0)
    return last + instance.epsilon + 1
