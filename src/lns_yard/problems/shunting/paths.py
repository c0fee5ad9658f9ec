"""The paths that a layout offers, and when a train on one holds each circuit."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from lns_yard.problems.shunting.instance import ENDS, FOR_EVER, LEFT, RIGHT, Instance, Path

OPPOSITE = {LEFT: RIGHT, RIGHT: LEFT}


class Step(NamedTuple):
    """One position of a path. Its part is held from `form` before the time numbered `since` to `after`
    past the one numbered `until`, and for as long again as the train waits at the positions in `tail`."""

    part: str
    run: int
    """Without the train's own time for reversing, which is added if it `turns`."""
    turns: bool
    since: int
    until: int
    form: int
    after: int
    tail: range


Course = tuple[Step, ...]


def course_of(instance: Instance, path: Path, pace: float) -> Course:
    layout, last = instance.layout, len(path.parts) - 1
    runs = list(path.runs or (layout.parts[name].run for name in path.parts))
    for at, name in ((0, path.origin), (last, path.target)):
        runs[at] += layout.tracks[name].circuit.run if name in layout.tracks else 0
    runs = [math.ceil(round(run * pace, 6)) for run in runs]
    for at in path.turns:
        runs[at] += layout.parts[path.parts[at]].reversal or 0
    platform = [at for at, end in ((0, path.leaves), (last, path.enters)) if end is None]
    for at in platform:
        runs[at] += instance.parameters.dwell
    return _steps(instance, path.parts, runs, path.turns, platform)


def passing_course(instance: Instance, route: str) -> Course:
    """The train's dwell counts like a reversal, at its first platform."""
    layout = instance.layout
    parts = layout.routes[route]
    stop = [at for at, name in enumerate(parts) if name in layout.platforms][:1]
    return _steps(instance, parts, [layout.parts[name].passing_run for name in parts], stop, ())


def _steps(
    instance: Instance, parts: Sequence[str], runs: list[int], turns: Sequence[int], platform: Sequence[int]
) -> Course:
    """Neither a lock nor a tail reaches across a stop."""
    steps, stops, count = [], (*turns, *platform), len(parts)
    for at, name in enumerate(parts):
        own = instance.layout.parts[name]
        if instance.parameters.locking == "path" and at not in platform:
            since, until, tail = int(0 in platform), count - (count - 1 in platform), range(0)
        else:
            since = max([at - own.look_ahead, 0, *(stop + 1 for stop in stops if stop < at)])
            until = at + 1
            tail = range(until, min([until + own.tail, count, *(stop for stop in stops if stop > at)]))
        steps.append(Step(name, runs[at], at in turns, since, until, own.form, own.clear + own.release, tail))
    return tuple(steps)


def times_of(course: Course, start: int, reversal: int) -> list[int]:
    """Of a train that does not wait."""
    return list(accumulate((step.run + step.turns * reversal for step in course), initial=start))


def holds_of(course: Course, times: Sequence[int], reversal: int) -> Iterator[tuple[str, int, int]]:
    for step in course:
        waited = sum(times[j + 1] - times[j] - course[j].run - course[j].turns * reversal for j in step.tail)
        yield step.part, times[step.since] - step.form, times[step.until] + step.after + waited


class _Walk(NamedTuple):
    """The beginning of a path. Walks are followed in this order."""

    reversals: int
    seconds: int
    parts: tuple[str, ...]
    heading: str
    turns: tuple[int, ...]


class Tracer:
    """The links between parts."""

    def __init__(self, instance: Instance) -> None:
        self._listed = {path[:5]: path for path in reversed(instance.layout.paths)}
        self.beside: dict[tuple[str, str], list[str]] = defaultdict(list)
        for left, right in instance.layout.links:
            self.beside[left, RIGHT].append(right)
            self.beside[right, LEFT].append(left)

    def side(self, here: str, neighbour: str) -> str:
        return RIGHT if neighbour in self.beside[here, RIGHT] else LEFT

    def traced(self, path: Path) -> Path:
        """A plan's path with its reversals, or with the times that the instance lists for it."""
        chain = (*path.parts, *[path.target] * (path.enters is not None))
        headings = [path.leaves, *(self.side(*step) for step in pairwise(chain))]
        turns = tuple(at for at, (old, new) in enumerate(pairwise(headings)) if old not in (None, new))
        return self._listed.get(path[:5]) or path._replace(turns=turns)


