"""The rules of the CP 2025 benchmark, block by block."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from lns_yard.core.verdict import Verdict, Violation
from lns_yard.problems.dispatching.instance import Instance, Route, Train
from lns_yard.problems.dispatching.plan import Order, Plan


def check(instance: Instance, plan: Plan) -> Verdict:
    """Every breach, the latest end and the sum of ends."""
    violations = [
        Violation("train", f"{name} is not in the instance", (name,))
        for name in plan.orders
        if name not in instance.trains
    ]
    held: dict[str, list[tuple[float, float, str]]] = defaultdict(list)
    entries: dict[str, list[tuple[int, int, int, str]]] = defaultdict(list)
    opening = min((train.earliest for train in instance.trains.values()), default=0)
    ends = []
    for number, (name, train) in enumerate(instance.trains.items()):
        order = plan.orders.get(name)
        if order is None or not 1 <= order.route <= len(train.routes):
            violations.append(
                Violation("route", f"{name} needs one of its {len(train.routes)} routes", (name,))
            )
            continue
        route = train.routes[order.route - 1]
        violations += _timing(name, train, route, order)
        for edge, begin, end in _holdings(train, route, order, opening):
            if begin < end:
                held[edge].append((begin, end, name))
        if train.kind != "origin":
            entries[route.blocks[0].edge].append((train.earliest, number, order.start, name))
        ends.append(order.start + route.duration + order.dwell)
    for edge, queue in entries.items():
        for (*_, before, first), (*_, after, second) in pairwise(sorted(queue)):
            if after < before:
                violations.append(
                    Violation("order", f"{second} enters before {first}", (first, second), edge, after)
                )
    violations += (violation for edge, holdings in held.items() for violation in _overlaps(edge, holdings))
    violations += (
        Violation(
            "closure", f"{name} holds {edge} while it is closed", (name,), edge, int(max(begin, closes))
        )
        for edge, closes, opens in instance.closures
        for begin, end, name in held.get(edge, ())
        if begin < opens and closes < end
    )
    terms = {"makespan": max(ends, default=0), "end_sum": sum(ends)}
    return Verdict(
        terms[instance.objective[0]],
        terms,
        tuple(violations),
        {"trains": len(ends)},
        levels=instance.objective,
    )


def _timing(name: str, train: Train, route: Route, order: Order) -> Iterator[Violation]:
    if order.start < train.earliest:
        yield Violation(
            "start", f"{name} starts at {order.start}, before {train.earliest}", (name,), None, order.start
        )
    least = route.least_dwell
    most = math.inf
    if train.kind == "origin" or not any(block.stop for block in route.blocks):
        least = most = 0
    elif train.kind == "vanish":
        most = max(other.least_dwell for other in train.routes)
    if not least <= order.dwell <= most:
        yield Violation(
            "dwell", f"{name} dwells for {order.dwell}, outside {least} to {most}", (name,), None, order.start
        )


def _holdings(train: Train, route: Route, order: Order, opening: int) -> Iterator[tuple[str, float, float]]:
    begin = order.start
    for before, block in pairwise((None, *route.blocks)):
        assert block is not None
        if before is not None:
            begin += before.duration + block.offset + (order.dwell if before.stop and not block.stop else 0)
        end = (
            math.inf
            if block.stop and train.kind == "dest"
            else begin + block.duration + order.dwell * block.stop
        )
        yield block.edge, opening if block.stop and train.kind == "origin" else begin, end


def _overlaps(edge: str, holdings: list[tuple[float, float, str]]) -> Iterator[Violation]:
    present: list[tuple[float, float, str]] = []
    for begin, end, name in sorted(holdings):
        present = [other for other in present if other[1] > begin]
        for *_, other in present:
            if other != name:
                yield Violation(
                    "exclusion", f"{other} and {name} both hold {edge}", (other, name), edge, int(begin)
                )
        present.append((begin, end, name))
