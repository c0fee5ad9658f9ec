"""What the layout alone says of a train's way between two platforms."""

import heapq
import math
from collections.abc import Iterator

from lns_yard.problems.roadef.exact.assignment import SERVICES
from lns_yard.problems.roadef.instance import Category, Instance, Resource, ResourceKind

_Step = tuple[float, str, str, int]
"""The time of entry, the resource, the side of entry, and the service done so far."""


def time_to_platform(instance: Instance, category: Category, start: str | None) -> list[float]:
    """By service, the least time until a unit enters a platform, with no other train about.

    It counts from time 0 on the resource `start`, or else from the moment of leaving any platform.
    """
    resources = instance.resources
    queue: list[_Step] = [(0, start, "", 0)] if start else []
    if not start:
        platforms = (resource for resource in resources.values() if resource.kind is ResourceKind.PLATFORM)
        queue = sorted((0, to[0], to[1].side, 0) for p in platforms for to in p.gates.values() if to)
    best = [math.inf] * len(SERVICES)
    seen = set()
    while queue:
        time, name, side, service = heapq.heappop(queue)
        resource = resources[name]
        if (name, side, service) in seen or category.name not in resource.categories:
            continue
        seen.add((name, side, service))
        if side and resource.kind is ResourceKind.PLATFORM:
            best[service] = min(best[service], time)
        for step in _steps(instance, category, resource, (time, name, side, service)):
            heapq.heappush(queue, step)
    return best


def _steps(instance: Instance, category: Category, resource: Resource, entry: _Step) -> Iterator[_Step]:
    time, _, side, service = entry
    parameters = instance.parameters
    works = [(0, service)]
    if resource.maintenance == "D":
        works.append((category.maintenance_time_d, service | 1))
    elif resource.maintenance == "T":
        works.append((category.maintenance_time_t, service | 2))
    for gate, to in resource.gates.items():
        if to is None:
            continue
        if resource.kind is not ResourceKind.TRACK_GROUP:
            stay = max(parameters.min_resource_time, parameters.reversal_time if gate.side == side else 0)
            for work, done in works:
                yield time + max(stay, work), to[0], to[1].side, done
        elif gate.side != side:
            yield time + resource.travel_time, to[0], to[1].side, service


def may_turn_round(instance: Instance) -> bool:
    """Whether some way between platforms reverses a convoy's order, as a link between like sides does."""
    resources = instance.resources
    flipped: dict[str, bool] = {}
    for platform in resources.values():
        if platform.kind is not ResourceKind.PLATFORM:
            continue
        if flipped.setdefault(platform.name, False):
            return True
        stack = [platform.name]
        while stack:
            name = stack.pop()
            for gate, to in resources[name].gates.items():
                if to is None:
                    continue
                flip = flipped[name] != (gate.side == to[1].side)
                if to[0] not in flipped:
                    stack.append(to[0])
                if flipped.setdefault(to[0], flip) != flip:
                    return True
    return False
