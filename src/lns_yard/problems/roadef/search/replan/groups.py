"""Itineraries that share joints change together. This finds such groups in a solution's tables."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.roadef.search.state.network import Arrays
from lns_yard.problems.roadef.search.state.packing import Packed
from lns_yard.problems.roadef.search.state.records import NONE


class Joints:
    """A call that is alone counts as a joint of one."""

    def __init__(self, packed: Packed) -> None:
        self._spans: list[tuple[int, int]] = packed.model["calls"][["joint", "joint_end"]].tolist()
        self._earlier = {name: packed.model[f"earlier_{name}"] for name in ("holders", "itineraries")}

    def members(self, call: int) -> range:
        return range(*self._spans[call])

    def group(self, tables: Arrays, call: int) -> tuple[list[int], set[int]]:
        """The slots that joints connect to a call, and all the calls of those joints."""
        holders, departures = tables["holders"], tables["itineraries"]["departure"]
        calls, slots = set(self.members(call)), set[int]()
        queue = list(calls)
        while queue:
            if (slot := int(holders[queue.pop()])) != NONE and slot not in slots:
                slots.add(slot)
                ends = {slot, int(departures[slot])} - {NONE}
                new = {member for end in ends for member in self.members(end)} - calls
                calls |= new
                queue += new
        return sorted(slots), calls

    def groups(self, tables: Arrays, calls: Iterable[int]) -> Iterator[tuple[list[int], set[int]]]:
        """Each group that one of the calls is in, once."""
        seen: set[int] = set()
        for call in sorted(calls):
            if call not in seen:
                slots, own = self.group(tables, call)
                seen |= own
                yield slots, own

    def with_earlier_partners(self, calls: Iterable[int]) -> set[int]:
        """These calls, and all that the start plan connects to them."""
        return set[int]().union(*(own for _, own in self.groups(self._earlier, calls)))

    def changed_calls(self, tables: Arrays) -> list[int]:
        """Those that have another itinerary than in the start plan, or a changed one."""
        holders: NDArray[Any] = tables["holders"]
        is_changed = np.isin(holders, np.flatnonzero(tables["itineraries"]["changes"]))
        return list(np.flatnonzero(is_changed | (holders != self._earlier["holders"])).tolist())
