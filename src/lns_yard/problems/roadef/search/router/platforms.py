"""The root labels: the platforms that are open, and the dwells after which they cannot be left."""

from lns_yard.kernels.bits import lowest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import bernoulli
from lns_yard.problems.roadef.search.router.labels import joint_call, new_label
from lns_yard.problems.roadef.search.state.crossings import reachable
from lns_yard.problems.roadef.search.state.joints import (
    call_of,
    count_siblings,
    due_before,
    joint_size,
    ready_after,
    takes_sibling,
)
from lns_yard.problems.roadef.search.state.records import INBOUND, NEVER, NONE, OUTBOUND, PLATFORMS, Stay
from lns_yard.problems.roadef.search.state.scratch import AT_PLATFORM, RIDING, Label
from lns_yard.problems.roadef.search.state.stays import bit_of, find_stays
from lns_yard.problems.roadef.search.state.tables import State

WAIT_FOR_SIBLINGS_CHANCE = (
    0.3  # that the first part of a joint dwells long enough to be split at the platform
)
LEAVE_ROOM_CHANCE = 0.875  # that it takes only platforms on which the rest fits too


@inlined
def leg_row(s: State, slot: int, half: int, depth: int) -> int:
    """The row of a routed itinerary's stay that is `depth` stays from one of its ends."""
    return slot * s.rules.legs + (s.itineraries[slot].stays - 1 - depth if half else depth)


@kernel
def open_platforms(s: State, half: int) -> bool:
    """Add a root label for each bank of platforms that the call's sequence can reach. False if none.

    A job with a routed sibling can take only the sibling's platform.
    """
    end = s.halves[half]
    call = s.calls[end.call]
    for approach in range(call.first_approach, call.end_approach):
        number = s.approaches[approach]
        corridor = s.corridors[number]
        bank, side = corridor.bank[1 - half], corridor.side[1 - half]
        start = end.time if half else end.time - corridor.duration
        places = s.choices[bank].usable
        for unit in range(s.job.units):
            if not s.corridor_open[s.inherited[s.job.arrival + unit].category, number]:
                places = 0
        hint = s.platform_hints[end.call]
        if hint != NONE:
            places &= bit_of(s, hint) if s.places[hint].bank == bank else 0
        if end.sibling != NONE:
            row = leg_row(s, end.sibling, half, 0)
            places &= bit_of(s, s.stays[row].place) if s.moves[row + half].corridor == number else 0
        elif places:
            places &= reachable(s, number, start, 1, half == OUTBOUND)
        if places:
            root = s.labels[new_label(s, AT_PLATFORM, half, bank, places, side, end.time)]
            root.corridor = number
            root.start = start
            root.first_block = NONE
    end.end_root = s.job.labels
    return end.end_root > end.first_root


@inlined
def coupled_until(s: State, half: int, time: int) -> int:
    """When the splitting ends (inbound) or the joining must begin (outbound), on a stay with siblings.

    `time` is the begin of that stay for the inbound half, and its end for the outbound half.
    """
    siblings = count_siblings(s, joint_call(s, half), NONE)
    if half:
        return due_before(s, time, s.job.departure, siblings)
    return ready_after(s, max(time, s.calls[s.job.arrival].time), siblings)


@kernel
def limit_dwell(s: State, half: int, room: int) -> None:
    """Set a half's `least_dwell` and `most_dwell`, for a job that leaves the platform on its own.

    `room` is the most time that the job can spare. Dwells so long that they alone cost more than the best
    route are pruned. The range is empty if the job cannot part from, or meet, its sibling at the platform.
    """
    end = s.halves[half]
    job = s.job
    end.least_dwell = max(s.rules.min_stay, s.calls[end.call].time - end.time)
    if half == INBOUND and not s.calls[end.call].arrives:
        end.ideal_dwell = end.least_dwell  # a train that is only standing there pays for no dwell
    end.most_dwell = room
    for call in range(end.call, end.call + job.units):
        end.most_dwell = min(end.most_dwell, s.calls[call].max_dwell)
    if job.dwell_price * (end.most_dwell - end.ideal_dwell) > job.best_cost >= 0:
        end.most_dwell = end.ideal_dwell + int(job.best_cost / job.dwell_price)
    if end.sibling != NONE:
        end.least_dwell = max(end.least_dwell, abs(coupled_until(s, half, end.time) - end.time))
        if not takes_sibling(s, end.sibling, half, 0):
            end.least_dwell = NEVER
    elif end.spare_length and bernoulli(s.rng, WAIT_FOR_SIBLINGS_CHANCE):
        end.least_dwell = max(end.least_dwell, _dwell_for_siblings(s, half))


@kernel
def _dwell_for_siblings(s: State, half: int) -> int:
    """The dwell that lets the rest of the joint be split off, or joined on, at the platform."""
    end = s.halves[half]
    rules = s.rules
    root = s.labels[end.first_root]
    call = s.calls[end.call]
    dwell = rules.junction_time + rules.assembled_time if half else rules.disjunction_time
    if end.call + s.job.units < call.joint_end if root.side else end.call > call.joint:
        dwell += s.banks[root.bank].turn_time[root.side]  # a sibling nearer the gate has to go first
    return dwell


@kernel
def spare_length(s: State, call: int) -> int:
    """The platform length to leave free for the rest of a joint that has no routed part yet.

    The other units are taken to be as long as the job's. It is 0 if the whole would be too long for the
    call's platforms, and now and then at random.
    """
    size, length = s.job.units, s.job.length
    spare = length // size * (joint_size(s, call) - size)
    return (
        spare
        if spare and length + spare <= s.calls[call].max_length and bernoulli(s.rng, LEAVE_ROOM_CHANCE)
        else 0
    )


