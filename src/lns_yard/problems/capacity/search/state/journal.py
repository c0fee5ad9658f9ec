"""Every change to the state, and the journal that undoes it. Pools may be overloaded within a move."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.timelines import NONE, add_hold, drop_hold
from lns_yard.problems.capacity.search.state.tables import JOURNAL, State


@kernel
def _load(s: State, number: int, begin: int, end: int, change: int) -> None:
    """Take or release a unit for some slots."""
    pool = s.pools[number]
    totals = s.totals
    full = pool.units + int(change < 0)
    squares = 0
    over = 0
    used = 0
    for slot in range(begin, end):
        load = s.loads[number, slot]
        s.loads[number, slot] = load + change
        squares += 2 * load + change
        if load >= full:
            over += 1
        used += s.counts[number, slot]
    totals.crowding += change * squares / pool.units
    totals.overload += change * over
    pool.used += change * used
    if over and change > 0 and totals.hot < JOURNAL:
        stretch = s.hot[totals.hot]
        stretch.pool = number
        stretch.begin = begin
        stretch.end = end
        totals.hot += 1
    s.score.ticks += 40 + end - begin


@kernel
def _hold(s: State, service: int, pool: int, begin: int, end: int, change: int) -> None:
    """The same for a stretch of time, lap by lap."""
    while begin < end:
        first = begin % s.rules.slots
        last = min(s.rules.slots, first + end - begin)
        _load(s, pool, first, last, change)
        if change > 0:
            add_hold(s, pool, first, last, service)
        else:
            drop_hold(s, pool, first, last, service)
        begin += last - first


@kernel
def _account(s: State, service: int, change: int) -> None:
    if s.chosen[service] == NONE:
        return
    option = s.options[s.chosen[service]]
    for at in range(option.steps):
        step = s.steps[option.first_step + at]
        for row in range(step.first_use, step.end_use):
            use = s.uses[row]
            if use.releases:
                end = s.times[service, at + 1] + s.rules.epsilon
                _hold(s, service, use.pool, s.times[service, use.since], end, change)
    for pool in range(len(s.pools)):
        s.pools[pool].committed += change * s.least[service, pool]
    s.totals.served += change
    s.totals.missing -= change * s.services[service].needed


@kernel
def assign(s: State, service: int, option: int) -> None:
    """Give a service this option at the times in `s.trial`, or leave it out with NONE."""
    line = s.totals.entries
    s.totals.entries += 1
    s.journal[line].service = service
    s.journal[line].option = s.chosen[service]
    _account(s, service, -1)
    s.chosen[service] = option
    for at in range(len(s.trial)):
        s.saved_times[line, at] = s.times[service, at]
        s.times[service, at] = s.trial[at]
    _account(s, service, 1)


@kernel
def roll_back(s: State, mark: int) -> None:
    """Undo the journal down to `mark` lines, when nothing was overloaded."""
    for line in range(s.totals.entries - 1, mark - 1, -1):
        service = s.journal[line].service
        is_first = True
        for earlier in range(mark, line):
            is_first &= s.journal[earlier].service != service
        if is_first:
            _account(s, service, -1)
            s.chosen[service] = s.journal[line].option
            for at in range(len(s.trial)):
                s.times[service, at] = s.saved_times[line, at]
            _account(s, service, 1)
    s.totals.entries = mark
    s.totals.hot = 0


@kernel
def overspent(s: State) -> int:
    """A pool that is held for longer than its ceiling allows, or NONE."""
    for pool in range(len(s.pools)):
        if s.pools[pool].used > s.pools[pool].budget:
            return pool
    return NONE


@inlined
def is_clean(s: State) -> bool:
    return s.totals.overload == 0 and overspent(s) == NONE


@inlined
def has_room(s: State) -> bool:
    """Whether the journal can take one more step of a move."""
    return s.totals.entries + 4 < JOURNAL


@inlined
def shortfall(s: State) -> float:
    """The part of the cost that counts services."""
    return 10.0 * s.totals.missing - s.totals.served


@kernel
def cost_of(s: State) -> float:
    """In services. Of two plans that serve as many, the one that leaves more room is cheaper."""
    cost = shortfall(s) + s.rules.thrift * s.totals.crowding
    peak = 0.0
    if s.rules.balancing:
        for pool in range(len(s.pools)):
            peak = max(peak, s.pools[pool].used / s.pools[pool].minutes)
    return cost + peak * s.totals.served


@kernel
def commit(s: State) -> None:
    """Keep the move, and the plan if it is the best."""
    totals = s.totals
    totals.entries = totals.hot = 0
    if not totals.missing and totals.served > totals.best:
        totals.best = totals.served
        for service in range(len(s.services)):
            s.best_chosen[service] = s.chosen[service]
            for at in range(len(s.trial)):
                s.best_times[service, at] = s.times[service, at]
