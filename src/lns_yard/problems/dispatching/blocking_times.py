"""What a route holds, measured from two times of its train: its start, and its start plus its dwell."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from lns_yard.problems.dispatching.instance import Instance, Route, Train
from lns_yard.problems.dispatching.plan import Order

START, ONWARD, FIXED = range(3)
FOR_EVER = 1 << 40


class BlockingTime(NamedTuple):
    """An edge is held from `begin` after the time `since` until `end` after the time `until`."""

    edge: str
    since: int
    begin: int
    until: int
    end: int


def blocking_times_of(instance: Instance, train: Train, route: Route) -> list[BlockingTime]:
    blocking_times = []
    time = 0
    node = START
    before = None
    for block in route.blocks:
        if before is not None:
            time = time + before.duration + block.offset
            node = ONWARD if before.stop and not block.stop else node
        blocking = BlockingTime(block.edge, node, time, ONWARD if block.stop else node, time + block.duration)
        if block.stop and train.kind == "origin":
            blocking = blocking._replace(since=FIXED, begin=instance.opening)
        if block.stop and train.kind == "dest":
            blocking = blocking._replace(until=FIXED, end=FOR_EVER)
        blocking_times += [blocking] * (block.stop or block.duration > 0)
        before = block
    return blocking_times


def dwells(train: Train, route: Route) -> tuple[int, int]:
    """The least dwell, and the most that could be of use."""
    if train.kind == "origin" or not any(block.stop for block in route.blocks):
        return 0, 0
    if route.blocks[-1].stop:
        return route.least_dwell, route.least_dwell
    return route.least_dwell, max(
        other.least_dwell for other in train.routes
    ) if train.kind == "vanish" else FOR_EVER


def holds_of(instance: Instance, train: Train, order: Order) -> Iterator[tuple[BlockingTime, int, int]]:
    times = (order.start, order.start + order.dwell, 0)
    for blocking in blocking_times_of(instance, train, train.routes[order.route - 1]):
        yield blocking, times[blocking.since] + blocking.begin, times[blocking.until] + blocking.end


def entry_queues(instance: Instance) -> dict[str, list[str]]:
    """By first edge, the trains that may enter there, in the order in which they must."""
    queues = defaultdict(list)
    for name, train in sorted(instance.trains.items(), key=lambda item: item[1].earliest):
        for edge in dict.fromkeys(route.blocks[0].edge for route in train.routes if train.kind != "origin"):
            queues[edge].append(name)
    return queues


def soonest_ends(instance: Instance) -> dict[str, int]:
    """If each train had the station to itself."""
    return {
        name: train.earliest + min(route.duration + dwells(train, route)[0] for route in train.routes)
        for name, train in instance.trains.items()
    }


def lower_bounds(instance: Instance) -> dict[str, int]:
    ends = soonest_ends(instance).values()
    return {"makespan": max(ends, default=0), "end_sum": sum(ends)}


def closed_times(instance: Instance) -> dict[str, list[tuple[int, int]]]:
    """By edge, in order, with those that meet made one."""
    closed: dict[str, list[tuple[int, int]]] = {}
    for edge, begin, end in sorted(instance.closures):
        spans = closed.setdefault(edge, [])
        if spans and begin <= spans[-1][1]:
            spans[-1] = spans[-1][0], max(spans[-1][1], end)
        else:
            spans.append((begin, end))
    return closed
