"""The calls that a repair may touch, in ever wider rings around those that are hit."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.search.replan.groups import Joints
from lns_yard.problems.roadef.search.state.records import NONE
from lns_yard.problems.roadef.search.state.tables import State

SIZES = ((4, 2), (10, 8), (25, 25), (70, 70))
"""For each ring after the first and each call that is hit: how many of the calls that are nearest in time,
and how many of its own fleet's. The former compete for tracks, and the latter can trade units."""


def rings_around(
    s: State, joints: Joints, hit: Collection[int], moments: Collection[int]
) -> Iterator[set[int]]:
    """`moments` are the times of the breaches. The last ring has every call."""
    calls = as_array(s.calls)
    ring = joints.with_earlier_partners(hit)
    yield ring
    times = calls["time"].astype(np.int64)
    troubles = {*moments, *times[list(hit)].tolist()}
    for by_time, by_fleet in SIZES:
        near = [call for time in troubles for call in _nearest(np.abs(times - time), by_time)]
        for call in hit:
            near += _fleet_mates(s, call, by_fleet)
        wider = joints.with_earlier_partners({*ring, *near})
        wider = joints.with_earlier_partners(wider | _returning(calls, wider))
        if len(wider) > len(ring):
            yield (ring := wider)
    if len(ring) < len(calls):
        yield set(range(len(calls)))


def _nearest(distances: NDArray[Any], count: int) -> list[int]:
    return list(np.argsort(distances, kind="stable")[:count].tolist())


def _fleet_mates(s: State, call: int, count: int) -> list[int]:
    """The fleet's itineraries and uncovered calls that are nearest to this call in time."""
    calls, holders = as_array(s.calls), as_array(s.holders)
    fleet = np.flatnonzero(calls["fleet"] == calls["fleet"][call])
    times = calls["time"].astype(np.int64)
    uncovered = fleet[(holders[fleet] == NONE) & (calls["max_length"][fleet] != NONE)]
    slots = fleet[holders[fleet] == fleet]
    departures = as_array(s.itineraries)["departure"][slots]
    ends = np.where(departures == NONE, s.rules.end, times[departures])
    away = np.maximum(np.maximum(times[slots] - times[call], times[call] - ends), 0)
    # Of those that are on site, the ones that come or go soonest can trade most easily.
    edge = np.minimum(np.abs(times[slots] - times[call]), np.abs(ends - times[call]))
    mates = slots[_nearest(4 * away + edge, count)]
    return [
        *mates.tolist(),
        *uncovered[_nearest(np.abs(times[uncovered] - times[call]), count // 2)].tolist(),
    ]


def _returning(calls: NDArray[Any], ring: Collection[int]) -> set[int]:
    """The arrivals whose units depend on who serves the ring's departures."""
    return {link for call in ring if NONE != (link := int(calls["link"][call])) < call}
