"""Repairs a window of the throat: a MIP reserves its passes, and the router then works around them."""

import random
from collections import defaultdict

import numpy as np

from lns_yard.core.deadline import Deadline
from lns_yard.kernels.tables import as_array
from lns_yard.problems.roadef.search.state.records import NONE, SHUNTING, Itinerary
from lns_yard.problems.roadef.search.state.reservations import release_all
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.sub_mips.matching import Order, give_orders
from lns_yard.problems.roadef.search.sub_mips.passes import PassModel, Visit, Wish
from lns_yard.problems.roadef.search.sub_mips.visits import fixed_move, has_sequence, visit_of
from lns_yard.search.engine import Batch

WORK_PER_SOLVE, WORK_PER_COLUMN = 100_000, 2000  # in the kernels' units
CONTESTANTS = 30
"""Without an unrouted pair, the window is that of the costliest among so many itineraries."""
SHUNTING_REWARD = 0.1
"""In steering units for each unit, for a shunting move after the ideal dwell."""


def repair_throat(s: State, batch: Batch, deadline: Deadline) -> None:
    """Try one window. The outcome is in `s.score`."""
    rng = random.Random(int(s.rng.state) + int(s.totals.work))
    s.score.tries = s.score.accepts = 0
    s.score.gain = 0.0
    seed = _troubled_call(s, rng)
    if seed == NONE:
        return
    joints = _joints_near(s, seed)
    slots = sorted({int(s.holders[call]) for joint in joints for call in _covered(s, joint)})
    model = PassModel(s, _visits(s, joints, rng), slots)
    s.totals.work += WORK_PER_SOLVE + WORK_PER_COLUMN * model.model.column_count
    s.score.tries = 1
    if (x := model.solve(deadline)) is None:
        return
    hints = as_array(s.platform_hints)
    for joint, place in model.reserve(x).items():
        hints[joint : s.calls[joint].joint_end] = place
    rng.shuffle(slots)
    itineraries = (s.itineraries[slot] for slot in slots)
    orders = [Order(i.arrival, i.departure, i.units, i.services) for i in itineraries]
    give_orders(s, orders, batch.temperature, batch.criterion)
    hints[:] = NONE
    release_all(s)


def _troubled_call(s: State, rng: random.Random) -> int:
    """Where routing fails for one of this worker's unrouted pairs, or else where a pair pays much dwell."""
    slots = np.arange(s.rules.arrivals)
    own = as_array(s.itineraries)[
        slots[(as_array(s.holders)[slots] == slots) & (as_array(s.zones)[slots] != NONE)]
    ]
    if not len(own):
        return NONE
    unrouted = own[own["stays"] == 0]
    if len(unrouted):
        itinerary = unrouted[rng.randrange(len(unrouted))]
    else:
        itinerary = max(
            (own[rng.randrange(len(own))] for _ in range(CONTESTANTS)), key=lambda i: i.platform_cost
        )
    calls = [int(call) for call in (itinerary.arrival, itinerary.departure) if has_sequence(s, call)]
    if itinerary.stays and not itinerary.platform_cost:
        return NONE
    if itinerary.stays:
        return max(
            calls, key=lambda call: abs(_dwell(s, itinerary, call) - s.calls[call].ideal_dwell), default=NONE
        )
    return max(calls, key=lambda call: s.penalties[call].failure_rate, default=NONE)


def _dwell(s: State, itinerary: Itinerary, call: int) -> int:
    stay = s.stays[
        itinerary.arrival * s.rules.legs + (itinerary.stays - 1 if call >= s.rules.arrivals else 0)
    ]
    return int(stay.end - stay.begin)


def _covered(s: State, joint: int) -> list[int]:
    return [call for call in range(joint, s.calls[joint].joint_end) if s.holders[call] != NONE]


def _joints_near(s: State, seed: int) -> list[int]:
    """The worker's joints that cross the throat nearest in time to either of the seed's two moves."""
    calls = as_array(s.calls)
    is_free = (as_array(s.holders) != NONE) & (as_array(s.zones) != NONE) & (calls["place"] == NONE)
    shunts = calls["time"] + np.where(np.arange(len(calls)) < s.rules.arrivals, 1, -1) * calls["ideal_dwell"]
    times = np.array([calls["time"], shunts], np.int64)
    distances = np.abs(times[:, :, None] - times[:, seed]).min(axis=(0, 2))
    nearest = np.flatnonzero(is_free)[distances[is_free].argsort(kind="stable")]
    joints = dict.fromkeys(
        [int(calls["joint"][seed]), *calls["joint"][nearest[: 4 * s.window.wanted_slots]].tolist()]
    )
    return list(joints)[: s.window.wanted_slots]


def _visits(s: State, joints: list[int], rng: random.Random) -> list[Visit]:
    """A train that turns round on its platform has one visit for both calls."""
    visits = []
    done = set()
    for joint in joints:
        if joint in done:
            continue
        categories = {}
        parts: dict[int, int] = defaultdict(int)
        for call in _covered(s, joint):
            itinerary = s.itineraries[s.holders[call]]
            first = itinerary.arrival if call < s.rules.arrivals else itinerary.departure
            categories[call] = int(s.inherited[itinerary.arrival + call - first].category)
            parts[int(first)] += 1
        visit = visit_of(s, categories, max(s.calls[joint].ideal_dwell, s.rules.min_stay))
        itinerary = s.itineraries[s.holders[min(parts)]]
        other = int(itinerary.departure if joint < s.rules.arrivals else itinerary.arrival)
        if itinerary.stays == 1 and has_sequence(s, other):
            other = int(s.calls[other].joint)
            if other in done:
                continue
            visit.begin, visit.end = sorted((int(s.calls[joint].time), int(s.calls[other].time)))
            visit.wishes.append(fixed_move(s, other, categories.values()))
            done.add(other)
        elif starts := _shunting_starts(s, itinerary, visit, rng):
            visit.wishes.append(Wish(joint, SHUNTING, starts, SHUNTING_REWARD * len(categories)))
        done.add(joint)
        visits.append(visit)
    return visits


def _shunting_starts(s: State, itinerary: Itinerary, visit: Visit, rng: random.Random) -> dict[int, int]:
    """The corridor by which it shunts now, or else a random way's, with its start after the ideal dwell."""
    leaves = visit.call >= s.rules.arrivals
    if itinerary.stays > 1:
        number = int(
            s.moves[itinerary.arrival * s.rules.legs + (itinerary.stays - 1 if leaves else 1)].corridor
        )
    elif visit.platform_costs and len(s.banks) > s.rules.platform_banks:
        bank = s.places[min(visit.platform_costs)].bank
        span = s.ways_between[bank, rng.randrange(s.rules.platform_banks, len(s.banks))]
        if span.first == span.end:
            return {}
        number = int(s.way_corridors[s.ways[span.first].first])
        number = int(s.corridors[number].reverse) if leaves else number
    else:
        return {}
    corridor = s.corridors[number]
    start = visit.begin - corridor.duration if leaves else visit.end
    joins_platforms = max(corridor.bank) < s.rules.platform_banks
    return {number: int(start)} if corridor.hops and start >= 0 and not joins_platforms else {}
