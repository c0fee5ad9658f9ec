"""Label extension: a partial route grows by one corridor, for all the places of a bank at once."""

from lns_yard.kernels.bits import lowest
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import member
from lns_yard.problems.roadef.search.state.crossings import reachable
from lns_yard.problems.roadef.search.state.records import INBOUND, NEVER, NONE, OUTBOUND, PLATFORMS
from lns_yard.problems.roadef.search.state.scratch import MEMOS, MOVED, Label
from lns_yard.problems.roadef.search.state.stays import depth_of, trial_fits
from lns_yard.problems.roadef.search.state.tables import State

SPARE_LABELS = 4  # for each leg: room for the longest run of labels between two tests of `labels_left`
WAITS_AT_A_STOP = 4
PLACES_AT_A_STOP = 3
HASH_FACTOR, HASH_PRIME = 40503, 251  # 2**16 over the golden ratio, and a prime that folds a mask


@inlined
def labels_left(s: State) -> bool:
    """Whether the table of labels has room for the search to go on."""
    return s.job.labels + SPARE_LABELS * s.rules.legs < len(s.labels)


@inlined
def joint_call(s: State, half: int) -> int:
    """The job's call in the joint of one half. An initial train has one too."""
    return s.job.departure if half else s.job.arrival


@inlined
def after(half: int, time: int, seconds: int) -> int:
    """The time `seconds` further in a half's direction: later if inbound, and earlier if outbound."""
    return time - seconds if half else time + seconds


@kernel
def new_label(s: State, kind: int, half: int, bank: int, places: int, side: int, time: int) -> int:
    """Add a label that has no parent and no cost, and return its number."""
    number = s.job.labels
    s.job.labels += 1
    label = s.labels[number]
    label.kind = kind
    label.half = half
    label.bank = bank
    label.places = places
    label.side = side
    label.time = label.ready = time
    label.parent = NONE
    label.depth = 0
    label.cost = 0.0
    label.flipped = False
    return number


@inlined
def shortest_stay(s: State, bank: int, side_in: int, side_out: int) -> int:
    """The least time between entering a bank by one side and leaving it by another, or the same."""
    return s.banks[bank].turn_time[side_in] if side_in == side_out != NONE else s.rules.min_stay


@kernel
def try_end(s: State, half: int, time: int, side: int, with_siblings: bool, flipped: bool) -> None:
    """Set how the trial stay begins (inbound) or ends (outbound), for `trial_fits` to test."""
    trial = s.trial
    if half == INBOUND:
        trial.begin, trial.side_in, trial.depth = time, side, depth_of(s, s.job.arrival, time, side)
    else:
        trial.end = time
        trial.side_out = side
    trial.owner = s.job.arrival
    trial.length = s.job.length
    trial.units = s.job.units
    s.company[half].member = joint_call(s, half) if with_siblings else NONE
    s.company[half].flipped = flipped


@inlined
def try_label(s: State, label: Label) -> None:
    """Set one end of the trial stay from a label."""
    with_siblings = label.kind != MOVED and s.halves[label.half].sibling != NONE
    try_end(s, label.half, label.time, label.side, with_siblings, label.flipped)


@kernel
def places_to_wait(s: State, label: Label, until: int, side: int, places: int) -> int:
    """A mask of those `places` on which a label's train can stand until it leaves by `side` at `until`.

    The places are tested in random order, until `PLACES_AT_A_STOP` of them fit. The mask is 0 if none does.
    """
    bank = s.banks[label.bank]
    if bank.kind == PLATFORMS and abs(until - label.time) > s.rules.max_dwell:
        return 0
    try_label(s, label)
    try_end(s, 1 - label.half, until, side, False, False)
    fitting = 0
    wanted = PLACES_AT_A_STOP
    while places and wanted:
        bit = member(s.rng, places)
        places ^= 1 << bit
        s.trial.place = bank.first_place + bit
        if trial_fits(s):
            fitting = fitting | 1 << bit
            wanted -= 1
    return fitting


