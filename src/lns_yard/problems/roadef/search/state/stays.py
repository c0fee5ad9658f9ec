"""Stays on places: whether one more fits, by length, capacity and train order, and the record of them.

The stay being tried is `s.trial`. On a track each stay has a *depth*: its entry time, negative from side A
and positive from side B. The order rule is then a test on pairs: nobody stands between a train and its exit.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.problems.roadef.search.state.records import (
    INBOUND,
    NONE,
    OUTBOUND,
    STAY_SHIFT,
    YARD,
    Itinerary,
    Stay,
)
from lns_yard.problems.roadef.search.state.tables import State
from lns_yard.problems.roadef.search.state.yards import change_load, has_room

STAYS_PER_BUCKET = 31  # at first


@inlined
def depth_of(s: State, arrival: int, begin: int, side: int) -> int:
    """Initial trains, and those that a pinned past has left standing, have the depths nearest to zero."""
    if side == NONE or begin < s.rules.now:
        return s.calls[arrival].depth
    return (begin + 1 + s.rules.initial_depths) * (2 * side - 1)


@inlined
def in_yard(s: State, place: int) -> bool:
    """Whether a place is a yard."""
    return s.banks[s.places[place].bank].kind == YARD


@inlined
def bit_of(s: State, place: int) -> int:
    """A place as a mask of its bank."""
    return 1 << (place - s.banks[s.places[place].bank].first_place)


@inlined
def dwell_of(s: State, itinerary: Itinerary, index: int, unit: int) -> int:
    """How long a unit is on a place. One that was coupled there in a pinned past may have come earlier."""
    stay = s.stays[itinerary.arrival * s.rules.legs + index]
    return stay.end - (stay.begin if index else s.calls[itinerary.arrival + unit].entered)


@inlined
def calls_at(s: State, itinerary: Itinerary, index: int, unit: int) -> tuple[int, int]:
    """The arrival and the departure that a unit makes during a stay, or NONE."""
    arrives = index == 0 and s.calls[itinerary.arrival + unit].arrives
    departs = index == itinerary.stays - 1 and itinerary.departure != NONE
    return itinerary.arrival + unit if arrives else NONE, itinerary.departure + unit if departs else NONE


@inlined
def _until(stay: Stay) -> int:
    """A train that stays to the end also holds the last second."""
    return stay.end + int(stay.side_out == NONE)


@kernel
def find_stays(s: State, place: int, begin: int, end: int) -> int:
    """Put into `s.found` the stays on a track that touch an interval, and count them."""
    found = 0
    first = begin >> STAY_SHIFT
    for bucket in range(first, (end >> STAY_SHIFT) + 1):
        row = bucket * len(s.places) + place
        for column in range(1, s.filed[row, 0] + 1):
            stay = s.stays[s.filed[row, column]]
            is_new = bucket == first or stay.begin >> STAY_SHIFT == bucket
            s.found[found] = s.filed[row, column]
            found += is_new & (stay.begin <= end) & (stay.end >= begin)
    s.totals.work += 1 + (found >> 2)
    return found


@kernel
def trial_fits(s: State) -> bool:
    """Whether the trial can be added. If another stay is in the way, `s.totals.blocker` names it."""
    trial = s.trial
    place = s.places[trial.place]
    s.totals.blocker = NONE
    if trial.length > place.length or trial.units > place.capacity:
        return False
    if in_yard(s, trial.place):
        roomy = has_room(s, place, trial.begin, _until(trial), trial.units)
        roomy = roomy and (trial.begin >= s.rules.now or _fits_track_mates(s))
        return roomy and _fits_siblings(s, INBOUND) and _fits_siblings(s, OUTBOUND)
    return _fits_on_track(s)


@inlined
def _fits_on_track(s: State) -> bool:
    """Scans like `find_stays`, but stops at the first obstacle: most trials meet one."""
    trial = s.trial
    place = s.places[s.trial.place]
    found = 0
    first = trial.begin >> STAY_SHIFT
    length = trial.length
    size = trial.units
    s.totals.work += 1
    for bucket in range(first, (trial.end >> STAY_SHIFT) + 1):
        line = bucket * len(s.places) + trial.place
        for column in range(1, s.filed[line, 0] + 1):
            row = s.filed[line, column]
            other = s.stays[row]
            is_new = (bucket == first) | (other.begin >> STAY_SHIFT == bucket)
            if is_new & (other.begin <= trial.end) & (other.end >= trial.begin):
                if _shuts_out(s, other):
                    s.totals.blocker = row
                    return False
                s.found[found] = row
                found += 1
                length += other.length
                size += other.units
    return (length <= place.length and size <= place.capacity) or _fits_at_each_entry(s, found)


@inlined
def _shuts_out(s: State, other: Stay) -> bool:
    """Whether this one stay, which touches the trial, is enough to refuse it."""
    trial = s.trial
    place = s.places[s.trial.place]
    overlaps = (other.begin < _until(trial)) & (other.end > trial.begin)
    if other.closure:
        return overlaps
    full = (trial.length + other.length > place.length) | (trial.units + other.units > place.capacity)
    lasts = (other.begin < other.end) & (trial.begin < trial.end)  # a stay of no duration takes no room
    return (overlaps & full & lasts) or not _in_order(s, other)


@kernel
def _fits_at_each_entry(s: State, found: int) -> bool:
    trial = s.trial
    place = s.places[trial.place]
    for entering in range(found):
        time = max(trial.begin, s.stays[s.found[entering]].begin)
        length, size = trial.length, trial.units
        for number in range(found):
            other = s.stays[s.found[number]]
            if other.begin <= time < _until(other):
                length += other.length
                size += other.units
        if time < _until(trial) and (length > place.length or size > place.capacity):
            s.totals.blocker = s.found[entering]
            return False
    return True


@kernel
def _fits_siblings(s: State, moment: int) -> bool:
    """In a yard, only the trains that the trial enters or leaves with share its track."""
    trial = s.trial
    own = s.company[moment].member
    if own == NONE:
        return True
    for call in range(s.calls[own].joint, s.calls[own].joint_end):
        slot = s.holders[call]
        if slot != NONE:
            for index in range(s.itineraries[slot].stays):
                other = s.stays[slot * s.rules.legs + index]
                together = other.begin == trial.begin if moment == INBOUND else other.end == trial.end
                if other.place == trial.place and together and not _in_order(s, other):
                    return False
    return True


@kernel
def _fits_track_mates(s: State) -> bool:
    """The same for the trains from which a pinned past has uncoupled the trial's, in this yard."""
    mate = s.calls[s.trial.owner].track_mate
    while mate != NONE and mate != s.trial.owner:
        is_routed = s.holders[mate] == mate and s.itineraries[mate].stays > 0
        if is_routed and not _in_order(s, s.stays[mate * s.rules.legs]):
            return False
        mate = s.calls[mate].track_mate
    return True


