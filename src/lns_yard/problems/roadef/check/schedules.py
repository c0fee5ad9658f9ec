"""Turns each train's events into visits to resources, and reports those that do not make a schedule."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from lns_yard.problems.roadef.check.rules import Findings, Rule
from lns_yard.problems.roadef.instance import Arrival, Departure, Gate, InitialTrain, Instance, Resource
from lns_yard.problems.roadef.plan import Event, EventKind, Plan

Convoy = tuple[str, ...]
"""Coupled trains, from side A of the resource they are on. A lone train is a convoy of one."""

# Looking up an enum's member is slow, and these two are needed for nearly every row.
_ENTER, _EXIT = EventKind.ENTER_RESOURCE, EventKind.EXIT_RESOURCE
_ENDS = {
    EventKind.BEGIN_JUNCTION: EventKind.END_JUNCTION,
    EventKind.BEGIN_DISJUNCTION: EventKind.END_DISJUNCTION,
    EventKind.BEGIN_MAINTENANCE: EventKind.END_MAINTENANCE,
}


class Task(NamedTuple):
    """A junction, disjunction or maintenance. `row` is the index of `begin` in the train's events."""

    begin: Event
    end: Event
    row: int


@dataclass(slots=True, eq=False)
class Visit:
    """One train's time on one resource. A gate is None at the edge of the horizon, or if it is unknown."""

    train: str
    resource: Resource
    begin: int
    end: int
    entry: Gate | None
    exit: Gate | None
    entering: Convoy
    leaving: Convoy
    tasks: tuple[Task, ...] = ()
    calls: tuple[Event, ...] = ()
    """Its Arrival and Departure events."""


@dataclass(slots=True, eq=False)
class Train:
    """A train that the plan uses. It has no visits if its events do not make a schedule."""

    name: str
    origin: Arrival | InitialTrain
    events: Sequence[Event]
    departure: Departure | None = None
    visits: list[Visit] = field(default_factory=list)
    arrival_visit: Visit | None = None
    departure_visit: Visit | None = None
    maintenances: list[Task] = field(default_factory=list)
    coupled_since: dict[str, int] = field(default_factory=dict)
    """When its unbroken coupling began with each train of its last convoy."""


Trains = Mapping[str, Train]
Visits = Mapping[str, Sequence[Visit]]


class _MalformedError(Exception):
    """The events cannot be followed past this one."""

    def __init__(self, rule: Rule, text: str, event: Event) -> None:
        super().__init__(text)
        self.rule = rule
        self.event = event


def read_schedules(instance: Instance, plan: Plan, findings: Findings) -> Trains:
    """The instance's trains that have events in the plan."""
    origins: dict[str, Arrival | InitialTrain] = dict(instance.initial_trains)
    origins.update((arrival.train, arrival) for arrival in instance.arrivals.values())
    reader = _Reader(instance, findings)
    trains = {}
    for name, events in plan.schedules.items():
        if not events:
            continue
        if name not in origins:
            text = f"The instance has no train {name!r}"
            findings.violation(Rule.UNKNOWN_NAME, text, [name], None, events[0].time)
            continue
        trains[name] = train = Train(name, origins[name], events)
        try:
            reader.read(train)
        except _MalformedError as error:
            findings.violation(error.rule, str(error), [name], error.event.resource, error.event.time)
            _salvage(instance, train)
    return trains


def visits_by_resource(trains: Trains) -> Visits:
    """The visits to each resource that is used, in order of entry."""
    visits = defaultdict(list)
    for train in trains.values():
        for visit in train.visits:
            visits[visit.resource.name].append(visit)
    for stays in visits.values():
        stays.sort(key=lambda visit: visit.begin)
    return visits


def _salvage(instance: Instance, train: Train) -> None:
    """Keep only what linked arrivals inherit from a malformed schedule, so that they are not blamed."""
    train.visits = []
    train.maintenances = []
    train.arrival_visit = train.departure_visit = None
    for row, event in enumerate(train.events):
        if event.kind is EventKind.DEPARTURE:
            train.departure = instance.departures.get(event.complement)
        elif event.kind is EventKind.BEGIN_MAINTENANCE:
            train.maintenances.append(Task(event, event, row))


