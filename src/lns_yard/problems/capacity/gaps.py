"""Whether one train can be timed round the closures and through the gaps that others leave."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence

from lns_yard.problems.capacity.calendar import pauses
from lns_yard.problems.capacity.instance import Closure, Instance, Operation, Window

Span = tuple[int, int]
"""From a minute until before another."""


class FullTimes:
    """When each resource has no unit free: spans in order, within one period if there is one."""

    def __init__(self, period: int | None, spans: Mapping[str, Sequence[Span]]) -> None:
        self._period = period
        self._spans = spans

    def gaps(self, resources: Iterable[str], begin: int, end: int) -> list[Span]:
        """The parts of this time in which all the resources have a unit free."""
        gaps = []
        for first, last in sorted(span for name in resources for span in self._met(name, begin, end)):
            if begin < first:
                gaps.append((begin, first))
            begin = max(begin, last)
        return [*gaps, (begin, end)] if begin < end else gaps

    def _met(self, resource: str, begin: int, end: int) -> Iterator[Span]:
        spans = self._spans[resource]
        period = self._period
        for lap in range(begin // period * period, end, period) if period else (0,):
            at = bisect_right(spans, begin - lap, key=lambda span: span[1])
            while at < len(spans) and spans[at][0] + lap < end:
                yield spans[at][0] + lap, spans[at][1] + lap
                at += 1


def can_be_timed(
    instance: Instance, steps: Sequence[Operation], windows: Sequence[Window], full: FullTimes | None = None
) -> bool:
    """By the times that each step can reach. The ceiling and the train's own holds are left aside."""
    reached = [windows[0]]
    for step, window in zip(steps, windows[1:], strict=True):
        reached = _union(ends for begins in reached for ends in _ends(instance, step, begins, window, full))
    return bool(reached)


def _ends(
    instance: Instance, step: Operation, begins: Window, ends: Window, full: FullTimes | None
) -> Iterator[Window]:
    longest = math.inf if step.extra is None else step.work + step.extra
    closed = pauses(instance, step.resources, begins.earliest, ends.latest)
    if full is None or not step.resources:
        yield from _ends_between_closures(step.work, longest, begins, ends, closed)
        return
    if not step.work and not instance.epsilon:
        # A hold of no time meets nothing.
        yield from _ends_between_closures(0, 0, begins, ends, closed)
    for first, last in full.gaps(step.resources, begins.earliest, ends.latest + instance.epsilon):
        from_gap = Window(max(begins.earliest, first), begins.latest)
        within_gap = Window(ends.earliest, min(ends.latest, last - instance.epsilon))
        yield from _ends_between_closures(step.work, longest, from_gap, within_gap, closed)


def _ends_between_closures(
    work: int, longest: float, begins: Window, ends: Window, closed: Sequence[Closure]
) -> Iterator[Window]:
    """For each run of closures from `first` to before `last`: the ends of a step that meets just those."""
    for first in range(len(closed) + 1):
        low = max(begins.earliest, closed[first - 1].end) if first else begins.earliest
        high = min(begins.latest, closed[first].end - 1) if first < len(closed) else begins.latest
        least = work
        for last in range(first, len(closed) + 1):
            if low > high or least > longest:
                break
            earliest = max(ends.earliest, low + least)
            latest = int(min(ends.latest, high + longest))
            if last > first:
                earliest = max(earliest, closed[last - 1].begin + 1)
            if last < len(closed):
                latest = min(latest, closed[last].begin)
                least += closed[last].end - closed[last].begin
            if earliest <= latest:
                yield Window(earliest, latest)


def _union(windows: Iterable[Window]) -> list[Window]:
    merged: list[Window] = []
    for window in sorted(windows):
        if merged and window.earliest <= merged[-1].latest + 1:
            merged[-1] = Window(merged[-1].earliest, max(merged[-1].latest, window.latest))
        else:
            merged.append(window)
    return merged
