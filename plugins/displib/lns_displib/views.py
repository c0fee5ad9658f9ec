"""A plan for people: a time-resource chart, and who holds up whom."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from lns_displib.alone import cost_at, least_cost, outlooks
from lns_displib.instance import Instance, Plan
from lns_displib.stays import Stay, Wait, stays_of
from lns_yard import Explanation
from lns_yard.extend import TRAIN, Bar, Columns, Gantt, Itinerary, Lateness, Step, View, listed, span

RESOURCE = "resource"
TRAINS_IN_THE_CHART = 40


def rows_of(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    """One for each event."""
    return [
        {"train": train, "operation": stay.operation, "begin": stay.begin, "end": stay.end}
        | {"resources": ", ".join(_resources(instance, train, stay))}
        | {"waited": stay.wait.seconds if stay.wait else 0, "waited_for": stay.wait and stay.wait.train}
        | {"cost": cost_at(instance, train, stay.operation, stay.begin)}
        for train, stays in enumerate(stays_of(instance, plan))
        for stay in stays
    ]


def _resources(instance: Instance, train: int, stay: Stay) -> list[str]:
    return list(dict.fromkeys(name for name, _ in instance.trains[train][stay.operation].resources))


def _cost(instance: Instance, train: int, stays: Sequence[Stay]) -> int:
    return sum(cost_at(instance, train, stay.operation, stay.begin) for stay in stays)


def view_of(instance: Instance, plan: Plan) -> View:
    every = stays_of(instance, plan)
    horizon = 1 + max((event.time for event in plan.events), default=0)
    bars = [bar for train, stays in enumerate(every) for bar in _bars(instance, train, stays, horizon)]
    used = {bar.lanes[RESOURCE] for bar in bars}
    costs = Counter({str(train): _cost(instance, train, stays) for train, stays in enumerate(every)})
    dearest = dict((+costs).most_common(TRAINS_IN_THE_CHART))
    return View(
        horizon,
        {"Running or standing": "sky", "Held up": "orange"},
        bars=bars,
        charts=[
            Gantt(RESOURCE, {"": [name for name in _along_the_line(instance) if name in used]}),
            Gantt(TRAIN, {"": list(costs)}),
        ],
        panels=[Columns("The costliest trains", "cost", list(dearest), {"Cost": list(dearest.values())})],
    )


def _along_the_line(instance: Instance) -> list[str]:
    """The resources as the longest train meets them. Any other follows the one before it on its own train."""
    following: dict[str | None, str | None] = {None: None}
    for train in sorted(instance.trains, key=len, reverse=True):
        last = None
        for name in (usage.resource for operation in train for usage in operation.resources):
            if name not in following:
                following[name], following[last] = following[last], name
            last = name
    names, last = [], None
    while (last := following[last]) is not None:
        names.append(last)
    return names


def _bars(instance: Instance, train: int, stays: Sequence[Stay], horizon: int) -> Iterator[Bar]:
    """A resource that is held through several operations has one bar."""
    since: dict[str, int] = {}
    for stay, following in zip(stays, [*stays[1:], None], strict=False):
        end = horizon if stay.end is None else stay.end
        kept = _resources(instance, train, following) if following else []
        for name in _resources(instance, train, stay):
            begin = since.setdefault(name, stay.begin)
            if following and (wait := following.wait):
                yield Bar(end - wait.seconds, end, "Held up", str(train), {RESOURCE: name}, _cause(wait))
            if name not in kept:
                yield Bar(begin, end, "Running or standing", str(train), {RESOURCE: name})
                del since[name]


def _cause(wait: Wait) -> str:
    reason = "for no other train" if wait.train is None else f"for train {wait.train} to free {wait.resource}"
    return f"Waits {span(wait.seconds)} {reason}"


def explain(instance: Instance, plan: Plan) -> Explanation:
    """No train can be left out. What is listed are the trains that cost something."""
    every = stays_of(instance, plan)
    waits_for = [_waits_by_train(stays) for stays in every]
    holds_up: list[Counter[int]] = [Counter() for _ in every]
    for train, own in enumerate(waits_for):
        for other, seconds in own.items():
            holds_up[other][train] = seconds
    omissions, itineraries = [], {}
    for train, stays in enumerate(every):
        cost = _cost(instance, train, stays)
        story = _sentence("It waits for", waits_for[train]) + _sentence("It holds up", holds_up[train])
        itineraries[str(train)] = Itinerary(
            f"Train {train} costs {cost:,}.{story}", tuple(_steps(instance, train, stays))
        )
        if cost:
            omissions.append(_lateness(instance, train, stays, cost, waits_for[train]))
    return Explanation(sorted(omissions, key=lambda own: own.time), itineraries)


def _waits_by_train(stays: Sequence[Stay]) -> Counter[int]:
    seconds = Counter[int]()
    for stay in stays:
        if stay.wait and stay.wait.train is not None:
            seconds[stay.wait.train] += stay.wait.seconds
    return seconds


def _sentence(beginning: str, seconds: Counter[int]) -> str:
    parts = listed(f"train {train} ({span(own)})" for train, own in seconds.most_common())
    return f" {beginning} {parts}." if parts else ""


def _lateness(
    instance: Instance, train: int, stays: Sequence[Stay], cost: int, waits: Counter[int]
) -> Lateness:
    least = least_cost(instance, train, outlooks(instance, train)[0])
    name, kind, time = str(train), f"late, at a cost of {cost:,}", stays[-1].begin
    if cost <= least:
        return Lateness(
            name, kind, time, "late even alone", "It would cost as much on an empty network.", "proved"
        )
    alone = f"Alone, it would cost at least {least:,.0f}." if least or not waits else ""
    reason = (alone + _sentence("It waits for", waits)).lstrip()
    cause = "held up by other trains" if waits else "slower than it could be"
    return Lateness(
        name, kind, time, cause, reason, "observed", tuple(str(other) for other, _ in waits.most_common(5))
    )


def _steps(instance: Instance, train: int, stays: Sequence[Stay]) -> Iterator[Step]:
    for stay in stays:
        if stay.wait:
            yield Step(stay.begin - stay.wait.seconds, _cause(stay.wait))
        place = listed(_resources(instance, train, stay))
        cost = cost_at(instance, train, stay.operation, stay.begin)
        text = f"Starts operation {stay.operation}" + (f" on {place}" if place else "")
        yield Step(stay.begin, text + (f", which costs {cost:,}" if cost else ""))
