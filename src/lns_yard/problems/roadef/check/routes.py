"""The rules that one train's route can break by itself: its two ends, its transitions and its stays."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from lns_yard.problems.roadef.check.rules import Findings, Rule
from lns_yard.problems.roadef.check.schedules import Train, Visit
from lns_yard.problems.roadef.instance import (
    Arrival,
    Departure,
    Gate,
    InitialTrain,
    Instance,
    Parameters,
    ResourceKind,
)
from lns_yard.problems.roadef.plan import EventKind

_Faults = Iterator[tuple[str, Visit, int]]
"""What a train does wrong, on which visit and when."""


def check_route(instance: Instance, train: Train, findings: Findings) -> None:
    """Sections 4.1.1 to 4.1.4, 4.1.7, 4.1.8, 4.3.3 and 4.3.4, and our own rule against parking."""
    if not train.visits:
        return
    for rule, faults in (
        (Rule.ENTRY, _entry_faults(instance, train)),
        (Rule.EXIT, _exit_faults(instance, train)),
        (Rule.TRANSITION, _transition_faults(train.visits)),
    ):
        for text, visit, time in faults:
            findings.violation(rule, f"{train.name} {text}", [train.name], visit.resource.name, time)
    for visit in train.visits:
        if visit.resource.kind is ResourceKind.TRACK_GROUP:
            _check_crossing(visit, findings)
        else:
            _check_stay(instance.parameters, train, visit, findings)


def journeys_at(train: Train, visit: Visit) -> list[Arrival | Departure]:
    """The arrival that the train ends on this visit and the departure that it starts, if any."""
    journeys: list[Arrival | Departure] = []
    if visit is train.arrival_visit and isinstance(train.origin, Arrival):
        journeys.append(train.origin)
    if visit is train.departure_visit and train.departure is not None:
        journeys.append(train.departure)
    return journeys


def _entry_faults(instance: Instance, train: Train) -> _Faults:
    event = train.events[0]
    first = train.visits[0]
    origin = train.origin
    if (event.resource, event.time) != (first.resource.name, first.begin):
        yield "must enter the system where and when it enters its first resource", first, event.time
    if isinstance(origin, InitialTrain):
        if (first.resource.name, first.begin) != (origin.resource, 0):
            yield f"must start on {origin.resource} at {instance.clock(0)}", first, first.begin
        return
    if event.time < 0:
        yield f"enters the system {-event.time} s before the horizon begins", first, 0
    if _leads_on(first, first.entry):
        yield f"enters the system by gate {first.entry}, which is not on its boundary", first, first.begin
    platform = train.arrival_visit
    if platform is None:
        yield f"has no Arrival event for {origin.name}", first, origin.time
        return
    call = next(event for event in platform.calls if event.kind is EventKind.ARRIVAL)
    if call.complement != origin.name:
        yield f"is the train of {origin.name}, not of {call.complement!r}", platform, call.time
    approach = train.visits[: train.visits.index(platform)]
    yield from _journey_faults(origin, platform, approach, (platform.begin, call.time))


def _exit_faults(instance: Instance, train: Train) -> _Faults:
    event, last = train.events[-1], train.visits[-1]
    if (event.resource, event.time) != (last.resource.name, last.end):
        yield "must leave the system where and when it leaves its last resource", last, event.time
    platform = train.departure_visit
    if platform is None or train.departure is None:
        if last.end != (end := instance.parameters.end):
            yield f"has no departure, so it must stay until {instance.clock(end)}", last, last.end
        if last.resource.kind is ResourceKind.TRACK_GROUP:
            yield "has no departure, and cannot stay on a track group", last, last.end
        return
    if _leads_on(last, last.exit):
        yield f"leaves the system by gate {last.exit}, which is not on its boundary", last, last.end
    call = next(event for event in platform.calls if event.kind is EventKind.DEPARTURE)
    way_out = train.visits[train.visits.index(platform) + 1 :]
    yield from _journey_faults(train.departure, platform, way_out, (platform.end, call.time))


def _leads_on(visit: Visit, gate: Gate | None) -> bool:
    return gate is not None and visit.resource.gates[gate] is not None


def _journey_faults(
    journey: Arrival | Departure, platform: Visit, path: Sequence[Visit], times: Sequence[int]
) -> _Faults:
    """What arrivals and departures have in common: a platform, a fixed time and a fixed sequence."""
    if platform.resource.kind is not ResourceKind.PLATFORM:
        yield f"serves {journey.name} on a {platform.resource.kind}, not a platform", platform, journey.time
    for time in times:
        if time != journey.time:
            offset = f"{abs(time - journey.time)} s {'late' if time > journey.time else 'early'}"
            yield f"is {offset} for {journey.name}", platform, time
    taken = tuple(visit.resource.name for visit in path)
    if taken != journey.sequence:
        wanted, found = (", ".join(names) or "nothing" for names in (journey.sequence, taken))
        yield f"must cross {wanted} for {journey.name}, but crosses {found}", platform, journey.time


def _transition_faults(visits: Sequence[Visit]) -> _Faults:
    for here, there in pairwise(visits):
        target = there.resource.name
        if here.end != there.begin:
            yield f"must enter {target} at the second when it leaves {here.resource.name}", here, here.end
        if here.exit and there.entry and here.resource.gates[here.exit] != (target, there.entry):
            text = f"leaves by gate {here.exit}, which does not lead to gate {there.entry} of {target}"
            yield text, here, here.end


def _turns_back(visit: Visit) -> bool:
    return visit.entry is not None and visit.exit is not None and visit.entry.side == visit.exit.side


def _check_crossing(visit: Visit, findings: Findings) -> None:
    group = visit.resource
    duration = visit.end - visit.begin
    if duration != group.travel_time:
        text = f"{visit.train} crosses {group.name} in {duration} s, but it takes {group.travel_time} s"
        findings.violation(Rule.CROSSING, text, [visit.train], group.name, visit.begin)
    if _turns_back(visit):
        text = f"{visit.train} leaves {group.name} on the side by which it entered"
        findings.violation(Rule.CROSSING, text, [visit.train], group.name, visit.begin)


def _check_stay(parameters: Parameters, train: Train, visit: Visit, findings: Findings) -> None:
    duration = visit.end - visit.begin
    broken = []
    if duration < parameters.min_resource_time:
        broken.append((Rule.MIN_STAY, f"the least is {parameters.min_resource_time} s"))
    if duration < parameters.reversal_time and _turns_back(visit):
        broken.append((Rule.REVERSAL, f"reversing takes {parameters.reversal_time} s"))
    if visit.resource.kind is ResourceKind.PLATFORM:
        limits = [journey.max_dwell for journey in journeys_at(train, visit)]
        limit = max(limits, default=parameters.max_dwell_time)
        if duration > limit:
            broken.append((Rule.MAX_DWELL, f"the most is {limit} s"))
    if not visit.resource.parking and visit.entry is not None:
        work = sum(
            t.end.time - t.begin.time for t in visit.tasks if t.begin.kind is EventKind.BEGIN_MAINTENANCE
        )
        if duration > work + parameters.longest_stop:
            reason = f"there is no parking there, so the most is {work + parameters.longest_stop} s"
            broken.append((Rule.NO_PARKING, reason))
    for rule, reason in broken:
        text = f"{train.name} stays {duration} s on {visit.resource.name}, but {reason}"
        findings.violation(rule, text, [train.name], visit.resource.name, visit.begin)
