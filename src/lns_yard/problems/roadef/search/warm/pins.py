"""Works out what the settings `pin.*` hold: the past, the trains asked for, and what those rely on."""

from collections.abc import Collection, Iterator

from lns_yard.files.times import parse_time
from lns_yard.problems.roadef.instance import Arrival, Instance
from lns_yard.problems.roadef.plan import EventKind, Plan
from lns_yard.problems.roadef.schedules import Origin, Schedule, VisitReader, departure_of, origins_of
from lns_yard.problems.roadef.search.warm.takeovers import Takeover, arriving_convoy, takeover_of
from lns_yard.search.start import Pins, StartNote

_CONVOYS = (EventKind.END_JUNCTION, EventKind.BEGIN_DISJUNCTION)  # the events that list all who take part


def pinned_trains(instance: Instance, pins: Pins) -> list[str]:
    origins = origins_of(instance)
    return pins.names(origins, {origin.name: train for train, origin in origins.items()})


def entry_time(instance: Instance, origin: Origin) -> int:
    """When a train enters the station."""
    if not isinstance(origin, Arrival):
        return 0
    return origin.time - sum(instance.resources[name].travel_time for name in origin.sequence)


class Pinning:
    """`held` has the events that the search never sees: a whole schedule, or the past of a train in `cuts`.

    A pinned train stays in the search, which leaves it as it is, unless it is among the `whole`. Those
    are taken out with all that their schedules rely on.
    """

    def __init__(self, instance: Instance, start: Plan, pins: Pins, whole: Collection[str] = ()) -> None:
        self._instance = instance
        self._origins = origins_of(instance)
        self._schedules = {
            t: events for t, events in start.schedules.items() if t in self._origins and events
        }
        self._servers = {departure_of(events): train for train, events in self._schedules.items()}
        self.now = pins.time(parse_time) or 0
        self.held: dict[str, Schedule] = {}
        self.standing: dict[str, Takeover] = {}
        """Each train that has a past and a stay still to leave."""
        self.cuts: dict[str, Takeover] = {}
        self.idle_trains: set[str] = set()
        """Those that the start leaves out, and that must stay out."""
        self.closed_departures: set[str] = set()
        """Those that the search may not cover: served by a held train, or bound to stay uncovered."""
        self.pinned: set[str] = set()
        """Those that the search has, and leaves as they are."""
        self.partners: dict[str, bool] = {}
        """Those that must stay coupled to a pinned train, and whether that is for their departure."""
        self._reasons: dict[str, str] = {}
        self._uncovered: list[StartNote] = []
        self._hold_past()
        asked = pinned_trains(instance, pins)
        for train in (*whole, *(train for train in asked if train not in self._schedules)):
            self._hold_whole(train)
        self._close()
        self.pinned = {train for train in asked if self._is_searched(train)}
        for train in sorted(self.pinned):
            self._bind_partners(train)
        for train in (*asked, *whole):
            self._reasons.pop(train, None)

    @property
    def notes(self) -> list[StartNote]:
        """What is held beyond that which was asked for."""
        return [StartNote(train, "pinned", why) for train, why in self._reasons.items()] + self._uncovered

    def track_mates(self, train: str) -> list[str]:
        """The standing trains that came to its place with it, or with one to which it is now coupled."""
        convoy = self.standing[train].convoy
        return [
            other
            for own in map(self.standing.__getitem__, convoy)
            for other in own.entering
            if other not in convoy
            and other in self.standing
            and self.standing[other].visit[:2] == own.visit[:2]
        ]

    def _is_searched(self, train: str) -> bool:
        return train in self._schedules and (train in self.cuts or train not in self.held)

    def _hold_whole(self, train: str) -> None:
        self.cuts.pop(train, None)
        if train in self._schedules:
            self.held[train] = self._schedules[train]
        else:
            self.idle_trains.add(train)

    def _hold_past(self) -> None:
        instance, now = self._instance, self.now
        reader = VisitReader(instance)
        self.closed_departures |= {d.name for d in instance.departures.values() if d.time < now}
        for train, origin in self._origins.items():
            # The instance decides, so that a train which is late has no past yet.
            if entry_time(instance, origin) >= now:
                continue
            self._hold_whole(train)
            events = self.held.get(train)
            if events and events[-1].time >= now:
                convoy = arriving_convoy(instance, origin, self._schedules) or (train,)
                if takeover := takeover_of(instance, reader.visits(events), convoy, now):
                    self.standing[train] = takeover
        # Trains that disagree on their convoy stay whole, and the checker then says what is wrong.
        while odd := [train for train in self.standing if not self._is_borne_out(train)]:
            self.standing = {train: own for train, own in self.standing.items() if train not in odd}
        for train, takeover in self.standing.items():
            self.cuts[train] = takeover
            self.held[train] = self._schedules[train][: takeover.rows]
            if takeover.visit.begin > now:
                self._reasons[train] = (
                    f"until it reaches {takeover.visit.resource} at {self._instance.clock(takeover.time)}"
                )

    def _is_borne_out(self, train: str) -> bool:
        own = self.standing[train]
        others = (self.standing.get(other) for other in own.convoy)
        return (
            train in own.convoy
            and train in own.entering
            and all(
                other and (other.convoy, other.visit.resource) == (own.convoy, own.visit.resource)
                for other in others
            )
        )

    def _close(self) -> None:
        queue = list(self.held)
        while queue:
            for other, reason in self._needs(queue.pop()):
                is_whole = other in self.held and other not in self.cuts
                if other not in self._origins or other in self.idle_trains or is_whole:
                    continue
                self._hold_whole(other)
                if other in self.held:
                    self._reasons[other] = reason
                    queue.append(other)
                else:
                    self._uncovered.append(StartNote(other, "pinned", f"it stays out, as {reason}"))

    def _needs(self, train: str) -> Iterator[tuple[str, str]]:
        """Which trains a held schedule needs to be held whole, and why."""
        origin, events = self._origins[train], self.held[train]
        if isinstance(origin, Arrival) and origin.linked_departure is not None:
            yield from self._server(origin.linked_departure, train, f"it comes back as {train}")
        if train in self.cuts:
            return
        if entry_time(self._instance, origin) >= self.now:
            yield from ((other, f"it arrives with {train}") for other in self._joint_of(origin))
        if train in self.standing:
            beside = (*self.standing[train].convoy, *self.track_mates(train))
            yield from ((other, f"it stands with {train}") for other in beside)
        for event in events:
            if event.kind in _CONVOYS and event.time >= self.now:
                yield from ((other, f"it is coupled with {train}") for other in event.complement.split("+"))
        if departure := self._instance.departures.get(departure_of(events) or ""):
            self.closed_departures.add(departure.name)
            for name in self._instance.joint_departures.get(departure.joint or "", ()):
                yield from self._server(name, train, f"it leaves with {train}")

    def _joint_of(self, origin: Origin) -> list[str]:
        if not isinstance(origin, Arrival) or origin.joint is None:
            return []
        return [self._instance.arrivals[name].train for name in self._instance.joint_arrivals[origin.joint]]

    def _server(self, departure: str, train: str, reason: str) -> Iterator[tuple[str, str]]:
        """Close a departure that `train` relies on, and name its train if it has one."""
        if departure in self._servers:
            yield self._servers[departure], reason
        elif departure not in self.closed_departures:
            self._uncovered.append(StartNote(train, "pinned", f"so {departure} stays uncovered"))
        self.closed_departures.add(departure)

    def _bind_partners(self, train: str) -> None:
        """A pinned train's events name those with which it arrives and leaves, and these must be there."""
        comes_with = self.cuts[train].convoy if train in self.cuts else self._joint_of(self._origins[train])
        for other in (other for other in comes_with if other not in self.pinned):
            if other in self._schedules:
                self.partners.setdefault(other, False)
                self._reasons.setdefault(other, f"while it is coupled with {train}")
            elif other not in self.idle_trains:
                self.idle_trains.add(other)
                self._uncovered.append(
                    StartNote(other, "pinned", f"it stays out, as it arrives with {train}")
                )
        departure = self._instance.departures.get(departure_of(self._schedules[train]) or "")
        for name in self._instance.joint_departures.get((departure and departure.joint) or "", ()):
            for other, reason in self._partner_for(name, train):
                self.partners[other] = True
                self._reasons[other] = reason

    def _partner_for(self, departure: str, train: str) -> Iterator[tuple[str, str]]:
        if departure not in self._servers:
            yield from self._server(departure, train, "")
        elif (other := self._servers[departure]) not in self.pinned:
            yield other, f"to {departure}, as it leaves with {train}"
