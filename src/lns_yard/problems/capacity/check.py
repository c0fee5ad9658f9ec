"""Rules C1 to C7, minute by minute as the specification words them."""

import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from lns_yard.core.formatting import counted, listed
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.problems.capacity.instance import MINUTE, Instance, Operation
from lns_yard.problems.capacity.plan import Plan, Schedule

WORKING_WEEK = 6 * 1440
"""Monday to Saturday."""


class _Hold(NamedTuple):
    service: str
    begin: int
    end: int


class _Closures:
    """Says by bisection whether a minute is closed, since a long timetable has many closures."""

    def __init__(self, instance: Instance) -> None:
        self._period = instance.period
        self._begins: dict[str, list[int]] = {}
        self._latest_ends: dict[str, list[int]] = {}
        for name, resource in instance.resources.items():
            spans = sorted(span for closure in resource.closures for span in self._copies(*closure))
            self._begins[name] = [begin for begin, _ in spans]
            self._latest_ends[name] = list(accumulate((end for _, end in spans), max))

    def _copies(self, begin: int, end: int) -> list[tuple[int, int]]:
        """Those that may reach into the first period."""
        if not (period := self._period):
            return [(begin, end)]
        first = begin % period
        return [(start, start + end - begin) for start in (first - period, first)]

    def is_closed(self, resources: tuple[str, ...], minute: int) -> bool:
        minute = minute % self._period if self._period else minute
        for name in resources:
            begun = bisect_right(self._begins[name], minute)
            if begun and minute < self._latest_ends[name][begun - 1]:
                return True
        return False


def check(instance: Instance, plan: Plan) -> Verdict:
    """Every breach, and the number of services served."""
    violations = [
        _breach("C1", f"the fixed service {name} is not served", name, instance.services[name].arrival[0])
        for name in instance.fixed
        if name not in plan.schedules
    ]
    holds: dict[str, list[_Hold]] = defaultdict(list)
    closures = _Closures(instance)
    for name, schedule in plan.schedules.items():
        if problem := _malformed(instance, name, schedule):
            violations.append(_breach("C1", f"{name} {problem}", name))
            continue
        violations += [*_windows(instance, name, schedule), *_durations(instance, closures, name, schedule)]
        for resource, hold in _holds(instance, name, schedule):
            holds[resource].append(hold)
    for resource in instance.resources:
        violations += _overloads(instance, resource, holds[resource])
        violations += _ceiling(instance, closures, resource, holds[resource])
    served = [instance.services[name] for name in plan.schedules if name in instance.services]
    fixed = sum(service.fixed for service in served)
    counts = {"left_out": len(instance.services) - len(served)}
    if instance.period:
        counts["weekly_trains"] = len(served) * WORKING_WEEK // instance.period
    return Verdict(len(served), {"fixed": fixed, "added": len(served) - fixed}, tuple(violations), counts)


def _breach(rule: str, message: str, service: str, time: int | None = None) -> Violation:
    return Violation(rule, message, (service,), None, None if time is None else time * MINUTE)


def _malformed(instance: Instance, name: str, schedule: Schedule) -> str | None:
    if name not in instance.services:
        return "is no service of this instance"
    if schedule.plan not in instance.services[name].plans:
        return f"has no plan {schedule.plan!r}"
    if len(schedule.times) != (needed := len(instance.plans[schedule.plan]) + 1):
        return f"has {counted(len(schedule.times), 'time')}, and its plan takes {needed}"
    return None


def _windows(instance: Instance, name: str, schedule: Schedule) -> Iterator[Violation]:
    service = instance.services[name]
    ends = (
        ("arrives", schedule.times[0], service.arrival),
        ("leaves", schedule.times[-1], service.departure),
    )
    for verb, time, window in ends:
        if not window.earliest <= time <= window.latest:
            at, first, last = map(instance.clock, (time, *window))
            yield _breach(
                "C2", f"{name} {verb} at {at}, outside its window from {first} to {last}", name, time
            )


