"""Moves over track groups: which gates are open at a time, and the record of passes.

The passes that are close in time cut a track group into lanes. From an entry, exactly the exits of the
same lane are open. So a whole set of places is pushed through a corridor at once, and the actual gates
are chosen last.
"""

from lns_yard.kernels.bits import EVERY, highest, lowest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import uniform
from lns_yard.problems.roadef.search.state.records import NEVER, NONE, YARD, Corridor, Group, Hop
from lns_yard.problems.roadef.search.state.tables import State

GATE_NOISE = 0.3
EFFORT_PER_PLATFORM = 4


@inlined
def diagonal(one: list[int], other: list[int]) -> int:
    """The effort of crossing the throat between two ranges of platforms, which bars all that lie between."""
    return EFFORT_PER_PLATFORM * max(0, one[0] - other[1], other[0] - one[1])


@inlined
def bucket_at(s: State, group: Group, time: int) -> int:
    """The bucket that holds every pass which a train entering at this time could meet."""
    return (time + s.rules.lead) >> group.shift


@inlined
def first_pass(group: Group, bucket: int) -> int:
    """Where a bucket starts in the table of passes."""
    return group.first_slot + bucket * group.bucket_size


@kernel
def _cross(s: State, hop: Hop, time: int, links: int, upstream: bool) -> int:
    """The links at the far side that are open from `links`. Upstream, the far side is the entry."""
    group = s.groups[hop.group]
    totals = s.totals
    near, far = s.fans[hop.entry_fan], s.fans[hop.exit_fan]
    if upstream:
        near, far = far, near
    near_side = hop.heading ^ upstream
    bucket = bucket_at(s, group, time)
    first = first_pass(group, bucket)
    cuts = 0
    later = totals.later
    earlier = totals.earlier
    for slot in range(first, first + s.pass_counts[group.first_bucket + bucket]):
        other = s.passes[slot]
        window = group.headway + (group.travel if other.heading != hop.heading else 0)
        gap = other.time - time
        if abs(gap) < window and (other.owner == NONE or not s.overlooked[other.owner]):
            later = min(later, window + gap)
            earlier = min(earlier, window - gap)
            here = s.lanes[near.first_lane + other.gate[near_side]]
            there = s.lanes[far.first_lane + other.gate[1 - near_side]]
            links &= here.below | here.above
            cut = s.cuts[cuts]
            cut.near_below = here.below
            cut.far_below = there.below
            cut.far_above = there.above
            cuts += 1
    totals.later = later
    totals.earlier = earlier
    return _through_lanes(s, cuts, links) & far.links


@inlined
def _through_lanes(s: State, cuts: int, links: int) -> int:
    reached = 0
    while links:
        link = links & -links
        lane = EVERY
        exits = EVERY
        for number in range(cuts):
            cut = s.cuts[number]
            lane &= cut.near_below if link & cut.near_below else ~cut.near_below
            exits &= cut.far_below if link & cut.near_below else cut.far_above
        reached |= exits
        links &= ~lane
    return reached


@inlined
def _links_of(s: State, corridor: Corridor, end: int, places: int) -> int:
    """A track's link has the track's own bit. A yard, like the outside, has all the links of its bundle."""
    if s.banks[corridor.bank[end]].kind < YARD or corridor.hops == 0:
        return places
    hop = s.hops[corridor.first_hop + end * (corridor.hops - 1)]
    return s.fans[hop.exit_fan if end else hop.entry_fan].links


@kernel
def reachable(s: State, number: int, time: int, places: int, upstream: bool) -> int:
    """The targets that a move starting at `time` can reach from `places`; upstream, the reverse.

    Leaves in the totals how far the time must shift for the answer to improve.
    """
    corridor = s.corridors[number]
    s.totals.later = s.totals.earlier = NEVER
    s.totals.work += 1 + corridor.hops
    links = _links_of(s, corridor, int(upstream), places)
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + (corridor.hops - 1 - step if upstream else step)]
        links = _cross(s, hop, time + hop.offset, links, upstream)
        if not links:
            return 0
    return links if s.banks[corridor.bank[1 - upstream]].kind < YARD else 1


@kernel
def gates_hold(s: State, row: int, origin: int, target: int) -> bool:
    """Whether the links that a move already has join the given places, and are free."""
    move = s.moves[row]
    corridor = s.corridors[move.corridor]
    if s.links[row, 0] == NONE or corridor.hops == 0:
        return False
    if not _links_of(s, corridor, 0, origin) >> s.links[row, 0] & 1:
        return False
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + step]
        if (
            not _cross(s, hop, move.time + hop.offset, 1 << s.links[row, step], False)
            >> s.links[row, step + 1]
            & 1
        ):
            return False
    return _links_of(s, corridor, 1, target) >> s.links[row, corridor.hops] & 1 == 1


