"""Reads a train's events as visits to resources. A start plan may be wrong in any way."""

from collections.abc import Sequence
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Arrival, Gate, InitialTrain, Instance
from lns_yard.problems.roadef.plan import Event, EventKind

Schedule = tuple[Event, ...]
Origin = Arrival | InitialTrain

_ENTER, _EXIT = EventKind.ENTER_RESOURCE, EventKind.EXIT_RESOURCE


class Visit(NamedTuple):
    """Time on one resource. `row` is that of its EnterResource; a blank or unknown gate is None."""

    resource: str
    begin: int
    end: int
    entry: Gate | None
    exit: Gate | None
    row: int
    activities: Schedule

    def has(self, kind: EventKind) -> bool:
        """Whether such an event takes place during the visit."""
        return any(event.kind is kind for event in self.activities)


class VisitReader:
    """Knows the gates of one station by their spelling."""

    def __init__(self, instance: Instance) -> None:
        self._gates = {
            name: {str(gate): gate for gate in resource.gates}
            for name, resource in instance.resources.items()
        }

    def visits(self, events: Schedule) -> list[Visit]:
        """Empty if the events name an unknown resource, or do not enter and leave each in turn."""
        entries = [row for row, event in enumerate(events) if event.kind is _ENTER]
        exits = [row for row, event in enumerate(events) if event.kind is _EXIT]
        if len(entries) != len(exits) or entries[1:] != [row + 1 for row in exits[:-1]]:
            return []
        visits = []
        for first, last in zip(entries, exits, strict=True):
            enter, leave = events[first], events[last]
            gates = self._gates.get(enter.resource)
            if gates is None or leave.resource != enter.resource or last < first:
                return []
            # The rules ignore a gate at the edge of the horizon.
            entry = None if first == entries[0] and _starts_standing(events) else gates.get(enter.gate)
            way_out = None if last == exits[-1] and not departure_of(events) else gates.get(leave.gate)
            activities = events[first + 1 : last]
            visits.append(Visit(enter.resource, enter.time, leave.time, entry, way_out, first, activities))
        return visits


def _starts_standing(events: Schedule) -> bool:
    return not any(event.kind is EventKind.ARRIVAL for event in events)


def origins_of(instance: Instance) -> dict[str, Origin]:
    """How each train comes to be in the station."""
    return {**instance.initial_trains, **{arrival.train: arrival for arrival in instance.arrivals.values()}}


def departure_of(events: Sequence[Event]) -> str | None:
    """The departure that a schedule serves."""
    return next((event.complement for event in reversed(events) if event.kind is EventKind.DEPARTURE), None)


def maintenances_of(events: Sequence[Event]) -> dict[str, int]:
    """When each type of maintenance begins."""
    return {event.complement: event.time for event in events if event.kind is EventKind.BEGIN_MAINTENANCE}
