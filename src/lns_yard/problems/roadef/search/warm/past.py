"""Checks the events that the pins keep from the search, and says which of them the instance contradicts."""

from collections.abc import Callable

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.errors import Fault, InputError
from lns_yard.problems.roadef.instance import Instance, ResourceKind
from lns_yard.problems.roadef.plan import Event, EventKind, Plan
from lns_yard.problems.roadef.schedules import Schedule
from lns_yard.problems.roadef.search.warm.pins import Pinning

BREACHES_SHOWN = 10


def closed_schedule(instance: Instance, pinning: Pinning, train: str) -> Schedule:
    """The held events. A train that is handed over vanishes as soon as it could leave."""
    events = pinning.held[train]
    if (cut := pinning.cuts.get(train)) is None:
        return events
    since = max(pinning.cuts[member].visit.begin for member in cut.convoy)
    time = max(cut.time, since + instance.parameters.min_resource_time)
    kinds = EventKind.EXIT_RESOURCE, EventKind.EXIT_SYSTEM
    return (*events, *(Event(time, kind, cut.visit.resource) for kind in kinds))


def check_held(instance: Instance, pinning: Pinning, check: Callable[[Plan], Verdict]) -> Verdict:
    """The verdict on the closed schedules. Raises InputError if they break a rule."""
    verdict = check(Plan({train: closed_schedule(instance, pinning, train) for train in pinning.held}))
    violations = [violation for violation in verdict.violations if not _is_open(pinning, violation)]
    if not violations:
        return verdict
    faults = [_fault(instance, pinning, violation) for violation in violations[:BREACHES_SHOWN]]
    if len(violations) > BREACHES_SHOWN:
        faults.append(Fault(f"and {len(violations) - BREACHES_SHOWN:,} more breaches of pinned schedules"))
    raise InputError(*faults)


def _is_open(pinning: Pinning, violation: Violation) -> bool:
    """Whether it depends on how a train that is handed over goes on."""
    cut = pinning.cuts.get(violation.trains[0]) if violation.trains else None
    if cut is None:
        return False
    return violation.rule == "exit" or (violation.rule == "max-dwell" and violation.time == cut.visit.begin)


def _fault(instance: Instance, pinning: Pinning, violation: Violation) -> Fault:
    message = f"a pinned schedule breaks a rule: {violation.message}"
    for train in filter(pinning.held.__contains__, violation.trains):
        event, start = _cause(instance, pinning.held[train], violation)
        if start < pinning.now:
            cause = f"{event.kind} of {train} on {event.resource} at {instance.clock(event.time)}"
            fix = f"Set pin.before to {instance.clock(start)} or earlier, or correct the disruption"
            return Fault(f"{message}. The pinned past has the event {cause}", fix=fix)
    reasons = {note.train: note.reason for note in reversed(pinning.notes)}
    why = next((f" ({t} is pinned: {reasons[t]})" for t in violation.trains if t in reasons), "")
    return Fault(message + why, fix="Pin less, or correct the start plan")


def _cause(instance: Instance, events: Schedule, violation: Violation) -> tuple[Event, int]:
    """The event that leads to a breach, and when the move to it began."""
    time = events[-1].time if violation.time is None else violation.time
    kinds = (EventKind.DEPARTURE,) if violation.resource is None else (EventKind.ENTER_RESOURCE,)
    suspects = [e for e in events if e.kind in kinds and violation.resource in (None, e.resource)]
    event = ([e for e in suspects if e.time <= time] or suspects or [events[0]])[-1]
    exits = [
        own.time
        for own in events
        if own.kind is EventKind.EXIT_RESOURCE and own.time <= event.time
        if own.resource not in instance.resources
        or instance.resources[own.resource].kind is not ResourceKind.TRACK_GROUP
    ]
    return event, max(exits, default=events[0].time)