@kernel
def find_blocked_dwells(s: State, root: Label) -> bool:
    """List the dwells that other trains and closures rule out on a root's platforms, in `s.blocks`.

    The gaps between them are the safe intervals of safe-interval path planning. Platforms that cannot be left
    at all are dropped from the root. Returns whether any remains.
    """
    if root.first_block != NONE:  # they have been listed already
        return root.places != 0
    bank = s.banks[root.bank]
    usable = 0
    root.first_block = s.job.blocks
    for side in range(2):
        if bank.turn_time[side] == NEVER:  # a dead end
            continue
        places = root.places
        shut = 0
        while places:
            bit = lowest(places)
            places &= places - 1
            if not _block_platform(s, root, bit, side):
                shut |= 1 << bit
        usable |= root.places & ~shut
        _block(s, shut, side, 0, NEVER)
    root.end_block = s.job.blocks
    root.places = usable
    return root.places != 0


@inlined
def _block(s: State, places: int, side: int, first: int, last: int) -> None:
    """Note that these platforms cannot be left by a side after a dwell from `first` to `last`."""
    if s.job.blocks < len(s.blocks):
        block = s.blocks[s.job.blocks]
        block.places = places
        block.side = side
        block.first = first
        block.last = last
        s.job.blocks += 1


@inlined
def _seen_from(half: int, time: int, other: Stay) -> tuple[int, int, int, int]:
    """Another stay's begin, end, entry side and exit side, with the times counted from `time`.

    For the outbound half time runs backwards, so begin and end change places, and so do the sides.
    """
    if half:
        return time - other.end, time - other.begin, other.side_out, other.side_in
    return other.begin - time, other.end - time, other.side_in, other.side_out


@kernel
def _block_platform(s: State, root: Label, bit: int, side: int) -> bool:
    """Block the dwells after which one platform cannot be left by one side. False if none is left.

    A train that stands on that side blocks the way out until it leaves. A closure, or a later train that
    needs the room or the way, ends the dwell for good.
    """
    half = root.half
    end = s.halves[root.half]
    place = s.banks[root.bank].first_place + bit
    mark = s.job.blocks
    limit = NEVER
    begin = max(0, end.time - end.most_dwell) if half else end.time
    found = find_stays(s, place, begin, end.time if half else end.time + end.most_dwell)
    room = s.places[place].length - s.job.length - end.spare_length
    for number in range(found):
        other = s.stays[s.found[number]]
        enters, leaves, _, _ = _seen_from(half, end.time, other)
        if enters <= 0 < leaves:
            room -= other.length
    for number in range(found):
        other = s.stays[s.found[number]]
        enters, leaves, side_in, side_out = _seen_from(half, end.time, other)
        if other.closure or (enters > 0 and other.length > room):
            limit = min(limit, enters + 1) if leaves > 0 else limit
            if other.closure:
                continue
        beside = side_in if enters > 0 else 1 - root.side
        if enters == 0 and other.owner != NONE:
            beside = int(call_of(s.itineraries[other.owner], half) > end.call)
        if side == beside and side_out != 1 - beside:
            _block(s, 1 << bit, side, enters, leaves)
        elif side == beside or side_out == 1 - beside:
            limit = min(limit, enters if side == beside else leaves)
    if room < 0 or limit <= end.least_dwell:
        s.job.blocks = mark
        return False
    if limit <= end.most_dwell:
        _block(s, 1 << bit, side, limit, NEVER)
    return True


@kernel
def preference_cost(s: State, half: int, place: int) -> float:
    """What the job pays for using this platform at one end."""
    first = s.halves[half].call
    cost = 0.0
    if first != NONE:
        for call in range(first, first + s.job.units):
            if not s.preferred[call, s.places[place].bank] & bit_of(s, place):
                cost += s.rules.platform_cost
    return cost


@kernel
def ride_with_sibling(s: State, half: int) -> int:
    """A label for staying coupled to a sibling as far as its first parking place, or NONE."""
    end = s.halves[half]
    job = s.job
    platform = s.stays[leg_row(s, end.sibling, half, 0)]
    dwell = platform.end - platform.begin if end.call != NONE else 0
    flipped = half == INBOUND and s.calls[job.arrival].is_flipped
    for depth in range(1, s.itineraries[end.sibling].stays):
        row = leg_row(s, end.sibling, half, depth)
        stay = s.stays[row]
        bank = s.places[s.stays[row].place].bank
        flipped ^= s.corridors[s.moves[row + half].corridor].flips
        if not s.choices[bank].usable & bit_of(s, stay.place):
            break
        if s.banks[bank].kind != PLATFORMS and takes_sibling(s, end.sibling, half, depth):
            side, time = (stay.side_out, stay.end) if half else (stay.side_in, stay.begin)
            label = s.labels[new_label(s, RIDING, half, bank, bit_of(s, stay.place), side, time)]
            label.depth, label.flipped, label.ready = depth, flipped, coupled_until(s, half, time)
            label.cost = job.dwell_price * abs(dwell - end.ideal_dwell) + preference_cost(
                s, half, platform.place
            )
            return job.labels - 1 if _room_beside_sibling(s, half, label) else NONE
    return NONE


@kernel
def _room_beside_sibling(s: State, half: int, label: Label) -> bool:
    """Whether each place of the sibling before `label` has the length and capacity for the job too."""
    for depth in range(label.depth):
        stay = s.stays[leg_row(s, s.halves[half].sibling, half, depth)]
        place = s.places[stay.place]
        if stay.length + s.job.length > place.length or stay.units + s.job.units > place.capacity:
            return False
    return True
