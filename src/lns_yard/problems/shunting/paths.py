"""The paths that a layout offers: the k quickest between each two ends, by a best-first search."""

import heapq
import math
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from lns_yard.problems.shunting.instance import ENDS, FOR_EVER, LEFT, OPPOSITE, RIGHT, Instance, Layout, Path


class Limits(NamedTuple):
    """Which trains may take a path."""

    centimetres: float
    types: frozenset[str]

    def cover(self, other: "Limits") -> bool:
        return self.centimetres >= other.centimetres and self.types >= other.types


def limits_of(instance: Instance, path: Path) -> Limits:
    limits = Limits(math.inf, frozenset(instance.types))
    for at, name in enumerate(path.parts):
        limits = narrowed(instance.layout, limits, name, stands=at in path.turns)
    return narrowed(instance.layout, limits, path.target, stands=True)


def narrowed(layout: Layout, limits: Limits, name: str, *, stands: bool) -> Limits:
    """The limits with one more part. Its length counts only if the train `stands` or reverses there."""
    part = layout.parts[name]
    types = layout.tracks[name].types if name in layout.tracks else part.types
    if types is not None:
        limits = limits._replace(types=limits.types.intersection(types))
    if stands and part.length is not None:
        limits = limits._replace(centimetres=min(limits.centimetres, round(100 * part.length)))
    return limits


def traced(layout: Layout, path: Path) -> Path:
    """A plan's path with its reversals, or with the times that the instance lists for it."""
    if listed := layout.listed(path):
        return listed
    chain = path.parts if path.enters is None else (*path.parts, path.target)
    headings = [path.leaves, *(layout.side(*step) or LEFT for step in pairwise(chain))]
    turns = tuple(at for at, (old, new) in enumerate(pairwise(headings)) if old not in (None, new))
    return path._replace(turns=turns)


def closed_for_good(instance: Instance) -> set[str]:
    """The parts that close before the first train comes, and never open."""
    comings = [own.time for own in instance.arrivals.values()] + [
        own.entry for own in instance.passing.values()
    ]
    first = min(comings, default=0)
    return {own.resource for own in instance.layout.closures if own.begin <= first and own.end >= FOR_EVER}


def may_cross(layout: Layout, before: str, here: str, onward: str, heading: str) -> bool:
    """Whether a train may run straight on over a part, which matters at a crossing."""
    pairs = layout.parts[here].pairs
    return not pairs or ((before, onward) if heading == RIGHT else (onward, before)) in pairs


class _Walk(NamedTuple):
    """The beginning of a path. Walks are followed in this order."""

    reversals: int
    seconds: int
    parts: tuple[str, ...]
    heading: str
    turns: tuple[int, ...]
    limits: Limits


class _Kept(NamedTuple):
    """What decides whether a path that is kept can stand in for another."""

    reversals: int
    tracks: frozenset[str]
    """Those that it runs through, which must be empty."""
    closures: frozenset[str]
    """Its parts that are closed for a while."""
    limits: Limits


