"""Where a unit can be shunted with no other train about. What is out of reach here is so in every plan."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from lns_yard.core.formatting import listed
from lns_yard.problems.roadef.exact.assignment import TOLERANCE
from lns_yard.problems.roadef.exact.site import Site
from lns_yard.problems.roadef.instance import Arrival, InitialTrain, Resource, ResourceKind, Side

Places = frozenset[str]


class Reach:
    """A category of None stands for a unit that every resource takes, so that only the gates count."""

    def __init__(self, site: Site) -> None:
        self.site = site
        self.instance = site.instance
        self.places = {
            name: place
            for name, place in self.instance.resources.items()
            if place.kind is not ResourceKind.TRACK_GROUP
        }
        self.closed = self._always_closed()
        self.categories = sorted({unit.category for unit in site.origins.values()})
        self._areas: dict[tuple[str | None, str], Places] = {}
        self.area = cache(self._area)
        self.parking = cache(self._parking)
        self.services = cache(self._services)

    def starts(self, unit: Arrival | InitialTrain, category: str) -> Places:
        """Where a unit may stand first."""
        if isinstance(unit, Arrival):
            return self.site.access(unit, category).platforms
        return frozenset([unit.resource] if category in self.places[unit.resource].categories else [])

    def cut_off(self, *, by_gates: bool) -> list[str]:
        """The open places that no train can reach from a platform that an arrival or a departure can use."""
        lines = {(m.journeys[0].sequence, m.reachable) for m in self.site.movements}
        if not self.categories or not any(platforms for _, platforms in lines):
            return []
        reached = set[str]()
        for category in [None] if by_gates else self.categories:
            for sequence, platforms in lines:
                if all(self._admits(self.instance.resources[name], category) for name in sequence):
                    starts = frozenset(p for p in platforms if self._admits(self.places[p], category))
                    reached |= starts | self.area(starts, category)
        return [name for name in self.places if name not in reached and name not in self.closed]

    def without_parking(self) -> list[str]:
        """The platforms from which every unit that can be shunted at all reaches only platforms."""

        def is_without(platform: str) -> bool:
            areas = {category: self.area(frozenset([platform]), category) for category in self.categories}
            return any(areas.values()) and not any(self.parking(a, name) for name, a in areas.items())

        return [platform.name for platform in self.site.platforms if is_without(platform.name)]

    def _area(self, starts: Places, category: str | None) -> Places:
        """The places that one or more moves lead to. A unit that can leave a place can also return to it."""
        for start in starts:
            if (category, start) not in self._areas:
                area = frozenset(self._explore(start, category))
                # An initial train can leave a track that it could not enter.
                self._areas |= {(category, name): area for name in (area if start in area else [start])}
        return frozenset[str]().union(*{self._areas[category, start] for start in starts})

    def _parking(self, area: Places, category: str) -> Places:
        """Those in which a unit fits, other than platforms."""
        places = (self.places[name] for name in area)
        return frozenset(
            place.name
            for place in places
            if place.kind is not ResourceKind.PLATFORM and self._has_room(place, category)
        )

    def _services(self, area: Places) -> frozenset[str]:
        """The types of maintenance that are offered there."""
        return frozenset(kind for name in area if (kind := self.places[name].maintenance))

    def _explore(self, start: str, category: str | None) -> Iterator[str]:
        resources = self.instance.resources
        seen = set[tuple[str, Side]]()
        stack = list(_exits(resources[start], None)) if self._admits(resources[start], category) else []
        while stack:
            name, side = entry = stack.pop()
            if entry in seen or not self._admits(resources[name], category):
                continue
            seen.add(entry)
            if name not in self.places:
                stack += _exits(resources[name], side)
            # A stay of no duration takes no room.
            elif self._has_room(resources[name], category) or not self.instance.parameters.min_resource_time:
                yield name
                stack += _exits(resources[name], None)

    def _admits(self, resource: Resource, category: str | None) -> bool:
        return category is None or category in resource.categories

    def _has_room(self, place: Resource, category: str | None) -> bool:
        if category is None:
            return True
        fits = place.length is None or self.instance.categories[category].length <= place.length + TOLERANCE
        return fits and place.capacity != 0 and place.name not in self.closed

    def _always_closed(self) -> set[str]:
        taken = Counter[str]()
        for closure in self.instance.closures:
            if closure.begin <= 0 and closure.end >= self.instance.parameters.end:
                taken[closure.resource] += closure.places
        return {
            name
            for name, places in taken.items()
            if self.places[name].kind is not ResourceKind.YARD or places >= (self.places[name].capacity or 0)
        }


def parking_warning(reach: Reach) -> str | None:
    """The rules let a train wait on one platform after another, which the search does not plan."""
    if not (platforms := reach.without_parking()):
        return None
    return (
        f"No yard, single track or facility can be reached from {listed(platforms)}. The search parks no "
        "train on a platform, so it covers only those that turn round there."
    )


def _exits(resource: Resource, barred: Side | None) -> Iterable[tuple[str, Side]]:
    """The neighbours, each with the side by which it is entered."""
    return [(to[0], to[1].side) for gate, to in resource.gates.items() if to and gate.side != barred]
