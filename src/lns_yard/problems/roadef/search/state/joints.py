"""Joint arrivals and departures that several itineraries share, its *siblings*.

Siblings of an arrival run together up to one stay, where all of them are split one after the other as soon
as they are in. Siblings of a departure are joined at one stay, as late as the rules allow. An itinerary is
on its own from its split to its junction, and only there can it be maintained.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.records import INBOUND, NONE, OUTBOUND, Itinerary
from lns_yard.problems.roadef.search.state.stays import in_yard
from lns_yard.problems.roadef.search.state.tables import State


@inlined
def call_of(itinerary: Itinerary, half: int) -> int:
    """Its first arrival or its first departure."""
    return itinerary.departure if half else itinerary.arrival


@inlined
def joint_size(s: State, call: int) -> int:
    """1 for a call that is alone."""
    return s.calls[call].joint_end - s.calls[call].joint


@kernel
def any_sibling(s: State, call: int, slot: int, routed: bool) -> int:
    """An itinerary other than `slot` in the joint of `call`, or NONE."""
    if call != NONE:
        for member in range(s.calls[call].joint, s.calls[call].joint_end):
            holder = s.holders[member]
            if holder != NONE and holder != slot and (s.itineraries[holder].stays or not routed):
                return holder
    return NONE


@kernel
def is_crowded_out(s: State, call: int) -> bool:
    """Whether so many of its rivals are covered that no route is left for this call."""
    if call == NONE or s.calls[s.calls[call].joint].rival == NONE:
        return False
    own = s.calls[call].joint
    rival = s.calls[own].rival
    covered = 0
    while rival != own:
        if any_sibling(s, rival, NONE, False) != NONE:
            covered += 1
        rival = s.calls[rival].rival
    return covered > s.calls[own].rivals_allowed


@kernel
def count_siblings(s: State, call: int, slot: int) -> int:
    """The routed itineraries other than `slot` in the joint of `call`."""
    siblings = 0
    previous = NONE
    if call != NONE:
        for member in range(s.calls[call].joint, s.calls[call].joint_end):
            holder = s.holders[member]
            is_other = holder != NONE and holder != slot and holder != previous
            if is_other and s.itineraries[holder].stays > 0:
                siblings += 1
            previous = holder
    return siblings


@kernel
def coupling_cost(s: State, call: int, half: int) -> float:
    """What the splits or junctions of a joint cost as it is covered now."""
    charges = 0
    trains = 0
    previous = NONE
    for member in range(s.calls[call].joint, s.calls[call].joint_end):
        holder = s.holders[member]
        if holder != NONE and holder != previous:
            size = s.itineraries[holder].units
            if trains:
                charges += trains + size if s.rules.cost_per_event else 1
            trains += size
            previous = holder
    return charges * s.rules.coupling_cost[half]


@inlined
def ready_after(s: State, begin: int, splits: int) -> int:
    """When trains that come in at `begin` are apart."""
    return begin + splits * s.rules.disjunction_time


@inlined
def due_before(s: State, end: int, departure: int, joins: int) -> int:
    """When the junctions must start for trains that leave at `end`."""
    return min(end, s.calls[departure].time - s.rules.assembled_time) - joins * s.rules.junction_time


@kernel
def free_time(s: State, itinerary: Itinerary, index: int, splits: int, joins: int) -> tuple[int, int]:
    """From when to when a stay is on its own. The interval is empty where it runs with siblings."""
    stay = s.stays[itinerary.arrival * s.rules.legs + index]
    ready = stay.begin
    due = stay.end
    from_last = itinerary.stays - 1 - index
    ready = max(ready, s.calls[itinerary.arrival].time)
    if (splits and index < itinerary.split) or (joins and from_last < itinerary.join):
        return due + 1, due
    if splits and index == itinerary.split:
        ready = ready_after(s, ready, splits)
    if joins and from_last == itinerary.join:
        due = due_before(s, due, itinerary.departure, joins)
    return ready, due


@kernel
def timing_holds(s: State, itinerary: Itinerary, splits: int, joins: int) -> bool:
    """Whether its stays leave time for that many splits and junctions, and for its maintenance."""
    split = itinerary.split
    join = itinerary.stays - 1 - itinerary.join
    if joins and join == 0 and s.calls[itinerary.arrival].track_mate != NONE:
        return False  # as below
    if splits and joins:
        # In a yard, the trains that it has parted from could stand between it and those that it joins.
        shared_yard = split == join and in_yard(s, s.stays[itinerary.arrival * s.rules.legs + split].place)
        if shared_yard or split > join:
            return False
    for half in range(2):
        if joins if half else splits:
            ready, due = free_time(s, itinerary, join if half else split, splits, joins)
            if ready > due:
                return False
    for kind in range(2):
        if itinerary.services >> kind & 1:
            ready, due = free_time(s, itinerary, itinerary.service_stay[kind], splits, joins)
            begin = max(ready, itinerary.service_day[kind] * DAY)
            duration = s.categories[s.assumed[itinerary.arrival].category].service_time[kind]
            if begin // DAY != itinerary.service_day[kind] or begin + duration > due:
                return False
    return True


@inlined
def coupling_stay(itinerary: Itinerary, half: int) -> int:
    """How many stays from the platform it splits, or joins."""
    return itinerary.join if half else itinerary.split


@inlined
def set_coupling_stay(itinerary: Itinerary, half: int, depth: int) -> None:
    """Move its split, or its junction."""
    if half:
        itinerary.join = depth
    else:
        itinerary.split = depth


@kernel
def takes_sibling(s: State, slot: int, half: int, depth: int) -> bool:
    """Whether a routed itinerary could part from, or meet, one more sibling that far from the platform."""
    itinerary = s.itineraries[slot]
    splits = count_siblings(s, itinerary.arrival, slot)
    joins = count_siblings(s, itinerary.departure, slot)
    present = coupling_stay(itinerary, half)
    if (joins if half else splits) and depth != present:
        return False
    set_coupling_stay(itinerary, half, depth)
    holds = timing_holds(s, itinerary, splits + int(half == INBOUND), joins + int(half == OUTBOUND))
    set_coupling_stay(itinerary, half, present)
    return holds
