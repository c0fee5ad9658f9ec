"""Lets several workers improve one plan at once, each in its own stretches of the horizon.

Every worker has a whole copy of the state. It may change only the itineraries that lie within one of its
zones, and those cannot meet another worker's. Afterwards each adopts the others' changes.
"""

from lns_yard.kernels.jit import entry, kernel
from lns_yard.problems.roadef.instance import DAY
from lns_yard.problems.roadef.search.state.journal import account, copy_itinerary, occupy
from lns_yard.problems.roadef.search.state.records import NEVER, NONE, STAY_SHIFT
from lns_yard.problems.roadef.search.state.tables import State


@entry
def claim_zones(s: State, begin: int, end: int) -> None:
    """Give a worker the horizon from `begin` to `end`; if `end` comes first, all but what lies between."""
    margin = s.rules.lead + 256  # keeps two workers' passes out of one bucket
    begin, end = begin >> STAY_SHIFT << STAY_SHIFT, end >> STAY_SHIFT << STAY_SHIFT
    first = begin + margin if begin else 0
    last = end - margin if end <= s.rules.end else NEVER
    for call in range(len(s.calls)):
        s.zones[call] = _zone_at(s.calls[call].time, first, last, end < begin)
    s.guidance.final_zone = _zone_at(s.rules.end, first, last, end < begin) if first <= s.rules.end else NONE
    if s.guidance.final_zone == NONE:
        s.guidance.final_zone = NEVER
    _lock_shared(s)
    _list_agenda(s)
    for day in range(s.rules.days):
        own = _zone_at(day * DAY + DAY // 2, begin, end - 1, end < begin) != NONE
        s.quotas[day] = s.day_quotas[day] if own else s.services_on[day]


@entry
def claim_marked_calls(s: State, worker: int, workers: int, turn: int) -> None:
    """Give a worker the whole horizon for the calls whose `zones` are 0, which must be whole fleets.

    This is for a matching without routes, in which fleets compete only for maintenance slots. Each day's
    spare ones go to one worker, and `turn` says to which.
    """
    s.guidance.final_zone = 0
    _list_agenda(s)
    for day in range(s.rules.days):
        s.quotas[day] = s.day_quotas[day] if (day + turn) % workers == worker else s.services_on[day]


@kernel
def _list_agenda(s: State) -> None:
    s.guidance.agenda = 0
    for number in range(len(s.calls)):
        s.agenda[s.guidance.agenda] = s.calls_by_time[number]
        if s.zones[s.calls_by_time[number]] != NONE:
            s.guidance.agenda += 1


@kernel
def _zone_at(time: int, first: int, last: int, wraps: bool) -> int:
    if wraps:
        return 1 if time >= first else 0 if time <= last else NONE
    return 0 if first <= time <= last else NONE


@kernel
def _lock_shared(s: State) -> None:
    """Lock the itineraries that leave their zone, then the joints that they are part of, and so on."""
    spreading = True
    while spreading:
        spreading = False
        for slot in range(s.rules.arrivals):
            if s.holders[slot] != slot:
                continue
            departure = s.itineraries[slot].departure
            other = s.guidance.final_zone if departure == NONE else s.zones[departure]
            if s.zones[slot] != other:
                spreading |= _lock_joint(s, slot)
                spreading |= departure != NONE and _lock_joint(s, departure)


@kernel
def _lock_joint(s: State, call: int) -> bool:
    was_open = s.zones[call] != NONE
    for member in range(s.calls[call].joint, s.calls[call].joint_end):
        s.zones[member] = NONE
    return was_open


@entry
def adopt_changes(source: State, target: State) -> None:
    """Make the slots that the source has changed within its zones the same in the target."""
    for slot in range(source.rules.arrivals):
        if source.changed[slot] and source.zones[slot] != NONE and target.holders[slot] == slot:
            account(target, target.itineraries[slot], False)
            occupy(target, slot, False)
    for slot in range(source.rules.arrivals):
        if source.changed[slot] and source.zones[slot] != NONE:
            target.inherited[slot] = source.inherited[slot]
            target.assumed[slot] = source.assumed[slot]
            if source.holders[slot] == slot:
                copy_itinerary(source, slot, target, slot)
                occupy(target, slot, True)
                account(target, target.itineraries[slot], True)