class Network:
    """`is_complete` says that no path was left out which the checker would accept.

    Without `yard`, only the paths of arrivals are generated.
    """

    def __init__(self, instance: Instance, *, yard: bool = True) -> None:
        self._instance, layout = instance, instance.layout
        self.closed = {own.resource for own in layout.closures if own.end - own.begin == 2 * FOR_EVER}
        self._beside, self.is_complete = Tracer(instance).beside, instance.rules != "lenient"
        self._targets = {departure.platform for departure in instance.departures.values()}
        paths = [path for path in layout.paths if self._is_open(path)]
        for platform in dict.fromkeys(a.platform for a in instance.arrivals.values() if a.platform):
            paths += self._best(self._paths_from(platform, None))
        for name, track in layout.tracks.items() if yard else ():
            paths += (path for end in track.exit for path in self._best(self._paths_from(name, end)))
        self.paths = paths

    def _is_open(self, path: Path) -> bool:
        tracks = self._instance.layout.tracks
        return (
            self.closed.isdisjoint((*path.parts, path.target))
            and (path.leaves is None or path.leaves in tracks[path.origin].exit)
            and (path.enters is None or path.enters in tracks[path.target].entry)
        )

    def _paths_from(self, origin: str, leaves: str | None) -> Iterator[Path]:
        """The quickest walks are followed, a limited number to each part and heading."""
        layout, visits = self._instance.layout, Counter[tuple[object, ...]]()
        queue = [_Walk(0, 0, (origin,), heading, ()) for heading in ([leaves] if leaves else ENDS)]
        skip = leaves is not None  # the track that is left is no part of the path
        while queue:
            walk = heapq.heappop(queue)
            here = walk.parts[-1]
            over = frozenset(name for name in walk.parts[1:] if name in layout.tracks)
            visits[state := (here, walk.heading, walk.reversals, len(over))] += 1
            if visits[state] > 2 * self._instance.parameters.paths_per_pair:
                self.is_complete = False
                continue
            turns = tuple(at - skip for at in walk.turns)
            if len(walk.parts) > 1 and here != origin:
                if here in layout.tracks:
                    path = Path(origin, leaves, walk.parts[skip:-1], here, OPPOSITE[walk.heading], turns)
                    yield from [path] * self._is_open(path)
                elif here in self._targets and leaves:
                    yield Path(origin, leaves, walk.parts[1:], here, None, turns)
            for onward in self._onward(walk):
                heapq.heappush(queue, onward)

    def _onward(self, walk: _Walk) -> Iterator[_Walk]:
        layout, (*before, here) = self._instance.layout, walk.parts
        own, track = layout.parts[here], layout.tracks.get(here)
        headings = [walk.heading] if not before or track is None or track.passable else []
        if before and own.reversal is not None and walk.reversals < self._instance.parameters.max_reversals:
            headings.append(OPPOSITE[walk.heading])
        for heading in headings:
            turn = heading != walk.heading
            turns = (*walk.turns, len(before)) if turn else walk.turns
            run = walk.parts[turns[-1] if turns else 0 :]
            for name in self._beside[here, heading]:
                pair = (*before[-1:], name)[:: 1 if heading == RIGHT else -1]
                crosses = bool(own.pairs and before and not turn and pair not in own.pairs)
                if not crosses and name not in self.closed and name not in run and name != walk.parts[0]:
                    seconds = walk.seconds + own.run + turn * (own.reversal or 0)
                    yield _Walk(len(turns), seconds, (*walk.parts, name), heading, turns)

    def _best(self, paths: Iterator[Path]) -> Iterator[Path]:
        """A path with more reversals is kept only if it runs over other tracks, which may be free."""
        layout, kept = self._instance.layout, defaultdict[object, list[tuple[int, set[str]]]](list)
        for path in paths:
            if path.leaves and path.enters and not layout.platforms.keys().isdisjoint(path.parts):
                continue
            over = {
                name for at, name in enumerate(path.parts) if name in layout.tracks and at not in path.turns
            }
            rivals = kept[path.target, path.enters]
            is_worse = any(turns < len(path.turns) and others <= over for turns, others in rivals)
            # The first path over no track is worth a place of its own.
            is_first_clear = not over and all(others for _, others in rivals)
            if is_worse or (len(rivals) >= self._instance.parameters.paths_per_pair and not is_first_clear):
                self.is_complete = False
            else:
                rivals.append((len(path.turns), over))
                yield path
