"""Turns the rows of a site file's timetable into arrivals and departures, one for each unit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lns_yard.core.formatting import listed, span
from lns_yard.files.entries import Entry, known
from lns_yard.files.faults import shown
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.formats.site.fleets import Fleets, read_formation, unit_names
from lns_yard.problems.roadef.formats.site.layout import Layout
from lns_yard.problems.roadef.formats.site.maintenance import Maintenance
from lns_yard.problems.roadef.formats.site.parameters import MINUTE
from lns_yard.problems.roadef.formats.site.rows import ARRIVES, DEPARTS, Row, read_names
from lns_yard.problems.roadef.formats.site.sequences import best_sequence, sequences_from
from lns_yard.problems.roadef.instance import Arrival, Departure, Parameters, ResourceKind

USUAL_DWELLS = {"arrival_dwell": 5 * MINUTE, "departure_dwell": 10 * MINUTE, "max_dwell": 45 * MINUTE}
ANY_PLATFORM, NO_PLATFORM = "any", "none"
_ONLY_FOR = {
    True: ("forms", "left_as", "unit", "maintenance", "distance_left", "time_left"),
    False: ("distance_needed", "time_needed"),
}
"""The columns of arrivals, and of departures."""


class Timetable:
    """Reads all rows, noting their faults."""

    def __init__(
        self,
        top: Entry,
        rows: Sequence[Row],
        draft: Draft,
        layout: Layout,
        fleets: Fleets,
        parameters: Parameters,
    ) -> None:
        self._draft = draft
        self._fleets = fleets
        self._parameters = parameters
        self._maintenance = Maintenance(rows, layout.resources)
        self._platforms = layout.names(ResourceKind.PLATFORM)
        self._throats = layout.names(ResourceKind.TRACK_GROUP)
        self._sequences = {
            line: sequences_from(entrances, layout.resources) for line, entrances in layout.entrances.items()
        }
        self._dwells = {key: top.duration(key, usual) for key, usual in USUAL_DWELLS.items()}
        self._units: dict[Row, list[str]] = {}
        self._claimed: dict[str, set[str]] = defaultdict(set)
        self._leaving: dict[str, list[Row]] = defaultdict(list)
        self._reported_lines: set[str] = set()
        self.arrivals: dict[str, Arrival] = {}
        self.departures: dict[str, Departure] = {}
        self.joints: dict[bool, dict[str, tuple[str, ...]]] = {True: {}, False: {}}
        """Of arrivals, and of departures."""
        self.reuses: dict[str, str] = {}
        self.longest_train = max(fleet.length for fleet in fleets.values())
        for row in rows:
            self._add(row)
        in_order = sorted(self._units, key=lambda row: row.time)
        for row in in_order:
            if not row.arrives:
                self._leaving[row.written].append(row)
        self._departure_name = known({row.written for row in rows if not row.arrives}, "departure")
        for row in in_order:
            if row.arrives:
                self._add_reuses(row)
                self._add_links(row)

    def _add(self, row: Row) -> None:
        entry = row.entry
        if not (entry.has(ARRIVES) and entry.has(DEPARTS)):
            for key in filter(entry.has, _ONLY_FOR[not row.arrives]):
                what = "an arrival" if row.arrives else "a departure"
                entry.fault(key, f"{key} has no meaning for {what}", "Leave it empty")
        formation = read_formation(entry, self._fleets, is_choice=not row.arrives)
        preferred = self._preferred(entry)
        sequence = self._sequence(row, preferred)
        dwell = entry.duration("dwell", self._dwells["arrival_dwell" if row.arrives else "departure_dwell"])
        dwells = dwell, entry.duration("max_dwell", max(dwell, self._dwells["max_dwell"]))
        names = unit_names(row.name + row.suffix, len(formation))
        trains = self._train_names(row, len(formation))
        kind = "arrival" if row.arrives else "departure"
        if not (entry.sound and sequence and all(self._draft.declare(kind, n, entry.place) for n in names)):
            return
        joint = self._joint(row, names)
        for name, train, fleets in zip(names, trains, formation, strict=True):
            if row.arrives:
                (fleet,) = fleets
                left = self._maintenance.left(entry, self._fleets[fleet])
                self.arrivals[name] = Arrival(
                    name, train, row.time, sequence, fleet, *dwells, *left, preferred, joint=joint
                )
            else:
                needed = self._maintenance.needed(entry)
                self.departures[name] = Departure(
                    name, row.time, sequence, fleets, *dwells, *needed, preferred, joint
                )
        self._units[row] = names
        lengths = (max((self._fleets[name].length for name in fleets), default=0) for fleets in formation)
        self.longest_train = max(self.longest_train, sum(lengths))

    def _preferred(self, entry: Entry) -> frozenset[str]:
        """A train that names no platform is content with any."""
        text = entry.node("platform").value
        word = text.casefold() if isinstance(text, str) and text not in self._platforms else None
        if word in (ANY_PLATFORM, NO_PLATFORM):
            return frozenset(self._platforms if word == ANY_PLATFORM else ())
        return frozenset(
            read_names(entry, "platform", known(self._platforms, "platform"), tuple(self._platforms))
        )

    def _sequence(self, row: Row, preferred: frozenset[str]) -> tuple[str, ...]:
        """In the order of travel. Of two lines in one row, the train comes by the first."""
        entry = row.entry
        if entry.has("over"):
            return entry.values("over", known(self._throats, "throat"))
        lines = read_names(entry, "line", known(self._sequences, "line"), tuple(self._sequences))
        most = 2 if entry.has("line") and entry.has(ARRIVES) and entry.has(DEPARTS) else 1
        if entry.sound and len(lines) > most:
            fix = f"Name one of {listed(map(shown, self._sequences), last='or')} in the column line"
            entry.fault("line", "its line is not clear", fix)
        if not (entry.sound and lines):
            return ()
        line = lines[0 if row.arrives else -1]
        inwards = best_sequence(self._sequences[line], preferred)
        if not inwards and line not in self._reported_lines:
            self._reported_lines.add(line)
            fix = "Check the links: a train enters a throat on one side, and leaves it on the other"
            entry.fault("line", f"no throats lead from the line {shown(line)} to a platform", fix)
        elif inwards and preferred and preferred.isdisjoint(self._sequences[line][inwards]):
            entry.log.warn(f"No train can get from {shown(line)} to {listed(sorted(preferred), last='or')}")
        return inwards if row.arrives else inwards[::-1]

    def _train_names(self, row: Row, count: int) -> Sequence[str]:
        """What plans call the units of an arrival. They put a "+" between coupled ones."""
        names = row.entry.values("unit", str, ()) if row.arrives else ()
        if names and len(names) != count:
            row.entry.fault("unit", f"it names {len(names)} of its {count} units", "Name each, or none")
        return names or unit_names(row.name.replace("+", "&"), count)

    def _joint(self, row: Row, names: Sequence[str]) -> str | None:
        """Rows that name the same joint under `coupled` make one train."""
        if len(names) == 1 and not row.entry.has("coupled"):
            return None
        joint, joints = row.entry.text("coupled", row.name + row.suffix), self.joints[row.arrives]
        self._draft.places.setdefault(("joint", joint), row.entry.place)
        joints[joint] = (*joints.get(joint, ()), *names)
        return joint

    def _add_reuses(self, row: Row) -> None:
        """A train that goes on under its own name forms that departure."""
        entry = row.entry
        onward = list(self._later(row, read_names(entry, "forms", self._departure_name, ())))
        if not entry.has("forms"):
            longest = self.arrivals[self._units[row][0]].max_dwell
            own = (other for other in self._leaving[row.written] if other.time >= row.time)
            onward = [other for other in own if other.entry is entry or other.time - row.time <= longest][:1]
        for arrival, departure, other in self._pairs(row, onward, "forms"):
            self.reuses[arrival] = departure
            if not entry.has("dwell") and not other.entry.has("dwell"):
                self._turn_round(arrival, departure)
        for other in onward:
            self._warn_of_short_stay(row, other)

    def _warn_of_short_stay(self, coming: Row, going: Row) -> None:
        inwards = self.arrivals[self._units[coming][0]].sequence
        outwards = self.departures[self._units[going][0]].sequence
        needs = {"min_stay": self._parameters.min_resource_time}
        if inwards[-1] == outwards[0]:
            needs["reversal"] = self._parameters.reversal_time
        key, gap = max(needs, key=needs.__getitem__), going.time - coming.time
        if gap < needs[key]:
            stay = f"{shown(coming.name)} stands for {span(gap)} until it goes on"
            coming.entry.log.warn(f"{stay}, and {key} is {span(needs[key])}")

    def _later(self, row: Row, names: Sequence[str]) -> Iterator[Row]:
        for name in names:
            if later := next((other for other in self._leaving[name] if other.time >= row.time), None):
                yield later
            elif self._leaving[name]:
                row.entry.log.warn(f"{shown(row.name)} cannot form {shown(name)}, which has left before it")

    def _turn_round(self, coming: str, going: str) -> None:
        """Where the unit may wait at its platform for the next working, that is its ideal dwell."""
        arrival, departure = self.arrivals[coming], self.departures[going]
        gap = departure.time - arrival.time
        if gap <= max(arrival.max_dwell, departure.max_dwell):
            first = min(arrival.ideal_dwell, gap // 2)
            self.arrivals[coming] = replace(arrival, ideal_dwell=first)
            self.departures[going] = replace(departure, ideal_dwell=gap - first)

    def _add_links(self, row: Row) -> None:
        earlier = []
        for name in row.entry.values("left_as", self._departure_name, ()):
            if before := [other for other in self._leaving[name] if other.time < row.time]:
                earlier.append(before[-1])
            elif self._leaving[name]:
                row.entry.fault("left_as", f"{shown(name)} does not leave before it", "Check both times")
        for arrival, departure, _ in self._pairs(row, earlier, "left_as"):
            self.arrivals[arrival] = replace(self.arrivals[arrival], linked_departure=departure)

    def _pairs(self, row: Row, others: Sequence[Row], key: str) -> Iterator[tuple[str, str, Row]]:
        """Each unit of an arrival gets the first free place in these departures that takes its fleet."""
        places = [(name, other) for other in others for name in self._units[other]]
        units, claimed = self._units[row], self._claimed[key]
        is_paired = not places
        for arrival in units:
            fleet = self.arrivals[arrival].category
            free = (
                own for own in places if own[0] not in claimed and fleet in self.departures[own[0]].categories
            )
            # Between two single units there is no choice.
            if place := (places[0] if len(units) == len(places) == 1 else next(free, None)):
                claimed.add(place[0])
                is_paired = True
                yield arrival, *place
        if not is_paired:
            names = listed(shown(other.name) for other in others)
            row.entry.log.warn(f"No unit of {shown(row.name)} fits a free place in {names}")
