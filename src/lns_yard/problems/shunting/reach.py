"""Where a train can get at all, whatever the others do. It takes any path that the checker might accept."""

from collections.abc import Collection, Iterator
from functools import cache

from lns_yard.problems.shunting.instance import ENDS, OPPOSITE, Instance
from lns_yard.problems.shunting.paths import Limits, closed_for_good, may_cross, narrowed
from lns_yard.problems.shunting.trains import Formation, formation_of, make_of, may_take


class Reach:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._closed = closed_for_good(instance)
        self.targets = cache(self._targets)
        self._tracks_from = cache(self._explore)

    def _admits(self, formation: Formation, name: str, *, stands: bool) -> bool:
        needs = Limits(formation.centimetres, formation.types)
        return (
            name not in self._closed and narrowed(self._instance.layout, needs, name, stands=stands) == needs
        )

    def _targets(self, origin: str, formation: Formation) -> frozenset[str]:
        """The tracks and platforms at which one movement from a track or a platform can end."""
        instance = self._instance
        platforms = self._instance.layout.platforms.keys()
        found = self._walk(origin, formation, ())
        if origin in platforms or instance.parameters.over_platforms or instance.rules == "lenient":
            return found
        return found.intersection(platforms) | self._walk(origin, formation, platforms)

    def _walk(self, origin: str, formation: Formation, barred: Collection[str]) -> frozenset[str]:
        layout = self._instance.layout
        if origin in layout.platforms and not self._admits(formation, origin, stands=False):
            return frozenset()
        found = {*self._listed_targets(origin, formation)}
        ends = layout.tracks[origin].exit if origin in layout.tracks else ENDS
        stack = [(origin, name, end, 0) for end in ends for name in layout.linked(origin, end)]
        seen = set(stack)
        while stack:
            before, here, heading, reversals = stack.pop()
            if here in barred or not self._admits(formation, here, stands=False):
                continue
            if here in layout.tracks:
                is_place = OPPOSITE[heading] in layout.tracks[here].entry
            else:
                is_place = here in layout.platforms
            if is_place and self._admits(formation, here, stands=True):
                found.add(here)
            for state in self._onward(formation, before, here, heading, reversals):
                if state not in seen:
                    seen.add(state)
                    stack.append(state)
        return frozenset(found - {origin})

    def _onward(
        self, formation: Formation, before: str, here: str, heading: str, reversals: int
    ) -> Iterator[tuple[str, str, str, int]]:
        instance = self._instance
        layout = self._instance.layout
        if here not in layout.tracks or layout.tracks[here].passable:
            for name in layout.linked(here, heading):
                if may_cross(layout, before, here, name, heading):
                    yield here, name, heading, reversals
        if instance.rules != "lenient":
            reversals += 1
        may_reverse = layout.parts[here].reversal is not None and self._admits(formation, here, stands=True)
        if may_reverse and reversals <= instance.parameters.max_reversals:
            for name in layout.linked(here, OPPOSITE[heading]):
                yield here, name, OPPOSITE[heading], reversals

    def _listed_targets(self, origin: str, formation: Formation) -> Iterator[str]:
        for path in self._instance.layout.paths:
            is_open = path.origin == origin and self._closed.isdisjoint((*path.parts, path.target))
            if is_open and may_take(self._instance, path, formation):
                yield path.target

    def first_tracks(self, arrival: str) -> set[str]:
        """Those on which it can begin."""
        own = self._instance.arrivals[arrival]
        tracks = self._instance.layout.tracks
        if own.platform is None:
            return {own.track or ""}
        return tracks.keys() & self.targets(own.platform, formation_of(self._instance, own.units))

    def tracks_of(self, unit: str) -> frozenset[str]:
        """Those that a unit can reach, on its own if need be."""
        first = frozenset(self.first_tracks(self._instance.arrival_of[unit]))
        return self._tracks_from(first, self._instance.units[unit].type)

    def _explore(self, first: frozenset[str], kind: str) -> frozenset[str]:
        instance = self._instance
        formation = make_of(instance, [kind])
        reached = set(first)
        last = set(first)
        for _ in range(instance.parameters.max_stays - 1):
            onward = (name for track in last for name in self.targets(track, formation))
            last = (instance.layout.tracks.keys() & onward) - reached
            reached |= last
        return frozenset(reached)

    def unreachable_tracks(self) -> list[str]:
        reached = set[str]().union(*map(self.tracks_of, self._instance.units))
        return [name for name in self._instance.layout.tracks if name not in reached]

    def last_tracks(self, departure: str) -> set[str]:
        """Those from which it can leave, or on which it may stay."""
        own = self._instance.departures[departure]
        tracks = self._instance.layout.tracks
        if own.platform is None:
            return {own.track} if own.track else set(tracks)
        formation = make_of(self._instance, own.types)
        return {name for name in tracks if own.platform in self.targets(name, formation)}