@kernel
def _side_in_convoy(s: State, moment: int, other: Stay) -> int:
    """On which side of the trial a train stands that enters, or leaves, coupled with it; else NONE."""
    own = s.company[moment].member
    if own == NONE or other.owner == NONE:
        return NONE
    theirs = other.owner if own < s.rules.arrivals else s.itineraries[other.owner].departure
    if theirs == NONE or s.calls[theirs].joint != s.calls[own].joint:
        return NONE
    return int((theirs > own) != s.company[moment].flipped)


@inlined
def _in_order(s: State, other: Stay) -> bool:
    trial = s.trial
    side = int(other.depth > trial.depth)
    is_ranked = trial.begin < s.rules.now and other.depth != trial.depth
    if other.begin == trial.begin and max(trial.side_in, other.side_in) != NONE and not is_ranked:
        side = _side_in_convoy(s, INBOUND, other) if other.side_in == trial.side_in else NONE
        if side == NONE:
            return False
    if other.end == trial.end and other.side_out == trial.side_out != NONE:
        return _side_in_convoy(s, OUTBOUND, other) == side
    blocks_trial = trial.side_out == side and other.end >= trial.end
    blocked_by_trial = other.side_out == 1 - side and trial.end >= other.end
    return not (blocks_trial or blocked_by_trial)


@kernel
def add_stay(s: State, row: int) -> None:
    """Enter a stay in the record of its place."""
    stay = s.stays[row]
    s.totals.work += 1
    if in_yard(s, stay.place):
        change_load(s, s.places[stay.place], stay.begin, _until(stay), stay.units, True)
        return
    for bucket in range(stay.begin >> STAY_SHIFT, (stay.end >> STAY_SHIFT) + 1):
        line = bucket * len(s.places) + stay.place
        if s.filed[line, 0] == s.rules.stays_per_bucket:
            s.totals.overflow = s.totals.stays_full = True
        else:
            s.filed[line, 0] += 1
            s.filed[line, s.filed[line, 0]] = row


@kernel
def remove_stay(s: State, row: int) -> None:
    """Take out what `add_stay` entered."""
    stay = s.stays[row]
    s.totals.work += 1
    if in_yard(s, stay.place):
        change_load(s, s.places[stay.place], stay.begin, _until(stay), stay.units, False)
        return
    for bucket in range(stay.begin >> STAY_SHIFT, (stay.end >> STAY_SHIFT) + 1):
        line = bucket * len(s.places) + stay.place
        last = s.filed[line, 0]
        for column in range(last, 0, -1):
            if s.filed[line, column] == row:
                s.filed[line, column] = s.filed[line, last]
                s.filed[line, 0] = last - 1
                break
