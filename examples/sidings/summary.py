"""What can be said without a search."""

from collections.abc import Iterator
from threading import Event

from lns_yard.problems.sidings.instance import Instance

from lns_yard.problems.base import Bound, Summary


def summarise(instance: Instance) -> Summary:
    return Summary({"sidings": len(instance.sidings), "trains": len(instance.trains)}, {})


def bounds(instance: Instance, stop: Event) -> Iterator[Bound]:
    yield Bound({"too little track": max(0, sum(instance.trains.values()) - sum(instance.sidings.values()))})
