"""The lists that a station hands on: to the platforms, the shunters and the workshop."""

from collections.abc import Iterator
from itertools import pairwise

from lns_yard.core.listings import Listing, Row, Time, by_time
from lns_yard.problems.roadef.instance import Arrival, Departure, Instance, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.schedules import Visit
from lns_yard.problems.roadef.views.itineraries import describe_task
from lns_yard.problems.roadef.views.roster import Roster, Train

_CALL = ("Train", "Unit", "Fleet", "Platform", "Via")
_LEFT_OUT = "Left out"
_FOR_STABLING = (ResourceKind.SINGLE_TRACK, ResourceKind.YARD)
_RENEWS = {"D": "Distance", "T": "Time"}
_COUPLINGS = {EventKind.BEGIN_JUNCTION: "Couple", EventKind.BEGIN_DISJUNCTION: "Uncouple"}


def lists_of(instance: Instance, plan: Plan) -> list[Listing]:
    lists = _Lists(Roster(instance, plan))
    return [
        Listing(
            "Arrivals",
            ("Arrives", *_CALL, "Leaves the platform", "For", "Forms", "Remark"),
            by_time([lists.arrival(own) for own in instance.arrivals.values()]),
        ),
        Listing(
            "Departures",
            ("Departs", *_CALL, "At the platform", "From", "Came as", "Remark"),
            by_time([lists.departure(own) for own in instance.departures.values()]),
        ),
        Listing("Unit diagrams", ("Unit", "Fleet", "From", "Until", "Place", "Does"), lists.diagrams()),
        Listing("Track occupation", ("Place", "From", "Until", "Unit", "Fleet", "Does"), lists.occupation()),
        Listing("Shunting moves", ("Sets off", "Gets there", "Units", "From", "To", "Over"), lists.moves()),
        Listing("Couplings", ("Start", "End", "Place", "Work", "Units from the left"), lists.couplings()),
        Listing(
            "Workshop bookings",
            ("Start", "End", "Facility", "Unit", "Fleet", "Maintenance", "In", "Out", "Next departure"),
            lists.bookings(),
        ),
    ]


