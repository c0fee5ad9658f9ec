"""Reads the timetable: arrivals, departures, joints and reuses."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from lns_yard.files.faults import Place, shown
from lns_yard.problems.roadef.formats.draft import Draft
from lns_yard.problems.roadef.instance import Arrival, Departure, Resource, ResourceKind

_Joints = dict[str, tuple[str, ...]]


@dataclass(frozen=True)
class Timetable:
    """The fields of an Instance that hold its events."""

    arrivals: dict[str, Arrival]
    departures: dict[str, Departure]
    joint_arrivals: _Joints
    joint_departures: _Joints
    reuses: dict[str, str]


class TimetableReader:
    """Joins the rows of arrivals and departures with the tables that describe them further."""

    def __init__(self, draft: Draft, resources: Mapping[str, Resource], categories: Collection[str]) -> None:
        self._draft = draft
        self._resources = resources
        self._arrival_names = dict.fromkeys(draft.tables["arrivals"].columns[0])
        self._departure_names = dict.fromkeys(draft.tables["departures"].columns[0])
        self._event_names = self._arrival_names | self._departure_names
        self._sequences = self._read_sequences()
        self._preferences = self._read_preferences()
        self._joints = self._read_joints()
        self._compatible = draft.categories_by("compCatDep", categories)

    def read(self) -> Timetable:
        """Reads all of it, noting faults in the draft."""
        arrivals, departures = self._read_arrivals(), self._read_departures()
        joints = {name: members for name, members in self._joints.items() if len(members) > 1}
        joint_arrivals = {name: members for name, members in joints.items() if members[0] in arrivals}
        joint_departures = {name: members for name, members in joints.items() if name not in joint_arrivals}
        return Timetable(arrivals, departures, joint_arrivals, joint_departures, self._read_reuses())

    def _names_of(self, kind: ResourceKind) -> dict[str, None]:
        return {name: None for name, resource in self._resources.items() if resource.kind == kind}

    def _read_lists(self, table: str, kind: str, member_kind: str, known: Collection[str]) -> _Joints:
        lists = {}
        for name, rows in self._draft.ranked_lists(table, kind).items():
            lists[name] = tuple(member for member, _ in rows if member in known)
            for member, place in rows:
                if member not in known:
                    self._draft.unknown(member_kind, member, known, place)
        return lists

    def _read_sequences(self) -> _Joints:
        track_groups = self._names_of(ResourceKind.TRACK_GROUP)
        sequences = self._read_lists("arrDepSequences", "sequence", "track group", track_groups)
        # One that lost all its rows to faults gets a stand-in, or each of its events would be reported too.
        return {name: members or tuple(track_groups)[:1] for name, members in sequences.items()}

    def _read_joints(self) -> _Joints:
        return self._read_lists("jointArrDep", "joint", "arrival or departure", self._event_names)

    def _read_preferences(self) -> dict[str, set[str]]:
        table = self._draft.tables["prefPlat"]
        platforms = self._names_of(ResourceKind.PLATFORM)
        preferences: dict[str, set[str]] = {name: set() for name in self._event_names}
        for line, event, platform in table:
            if event not in preferences:
                self._draft.unknown("arrival or departure", event, preferences, table.place(line))
            elif platform in platforms:
                preferences[event].add(platform)
            elif self._draft.has_resource(platform):
                message = f"{shown(platform)} is a {self._resources[platform].kind}"
                self._draft.log.add(table.place(line), message, "Only platforms can be preferred")
        return preferences

    def _sequence(self, name: str, place: Place) -> tuple[str, ...]:
        if name not in self._sequences:
            self._draft.unknown("sequence", name, self._sequences, place)
        return self._sequences.get(name, ())

    def _joint(self, name: str | None, event: str) -> str | None:
        """A joint of one is no joint."""
        return None if name is None or self._joints.get(name) == (event,) else name

    def _read_arrivals(self) -> dict[str, Arrival]:
        table = self._draft.tables["arrivals"]
        arrivals = {}
        for line, name, train, time, sequence, joint, link, category, ideal, most, dbm, tbm in table:
            place = table.place(line)
            if self._draft.declare("arrival", name, place):
                route = self._sequence(sequence, place)
                preferred = frozenset(self._preferences[name])
                joint = self._joint(joint, name)
                arrivals[name] = Arrival(
                    name, train, time, route, category, ideal, most, dbm, tbm, preferred, link, joint
                )
        return arrivals

    def _read_departures(self) -> dict[str, Departure]:
        table = self._draft.tables["departures"]
        departures = {}
        for line, name, time, sequence, joint, ideal, most, dbm, tbm in table:
            place = table.place(line)
            if self._draft.declare("departure", name, place):
                route = self._sequence(sequence, place)
                preferred = frozenset(self._preferences[name])
                categories = frozenset(self._compatible.get(name, ()))
                joint = self._joint(joint, name)
                departures[name] = Departure(
                    name, time, route, categories, ideal, most, dbm, tbm, preferred, joint
                )
                if not categories:
                    self._draft.log.warn(
                        f"The departure {shown(name)} has no compatible category: it cannot be covered"
                    )
        table = self._draft.tables["compCatDep"]
        for line, name, _ in table:
            if name not in departures:
                self._draft.unknown("departure", name, departures, table.place(line))
        return departures

    def _read_reuses(self) -> dict[str, str]:
        table = self._draft.tables["reuses"]
        reuses = {}
        for line, arrival, departure in table:
            if self._draft.declare("reuse of", arrival, table.place(line)):
                reuses[arrival] = departure
        if surplus := len(reuses) - len(set(reuses.values())):
            self._draft.log.warn(f"Several reuses share a departure: at least {surplus} cannot be satisfied")
        return reuses
