"""How many units of each resource some schedules hold, minute by minute."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.capacity.calendar import pauses, slots
from lns_yard.problems.capacity.demands import holds_of
from lns_yard.problems.capacity.gaps import FullTimes
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Schedule


def loads_of(instance: Instance, schedules: Iterable[Schedule]) -> dict[str, NDArray[np.int64]]:
    return loads_of_holds(instance, (hold for schedule in schedules for hold in holds_of(instance, schedule)))


def loads_of_holds(instance: Instance, holds: Iterable[tuple[str, int, int]]) -> dict[str, NDArray[np.int64]]:
    length = slots(instance)
    loads = {name: np.zeros(length, np.int64) for name in instance.resources}
    for resource, begin, end in holds:
        for lap in range(begin // length * length, end, length) if instance.period else (0,):
            loads[resource][max(begin - lap, 0) : max(end - lap, 0)] += 1
    return loads


def full_times(instance: Instance, loads: Mapping[str, NDArray[np.int64]]) -> FullTimes:
    spans = {}
    for name, resource in instance.resources.items():
        edges = np.flatnonzero(np.diff(loads[name] >= resource.units, prepend=False, append=False)).tolist()
        spans[name] = list(zip(edges[::2], edges[1::2], strict=True))
    return FullTimes(instance.period, spans)


def open_slots(instance: Instance, resource: str) -> NDArray[np.bool_]:
    is_open = np.ones(slots(instance), bool)
    for begin, end in pauses(instance, [resource], 0, len(is_open)):
        is_open[max(begin, 0) : end] = False
    return is_open


def counted_slots(instance: Instance, resource: str) -> NDArray[Any]:
    """The minutes that count against the ceiling."""
    return open_slots(instance, resource) | (instance.basis == "period")


def utilisation_of(instance: Instance, loads: Mapping[str, NDArray[np.int64]]) -> dict[str, float]:
    """In per cent, for each resource that has units."""
    length = instance.period or instance.horizon or slots(instance)
    found = {}
    for name, resource in instance.resources.items():
        if resource.units:
            counts = counted_slots(instance, name)
            found[name] = (
                100 * float(loads[name] @ counts) / resource.units / max(int(counts[:length].sum()), 1)
            )
    return found
