"""Works out what the settings `pin.*` hold: the trains asked for, and all that their schedules rely on."""

from collections.abc import Iterator
from typing import NamedTuple

from lns_yard.files.times import format_time, parse_time
from lns_yard.problems.roadef.instance import Arrival, Instance, ResourceKind
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import (
    Origin,
    Schedule,
    Visit,
    VisitReader,
    departure_of,
    origins_of,
)
from lns_yard.search.start import Pins, StartNote

_NO_PARKING = (ResourceKind.TRACK_GROUP, ResourceKind.PLATFORM)
_CONVOYS = (EventKind.END_JUNCTION, EventKind.BEGIN_DISJUNCTION)  # the events that list all who take part
_COUPLING_ENDS = (EventKind.END_JUNCTION, EventKind.END_DISJUNCTION)
_ALWAYS = 1 << 62


class Cut(NamedTuple):
    """Where the search takes a train over: during `visit`, from `time` on, after the first `rows` events."""

    visit: Visit
    time: int
    rows: int


class Pinning:
    """`held` has the events that must not change: a whole schedule, or the past of a train in `cuts`."""

    def __init__(self, instance: Instance, start: Plan, pins: Pins) -> None:
        self._instance = instance
        self._origins = origins_of(instance)
        self._schedules = {
            t: events for t, events in start.schedules.items() if t in self._origins and events
        }
        self._servers = {departure_of(events): train for train, events in self._schedules.items()}
        self.held: dict[str, Schedule] = {}
        self.cuts: dict[str, Cut] = {}
        self.idle_trains: set[str] = set()
        """Those that the start leaves out, and that must stay out."""
        self.closed_departures: set[str] = set()
        """Those that the search may not cover: served by a pinned train, or bound to stay uncovered."""
        self._reasons: dict[str, str] = {}
        self._uncovered: list[StartNote] = []
        if (now := pins.time(parse_time)) is not None:
            self._hold_past(now)
        brought_by = {origin.name: train for train, origin in self._origins.items()}
        for train in pins.names(self._origins, brought_by):
            self._hold_whole(train)
            self._reasons.pop(train, None)
        self._close()

    @property
    def notes(self) -> list[StartNote]:
        """What is held beyond that which was asked for."""
        return [StartNote(train, "pinned", why) for train, why in self._reasons.items()] + self._uncovered

    def _hold_whole(self, train: str) -> None:
        self.cuts.pop(train, None)
        if train in self._schedules:
            self.held[train] = self._schedules[train]
        else:
            self.idle_trains.add(train)

    def _hold_past(self, time: int) -> None:
        reader = VisitReader(self._instance)
        self.closed_departures |= {d.name for d in self._instance.departures.values() if d.time < time}
        for train, origin in self._origins.items():
            # The instance decides, so that a train which is late has no past yet.
            if self._entry_time(origin) >= time:
                continue
            self._hold_whole(train)
            events = self.held.get(train)
            if not events or events[-1].time < time:
                continue
            if cut := self._find_cut(origin, reader.visits(events), time):
                self.cuts[train] = cut
                self.held[train] = events[: cut.rows]
                if cut.time > time:
                    self._reasons[train] = f"until it reaches {cut.visit.resource} at {format_time(cut.time)}"
            else:
                self._reasons[train] = f"it does not park on its own from {format_time(time)} on"

    def _entry_time(self, origin: Origin) -> int:
        if not isinstance(origin, Arrival):
            return 0
        return origin.time - sum(self._instance.resources[name].travel_time for name in origin.sequence)

    def _find_cut(self, origin: Origin, visits: list[Visit], time: int) -> Cut | None:
        """The first stay not yet left that is on a parking place, entered alone and free of operations."""
        splits = [number for number, visit in enumerate(visits) if visit.has(EventKind.END_DISJUNCTION)]
        if not visits or not self._ends_up_alone(origin, visits, splits):
            return None
        for visit in visits[splits[-1] + 1 if splits else 0 :]:
            done = [event for event in visit.activities if event.time < time]
            couples = any(event.kind is EventKind.BEGIN_JUNCTION for event in done)
            parks = self._instance.resources[visit.resource].kind not in _NO_PARKING
            if parks and visit.end >= time and not couples and len(done) % 2 == 0:
                return Cut(visit, max(time, visit.begin), visit.row + 1 + len(done))
            if visit.has(EventKind.BEGIN_JUNCTION):
                break
        return None

    def _ends_up_alone(self, origin: Origin, visits: list[Visit], splits: list[int]) -> bool:
        """Whether the train is on its own after its last disjunction, or without one from the start."""
        if splits:
            couplings = [event for event in visits[splits[-1]].activities if event.kind in _COUPLING_ENDS]
            return "+" not in couplings[-1].complement
        return sum(train in self._schedules for train in self._joint_of(origin)) < 2

    def _joint_of(self, origin: Origin) -> list[str]:
        if not isinstance(origin, Arrival) or origin.joint is None:
            return []
        return [self._instance.arrivals[name].train for name in self._instance.joint_arrivals[origin.joint]]

    def _close(self) -> None:
        queue = list(self.held)
        while queue:
            train = queue.pop()
            for other, until, reason in self._needs(train):
                if other not in self._origins or other in self.idle_trains or self._reaches(other, until):
                    continue
                self._hold_whole(other)
                if other in self.held:
                    self._reasons[other] = reason
                    queue.append(other)
                else:
                    self._uncovered.append(StartNote(other, "pinned", f"it stays out, as {reason}"))

    def _reaches(self, train: str, time: int) -> bool:
        return train in self.held and (train not in self.cuts or time < self.cuts[train].visit.begin)

    def _needs(self, train: str) -> Iterator[tuple[str, int, str]]:
        """Which trains a held schedule relies on, until when, and why."""
        origin, events = self._origins[train], self.held[train]
        yield from ((other, 0, f"it arrives with {train}") for other in self._joint_of(origin))
        if isinstance(origin, Arrival) and origin.linked_departure is not None:
            yield from self._server(origin.linked_departure, train, f"it comes back as {train}")
        for event in events:
            if event.kind in _CONVOYS:
                partners = event.complement.split("+")
                yield from ((other, event.time, f"it is coupled with {train}") for other in partners)
        if departure := self._instance.departures.get(departure_of(events) or ""):
            self.closed_departures.add(departure.name)
            if departure.joint:
                for name in self._instance.joint_departures[departure.joint]:
                    yield from self._server(name, train, f"it leaves with {train}")

    def _server(self, departure: str, train: str, reason: str) -> Iterator[tuple[str, int, str]]:
        """Close a departure that `train` relies on, and name its train if it has one."""
        if departure in self._servers:
            yield self._servers[departure], _ALWAYS, reason
        elif departure not in self.closed_departures:
            self._uncovered.append(StartNote(train, "pinned", f"so {departure} stays uncovered"))
        self.closed_departures.add(departure)
