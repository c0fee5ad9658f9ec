"""What stands on each stopping place at once, against its length, its capacity and its closures."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from lns_yard.problems.roadef.check.assignments import Units
from lns_yard.problems.roadef.check.rules import TOLERANCE, Findings, Rule
from lns_yard.problems.roadef.check.schedules import Visit, Visits
from lns_yard.problems.roadef.instance import Closure, Instance, Resource, ResourceKind


def check_loads(instance: Instance, visits: Visits, units: Units, findings: Findings) -> None:
    """Sections 4.3.2, 4.3.5, 4.3.6 and 4.3.12."""
    closures = defaultdict(list)
    for closure in instance.closures:
        closures[closure.resource].append(closure)
    for name, stays in visits.items():
        resource = instance.resources[name]
        if resource.kind is ResourceKind.TRACK_GROUP:
            continue
        for time, trains, imposed in _peaks(stays, closures[name], instance.parameters.end):
            for rule, text in _overloads(resource, trains, imposed, units):
                findings.violation(rule, text, trains.values(), name, time)


def _peaks(
    stays: Sequence[Visit], closures: Sequence[Closure], last_second: int
) -> Iterator[tuple[int, dict[int, str], dict[int, Closure]]]:
    """The trains and closures that are present at each second when one more comes, if there is a train."""
    changes: list[tuple[int, int, str | Closure, bool]] = []
    for key, visit in enumerate(stays):
        # A train that stays to the end is still there in the last second.
        end = visit.end + 1 if visit.exit is None and visit.end == last_second else visit.end
        if visit.begin < end:
            changes += (visit.begin, key, visit.train, True), (end, key, visit.train, False)
    for key, closure in enumerate(closures):
        if closure.begin < closure.end:
            changes += (closure.begin, key, closure, True), (closure.end, key, closure, False)
    changes.sort(key=itemgetter(0))

    trains: dict[int, str] = {}
    imposed: dict[int, Closure] = {}
    for time, batch in groupby(changes, key=itemgetter(0)):
        has_grown = False
        for _, key, user, comes in batch:
            has_grown |= comes
            if not comes:
                del (trains if isinstance(user, str) else imposed)[key]
            elif isinstance(user, str):
                trains[key] = user
            else:
                imposed[key] = user
        if has_grown and trains:
            yield time, trains, imposed


def _overloads(
    resource: Resource, trains: dict[int, str], imposed: dict[int, Closure], units: Units
) -> Iterator[tuple[Rule, str]]:
    name = resource.name
    count = len(trains)
    if resource.kind is ResourceKind.YARD:
        taken = sum(closure.places for closure in imposed.values())
        if resource.capacity is not None and count + taken > resource.capacity:
            text = f"{name} holds {count} train(s), but has {resource.capacity} place(s)"
            yield Rule.YARD_CAPACITY, f"{text}, {taken} of them taken by others" if taken else text
        return
    if imposed:
        yield Rule.CLOSURE, f"{name} is closed, but holds {', '.join(trains.values())}"
    if resource.capacity is not None and count > resource.capacity:
        yield Rule.TRACK_CAPACITY, f"{name} holds {count} train(s), but the most is {resource.capacity}"
    length = sum(units[train].category.length for train in trains.values())
    if resource.length is not None and length > resource.length + TOLERANCE:
        yield (
            Rule.TRACK_LENGTH,
            f"{name} holds {length:.10g} m of train, but is {resource.length:.10g} m long",
        )
