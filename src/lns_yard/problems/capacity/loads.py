"""How many units of each resource some schedules hold, minute by minute."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.capacity.calendar import pauses, slots
from lns_yard.problems.capacity.demands import holds_of
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Schedule


def loads_of(instance: Instance, schedules: Iterable[Schedule]) -> dict[str, NDArray[np.int64]]:
    loads = {name: np.zeros(slots(instance), np.int64) for name in instance.resources}
    for schedule in schedules:
        for resource, begin, end in holds_of(instance, schedule):
            minutes = np.arange(begin, end if instance.period else min(end, slots(instance)))
            np.add.at(loads[resource], minutes % slots(instance), 1)
    return loads


def open_slots(instance: Instance, resource: str) -> NDArray[np.bool_]:
    is_open = np.ones(slots(instance), bool)
    for begin, end in pauses(instance, [resource], 0, len(is_open)):
        is_open[max(begin, 0) : end] = False
    return is_open


def counted_slots(instance: Instance, resource: str) -> NDArray[Any]:
    """The minutes that count against the ceiling."""
    return open_slots(instance, resource) | (instance.basis == "period")
