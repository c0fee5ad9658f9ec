"""Min-conflicts repair: a train in an overload is timed anew, and its minutes get dearer if it persists."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.rng import randint
from lns_yard.kernels.timelines import NONE, first_conflict, next_conflict
from lns_yard.problems.capacity.search.moves.timing import retime
from lns_yard.problems.capacity.search.state.journal import assign, has_room, is_clean, overspent
from lns_yard.problems.capacity.search.state.tables import JOURNAL, State

ANYONE = -2


@kernel
def ease(s: State, retimings: int) -> bool:
    """Whether so many retimings were enough to leave the state clean."""
    for _ in range(retimings):
        if is_clean(s) or not has_room(s):
            break
        service = _culprit(s, ANYONE)
        if service == NONE or not retime(s, service, NONE):
            return False
    return is_clean(s)


@kernel
def eject_until_clean(s: State, newcomer: int, most: int) -> bool:
    """Leave out up to `most` of the trains in the newcomer's way."""
    for _ in range(most):
        service = NONE if is_clean(s) or not has_room(s) else _culprit(s, newcomer)
        if service != NONE:
            assign(s, service, NONE)
    return is_clean(s)


@inlined
def _may_go(s: State, service: int, newcomer: int) -> bool:
    if newcomer == ANYONE:
        return True
    return service != newcomer and s.services[service].needed <= s.services[newcomer].needed


@kernel
def _culprit(s: State, newcomer: int) -> int:
    """A random train in a random overload, whose penalty grows; or NONE."""
    totals = s.totals
    while totals.overload and totals.hot:
        row = randint(s.rng, totals.hot)
        pool = s.hot[row].pool
        slot = _penalise(s, row)
        if slot != NONE:
            return _holder(s, pool, slot, newcomer)
        totals.hot -= 1
        s.hot[row] = s.hot[totals.hot]
    pool = overspent(s)
    if pool == NONE:
        return NONE
    s.pools[pool].rate = min(100.0, 1.15 * s.pools[pool].rate + 0.1)
    line = s.lines[pool]
    for _ in range(20):
        service = s.holds[line.first + randint(s.rng, line.last - line.first)].owner
        if _may_go(s, service, newcomer):
            return service
    return NONE


@kernel
def _penalise(s: State, row: int) -> int:
    """Raise the penalty on the overloaded slots of a stretch, and return one of them or NONE."""
    stretch = s.hot[row]
    first = NONE
    last = NONE
    for slot in range(stretch.begin, stretch.end):
        if s.loads[stretch.pool, slot] > s.pools[stretch.pool].units:
            if s.totals.penalised < JOURNAL:
                s.penalties[stretch.pool, slot] += 1
            first = slot if first == NONE else first
            last = slot
    s.score.ticks += stretch.end - stretch.begin
    if first != NONE and s.totals.penalised < JOURNAL:
        s.penalised[s.totals.penalised] = stretch
        s.totals.penalised += 1
    return first if randint(s.rng, 2) else last


@kernel
def _holder(s: State, pool: int, slot: int, newcomer: int) -> int:
    """Reservoir sampling of a train that holds this slot and may go; or NONE."""
    chosen = NONE
    seen = 0
    row = first_conflict(s, pool, slot, slot + 1)
    while row != NONE:
        if _may_go(s, s.holds[row].owner, newcomer):
            seen += 1
            chosen = s.holds[row].owner if randint(s.rng, seen) == 0 else chosen
        row = next_conflict(s, pool, row + 1, slot, slot + 1)
    return chosen


@kernel
def reset_penalties(s: State) -> None:
    """Clear them, and let the prices of budgets fall back. In balancing they follow the fullest pool."""
    for row in range(s.totals.penalised):
        for slot in range(s.penalised[row].begin, s.penalised[row].end):
            s.penalties[s.penalised[row].pool, slot] = 0
    s.totals.penalised = 0
    peak = 1e-9
    for number in range(len(s.pools)):
        peak = max(peak, s.pools[number].used / s.pools[number].minutes)
    for number in range(len(s.pools)):
        pool = s.pools[number]
        pool.rate = (pool.used / pool.minutes / peak) ** 8 if s.rules.balancing else 0.7 * pool.rate
