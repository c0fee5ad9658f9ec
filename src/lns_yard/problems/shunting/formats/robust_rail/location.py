"""A Robust-Rail-NL `location.json`, turned into the circuits, tracks and crews of our own format."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog
from lns_yard.files.yaml_file import Node
from lns_yard.problems.shunting.formats.robust_rail.entries import (
    identifier,
    objects,
    open_json,
    part,
    placed,
    task_name,
)
from lns_yard.problems.shunting.instance import ENDS

_NO_RAILS = ("Bumper", "Building")
_KINDS = ("RailRoad", "Switch", "EnglishSwitch", "HalfEnglishSwitch", "Intersection", *_NO_RAILS)
_SWITCHES = {"Switch": 1, "EnglishSwitch": 2, "HalfEnglishSwitch": 2}
_ROUTES = {"Intersection": ((0, 1), (1, 0)), "HalfEnglishSwitch": ((0, 0), (0, 1), (1, 1))}
"""Where not every neighbour on the A side leads to each on the B side, the positions of those that do."""
MOST_SLOTS = 1000


class Facility(NamedTuple):
    id: str
    entry: Entry
    operations: list[str]
    parts: tuple[str, ...]

    @property
    def window(self) -> tuple[float, float]:
        """It ends at 0 if the file gives none."""
        window = part(self.entry, "timeWindow")
        return window.number("start", 0), window.number("end", 0)

    def places(self, default: int) -> int:
        return self.entry.integer("simultaneousUsageCount", default, most=MOST_SLOTS)


class Location:
    """Parts are known by their ids. `names` has the names that we give them."""

    def __init__(self, path: Path, log: FaultLog) -> None:
        self.top = top = open_json(path, log)
        self.parts: dict[str, Entry] = {}
        for entry in objects(top, "trackParts", "track part"):
            if self.parts.setdefault(identifier(entry), entry) is not entry:
                entry.fault("id", "another part has this id", "Give each its own")
        if not self.parts:
            top.fault(None, "has no trackParts", "Is it the location of this scenario?")
        self.reference = known(self.parts, "track part")
        self._kinds = {key: entry.choice("type", _KINDS, "RailRoad") for key, entry in self.parts.items()}
        self._a_and_b = {
            key: [entry.values(side, self.reference, ()) for side in ("aSide", "bSide")]
            for key, entry in self.parts.items()
        }
        self._sides = self._oriented()
        uses = Counter(written := [entry.text("name", key) for key, entry in self.parts.items()])
        self.names = {
            key: name if uses[name] == 1 else f"{name}#{key}"
            for key, name in zip(self.parts, written, strict=True)
        }
        self.facilities = [
            Facility(
                identifier(entry),
                entry,
                [task_name(kind) for kind in objects(entry, "taskTypes", "task type")],
                entry.values("relatedTrackParts", self.reference, ()),
            )
            for entry in objects(top, "facilities", "facility")
        ]

    def _oriented(self) -> dict[str, list[tuple[str, ...]]]:
        """Each part's left and right neighbours. A file's A sides need not all face one way."""
        lines = {key: self._lines(key) for key in self.parts}
        done = set[int]()
        for first in ((key, line) for key, own in lines.items() for line in own):
            reached = [] if id(first[1]) in done else [first]
            done.add(id(first[1]))
            for key, line in reached:
                for side, other in ((n, own) for n in (0, 1) for own in line[n]):
                    theirs = next((own for own in lines[other] if key in own[0] + own[1]), lines[other][0])
                    if id(theirs) not in done:
                        done.add(id(theirs))
                        reached.append((other, theirs))
                        if key in theirs[side]:
                            theirs.reverse()
                    if key not in theirs[1 - side]:
                        name = self.parts[other].text("name", other)
                        message = f"{name!r} does not lead back to it, or they lie on a loop"
                        fix = "Check aSide and bSide. Loops that turn a train round are not supported"
                        self.parts[key].fault(None, message, fix)
        return {key: [sum((line[side] for line in own), ()) for side in (0, 1)] for key, own in lines.items()}

    def _lines(self, key: str) -> list[list[tuple[str, ...]]]:
        """An intersection is two lines that cross, and each may face either way."""
        a, b = self._a_and_b[key]
        is_crossing = self._kinds[key] == "Intersection" and len(a) == len(b) == 2
        return [[a[:1], b[1:]], [a[1:], b[:1]]] if is_crossing else [[a, b]]

    def mirror(self) -> None:
        for sides in self._sides.values():
            sides.reverse()

    def a_side(self, key: str) -> tuple[str, ...]:
        return self._a_and_b[key][0]

    def is_turned(self, key: str) -> bool:
        """Whether a part's A side is on our right."""
        return key in self.parts and self._sides[key] != self._a_and_b[key]

    def end_towards(self, key: str, neighbour: str) -> str | None:
        sides = zip(ENDS, self._sides.get(key, ()), strict=False)
        return next((end for end, side in sides if neighbour in side), None)

    def allows(self, key: str, what: str) -> bool:
        return self.parts[key].truth(what, False)

    def unwired(self) -> set[str]:
        """A file that marks no wires at all, or none on any switch, is taken to say nothing of those."""
        found: set[str] = set()
        rails = [key for key, kind in self._kinds.items() if kind not in _NO_RAILS]
        for is_plain in (True, False):
            alike = [key for key in rails if (self._kinds[key] == "RailRoad") == is_plain]
            if any(self.allows(key, "isElectrified") for key in alike):
                found.update(key for key in alike if not self.allows(key, "isElectrified"))
        return found

    def unmarked(self) -> list[str]:
        """The names of the parts that are taken to have wires, though the file does not say so."""
        unwired = self.unwired()
        rails = (key for key, kind in self._kinds.items() if kind not in _NO_RAILS and key not in unwired)
        return [self.names[key] for key in rails if not self.allows(key, "isElectrified")]

    def tracks(self, gateways: Collection[str], occupied: Collection[str]) -> set[str]:
        """The parts on which a train may stop, and those on which stock stands."""
        equipped = {key for facility in self.facilities if facility.operations for key in facility.parts}
        found = set()
        for key, entry in self.parts.items():
            has_use = self.allows(key, "parkingAllowed") or key in equipped
            may_stop = has_use and self.allows(key, "sawMovementAllowed")
            if key not in gateways and entry.number("length", 0) and (may_stop or key in occupied):
                found.add(key)
        return found

    def crews(self, tracks: Collection[str], *, is_release_1: bool) -> Iterator[tuple[str, Node]]:
        """One for each place at a facility, with the facility's id. A track hosts one task at a time."""
        for facility in (own for own in self.facilities if own.operations):
            served = [
                self.names[key]
                for key in facility.parts
                if key in tracks and self.allows(key, "sawMovementAllowed")
            ]
            start, end = facility.window
            # Release 1 wants a task over before the window ends.
            until = math.ceil(end) - 1 if is_release_1 else math.floor(end)
            shift = {"from": math.ceil(start), "until": max(until, math.ceil(start)) if end else None}
            for number in range(min(facility.places(1), len(served))):
                name = f"{facility.entry.text('type', 'facility')}-{facility.id}-{number + 1}"
                fields = {"name": name, "skills": facility.operations, "tracks": served, **shift}
                yield facility.id, placed(facility.entry, fields)

    def layout(
        self, gateways: Collection[str], tracks: Collection[str], electric: Mapping[str, bool]
    ) -> dict[str, list[Node]]:
        """`electric` says of each type whether it needs wires."""
        records: dict[str, list[Node]] = {"circuits": [], "platforms": [], "tracks": [], "links": []}
        unwired = self.unwired()
        for key, entry in self.parts.items():
            if self._kinds[key] in _NO_RAILS:
                continue
            fields = self._circuit(key)
            if key in unwired:
                fields["types"] = [name for name, needs_wires in electric.items() if not needs_wires]
            if key in gateways:
                records["platforms"].append(
                    placed(entry, fields | {"parking": self.allows(key, "parkingAllowed")})
                )
            elif key in tracks:
                records["tracks"].append(placed(entry, fields | self._track(key)))
            else:
                records["circuits"].append(placed(entry, fields))
            for other in (other for other in self._sides[key][1] if self._kinds[other] not in _NO_RAILS):
                chain = [self.names[key], self.names[other]]
                if key in tracks and other in tracks:
                    chain.insert(1, "~".join(chain))
                    records["circuits"].append(placed(entry, {"name": chain[1], "run": 0}))
                records["links"] += (placed(entry, {"left": [a], "right": [b]}) for a, b in pairwise(chain))
        return records

    def _track(self, key: str) -> dict[str, object]:
        may_stop = self.allows(key, "sawMovementAllowed")
        operations = [name for own in self.facilities if key in own.parts for name in own.operations]
        return {
            "passable": True,
            "reversing": may_stop,
            "parking": may_stop and self.allows(key, "parkingAllowed"),
            "operations": operations if may_stop else [],
        }

    def _circuit(self, key: str) -> dict[str, object]:
        length = self.parts[key].number("length", 0)
        kind = self._kinds[key]
        run = self.top.integer("movementSwitchCoefficient", 30) * _SWITCHES.get(kind, 0)
        if kind == "RailRoad" and length:
            run = self.top.integer("movementTrackCoefficient", 60)
        fields: dict[str, object] = {"name": self.names[key], "run": run, "length": length or None}
        if length and self.allows(key, "sawMovementAllowed"):
            fields["reversal"] = run
        a, b = self._a_and_b[key]
        if kind in _ROUTES and len(a) == len(b) == 2:
            routes = ((a[one], b[other]) for one, other in _ROUTES[kind])
            ordered = (pair if pair[0] in self._sides[key][0] else pair[::-1] for pair in routes)
            fields["pairs"] = [[self.names[left], self.names[right]] for left, right in ordered]
        return fields