@kernel
def choose_gates(s: State, row: int, origin: int, target: int, lean: float) -> bool:
    """Give a move free gates near the straight line, which blocks the fewest others, shifted by `lean`."""
    move = s.moves[row]
    corridor = s.corridors[move.corridor]
    s.totals.work += 2 * corridor.hops
    s.links[row, 0] = 0
    if corridor.hops == 0:
        return True
    links = _links_of(s, corridor, 0, origin)
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + step]
        s.open_links[step] = links
        links = _cross(s, hop, move.time + hop.offset, links, False)
    links &= _links_of(s, corridor, 1, target)
    if not links:
        return False
    position = _straight_line(s, corridor, origin, target) + lean
    position += GATE_NOISE * (uniform(s.rng) + uniform(s.rng) - 1)
    last = s.hops[corridor.first_hop + corridor.hops - 1]
    s.links[row, corridor.hops] = _nearest(links, s.fans[last.exit_fan].links, position)
    for step in range(corridor.hops - 1, -1, -1):
        hop = s.hops[corridor.first_hop + step]
        links = s.open_links[step]
        if links & (links - 1):
            links &= _cross(s, hop, move.time + hop.offset, 1 << s.links[row, step + 1], True)
        position = 1 - position if hop.mirrors else position
        s.links[row, step] = _nearest(links, s.fans[hop.entry_fan].links, position)
    return True


@kernel
def _straight_line(s: State, corridor: Corridor, origin: int, target: int) -> float:
    """How far across its bundles, from 0 to 1, a move should run. The wider bank has more say."""
    start, finish = s.banks[corridor.bank[0]], s.banks[corridor.bank[1]]
    across = (lowest(origin) + 0.5) / start.places
    for step in range(corridor.hops):
        across = 1 - across if s.hops[corridor.first_hop + step].mirrors else across
    return (across * start.places + lowest(target) + 0.5) / (start.places + finish.places)


@inlined
def _nearest(links: int, bundle: int, position: float) -> int:
    last = highest(bundle)
    aim = min(last, max(0, int(position * (last + 1))))
    above = links >> aim
    below = links & ((1 << aim) - 1)
    if not above or (below and aim - highest(below) < lowest(above)):
        return highest(below)
    return aim + lowest(above)


@kernel
def add_passes(s: State, row: int) -> None:
    """Enter a move's passes."""
    move = s.moves[row]
    if move.corridor == NONE:
        return
    corridor = s.corridors[move.corridor]
    s.totals.work += corridor.hops
    owner, index = divmod(row, s.rules.legs)
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + step]
        add_pass(s, hop, move.time + hop.offset, owner, index, s.links[row, step], s.links[row, step + 1])


@inlined
def add_pass(s: State, hop: Hop, time: int, owner: int, move: int, entry_link: int, exit_link: int) -> None:
    """Enter one pass in every bucket that its headway touches."""
    group = s.groups[hop.group]
    reach = group.travel + group.headway - 1
    for bucket in range(bucket_at(s, group, time - reach), bucket_at(s, group, time + reach) + 1):
        held = s.pass_counts[group.first_bucket + bucket]
        if held == group.bucket_size:
            s.totals.overflow = s.totals.passes_full = True
            continue
        s.pass_counts[group.first_bucket + bucket] = held + 1
        new = s.passes[first_pass(group, bucket) + held]
        new.time = time
        new.owner = owner
        new.move = move
        new.heading = hop.heading
        new.gate[hop.heading] = s.fan_gates[hop.entry_fan, entry_link]
        new.gate[1 - hop.heading] = s.fan_gates[hop.exit_fan, exit_link]


@kernel
def remove_passes(s: State, row: int) -> None:
    """Take out what `add_passes` entered."""
    move = s.moves[row]
    if move.corridor == NONE:
        return
    corridor = s.corridors[move.corridor]
    s.totals.work += corridor.hops
    owner, index = divmod(row, s.rules.legs)
    for step in range(corridor.hops):
        hop = s.hops[corridor.first_hop + step]
        remove_pass(s, hop, move.time + hop.offset, owner, index, s.links[row, step])


@inlined
def remove_pass(s: State, hop: Hop, time: int, owner: int, move: int, entry_link: int) -> None:
    """Take out what `add_pass` entered."""
    group = s.groups[hop.group]
    reach = group.travel + group.headway - 1
    gate = s.fan_gates[hop.entry_fan, entry_link]
    for bucket in range(bucket_at(s, group, time - reach), bucket_at(s, group, time + reach) + 1):
        first = first_pass(group, bucket)
        last = first + s.pass_counts[group.first_bucket + bucket] - 1
        for slot in range(last, first - 1, -1):
            old = s.passes[slot]
            if old.time == time and old.owner == owner and old.move == move and old.gate[hop.heading] == gate:
                s.passes[slot] = s.passes[last]
                s.pass_counts[group.first_bucket + bucket] = last - first
                break