class _Reader:
    """Follows the grammar of a schedule: EnterSystem, one or more visits, ExitSystem."""

    def __init__(self, instance: Instance, findings: Findings) -> None:
        self.instance = instance
        self.findings = findings
        self.gates = {
            name: {str(gate): gate for gate in resource.gates}
            for name, resource in instance.resources.items()
        }

    def read(self, train: Train) -> None:
        events = train.events
        first = events[0]
        last = events[-1]
        if first.kind is not EventKind.ENTER_SYSTEM:
            raise _MalformedError(
                Rule.ENTRY, f"{train.name} begins with {first.kind}, not EnterSystem", first
            )
        if last.kind is not EventKind.EXIT_SYSTEM:
            raise _MalformedError(Rule.EXIT, f"{train.name} ends with {last.kind}, not ExitSystem", last)
        self._check_times(train)
        row = self._read_visit(train, 1)
        while row < len(events) - 1:
            row = self._read_visit(train, row)
        for event in (first, last):
            if event.gate:
                self.findings.stray_text(train.name, event, "gate")
            if event.complement:
                self.findings.stray_text(train.name, event, "complement")

    def _check_times(self, train: Train) -> None:
        latest = train.events[0].time
        for event in train.events:
            if event.time < latest:
                text = f"{event.kind} of {train.name} is {latest - event.time} s before the event above it"
                self.findings.violation(Rule.EVENT_ORDER, text, [train.name], event.resource, event.time)
            latest = event.time

    def _read_visit(self, train: Train, row: int) -> int:
        """Read the visit that starts at `row`, and return the row after it."""
        events = train.events
        enter = events[row]
        if enter.kind is not _ENTER:
            text = f"{train.name} has {enter.kind} where it should enter a resource"
            raise _MalformedError(Rule.EVENT_ORDER, text, enter)
        resource = self.instance.resources.get(enter.resource)
        if resource is None:
            raise _MalformedError(
                Rule.UNKNOWN_NAME, f"The instance has no resource {enter.resource!r}", enter
            )
        alone = (train.name,)
        visit = Visit(train.name, resource, enter.time, enter.time, None, None, alone, alone)
        visit.entry = self._gate(train, enter, row == 1 and isinstance(train.origin, InitialTrain))
        row += 1
        while events[row].kind is not _EXIT:
            row = self._read_activity(train, visit, row)
        leave = events[row]
        if leave.resource != enter.resource:
            raise _elsewhere(visit, leave)
        visit.end = leave.time
        visit.exit = self._gate(train, leave, row == len(events) - 2 and train.departure is None)
        train.visits.append(visit)
        return row + 1

    def _gate(self, train: Train, event: Event, at_horizon: bool) -> Gate | None:
        if event.complement:
            self.findings.stray_text(train.name, event, "complement")
        if at_horizon:
            if event.gate:
                self.findings.stray_text(train.name, event, "gate")
            return None
        gate = self.gates[event.resource].get(event.gate)
        if gate is None:
            text = f"{event.resource} has no gate {event.gate!r}"
            if not event.gate:
                text = f"{event.kind} of {train.name} on {event.resource} names no gate"
            self.findings.violation(Rule.UNKNOWN_NAME, text, [train.name], event.resource, event.time)
        return gate

    def _read_activity(self, train: Train, visit: Visit, row: int) -> int:
        """Read the call or task at `row`, and return the row after it."""
        event = train.events[row]
        if event.kind is EventKind.ARRIVAL or event.kind is EventKind.DEPARTURE:
            self._read_call(train, visit, event)
            size = 1
        elif event.kind in _ENDS:
            task = Task(event, train.events[row + 1], row)
            if task.end.kind is not _ENDS[event.kind]:
                text = f"{event.kind} of {train.name} is followed by {task.end.kind}, not {_ENDS[event.kind]}"
                raise _MalformedError(Rule.EVENT_ORDER, text, event)
            visit.tasks += (task,)
            if event.kind is EventKind.BEGIN_MAINTENANCE:
                train.maintenances.append(task)
            size = 2
        else:
            text = f"{train.name} has an unexpected {event.kind} while it is on {visit.resource.name}"
            raise _MalformedError(Rule.EVENT_ORDER, text, event)
        for part in train.events[row : row + size]:
            if part.resource != visit.resource.name:
                raise _elsewhere(visit, part)
            if part.gate:
                self.findings.stray_text(train.name, part, "gate")
        return row + size

    def _read_call(self, train: Train, visit: Visit, event: Event) -> None:
        visit.calls += (event,)
        if event.kind is EventKind.ARRIVAL:
            if isinstance(train.origin, InitialTrain):
                raise _MalformedError(
                    Rule.ENTRY, f"{train.name} is an initial train and cannot arrive", event
                )
            if train.arrival_visit is not None:
                raise _MalformedError(Rule.ENTRY, f"{train.name} arrives twice", event)
            train.arrival_visit = visit
            return
        if train.departure_visit is not None:
            raise _MalformedError(Rule.EXIT, f"{train.name} departs twice", event)
        if event.complement not in self.instance.departures:
            text = f"The instance has no departure {event.complement!r}"
            raise _MalformedError(Rule.UNKNOWN_NAME, text, event)
        train.departure = self.instance.departures[event.complement]
        train.departure_visit = visit


def _elsewhere(visit: Visit, event: Event) -> _MalformedError:
    text = f"{visit.train} has {event.kind} on {event.resource!r} while it is on {visit.resource.name}"
    return _MalformedError(Rule.EVENT_ORDER, text, event)
