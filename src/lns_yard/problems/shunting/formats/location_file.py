"""A Robust-Rail-NL `location.json`, turned into the circuits, tracks and crews of our own format."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from pathlib import Path

from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import FaultLog
from lns_yard.files.yaml_file import Node
from lns_yard.problems.shunting.formats.robust_rail import objects, open_json, part, placed, task_name
from lns_yard.problems.shunting.instance import LEFT, RIGHT

_KINDS = ("RailRoad", "Switch", "EnglishSwitch", "HalfEnglishSwitch", "Intersection", "Bumper")
_SWITCHES = {"Switch": 1, "EnglishSwitch": 2, "HalfEnglishSwitch": 2}
MOST_SLOTS = 1000


class Location:
    """Parts are known by their ids. `names` has the names that we give them."""

    def __init__(self, path: Path, log: FaultLog) -> None:
        self._top = top = open_json(path, log)
        self.parts: dict[str, Entry] = {}
        for entry in objects(top, "trackParts", "track part"):
            if self.parts.setdefault(entry.text("id", "0"), entry) is not entry:
                entry.fault("id", "another part has this id", "Give each its own")
        if not self.parts:
            top.fault(None, "has no trackParts", "Is it the location of this scenario?")
        self.reference = known(self.parts, "track part")
        self._kinds = {key: entry.choice("type", _KINDS, "RailRoad") for key, entry in self.parts.items()}
        self._sides = {
            key: [entry.values(side, self.reference, ()) for side in ("aSide", "bSide")]
            for key, entry in self.parts.items()
        }
        uses = Counter(written := [entry.text("name", key) for key, entry in self.parts.items()])
        self.names = {
            key: name if uses[name] == 1 else f"{name}#{key}"
            for key, name in zip(self.parts, written, strict=True)
        }
        self._facilities = list(objects(top, "facilities", "facility"))
        self.has_constant = top.integer("movementConstant", 0) > 0
        self._orient()

    def _orient(self) -> None:
        """A file's A sides need not all face one way. Turn parts round until the left comes first."""
        lines, done = {key: self._lines(key) for key in self.parts}, set[int]()
        for first in ((key, line) for key, own in lines.items() for line in own):
            reached = [first] * (id(first[1]) not in done)
            done.add(id(first[1]))
            for key, line in reached:
                for side, other in ((n, own) for n in (0, 1) for own in line[n]):
                    theirs = next((own for own in lines[other] if key in own[0] + own[1]), lines[other][0])
                    if id(theirs) not in done:
                        done.add(id(theirs))
                        reached.append((other, theirs))
                        theirs[:] = theirs[:: -1 if key in theirs[side] else 1]
                    if key not in theirs[1 - side]:
                        message = f"{self.names[other]!r} does not lead back to it, or they lie on a loop"
                        fix = "Check aSide and bSide. Loops that turn a train round are not supported"
                        self.parts[key].fault(None, message, fix)
        for key, own in lines.items():
            self._sides[key] = [sum((line[0] for line in own), ()), sum((line[1] for line in own[::-1]), ())]

    def _lines(self, key: str) -> list[list[tuple[str, ...]]]:
        """An intersection is two lines that cross, and each may face either way."""
        a, b = self._sides[key]
        is_crossing = self._kinds[key] == "Intersection" and len(a) == len(b) == 2
        return [[a[:1], b[1:]], [a[1:], b[:1]]] if is_crossing else [[a, b]]

    def end_towards(self, key: str, neighbour: str) -> str | None:
        return next(
            (end for end, side in zip((LEFT, RIGHT), self._sides[key], strict=True) if neighbour in side),
            None,
        )

    def _equipment(self) -> Iterator[tuple[Entry, list[str], tuple[str, ...]]]:
        for entry in self._facilities:
            if skills := [task_name(kind) for kind in objects(entry, "taskTypes", "task type")]:
                yield entry, skills, entry.values("relatedTrackParts", self.reference, ())

    def operations(self) -> list[str]:
        return [skill for _, skills, _ in self._equipment() for skill in skills]

    def _tracks(self, gateways: Collection[str], occupied: Collection[str]) -> list[str]:
        equipped = {key for _, _, keys in self._equipment() for key in keys}
        return [
            key
            for key, entry in self.parts.items()
            if key not in gateways
            and entry.number("length", 0)
            and (entry.truth("parkingAllowed", False) or key in equipped or key in occupied)
        ]

    def crews(self, gateways: Collection[str]) -> Iterator[tuple[str, Node]]:
        """One for each place at a facility, with the facility's id. A track hosts one task at a time."""
        tracks = self._tracks(gateways, ())
        for entry, skills, keys in self._equipment():
            key, window = entry.text("id", "0"), part(entry, "timeWindow")
            served = [self.names[own] for own in keys if own in tracks]
            shift = {"from": window.integer("start", 0), "until": window.integer("end", 0) or None}
            for number in range(
                min(entry.integer("simultaneousUsageCount", 1, most=MOST_SLOTS), len(served))
            ):
                name = f"{entry.text('type', 'facility')}-{key}-{number + 1}"
                yield key, placed(entry, {"name": name, "skills": skills, "tracks": served, **shift})

    def layout(
        self, gateways: Collection[str], occupied: Collection[str], electric: Mapping[str, bool]
    ) -> dict[str, list[Node]]:
        """`electric` says of each type whether it needs wires. They count if the file marks any."""
        tracks, records = self._tracks(gateways, occupied), dict[str, list[Node]]()
        has_wires = any(entry.truth("isElectrified", False) for entry in self.parts.values())
        for key, entry in self.parts.items():
            if self._kinds[key] == "Bumper":
                continue
            fields, kind = self._circuit(key), "platforms" if key in gateways else "circuits"
            if key in tracks:
                wired = not has_wires or entry.truth("isElectrified", False)
                kind, fields["passable"], fields["reversing"] = "tracks", True, "reversal" in fields
                fields["parking"] = entry.truth("parkingAllowed", False)
                fields["types"] = [name for name, needs in electric.items() if wired or not needs]
                fields["operations"] = [
                    s for _, skills, keys in self._equipment() if key in keys for s in skills
                ]
            records.setdefault(kind, []).append(placed(entry, fields))
            for other in (other for other in self._sides[key][1] if self._kinds[other] != "Bumper"):
                chain = [self.names[key], self.names[other]]
                if key in tracks and other in tracks:
                    chain.insert(1, "~".join(chain))
                    records.setdefault("circuits", []).append(placed(entry, {"name": chain[1], "run": 0}))
                links = (placed(entry, {"left": [a], "right": [b]}) for a, b in pairwise(chain))
                records.setdefault("links", []).extend(links)
        return records

    def _circuit(self, key: str) -> dict[str, object]:
        top, entry, (left, right) = self._top, self.parts[key], self._sides[key]
        length, kind = entry.number("length", 0), self._kinds[key]
        run = top.integer("movementSwitchCoefficient", 30) * _SWITCHES.get(kind, 0)
        run += top.integer("movementTrackCoefficient", 60) * (kind == "RailRoad" and length > 0)
        fields: dict[str, object] = {"name": self.names[key], "run": run, "length": length or None}
        if length and entry.truth("sawMovementAllowed", False):
            fields["reversal"] = run
        if kind == "Intersection":
            fields["pairs"] = [
                [self.names[a], self.names[b]] for a, b in zip(left, right[::-1], strict=False)
            ]
        return fields
