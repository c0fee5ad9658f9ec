"""A dispatching plan for people."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from lns_yard.core.formatting import listed, span
from lns_yard.core.headlines import Headline, Tile, amount, share
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import (
    TRAIN,
    Bar,
    Colour,
    Columns,
    Explanation,
    Gantt,
    Itinerary,
    Layout,
    Link,
    Node,
    Step,
    View,
)
from lns_yard.problems.dispatching.blocking_times import BlockingTime, holds_of, soonest_ends
from lns_yard.problems.dispatching.instance import Instance, Route
from lns_yard.problems.dispatching.plan import Order, Plan

_KINDS: dict[str, Colour] = {"Running": "sky", "Stopping": "blue"}


def _readable(instance: Instance, plan: Plan) -> Iterator[tuple[str, Route, Order]]:
    for name, train in instance.trains.items():
        if (order := plan.orders.get(name)) and order.route <= len(train.routes):
            yield name, train.routes[order.route - 1], order


def _holds(instance: Instance, plan: Plan) -> list[tuple[str, BlockingTime, int, int]]:
    """A train that stays for ever is shown until the last one is through."""
    readable = list(_readable(instance, plan))
    last = max((order.start + order.dwell + route.duration for _, route, order in readable), default=0)
    holds = (
        (name, *hold)
        for name, _, order in readable
        for hold in holds_of(instance, instance.trains[name], order)
    )
    return [(name, blocking, begin, min(end, max(last, begin))) for name, blocking, begin, end in holds]


def rows_of(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    """One row for each train."""
    return [
        {
            "train": name,
            "route": route.name,
            "platform": route.platform,
            "start": order.start,
            "dwell": order.dwell,
        }
        | {"end": order.start + order.dwell + route.duration}
        for name, route, order in _readable(instance, plan)
    ]


def headline_of(instance: Instance, plan: Plan, verdict: Verdict) -> Headline:
    soonest = soonest_ends(instance)
    delays = [late for row in rows_of(instance, plan) if (late := row["end"] - soonest[row["train"]]) > 0]
    last = span(int(verdict.terms["makespan"]))
    sentence = f"The last train is through after {last}. "
    if delays:
        sentence += f"The plan holds up {share(len(delays), len(instance.trains), 'train')}"
        sentence += f", by {span(sum(delays))} in all."
    else:
        sentence += "None is later than it could be alone."
    tiles = [
        Tile("Last train through", last),
        Tile("Trains held up", f"{len(delays):,} of {len(instance.trains):,}"),
        Tile("Sum of the end times", amount(verdict.terms["end_sum"]), "seconds"),
    ]
    return Headline(sentence, tiles, labels={"makespan": "last end time", "end_sum": "sum of the end times"})


def view_of(instance: Instance, plan: Plan) -> View:
    bars = [
        Bar(
            begin,
            end,
            "Running" if blocking.since == blocking.until else "Stopping",
            name,
            {"section": blocking.edge},
        )
        for name, blocking, begin, end in _holds(instance, plan)
    ]
    bars += [Bar(begin, end, "Closed", None, {"section": edge}) for edge, begin, end in instance.closures]
    rows = rows_of(instance, plan)
    soonest = soonest_ends(instance)
    delays = Columns(
        "Delay of each train",
        "s",
        [row["train"] for row in rows],
        {"Delay": [row["end"] - soonest[row["train"]] for row in rows]},
    )
    return View(
        max((bar.end for bar in bars), default=1),
        {"Closed": "grey", **_KINDS} if instance.closures else _KINDS,
        bars=bars,
        charts=[Gantt("section", {"": instance.edges}), Gantt(TRAIN, {"": list(instance.trains)})],
        layout=layout_of(instance),
        panels=[delays],
        node_kinds={"blue": "Platform", "grey": "Other section"},
    )


def layout_of(instance: Instance) -> Layout:
    number = {edge: at for at, edge in enumerate(instance.edges)}
    blocks = [route.blocks for train in instance.trains.values() for route in train.routes]
    pairs = {
        tuple(sorted((a.edge, b.edge), key=number.__getitem__)): None
        for own in blocks
        for a, b in pairwise(own)
    }
    stops = {block.edge for own in blocks for block in own if block.stop}
    nodes = [
        Node(edge, "blue" if edge in stops else "grey", passage=edge not in stops) for edge in instance.edges
    ]
    return Layout("section", nodes, [Link(one, other) for one, other in pairs if one != other])


def explain(instance: Instance, plan: Plan) -> Explanation:
    """Nothing is ever left out. An itinerary names the trains that its train follows closely."""
    holds = _holds(instance, plan)
    soonest = soonest_ends(instance)
    itineraries = {}
    freed = {(blocking.edge, end): name for name, blocking, _, end in holds}
    leaders: dict[str, list[str]] = defaultdict(list)
    for name, blocking, begin, _ in holds:
        if (leader := freed.get((blocking.edge, begin), name)) != name:
            leaders[name].append(leader)
    for name, route, order in _readable(instance, plan):
        end = order.start + order.dwell + route.duration
        ahead = leaders[name]
        late = ""
        if end > soonest[name]:
            behind = f", behind {listed(ahead)}" if ahead else ""
            late = f" It is {span(end - soonest[name])} later than it could be alone{behind}."
        steps = (
            Step(order.start, f"starts, and dwells at {route.platform} for {span(order.dwell)}"),
            Step(end, "is through"),
        )
        itineraries[name] = Itinerary(f"{name} takes the route {route.name}.{late}", steps)
    return Explanation(itineraries=itineraries)