class _Lists:
    def __init__(self, roster: Roster) -> None:
        self._roster = roster
        self._units: dict[str, str] = {}
        """By train. A unit that comes back keeps the name of its first visit."""
        self._stays: dict[str, list[Visit]] = {}
        resources = roster.instance.resources
        for name, train in roster.trains.items():
            source = roster.served.get((train.arrival and train.arrival.linked_departure) or "")
            self._units[name] = self._units.get(source.name, name) if source else name
            self._stays[name] = [
                visit
                for visit in train.visits
                if resources[visit.resource].kind is not ResourceKind.TRACK_GROUP
            ]

    def arrival(self, arrival: Arrival) -> Row:
        train = self._roster.trains.get(arrival.train)
        if train is None or not (stays := self._stays[train.name]):
            return Time(arrival.time), arrival.name, None, arrival.category, *(None,) * 5, _LEFT_OUT
        onward = Time(stays[0].end), stays[1].resource if len(stays) > 1 else None
        forms = _name(train.departure)
        return *self._call(arrival, train, stays[0]), *onward, forms, _remark(arrival, stays[0])

    def departure(self, departure: Departure) -> Row:
        train = self._roster.served.get(departure.name)
        if train is None or not (stays := self._stays[train.name]):
            return Time(departure.time), departure.name, *(None,) * 7, _LEFT_OUT
        source = stays[-2].resource if len(stays) > 1 else None
        came = _name(train.arrival)
        last = stays[-1]
        return *self._call(departure, train, last), Time(last.begin), source, came, _remark(departure, last)

    def _call(self, call: Arrival | Departure, train: Train, stay: Visit) -> Row:
        unit, via = self._units[train.name], ", ".join(call.sequence)
        return Time(call.time), call.name, unit, train.unit.category, stay.resource, via

    def diagrams(self) -> list[Row]:
        """Unit by unit, in the order in which they first come."""
        rows: dict[str, list[Row]] = {}
        for name, train in self._roster.trains.items():
            unit = self._units[name]
            rows.setdefault(unit, []).extend(
                (
                    unit,
                    train.unit.category,
                    Time(stay.begin),
                    Time(stay.end),
                    stay.resource,
                    self._does(train, stay),
                )
                for stay in self._stays[name]
            )
        return [row for own in rows.values() for row in own]

    def occupation(self) -> list[Row]:
        """The same stays, track by track."""
        order = {name: rank for rank, name in enumerate(self._roster.instance.resources)}
        stays = [(train, stay) for name, train in self._roster.trains.items() for stay in self._stays[name]]
        stays.sort(key=lambda own: (order[own[1].resource], own[1].begin))
        return [
            (
                *(stay.resource, Time(stay.begin), Time(stay.end)),
                *(self._units[train.name], train.unit.category, self._does(train, stay)),
            )
            for train, stay in stays
        ]

    def _does(self, train: Train, stay: Visit) -> str:
        parts = [
            text
            for begin, end in pairwise(stay.activities)
            if (text := describe_task(train.name, begin, end))
        ]
        if train.arrival and stay.has(EventKind.ARRIVAL):
            parts.insert(0, f"Arrives as {train.arrival.name}")
        if train.departure and stay.has(EventKind.DEPARTURE):
            parts.append(f"Departs as {train.departure.name}")
        instance = self._roster.instance
        is_long = stay.end - stay.begin > instance.parameters.longest_stop
        if is_long and instance.resources[stay.resource].kind in _FOR_STABLING:
            parts.insert(0, "Is stabled")
        turns = stay.entry and stay.exit and stay.entry.side == stay.exit.side
        return ". ".join(parts) or ("Is stabled" if is_long else "Reverses" if turns else "Stops")

    def moves(self) -> list[Row]:
        """Coupled units make one move."""
        units: dict[tuple[int, int, str, str, str], list[str]] = {}
        for name, train in self._roster.trains.items():
            for here, there in pairwise(self._stays[name]):
                over = ", ".join(visit.resource for visit in train.visits if here.row < visit.row < there.row)
                key = here.end, there.begin, here.resource, there.resource, over
                units.setdefault(key, []).append(self._units[name])
        return [
            (Time(begin), Time(end), " + ".join(own), *way)
            for (begin, end, *way), own in sorted(units.items())
        ]

    def couplings(self) -> list[Row]:
        rows: dict[Row, None] = {}
        for _, stay, begin, end in self._tasks():
            if begin.kind in _COUPLINGS:
                whole = end if begin.kind is EventKind.BEGIN_JUNCTION else begin
                units = " + ".join(self._units.get(name, name) for name in whole.complement.split("+"))
                rows[Time(begin.time), Time(end.time), stay.resource, _COUPLINGS[begin.kind], units] = None
        return by_time(list(rows))

    def bookings(self) -> list[Row]:
        return by_time(
            [
                (
                    *(Time(begin.time), Time(end.time), stay.resource, self._units[train.name]),
                    *(train.unit.category, _RENEWS.get(begin.complement), Time(stay.begin), Time(stay.end)),
                    _name(train.departure),
                )
                for train, stay, begin, end in self._tasks()
                if begin.kind is EventKind.BEGIN_MAINTENANCE
            ]
        )

    def _tasks(self) -> Iterator[tuple[Train, Visit, Event, Event]]:
        """Each activity, and the one that follows it."""
        for name, train in self._roster.trains.items():
            for stay in self._stays[name]:
                for begin, end in pairwise(stay.activities):
                    yield train, stay, begin, end


def _name(call: Arrival | Departure | None) -> str | None:
    return call.name if call else None


def _remark(call: Arrival | Departure, stay: Visit) -> str:
    remarks = [f"Coupled, as {call.joint}"] if call.joint else []
    if call.preferred_platforms and stay.resource not in call.preferred_platforms:
        wanted = f"not on {min(call.preferred_platforms)}" if len(call.preferred_platforms) == 1 else ""
        remarks.append(f"Replatformed, {wanted or 'on none that it prefers'}")
    return ". ".join(remarks)
