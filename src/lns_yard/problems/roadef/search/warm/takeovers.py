"""Where the search can take over a train that is on site at the pinned time, and with whom it then stands."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from lns_yard.problems.roadef.instance import Arrival, Instance, ResourceKind
from lns_yard.problems.roadef.plan import EventKind
from lns_yard.problems.roadef.schedules import Origin, Schedule, Visit

Convoy = tuple[str, ...]
"""Coupled trains, from side A."""

_BEGINS = (EventKind.BEGIN_JUNCTION, EventKind.BEGIN_DISJUNCTION, EventKind.BEGIN_MAINTENANCE)
_COUPLING_ENDS = (EventKind.END_JUNCTION, EventKind.END_DISJUNCTION)


class Takeover(NamedTuple):
    """The search has a train during `visit`, from `time` on, after its first `rows` events."""

    visit: Visit
    time: int
    rows: int
    entering: Convoy
    """In which it came to this place."""
    convoy: Convoy
    """In which it is at that time."""
    coupled: int
    """When that convoy was last added to."""
    turns: bool
    """Whether the rest of its schedule turns it round on the way to its departure."""


def arriving_convoy(instance: Instance, origin: Origin, schedules: Mapping[str, Schedule]) -> Convoy:
    """The trains of a joint arrival that a plan uses. It is empty for a train that comes alone."""
    if not isinstance(origin, Arrival) or origin.joint is None:
        return ()
    trains = (instance.arrivals[name].train for name in instance.joint_arrivals[origin.joint])
    return tuple(train for train in trains if train in schedules)


def takeover_of(instance: Instance, visits: Sequence[Visit], convoy: Convoy, now: int) -> Takeover | None:
    """At the first stay that it has not left, once any operation under way is over.

    None if it has left its last stay. `convoy` is the one in which it arrives.
    """
    stays = [
        n for n, v in enumerate(visits) if instance.resources[v.resource].kind is not ResourceKind.TRACK_GROUP
    ]
    coupled = visits[0].begin if visits else 0
    for before, number in zip((None, *stays), stays, strict=False):
        visit = visits[number]
        if before is not None and _turns(visits[before : number + 1]):
            convoy = convoy[::-1]
        entering = convoy
        done = _done(visit, now)
        for event in done:
            if event.kind in _COUPLING_ENDS:
                convoy = tuple(name.strip() for name in event.complement.split("+"))
                coupled = event.time if event.kind is EventKind.END_JUNCTION else coupled
        if visit.end >= now:
            time = max(now, visit.begin, *(event.time for event in done))
            turns = _turns(visits[number : stays[-1] + 1])
            return Takeover(visit, time, visit.row + 1 + len(done), entering, convoy, coupled, turns)
    return None


def _done(visit: Visit, now: int) -> Schedule:
    """The activities that have begun, and the arrival of a train that is running in."""
    count = sum(event.time < now or event.kind is EventKind.ARRIVAL for event in visit.activities)
    is_under_way = count > 0 and visit.activities[count - 1].kind in _BEGINS
    return visit.activities[: count + is_under_way]


def _turns(visits: Sequence[Visit]) -> bool:
    """A train that leaves by one side and enters by the same side has its other end towards side A."""
    gates = ((here.exit, there.entry) for here, there in pairwise(visits))
    return sum(bool(out and into and out.side == into.side) for out, into in gates) % 2 == 1
