"""A plan as the challenge states it: a schedule of events for each train that is used."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


class EventKind(StrEnum):
    """The event types, spelled as in the plan format."""

    ENTER_SYSTEM = "EnterSystem"
    EXIT_SYSTEM = "ExitSystem"
    ENTER_RESOURCE = "EnterResource"
    EXIT_RESOURCE = "ExitResource"
    ARRIVAL = "Arrival"
    DEPARTURE = "Departure"
    BEGIN_JUNCTION = "BegJunction"
    END_JUNCTION = "EndJunction"
    BEGIN_DISJUNCTION = "BegDisjunction"
    END_DISJUNCTION = "EndDisjunction"
    BEGIN_MAINTENANCE = "BegMaintenance"
    END_MAINTENANCE = "EndMaintenance"


class Event(NamedTuple):
    """One row of a schedule. `gate` (such as "B3") and `complement` are empty where they do not apply."""

    time: int
    kind: EventKind
    resource: str
    gate: str = ""
    complement: str = ""


@dataclass(frozen=True)
class Plan:
    """The events of each train, in order. A train that is absent is uncovered or unused."""

    schedules: Mapping[str, tuple[Event, ...]]