def _durations(instance: Instance, closures: _Closures, name: str, schedule: Schedule) -> Iterator[Violation]:
    for step, (begin, end) in zip(instance.plans[schedule.plan], pairwise(schedule.times), strict=True):
        operation = instance.operations[step]
        lasts = f"{step} of {name} lasts {end - begin} min"
        if end - begin < operation.work:
            yield _breach("C3", f"{lasts}, and takes {operation.work}", name, begin)
        elif operation.extra is not None and end - begin > operation.work + operation.extra:
            yield _breach("C3", f"{lasts}, and may last {operation.work + operation.extra}", name, begin)
        elif end - begin < operation.work + (paused := _paused(instance, closures, operation, begin, end)):
            yield _breach(
                "C6", f"{lasts}, and takes {operation.work} with {paused} more for closures", name, begin
            )


def _paused(instance: Instance, closures: _Closures, operation: Operation, begin: int, end: int) -> int:
    """The full length of each closure that the step meets."""
    used = tuple(name for name in operation.resources if instance.resources[name].closures)
    if not used:
        return 0
    while closures.is_closed(used, begin) and closures.is_closed(used, begin - 1):
        begin -= 1
    while closures.is_closed(used, end - 1) and closures.is_closed(used, end):
        end += 1
    return sum(closures.is_closed(used, minute) for minute in range(begin, end))


def _holds(instance: Instance, name: str, schedule: Schedule) -> Iterator[tuple[str, _Hold]]:
    """C4: a unit is kept through each run of steps that use it, and is blocked a little longer."""
    steps = instance.steps(schedule.plan)
    for resource in instance.resources:
        first = 0
        for is_used, run in groupby(resource in step.resources for step in steps):
            last = first + len(list(run))
            if is_used and schedule.times[first] <= schedule.times[last]:
                yield resource, _Hold(name, schedule.times[first], schedule.times[last] + instance.epsilon)
            first = last


def _pieces(instance: Instance, hold: _Hold) -> Iterator[_Hold]:
    """A hold, folded into one period."""
    if not (period := instance.period):
        yield hold
        return
    for lap in range(hold.begin // period * period, hold.end, period):
        yield _Hold(hold.service, max(hold.begin - lap, 0), min(hold.end - lap, period))


def _overloads(instance: Instance, resource: str, holds: list[_Hold]) -> Iterator[Violation]:
    changes: dict[int, Counter[str]] = defaultdict(Counter)
    for service, begin, end in (piece for hold in holds for piece in _pieces(instance, hold)):
        changes[begin][service] += 1
        changes[end][service] -= 1
    units = instance.resources[resource].units
    present = Counter[str]()
    before = 0
    for time in sorted(changes):
        present.update(changes[time])
        present = +present
        if present.total() > max(units, before):
            message = (
                f"{resource} has {counted(units, 'unit')} and {present.total()} holds: {listed(present, 9)}"
            )
            yield Violation("C5", message, tuple(present), resource, time * MINUTE)
        before = present.total()


def _ceiling(
    instance: Instance, closures: _Closures, resource: str, holds: list[_Hold]
) -> Iterator[Violation]:
    if not (length := instance.period or instance.horizon):
        return
    used = sum(hold.end - hold.begin for hold in holds)
    if instance.basis == "open" and instance.resources[resource].closures:
        length -= sum(closures.is_closed((resource,), minute) for minute in range(length))
        minutes = (minute for hold in holds for minute in range(hold.begin, hold.end))
        used -= sum(closures.is_closed((resource,), minute) for minute in minutes)
    allowed = math.floor(Fraction(str(instance.ceiling)) * instance.resources[resource].units * length)
    if used > allowed:
        message = f"{resource} is held for {used:,} min, and its ceiling allows {allowed:,}"
        yield Violation("C7", message, resource=resource)
