"""The trains of a Robust-Rail-NL scenario, in any dialect, as records of our own format."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from lns_yard.files.entries import Entry
from lns_yard.files.yaml_file import Node
from lns_yard.problems.shunting.formats.robust_rail.entries import (
    first_key,
    identifier,
    objects,
    part,
    placed,
    schema_of,
    task_name,
)
from lns_yard.problems.shunting.formats.robust_rail.location import Location
from lns_yard.problems.shunting.formats.timetable import ANY
from lns_yard.problems.shunting.instance import LEFT, RIGHT
from lns_yard.problems.shunting.plan import ARRIVAL, DEPARTURE
from lns_yard.problems.shunting.scenario import HEAD_FIRST, RELEASE_1


class Train(NamedTuple):
    entry: Entry
    kind: str
    is_stock: bool
    name: str
    part: str
    """The id of its gateway, or of the track of stock."""
    side: str
    """The id of the part over which it comes or goes."""

    @property
    def written_time(self) -> int:
        return self.entry.integer(
            first_key(self.entry, "time", "arrival" if self.kind == ARRIVAL else "departure"), 0
        )


class Trains:
    """Reading them turns the location round if that suits the dialect."""

    def __init__(self, top: Entry, location: Location) -> None:
        self._top = top
        self._location = location
        self._schema = schema_of(top)
        self._declared = {self._type_name(own): own for own in objects(top, "trainUnitTypes", "type")}
        self.types: dict[str, Entry] = {}
        """Those in use."""
        self.tasks: list[Node] = []
        self.durations: dict[tuple[str, str], tuple[int, ...]] = {}
        self.optional: set[tuple[str, str]] = set()
        self.coming, self.going = list(self._listed(ARRIVAL)), list(self._listed(DEPARTURE))
        ends = [self.end_of(own) for own in self.coming if not own.is_stock]
        if self._schema == RELEASE_1 and ends.count(RIGHT) > ends.count(LEFT):
            # Its evaluator has the last unit of the list lead the train in, and that is our rightmost.
            location.mirror()
        stock = sorted((own for own in self.coming if own.is_stock), key=self._place_on_track)
        self.arrivals = [self._arrival(own) for own in self.coming if not own.is_stock]
        self.arrivals[:0] = map(self._arrival, stock)
        self.departures = list(map(self._departure, self.going))

    def _listed(self, kind: str) -> Iterator[Train]:
        key, inner = ("in", "trains") if kind == ARRIVAL else ("out", "trainRequests")
        for name, is_stock in ((f"{key}Standing", True), (key, False)):
            # The dialect of release 1's solver has one more level.
            holder = (part(self._top, name), inner) if self._top.node(name).entries else (self._top, name)
            for entry in objects(*holder, "train"):
                track = first_key(entry, "parkingTrackPart", "firstParkingTrackPart", "lastParkingTrackPart")
                yield Train(
                    entry,
                    kind,
                    is_stock,
                    identifier(entry, first_key(entry, "id", "displayName")),
                    entry.value(track, self._location.reference, "", "0"),
                    identifier(entry, first_key(entry, "sideTrackPart", "entryTrackPart", "leaveTrackPart")),
                )

    def end_of(self, train: Train) -> str | None:
        """The end of its gateway or track by which it comes or goes."""
        return self._location.end_towards(train.part, train.side)

    def _place_on_track(self, train: Train) -> float:
        """Lower indices stand nearer to the A side."""
        index = train.entry.number("standingIndex", 0)
        return -index if self._location.is_turned(train.part) else index

    def _members(self, train: Train) -> list[Entry]:
        """From left to right."""
        key = first_key(train.entry, "members", "trainUnits")
        members = list(objects(train.entry, key, f"{train.entry.what}, unit"))
        if self._schema == RELEASE_1:
            is_reversed = train.is_stock and self.end_of(train) == RIGHT
        elif self._schema >= HEAD_FIRST and not train.is_stock:
            is_reversed = self.end_of(train) == (LEFT if train.kind == ARRIVAL else RIGHT)
        else:
            is_reversed = self._location.is_turned(train.part)
        return members[::-1] if is_reversed else members

    def types_of(self, train: Train) -> list[str]:
        return [self._type(_unit(member)) for member in self._members(train)]

    def units_of(self, departure: Train) -> list[str]:
        return [identifier(unit, default=ANY).replace("****", ANY) for unit in self._members(departure)]

    def _place(self, train: Train) -> dict[str, Any]:
        name = self._location.names.get(train.part, train.part)
        return {"name": train.name, "track" if train.is_stock else "platform": name}

    def _arrival(self, train: Train) -> Node:
        members = self._members(train)
        units = list(map(_unit, members))
        for member, unit in zip(members, units, strict=True):
            for task in objects(member, "tasks", f"{train.entry.what}, task"):
                self._add_task(identifier(unit), task)
        fields = {"time": train.written_time, "types": self.types_of(train)}
        if train.is_stock:
            fields |= {
                "time": train.written_time or self._top.integer("startTime", 0),
                "entered": self.end_of(train),
            }
        return placed(train.entry, self._place(train) | fields | {"units": list(map(identifier, units))})

    def _add_task(self, unit: str, task: Entry) -> None:
        """One of no duration must be done all the same, and our shortest takes a second."""
        operation = task_name(part(task, "type"))
        duration = task.integer("duration", 0)
        self.tasks.append(
            placed(task, {"unit": [unit], "operation": [operation], "duration": max(duration, 1)})
        )
        self.durations[unit, operation] = (*self.durations.get((unit, operation), ()), duration)
        if task.truth("optional", False):
            self.optional.add((unit, operation))

    def _departure(self, train: Train) -> Node:
        time = train.written_time
        if train.is_stock and not (time and self._schema == RELEASE_1):
            time = self._top.integer("endTime", time)
        fields: dict[str, Any] = {"time": time, "types": self.types_of(train), "units": self.units_of(train)}
        if train.is_stock and self._schema == RELEASE_1 and train.entry.truth("canDepartFromAnyTrack", False):
            fields["track"] = ANY
        return placed(train.entry, self._place(train) | fields)

    def _type_name(self, kind: Entry) -> str:
        if self._schema == RELEASE_1 or not kind.has("typePrefix"):
            return kind.text("displayName")
        return f"{kind.text('typePrefix')}-{kind.integer('carriages', 0)}"

    def _type(self, unit: Entry) -> str:
        if unit.has("type"):
            kind = part(unit, "type")
            name = f"{kind.text('displayName')}-{kind.integer('carriages', 0)}"
            self.types.setdefault(name, kind)
            return name
        key = first_key(unit, "typeDisplayName", "typePrefix")
        name = (
            unit.text(key) if key == "typeDisplayName" else f"{unit.text(key)}-{unit.integer('carriages', 0)}"
        )
        if name in self._declared:
            self.types[name] = self._declared[name]
        elif name:
            unit.fault(key, f"the type {name!r} is not in trainUnitTypes", "Add it there")
        return name


def _unit(member: Entry) -> Entry:
    return part(member, "trainUnit") if member.has("trainUnit") else member