@inlined
def _cached_reachable(s: State, corridor: int, time: int, sources: int, half: int) -> int:
    """`reachable`, behind a direct-mapped cache. Ways to different banks often begin with the same corridor.

    For the inbound half these are the places that the corridor leads to from `sources`, and for the outbound
    half those that it leads from. Also sets `totals.later` and `earlier`, the shifts that clear a headway.
    """
    key = (time * len(s.corridors) + corridor) * 2 + half
    hashed = (key * HASH_FACTOR + sources % HASH_PRIME) >> 3
    memo = s.memos[hashed & (MEMOS - 1)]
    totals = s.totals
    if memo.key != key or memo.job != s.job.number or memo.sources != sources:
        memo.key = key
        memo.job = s.job.number
        memo.sources = sources
        memo.reached = reachable(s, corridor, time, sources, half == OUTBOUND)
        memo.later = totals.later
        memo.earlier = totals.earlier
    totals.later = memo.later
    totals.earlier = memo.earlier
    totals.work += 1
    return memo.reached


@kernel
def extend(s: State, parent: int, number: int, time: int, sources: int, targets: int) -> int:
    """Label extension: run corridor `number` from the places `sources` of the label `parent`.

    Returns the new label, which holds those `targets` that can be reached, or NONE. The corridor and `time`
    are as seen from the half's own end. So for the outbound half the train runs the reverse corridor, and
    arrives at `time`.
    """
    before = s.labels[parent]
    corridor = s.corridors[number]
    half = before.half
    run, start = (corridor.reverse, time - corridor.duration) if half else (number, time)
    reached = _cached_reachable(s, run, start, sources, half) & targets
    if not reached:
        return NONE
    arrives = after(half, time, corridor.duration)
    label = s.labels[new_label(s, MOVED, half, corridor.bank[1], reached, corridor.side[1], arrives)]
    label.parent = parent
    label.sources = sources
    label.corridor = run
    label.start = start
    label.depth = before.depth + 1
    label.cost = before.cost
    label.flipped = before.flipped ^ corridor.flips
    return s.job.labels - 1


@inlined
def targets_of(s: State, way: int, step: int, goal: int) -> int:
    """A mask of the places that corridor `step` of a way may lead to.

    For the last corridor it is `goal`, and for the others all usable places of the next bank.
    """
    if step == s.ways[way].corridors - 1:
        return goal
    return s.choices[s.corridors[s.way_corridors[s.ways[way].first + step]].bank[1]].usable


@kernel
def carry_on(s: State, number: int, way: int, goal: int) -> int:
    """Extend the label of a way's first corridor along the rest of the way, waiting at stops if need be.

    Returns the label on the places `goal` at the way's end. NONE if a corridor stays blocked, or if `number`
    is NONE.
    """
    for step in range(1, s.ways[way].corridors):
        if number != NONE:
            corridor = s.way_corridors[s.ways[way].first + step]
            number = _leave_stop(s, number, corridor, targets_of(s, way, step, goal))
    return number


@kernel
def _leave_stop(s: State, number: int, corridor: int, targets: int) -> int:
    """Extend a label from a stop on the way by one corridor. Returns the new label, or NONE.

    If the corridor is blocked, the wait grows by just enough to clear a headway, as in safe-interval path
    planning. It tries at most `WAITS_AT_A_STOP` waits.
    """
    label = s.labels[number]
    side = s.corridors[corridor].side[0]
    wait = shortest_stay(s, label.bank, label.side, side)
    for _ in range(WAITS_AT_A_STOP):
        time = after(label.half, label.time, wait)
        arrives = after(label.half, time, s.corridors[corridor].duration)
        if not s.halves[INBOUND].time < arrives < s.halves[OUTBOUND].time:
            break
        sources = places_to_wait(s, label, time, side, label.places)
        if not sources:
            break
        onward = extend(s, number, corridor, time, sources, targets)
        delay = s.totals.earlier if label.half else s.totals.later
        if onward != NONE or delay == NEVER:
            return onward
        wait += delay
    return NONE


@kernel
def source_of(s: State, label: Label, place: int) -> int:
    """Backtracking: one of the parent's places from which a label's move reaches `place`."""
    sources = label.sources
    if sources & (sources - 1):
        bit = 1 << (place - s.banks[label.bank].first_place)
        sources &= reachable(s, label.corridor, label.start, bit, label.half == INBOUND)
        sources = 1 << member(s.rng, sources)
    return s.banks[s.labels[label.parent].bank].first_place + lowest(sources)
