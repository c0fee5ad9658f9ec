"""Finds a few itineraries without which a call could have its ideal stay on a platform.

Such a *visit* is the move over the call's sequence, the stay, and perhaps a shunting move after the ideal
dwell. All that come near it are overlooked, and then a deletion filter takes each back that can stay.
"""

from lns_yard.kernels.bits import EVERY
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli, member, randint
from lns_yard.problems.roadef.search.moves.proposal import can_ruin
from lns_yard.problems.roadef.search.state.crossings import bucket_at, first_pass, reachable
from lns_yard.problems.roadef.search.state.install import length_of
from lns_yard.problems.roadef.search.state.records import NEVER, NONE
from lns_yard.problems.roadef.search.state.stays import find_stays
from lns_yard.problems.roadef.search.state.tables import State

VISITS = 4
PREFERRED_CHANCE = 0.85
SAME_CORRIDOR_CHANCE = 0.6


@kernel
def find_blockers(s: State, call: int, arrival: int, size: int, shunts: bool, corridor: int) -> int:
    """Put into `s.blockers` the smallest set that blocks one of a few random visits, and count it.

    The units are those of `arrival`, whose own itinerary is no obstacle. If it `shunts`, it mostly does so by
    this `corridor` from the platform, unless that is NONE. Gives 0 if no visit is blocked and can be freed.
    """
    least = NEVER
    for _ in range(VISITS):
        s.visit.suspects = 0
        _overlook(s, arrival)
        found = 0
        if _draw_visit(s, call, arrival, size) and (not shunts or _draw_shunting(s, call, corridor)):
            found = _filter_suspects(s, call)
        kept = 0
        for number in range(s.visit.suspects):
            slot = s.suspects[number]
            if 0 < found < least and number > 0 and s.overlooked[slot]:
                s.blockers[kept] = slot
                kept += 1
            s.overlooked[slot] = False
        if kept:
            least = kept
    return 0 if least == NEVER else least


@inlined
def _overlook(s: State, slot: int) -> None:
    if not s.overlooked[slot] and s.visit.suspects < len(s.suspects):
        s.overlooked[slot] = True
        s.suspects[s.visit.suspects] = slot
        s.visit.suspects += 1


@kernel
def _draw_visit(s: State, call: int, arrival: int, size: int) -> bool:
    """Draw a platform that suits the units, and the move over the call's sequence. False if there is none."""
    own = s.calls[call]
    visit = s.visit
    leaves = call >= s.rules.arrivals
    if own.first_approach == own.end_approach:
        return False
    visit.fixed = s.approaches[own.first_approach + randint(s.rng, own.end_approach - own.first_approach)]
    visit.fixed_time = own.time if leaves else own.time - s.corridors[visit.fixed].duration
    visit.shunting = NONE
    visit.dwell = s.rules.min_stay
    bank = s.corridors[visit.fixed].bank[0 if leaves else 1]
    places = EVERY
    for unit in range(arrival, arrival + size):
        places &= s.admits[s.inherited[unit].category, bank]
    if places & s.preferred[call, bank] and bernoulli(s.rng, PREFERRED_CHANCE):
        places &= s.preferred[call, bank]
    if not places or visit.fixed_time < 0:
        return False
    bit = member(s.rng, places)
    visit.bit = 1 << bit
    visit.bank = bank
    visit.place = s.banks[bank].first_place + bit
    return length_of(s, arrival, size) <= s.places[visit.place].length


@kernel
def _draw_shunting(s: State, call: int, corridor: int) -> bool:
    """Add the move after the ideal dwell: by this corridor, or by the first of a way to a random bank."""
    visit = s.visit
    own = s.calls[call]
    fits = corridor != NONE and s.corridors[corridor].bank[0] == visit.bank
    if not fits or not bernoulli(s.rng, SAME_CORRIDOR_CHANCE):
        span = s.ways_between[
            visit.bank, s.rules.platform_banks + randint(s.rng, len(s.banks) - s.rules.platform_banks)
        ]
        if span.first == span.end:
            return False
        corridor = s.way_corridors[s.ways[span.first].first]
    visit.dwell = max(own.ideal_dwell, s.rules.min_stay)
    visit.shunting = corridor
    visit.shunting_time = own.time + visit.dwell
    if call >= s.rules.arrivals:
        visit.shunting = s.corridors[corridor].reverse
        visit.shunting_time = own.time - visit.dwell - s.corridors[corridor].duration
    return 0 <= visit.shunting_time <= s.rules.end


@kernel
def _filter_suspects(s: State, call: int) -> int:
    """Leave a minimal set of blockers overlooked, and count it. Gives 0 if the visit cannot be freed."""
    visit = s.visit
    leaves = call >= s.rules.arrivals
    time = s.calls[call].time
    begin = max(time - visit.dwell, 0) if leaves else time
    end = min(time if leaves else time + visit.dwell, s.rules.end)
    for number in range(find_stays(s, visit.place, begin, end)):
        owner = s.stays[s.found[number]].owner
        if not can_ruin(s, owner):
            return 0
        _overlook(s, owner)
    certain = visit.suspects
    _overlook_near(s, visit.fixed, visit.fixed_time)
    if visit.shunting != NONE:
        _overlook_near(s, visit.shunting, visit.shunting_time)
    if not _is_open(s, leaves):
        return 0
    found = certain - 1
    doubtful = visit.suspects - certain
    first = randint(s.rng, doubtful)
    for step in range(doubtful):
        slot = s.suspects[certain + (first + step) % doubtful]
        s.overlooked[slot] = False
        if not _is_open(s, leaves):
            s.overlooked[slot] = True
            found += 1
    return found


@kernel
def _overlook_near(s: State, number: int, start: int) -> None:
    """Overlook the worker's itineraries that pass within a headway of a move."""
    corridor = s.corridors[number]
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + step]
        group = s.groups[hop.group]
        bucket = bucket_at(s, group, start + hop.offset)
        first = first_pass(group, bucket)
        for row in range(first, first + s.pass_counts[group.first_bucket + bucket]):
            other = s.passes[row]
            window = group.headway + (group.travel if other.heading != hop.heading else 0)
            if abs(other.time - start - hop.offset) < window and can_ruin(s, other.owner):
                _overlook(s, other.owner)


@kernel
def _is_open(s: State, leaves: bool) -> bool:
    """Whether the visit's moves have free gates."""
    visit = s.visit
    if not reachable(s, visit.fixed, visit.fixed_time, visit.bit, not leaves):
        return False
    return visit.shunting == NONE or reachable(s, visit.shunting, visit.shunting_time, visit.bit, leaves) != 0
