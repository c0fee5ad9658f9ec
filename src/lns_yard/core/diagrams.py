"""What each train does in a plan, in the same shape for every problem, so that two plans can be compared."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from datetime import date
from typing import Any, NamedTuple

from lns_yard.core.views import Step, View


class Stop(NamedTuple):
    """A stay on a platform or a parking place. It has no end if the train stays for good."""

    place: str
    begin: int
    end: int | None
    is_platform: bool


class Diagram(NamedTuple):
    """One train's day. It has changed if its `rows` have, and the other fields tell how."""

    rows: tuple[tuple[Any, ...], ...]
    """All that the plan says of it, in order. Each row begins with a time in seconds."""
    stops: tuple[Stop, ...] = ()
    departure: str | None = None
    tasks: tuple[Step, ...] = ()
    """Such as a maintenance, by its start and its name."""
    partners: frozenset[str] = frozenset()
    """The trains with which it is ever coupled."""


class Diagrams(NamedTuple):
    by_train: Mapping[str, Diagram]
    timetabled: Collection[str]
    """The trains and departures that the instance has. Any other that a plan names has been cancelled."""
    start_date: date | None = None
    """For the times in the words of a change."""


def diagrams_of_view(view: View) -> Diagrams:
    """For a problem that says no more of its trains than the report's bars do."""
    rows = defaultdict(list)
    for bar in view.bars:
        if bar.train is not None:
            rows[bar.train].append((bar.begin, bar.end, bar.kind, *bar.lanes.values()))
    return Diagrams({train: Diagram(tuple(sorted(own))) for train, own in rows.items()}, rows.keys())
