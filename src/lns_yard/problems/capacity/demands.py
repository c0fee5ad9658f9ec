"""What may be done with each service: its plans, with a window for the start of each step."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lns_yard.problems.capacity.calendar import pauses
from lns_yard.problems.capacity.gaps import can_be_timed
from lns_yard.problems.capacity.instance import Instance, Operation, Window
from lns_yard.problems.capacity.plan import Schedule


class Option(NamedTuple):
    """A plan, and a window for each of its times."""

    plan: str
    windows: tuple[Window, ...]

    def admits(self, schedule: Schedule) -> bool:
        within = (
            low <= time <= high for (low, high), time in zip(self.windows, schedule.times, strict=False)
        )
        return schedule.plan == self.plan and len(schedule.times) == len(self.windows) and all(within)


class Demand(NamedTuple):
    """A service that is not `needed` may be left out, and one with no option must be."""

    needed: bool
    options: tuple[Option, ...]


Demands = Mapping[str, Demand]


class Run(NamedTuple):
    """The steps from `first` to before `last`, through which a train keeps one unit."""

    resource: str
    first: int
    last: int


def runs_of(instance: Instance, plan: str) -> list[Run]:
    steps = instance.steps(plan)
    runs = []
    for resource in dict.fromkeys(name for step in steps for name in step.resources):
        used = [False, *(resource in step.resources for step in steps), False]
        edges = [at for at in range(len(steps) + 1) if used[at] != used[at + 1]]
        runs += [Run(resource, first, last) for first, last in zip(edges[::2], edges[1::2], strict=True)]
    return runs


def holds_of(instance: Instance, schedule: Schedule) -> Iterator[tuple[str, int, int]]:
    """Each resource that a schedule takes, from when, and until when it is blocked."""
    for resource, first, last in runs_of(instance, schedule.plan):
        yield resource, schedule.times[first], schedule.times[last] + instance.epsilon


def demands_of(instance: Instance) -> dict[str, Demand]:
    """All that the instance allows."""
    demands = {}
    for name, service in instance.services.items():
        stay = Window(service.arrival.earliest, service.departure.latest)
        options = (
            narrowed(instance, Option(plan, (service.arrival, *[stay] * (len(steps) - 1), service.departure)))
            for plan in service.plans
            if all(instance.resources[r].units for step in instance.steps(plan) for r in step.resources)
            for steps in [instance.plans[plan]]
        )
        demands[name] = Demand(service.fixed, tuple(o for o in options if o and _fits_closures(instance, o)))
    return demands


def _fits_closures(instance: Instance, option: Option) -> bool:
    """Narrowing the windows does not see every step that a closure rules out."""
    steps = instance.steps(option.plan)
    is_open = not any(instance.resources[name].closures for step in steps for name in step.resources)
    return is_open or can_be_timed(instance, steps, option.windows)


def narrowed(instance: Instance, option: Option, limits: Mapping[int, Window] | None = None) -> Option | None:
    """The option within further `limits` on some times, and what its steps imply; or None."""
    low, high = (list(side) for side in zip(*option.windows, strict=True))
    for at, (earliest, latest) in (limits or {}).items():
        low[at] = max(low[at], earliest)
        high[at] = min(high[at], latest)
    steps = list(enumerate(instance.steps(option.plan)))
    before = None
    while (low, high) != before:
        before = low.copy(), high.copy()
        for at, step in steps:
            low[at + 1] = max(low[at + 1], _soonest_end(instance, step, low[at]))
            if step.extra is not None:
                high[at + 1] = min(high[at + 1], high[at] + step.work + step.extra)
        for at, step in reversed(steps):
            high[at] = min(high[at], high[at + 1] - step.work)
            if step.extra is not None:
                low[at] = max(low[at], low[at + 1] - step.work - step.extra)
        if any(earliest > latest for earliest, latest in zip(low, high, strict=True)):
            return None
    return Option(option.plan, tuple(map(Window, low, high)))


def _soonest_end(instance: Instance, step: Operation, begin: int) -> int:
    """Of a step that starts at `begin` or later: work goes on only while all is open."""
    end = begin + step.work
    last = None
    while end != last:
        closed = pauses(instance, step.resources, begin, end)
        end, last = begin + step.work + sum(pause.end - max(pause.begin, begin) for pause in closed), end
    return end