class Network:
    """`is_complete` says that no path was left out which the checker would accept.

    Without `yard`, only the paths of arrivals are generated.
    """

    def __init__(self, instance: Instance, *, yard: bool = True) -> None:
        self._instance = instance
        layout = instance.layout
        self.closed = closed_for_good(instance)
        self.is_complete = instance.rules != "lenient"
        self._closing = frozenset(own.resource for own in layout.closures)
        self._targets = {departure.platform for departure in instance.departures.values()}
        paths = [path for path in layout.paths if self._is_open(path)]
        for platform in dict.fromkeys(a.platform for a in instance.arrivals.values() if a.platform):
            paths += self._best(self._paths_from(platform, None))
        if yard:
            for name, track in layout.tracks.items():
                paths += (path for end in track.exit for path in self._best(self._paths_from(name, end)))
        self.paths = paths

    def _is_open(self, path: Path) -> bool:
        tracks = self._instance.layout.tracks
        return (
            self.closed.isdisjoint((*path.parts, path.target))
            and (path.leaves is None or path.leaves in tracks[path.origin].exit)
            and (path.enters is None or path.enters in tracks[path.target].entry)
        )

    def _rounded(self, limits: Limits) -> Limits:
        """Limits that admit the same trains of this instance come out equal."""
        lengths = self._instance.train_lengths
        fitting = bisect_right(lengths, limits.centimetres)
        return limits._replace(centimetres=lengths[fitting - 1] if fitting else 0)

    def _paths_from(self, origin: str, leaves: str | None) -> Iterator[Path]:
        """The quickest walks are followed, a limited number of each kind to each part and heading."""
        layout = self._instance.layout
        visits = Counter[tuple[object, ...]]()
        unlimited = self._rounded(Limits(math.inf, frozenset(self._instance.types)))
        queue = [_Walk(0, 0, (origin,), heading, (), unlimited) for heading in ([leaves] if leaves else ENDS)]
        skip = 0 if leaves is None else 1  # the track that is left is no part of the path
        while queue:
            walk = heapq.heappop(queue)
            here = walk.parts[-1]
            tracks = len(layout.tracks.keys() & walk.parts[1:])
            closures = self._closing.intersection(walk.parts[1:])
            came_from = walk.parts[-2:-1] if layout.parts[here].pairs else ()
            state = (here, came_from, walk.heading, walk.reversals, tracks, closures, walk.limits)
            visits[state] += 1
            if visits[state] > 2 * self._instance.parameters.paths_per_pair:
                self.is_complete = False
                continue
            turns = tuple(at - skip for at in walk.turns)
            if len(walk.parts) > 1 and here != origin:
                if here in layout.tracks:
                    path = Path(origin, leaves, walk.parts[skip:-1], here, OPPOSITE[walk.heading], turns)
                    if self._is_open(path):
                        yield path
                elif here in self._targets and leaves:
                    yield Path(origin, leaves, walk.parts[1:], here, None, turns)
            for onward in self._onward(walk):
                heapq.heappush(queue, onward)

    def _onward(self, walk: _Walk) -> Iterator[_Walk]:
        layout, (*before, here) = self._instance.layout, walk.parts
        own = layout.parts[here]
        track = layout.tracks.get(here)
        headings = [walk.heading] if not before or track is None or track.passable else []
        if before and own.reversal is not None and walk.reversals < self._instance.parameters.max_reversals:
            headings.append(OPPOSITE[walk.heading])
        for heading in headings:
            reverses = heading != walk.heading
            turns = (*walk.turns, len(before)) if reverses else walk.turns
            seconds = walk.seconds + own.run + ((own.reversal or 0) if reverses else 0)
            limits = walk.limits
            if before:
                limits = self._rounded(narrowed(layout, limits, here, stands=reverses))
            since_reversal = walk.parts[turns[-1] if turns else 0 :]
            for name in layout.linked(here, heading):
                if name in self.closed or name in since_reversal or name == walk.parts[0]:
                    continue
                if reverses or not before or may_cross(layout, before[-1], here, name, heading):
                    yield _Walk(len(turns), seconds, (*walk.parts, name), heading, turns, limits)

    def _best(self, paths: Iterator[Path]) -> Iterator[Path]:
        """A path gives way only to those that every train which may take it can take too, and at any time."""
        layout = self._instance.layout
        kept = defaultdict[object, list[_Kept]](list)
        for path in paths:
            is_yard_move = path.leaves is not None and path.enters is not None
            is_over_platform = is_yard_move and not layout.platforms.keys().isdisjoint(path.parts)
            if is_over_platform and not self._instance.parameters.over_platforms:
                continue
            through = (name for at, name in enumerate(path.parts) if at not in path.turns)
            own = _Kept(
                len(path.turns),
                frozenset(name for name in through if name in layout.tracks),
                self._closing.intersection(path.parts),
                self._rounded(limits_of(self._instance, path)),
            )
            alike = kept[path.target, path.enters]
            rivals = [one for one in alike if one.limits.cover(own.limits) and one.closures <= own.closures]
            # With more reversals it is worth keeping only if it runs over other tracks, which may be free.
            is_worse = any(one.reversals < own.reversals and one.tracks <= own.tracks for one in rivals)
            # The first path over no track is worth a place of its own.
            is_first_clear = not own.tracks and all(one.tracks for one in rivals)
            if is_worse or (len(rivals) >= self._instance.parameters.paths_per_pair and not is_first_clear):
                self.is_complete = False
            else:
                alike.append(own)
                yield path
