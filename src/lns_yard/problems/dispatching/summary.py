"""What can be said of a dispatching instance without a search."""

from collections.abc import Iterator
from threading import Event

from lns_yard.problems.base import Bound, Summary
from lns_yard.problems.dispatching.blocking_times import lower_bounds
from lns_yard.problems.dispatching.instance import Instance


def summarise(instance: Instance) -> Summary:
    routes = sum(len(train.routes) for train in instance.trains.values())
    return Summary({"trains": len(instance.trains), "routes": routes, "edges": len(instance.edges)}, {})


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    yield Bound({"each train alone": lower_bounds(instance)[instance.objective[0]]})
