"""The rules of DISPLIB. This shares no logic with the search."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from lns_displib.instance import Event, Instance, Plan
from lns_yard import Verdict, Violation


def check(instance: Instance, plan: Plan) -> Verdict:
    violations = [*_order(plan.events), *_trains(instance, plan.events), *_resources(instance, plan.events)]
    terms, late = _cost(instance, plan.events)
    objective = sum(terms.values())
    warnings = []
    if plan.objective_value not in (None, objective):
        warnings.append(f"The plan states the value {plan.objective_value}, and its events cost {objective}")
    counts = {"events": len(plan.events), "trains_with_a_cost": late}
    violations.sort(key=lambda violation: violation.time or 0)
    return Verdict(objective, terms, tuple(violations), counts, tuple(warnings))


def _cost(instance: Instance, events: Sequence[Event]) -> tuple[dict[str, int], int]:
    starts = {(event.train, event.operation): event.time for event in events}
    terms = {"delay": 0, "increments": 0}
    late = set()
    for train, operation, threshold, coeff, increment in instance.objective:
        time = starts.get((train, operation))
        if time is not None and time >= threshold:
            terms["delay"] += coeff * (time - threshold)
            terms["increments"] += increment
            if increment or (coeff and time > threshold):
                late.add(train)
    return terms, len(late)


def _violation(rule: str, event: Event, text: str) -> Violation:
    return Violation(rule, f"Train {event.train} {text}", (str(event.train),), None, event.time)


def _order(events: Sequence[Event]) -> Iterator[Violation]:
    for before, event in pairwise(events):
        if event.time < before.time:
            yield _violation(
                "order", event, f"has an event at {event.time}, listed after one at {before.time}"
            )


def _trains(instance: Instance, events: Sequence[Event]) -> Iterator[Violation]:
    last: dict[int, Event] = {}
    for event in events:
        operations = instance.trains[event.train]
        operation, before = operations[event.operation], last.get(event.train)
        starts = f"starts operation {event.operation} at {event.time}"
        if before is None and event.operation != 0:
            yield _violation("path", event, f"begins with operation {event.operation}, not with its entry")
        if before is not None:
            previous = operations[before.operation]
            if event.operation not in previous.successors:
                yield _violation("path", event, f"{starts}, which is no successor of {before.operation}")
            if event.time < before.time + previous.min_duration:
                text = f"{starts}, but {before.operation} lasts until {before.time + previous.min_duration}"
                yield _violation("duration", event, text)
        if event.time < operation.start_lb:
            yield _violation("start", event, f"{starts}, before its earliest start at {operation.start_lb}")
        if operation.start_ub is not None and event.time > operation.start_ub:
            yield _violation("start", event, f"{starts}, after its latest start at {operation.start_ub}")
        last[event.train] = event
    for train, operations in enumerate(instance.trains):
        if train not in last:
            yield Violation("path", f"Train {train} has no events, and cannot be cancelled", (str(train),))
        elif last[train].operation != len(operations) - 1:
            yield _violation(
                "path", last[train], f"ends with operation {last[train].operation}, not its exit"
            )


def _resources(instance: Instance, events: Sequence[Event]) -> Iterator[Violation]:
    """Goes through the events in the order of the list. An exit never ends, and so frees nothing."""
    current: dict[int, int] = {}
    holders: dict[str, set[int]] = defaultdict(set)
    releases: dict[str, dict[int, int]] = defaultdict(dict)
    reported = set()
    for time, train, number in events:
        operations = instance.trains[train]
        if train in current:
            for resource, release_time in operations[current[train]].resources:
                holders[resource].discard(train)
                releases[resource][train] = max(releases[resource].get(train, 0), time + release_time)
        current[train] = number
        for resource, _ in operations[number].resources:
            blocked = releases[resource] = {own: end for own, end in releases[resource].items() if end > time}
            for other in sorted((holders[resource] | blocked.keys()) - {train}):
                if (resource, train, other) not in reported:
                    reported.add((resource, train, other))
                    is_held = other in holders[resource]
                    why = "still holds it" if is_held else f"releases it only at {blocked[other]}"
                    message = f"Train {train} takes {resource} at {time}, but train {other} {why}"
                    rule = "resource" if is_held else "release"
                    yield Violation(rule, message, (str(train), str(other)), resource, time)
            holders[resource].add(train)
