"""The parts of a site file, and the gates that follow from its links. Side A is on the left."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count, product
from typing import NamedTuple

from lns_yard.core.formatting import listed
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import shown
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.schema import parse_gate
from lns_yard.problems.roadef.formats.site.fleets import Fleets
from lns_yard.problems.roadef.instance import Gate, MaintenanceType, Resource, ResourceKind, Side
from lns_yard.problems.roadef.invariants import MAX_COUNT, gate_subject

PARTS: Mapping[ResourceKind, tuple[str, str, tuple[str, ...]]] = {
    ResourceKind.PLATFORM: ("platforms", "platform", ("length",)),
    ResourceKind.SINGLE_TRACK: ("sidings", "siding", ("length", "capacity", "parking")),
    ResourceKind.FACILITY: ("facilities", "facility", ("length", "maintenance", "parking")),
    ResourceKind.YARD: ("yards", "yard", ("capacity", "parking")),
    ResourceKind.TRACK_GROUP: ("throats", "throat", ("run", "headway")),
}
"""By kind: the key of its list, the word for one, and the keys that only it has."""
LAYOUT_KEYS = (*(key for key, _, _ in PARTS.values()), "lines", "links")
MAINTENANCE_TYPES: Mapping[str, MaintenanceType] = {"distance": "D", "time": "T"}
USUAL_RUN, USUAL_HEADWAY = 60, 120
MOST_TRACKS = 1000

_WITH_SEVERAL_GATES = (ResourceKind.TRACK_GROUP, ResourceKind.YARD)


class End(NamedTuple):
    """One end of a link. It has a gate if the file gives one."""

    part: str
    side: Side
    gate: Gate | None


class Layout:
    """The resources, whose tracks may still lack a length, and where each line comes in."""

    def __init__(self, top: Entry, draft: Draft, fleets: Fleets) -> None:
        self._draft = draft
        self._gates: dict[str, dict[Gate, tuple[str, Gate] | None]] = defaultdict(dict)
        self.resources: dict[str, Resource] = {}
        self.entrances: dict[str, list[tuple[str, Side]]] = {}
        """By line: the resources that it enters, and by which side."""
        self.gate_to: dict[tuple[str, str], Gate] = {}
        """By a part and a neighbour or a line: the first gate that leads there."""
        for kind, (key, word, keys) in PARTS.items():
            for name, entry in top.named(key, word, ("name", *keys, "fleets")).items():
                if draft.declare("resource", name, entry.place):
                    self.resources[name] = _resource(name, kind, entry, fleets)
        for line in top.values("lines", str):
            if line in self.resources:
                top.fault("lines", f"the line {shown(line)} has the name of another part", "Rename one")
            else:
                self.entrances[line] = []
        links = list(self._links(top))
        # A train may use any boundary gate of a track group. So each of several lines gets its own.
        for line in self.entrances if len(self.entrances) > 1 else ():
            self.resources[line] = Resource(line, ResourceKind.TRACK_GROUP, frozenset(fleets), {})
        for entry, one, other in links:
            self._join(entry, one, other)
        self.resources = {
            name: replace(own, gates=dict(sorted(self._gates[name].items())))
            for name, own in self.resources.items()
        }
        if loose := [name for name, own in self.resources.items() if not own.gates]:
            top.log.warn(f"No link names {listed(map(shown, loose))}, so no train can get there")

    def names(self, *kinds: ResourceKind) -> dict[str, None]:
        return {name: None for name, own in self.resources.items() if own.kind in kinds}

    def _links(self, top: Entry) -> Iterator[tuple[Entry, End, End]]:
        """One for each track, from the top of the diagram to its bottom."""
        part = known({**self.resources, **self.entrances}, "part or line")
        for entry in top.entries("links", "link", ("left", "right", "tracks", "left_gate", "right_gate")):
            lefts, rights = entry.values("left", part), entry.values("right", part)
            tracks = entry.integer("tracks", 1, least=1, most=MOST_TRACKS)
            left_gate, right_gate = (entry.optional(key, parse_gate) for key in ("left_gate", "right_gate"))
            for left, right, _ in product(lefts, rights, range(tracks)):
                if left == right or {left, right} <= self.entrances.keys():
                    entry.fault(None, f"{shown(left)} cannot lead to {shown(right)}", "Put a throat between")
                    break
                yield entry, _end(left, "B", left_gate), _end(right, "A", right_gate)

    def _join(self, entry: Entry, one: End, other: End) -> None:
        ends = [(end, self._new_gate(entry, end)) for end in (one, other)]
        for (end, gate), (far, far_gate) in (ends, ends[::-1]):
            if gate is None:
                continue
            self._gates[end.part][gate] = None if far_gate is None else (far.part, far_gate)
            self.gate_to.setdefault((end.part, far.part), gate)
            if end.part in self.entrances:
                outer = opposite(end.side)
                self._gates[end.part][Gate(outer, gate.number)] = None
                self.entrances[end.part] = [(end.part, outer)]
            elif far.part not in self.resources:
                self.entrances[far.part].append((end.part, end.side))

    def _new_gate(self, entry: Entry, end: End) -> Gate | None:
        """None outside the station."""
        if end.part not in self.resources:
            return None
        taken = self._gates[end.part]
        gate = end.gate or next(own for n in count(1) if (own := Gate(end.side, n)) not in taken)
        is_track = self.resources[end.part].kind not in _WITH_SEVERAL_GATES
        if gate in taken:
            entry.fault(None, f"the gate {gate} of {shown(end.part)} is taken", "Give each track its own")
        elif is_track and any(other.side == end.side for other in taken):
            where = "left" if end.side == "A" else "right"
            message = f"{shown(end.part)} has a second link at its {where} end"
            entry.fault(None, message, "Put a throat there, or remove one link")
        self._draft.places[gate_subject(end.part, gate)] = entry.place
        return gate


def opposite(side: Side) -> Side:
    return "B" if side == "A" else "A"


def _end(part: str, side: Side, gate: Gate | None) -> End:
    return End(part, gate.side if gate else side, gate)


def _resource(name: str, kind: ResourceKind, entry: Entry, fleets: Fleets) -> Resource:
    categories = frozenset(entry.values("fleets", known(fleets, "fleet"), tuple(fleets)))
    resource = Resource(name, kind, categories, {}, parking=entry.truth("parking", True))
    if kind is ResourceKind.TRACK_GROUP:
        run, headway = entry.duration("run", USUAL_RUN), entry.duration("headway", USUAL_HEADWAY)
        return replace(resource, travel_time=run, headway=headway)
    if kind is ResourceKind.FACILITY:
        resource = replace(
            resource, maintenance=MAINTENANCE_TYPES[entry.choice("maintenance", MAINTENANCE_TYPES)]
        )
    if kind is ResourceKind.YARD or entry.has("capacity"):
        resource = replace(resource, capacity=entry.integer("capacity", most=MAX_COUNT))
    return replace(resource, length=float(entry.number("length"))) if entry.has("length") else resource


def with_usual_sizes(resource: Resource, fleets: Fleets, longest_train: float) -> Resource:
    """By default a track holds the longest train, and a siding as many units as fit."""
    if resource.kind in _WITH_SEVERAL_GATES:
        return resource
    length = longest_train if resource.length is None else resource.length
    if resource.kind is ResourceKind.SINGLE_TRACK and resource.capacity is None:
        shortest = min(fleet.length for fleet in fleets.values())
        resource = replace(resource, capacity=min(math.floor(length / shortest + 1e-9), MAX_COUNT))
    return replace(resource, length=length)
