"""Lays out a station: sectors side by side, which all share its throat (or its two throats)."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lns_yard.problems.roadef.generate.recipe import Recipe
from lns_yard.problems.roadef.generate.stock import CATEGORIES, INTERCITY, longest_convoy
from lns_yard.problems.roadef.instance import Gate, Resource, ResourceKind, Side

_SHORT_TRACK = 260.0
_LOCAL_ONLY = frozenset(CATEGORIES) - INTERCITY.names
_LINE_TRACKS = 4


class End(NamedTuple):
    """One side of a resource."""

    resource: str
    side: Side

    @property
    def opposite(self) -> "End":
        """The other side."""
        return End(self.resource, "B" if self.side == "A" else "A")


@dataclass(frozen=True)
class Line:
    """A main line: its track groups from the boundary inwards, and the platforms that face it."""

    inbound: tuple[str, ...]
    platforms: tuple[str, ...]
    edge_path: tuple[tuple[Gate, Gate], ...]
    """The gates of each track group along the line's first track, to its first platform."""


@dataclass(frozen=True)
class Sector:
    """Two lines with their yard, depot tracks and sidings."""

    lines: tuple[Line, Line]
    yard: str
    facilities: tuple[str, ...]
    sidings: tuple[str, ...]


class Station:
    """The resources of a recipe. Gates are laid, and so numbered, in their order on the ground."""

    def __init__(self, recipe: Recipe) -> None:
        self._recipe = recipe
        self._resources: dict[str, Resource] = {}
        self._gates: dict[str, dict[Gate, tuple[str, Gate] | None]] = {}
        self._serials: Counter[str | End] = Counter()
        self._long_track = 10.0 * math.ceil(longest_convoy(recipe.largest_joint) / 10 + 1)
        # Each throat is held by its outer side. A terminus has one, on side A of its platforms.
        self._west = End(self._track_group("Throat", 40), "A")
        self._east = End(self._track_group("Throat", 40), "B") if recipe.layout == "through" else self._west
        self.sectors = [self._sector() for _ in range(recipe.sector_count)]

    def resources(self, yard_capacities: dict[str, int]) -> dict[str, Resource]:
        """All resources, kind by kind. Yards are sized last, when the timetable is known."""
        return {
            name: replace(resource, capacity=yard_capacities.get(name, resource.capacity))
            for kind in ResourceKind
            for name, resource in self._resources.items()
            if resource.kind == kind
        }

    def _add(self, prefix: str, kind: ResourceKind, *, local_only: bool = False, **limits: Any) -> str:
        self._serials[prefix] += 1
        name = f"{prefix}{self._serials[prefix]}"
        categories = _LOCAL_ONLY if local_only else frozenset(CATEGORIES)
        self._resources[name] = Resource(name, kind, categories, self._gates.setdefault(name, {}), **limits)
        return name

    def _track_group(self, prefix: str, travel_time: int) -> str:
        return self._add(prefix, ResourceKind.TRACK_GROUP, travel_time=travel_time, headway=150)

    def _single_track(self, prefix: str, *, local_only: bool = False) -> str:
        capacity = max(3, self._recipe.largest_joint)
        kind = ResourceKind.SINGLE_TRACK
        return self._add(prefix, kind, local_only=local_only, length=self._long_track, capacity=capacity)

    def _new_gate(self, end: End) -> Gate:
        self._serials[end] += 1
        gate = Gate(end.side, self._serials[end])
        self._gates[end.resource][gate] = None
        return gate

    def _connect(self, near: End, far: End, tracks: int = 1) -> tuple[Gate, Gate]:
        """Lays parallel tracks, and returns the gates of the first."""
        pairs = [(self._new_gate(near), self._new_gate(far)) for _ in range(tracks)]
        for near_gate, far_gate in pairs:
            self._gates[near.resource][near_gate] = far.resource, far_gate
            self._gates[far.resource][far_gate] = near.resource, near_gate
        return pairs[0]

    def _facing(self, end: End, resource: str, *, flipped: bool = False) -> End:
        """The side of `resource` that meets `end`."""
        return End(resource, end.side if flipped and self._recipe.flips else end.opposite.side)

    def _extend(self, end: End, resource: str, tracks: int = 1, *, flipped: bool = False) -> End:
        """Attaches `resource` to `end`, and returns its far side."""
        near = self._facing(end, resource, flipped=flipped)
        self._connect(end, near, tracks)
        return near.opposite

    def _sector(self) -> Sector:
        platforms = [self._platform(position) for position in range(self._recipe.platform_count)]
        half = (len(platforms) + 1) // 2
        is_through = self._west != self._east
        # In a terminus each line faces its half of the platforms and one more. A through line faces them all.
        bands = (platforms, platforms) if is_through else (platforms[: half + 1], platforms[half - 1 :])
        facilities, facility_ends = self._depot()
        first = self._line(self._west, bands[0], flipped=False)
        lead = self._extend(self._east, self._track_group("YardLead", 30), 4)
        second = self._line(self._east, bands[1], flipped=True)
        yard = self._add("Yard", ResourceKind.YARD, capacity=0)
        back_ends = [*facility_ends, self._extend(lead, yard, 4)]
        sidings = [self._single_track("Siding", local_only=n % 2 == 1) for n in range(self._recipe.sidings)]
        siding_ends = [self._extend(lead, siding) for siding in sidings]
        if facility_ends:
            self._back_ladder([*back_ends, *siding_ends[1:2]])
        return Sector((first, second), yard, facilities, tuple(sidings))

    def _platform(self, position: int) -> str:
        """Of every eight platforms one is short, and one is too low for intercity units."""
        length = _SHORT_TRACK if position % 8 == 2 else self._long_track
        name = self._add("Platform", ResourceKind.PLATFORM, local_only=position % 8 == 5, length=length)
        self._extend(self._west.opposite, name)
        if self._east != self._west:
            self._extend(self._east.opposite, name)
        return name

    def _line(self, throat: End, platforms: list[str], *, flipped: bool) -> Line:
        approach, boundary = self._track_group("Approach", 40), self._track_group("Line", 90)
        approach_inner = self._facing(throat, approach, flipped=flipped)
        line_inner = self._facing(approach_inner.opposite, boundary)
        throat_in, approach_out = self._connect(throat, approach_inner, _LINE_TRACKS)
        approach_in, line_out = self._connect(approach_inner.opposite, line_inner, _LINE_TRACKS)
        line_in, *_ = [self._new_gate(line_inner.opposite) for _ in range(_LINE_TRACKS)]
        throat_out = next(g for g, to in self._gates[throat.resource].items() if to and to[0] == platforms[0])
        path = ((line_in, line_out), (approach_in, approach_out), (throat_in, throat_out))
        return Line((boundary, approach, throat.resource), tuple(platforms), path)

    def _depot(self) -> tuple[tuple[str, ...], list[End]]:
        """The maintenance tracks, and the far ends of those that are open at both."""
        is_reversing = self._recipe.layout == "reversing"
        entrance = self._reversing_tracks() if is_reversing else self._west
        ladder = self._extend(entrance, self._track_group("DepotLadder", 30), 3, flipped=True)
        names = []
        open_ends = []
        for maintenance in ("T", "D"):
            for position in range(self._recipe.facility_count):
                is_light = position % 3 == 2
                length = _SHORT_TRACK if is_light else self._long_track
                limits: dict[str, Any] = {"length": length, "maintenance": maintenance}
                names.append(self._add("Facility", ResourceKind.FACILITY, local_only=is_light, **limits))
                far_end = self._extend(ladder, names[-1])
                if maintenance == "D" and not is_reversing:
                    open_ends.append(far_end)
        return tuple(names), open_ends

    def _reversing_tracks(self) -> End:
        """A fan of dead ends. The depot hangs on the station's side of it, so every way there reverses."""
        fan = self._extend(self._west, self._track_group("Fan", 30), 2)
        for _ in range(1 + self._recipe.facility_count // 3):
            self._extend(fan, self._single_track("Reversing"))
        return fan.opposite

    def _back_ladder(self, ends: list[End]) -> None:
        """Joins the far ends of depot, yard and a siding through a headshunt, away from the throat."""
        ladder = End(self._track_group("BackLadder", 40), "B")
        for end in ends:
            self._connect(end, ladder)
        self._extend(ladder.opposite, self._single_track("Headshunt"))
