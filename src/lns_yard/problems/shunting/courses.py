"""How long a train takes on a path, and its blocking times: when it holds each part."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from lns_yard.problems.shunting.ends import contested_ends
from lns_yard.problems.shunting.instance import Instance, Path


class Step(NamedTuple):
    """One position of a path."""

    part: str
    run: int
    """Without the train's own time for reversing, which is added if it `turns`."""
    turns: bool


class Lock(NamedTuple):
    """A resource is held from `form` before the time numbered `since` to `after` past the one numbered
    `until`, and for as long again as the train waits at the positions in `tail`. That is a second or more."""

    resource: str
    since: int
    until: int
    form: int = 0
    after: int = 0
    tail: range = range(0)


class Course(NamedTuple):
    """`locks` begins with one for each step. Any others are on the target track and on the ends of parts."""

    steps: tuple[Step, ...]
    locks: tuple[Lock, ...]

    @property
    def parts(self) -> tuple[str, ...]:
        return tuple(step.part for step in self.steps)

    def runs(self, reversal: int = 0) -> list[int]:
        """The least time at each position, for a train that takes this long to reverse."""
        return [step.run + reversal if step.turns else step.run for step in self.steps]

    def seconds(self, reversal: int = 0) -> int:
        return sum(self.runs(reversal))


def course_of(instance: Instance, path: Path, pace: float) -> Course:
    layout, parameters = instance.layout, instance.parameters
    last = len(path.parts) - 1
    runs = list(path.runs or (layout.parts[name].run for name in path.parts))
    for at, name in ((0, path.origin), (last, path.target)):
        if name in layout.tracks:
            runs[at] += layout.tracks[name].circuit.run
    runs = [math.ceil(round(run * pace, 6)) for run in runs]
    for at in path.turns:
        runs[at] += layout.parts[path.parts[at]].reversal or 0
    platform = [at for at, end in ((0, path.leaves), (last, path.enters)) if end is None]
    if path.leaves is None:
        runs[0] += parameters.arrival_dwell
    if path.enters is None:
        runs[last] += parameters.dwell
    steps = tuple(Step(name, runs[at], at in path.turns) for at, name in enumerate(path.parts))
    if parameters.locking == "move":
        locks = _move_locks(instance, path, steps)
    else:
        locks = _locks(instance, steps, platform)
    return Course(steps, (*locks, *_end_locks(instance, path, steps, locks)))


def passing_course(instance: Instance, route: str) -> Course:
    """The train's dwell counts like a reversal, at its first platform."""
    layout = instance.layout
    parts = layout.routes[route]
    stop = next((at for at, name in enumerate(parts) if name in layout.platforms), None)
    steps = tuple(Step(name, layout.parts[name].passing_run, at == stop) for at, name in enumerate(parts))
    locks = _locks(instance, steps, ())
    path = Path(parts[0], None, parts, parts[-1], None)
    return Course(steps, (*locks, *_end_locks(instance, path, steps, locks)))


def _locks(instance: Instance, steps: Sequence[Step], platform: Sequence[int]) -> list[Lock]:
    """Neither a lock nor a tail reaches across a stop."""
    locks = []
    count = len(steps)
    stops = [*platform, *(at for at, step in enumerate(steps) if step.turns)]
    for at, step in enumerate(steps):
        own = instance.layout.parts[step.part]
        if instance.parameters.locking != "section" and at not in platform:
            since = 1 if 0 in platform else 0
            until = count - 1 if count - 1 in platform else count
            tail = range(0)
        else:
            since = max([at - own.look_ahead, 0, *(stop + 1 for stop in stops if stop < at)])
            until = at + 1
            tail = range(until, min([until + own.tail, count, *(stop for stop in stops if stop > at)]))
        locks.append(Lock(step.part, since, until, own.form, own.clear + own.release, tail))
    return locks


def _move_locks(instance: Instance, path: Path, steps: Sequence[Step]) -> list[Lock]:
    """Under `locking: move` all is held while the train is under way, its run along a platform included."""
    count = len(steps)
    parameters = instance.parameters
    under_way = Lock(path.target, 0, count)
    if path.leaves is None:
        under_way = under_way._replace(since=1, form=steps[0].run - parameters.arrival_dwell)
    if path.enters is None:
        under_way = under_way._replace(until=count - 1, after=steps[-1].run - parameters.dwell)
    locks = []
    for at, step in enumerate(steps):
        if at == 0 and path.leaves is None:
            span = Lock(step.part, 0, 1)
        elif at == count - 1 and path.enters is None:
            span = Lock(step.part, 0, count)
        else:
            span = under_way
        own = instance.layout.parts[step.part]
        margins = span.form + own.form, span.after + own.clear + own.release
        locks.append(Lock(step.part, span.since, span.until, *margins))
    return locks if path.enters is None else [*locks, under_way]


def _end_locks(instance: Instance, path: Path, steps: Sequence[Step], locks: Sequence[Lock]) -> list[Lock]:
    """A second's hold on each end at which the train could meet another, for all its holds on the parts."""
    times = list(accumulate((step.run for step in steps), initial=0))
    found = []
    for end in contested_ends(instance.layout, path):
        if end.position is not None and end.part not in instance.layout.tracks:
            lock = locks[end.position]
            if times[lock.since] - lock.form < times[end.time] < times[lock.until] + lock.after:
                continue
        found.append(Lock(end.name, end.time, end.time))
    return found


def times_of(course: Course, start: int, reversal: int) -> list[int]:
    """Of a train that does not wait."""
    return list(accumulate(course.runs(reversal), initial=start))


def holds_of(course: Course, times: Sequence[int], reversal: int) -> Iterator[tuple[str, int, int]]:
    """The resource, the beginning and the end of each lock."""
    runs = course.runs(reversal)
    for lock in course.locks:
        waited = sum(times[at + 1] - times[at] - runs[at] for at in lock.tail)
        begin = times[lock.since] - lock.form
        yield lock.resource, begin, max(times[lock.until] + lock.after + waited, begin + 1)
