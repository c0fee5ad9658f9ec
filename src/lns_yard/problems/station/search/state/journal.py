"""Every change to the state, and the journal that undoes it. The state never holds a conflict."""

from lns_yard.kernels.bits import assign
from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.occupancy import occupy
from lns_yard.kernels.tables import Grid, Table, i32, i64
from lns_yard.kernels.timelines import NEVER, NONE
from lns_yard.problems.station.search.state.tables import (
    BUSIEST,
    CANCELLED,
    CHANGES,
    DEVIATION,
    REPLATFORMED,
    WAITS,
    BlockingTime,
    State,
)


@inlined
def held(s: State, blocking: BlockingTime, sign: int, first: int, last: int) -> tuple[int, int]:
    """A blocking time on the clock, with the gap that must follow it, given the times of its two nodes."""
    begin = first + blocking.after_first
    end = last + blocking.after_last
    return (begin, end + s.rules.gap) if sign > 0 else (-end, s.rules.gap - begin)


@kernel
def occupy_leg(s: State, train: int, leg: int, taking: bool) -> None:
    route = s.routes[s.taken[leg]]
    for row in range(route.first_blocking, route.end_blocking):
        blocking = s.blocking_times[row]
        if not blocking.shared:
            begin, end = held(
                s, blocking, s.legs[leg].sign, s.times[leg, blocking.first], s.times[leg, blocking.last]
            )
            occupy(s, blocking.resource, begin, end, train, taking)


@kernel
def stay_of(s: State, train: int) -> tuple[int, int]:
    """When a train's platform is taken, and free for another."""
    begin = NEVER
    end = -NEVER
    for leg in range(s.trains[train].first_leg, s.trains[train].end_leg):
        edge = s.legs[leg].sign * (s.times[leg, 1] + s.legs[leg].clear)
        begin = min(begin, edge)
        end = max(end, edge)
    return begin, end + s.rules.gap


@inlined
def _count(s: State, term: int, amount: int, change: int) -> float:
    s.totals[term] += change * amount
    return s.weights[term] * amount


@kernel
def _account_leg(s: State, leg: int, change: int) -> float:
    own = s.legs[leg]
    route = s.routes[s.taken[leg]]
    waits = 0
    deviation = own.priced * (s.times[leg, 0] - own.due)
    for node in range(1 + own.lingers, route.nodes):
        waited = s.times[leg, node] - s.times[leg, node - 1] - s.gaps[route.first_gap + node]
        if waited > 0:
            waits += 1
            deviation += s.rules.wait_price * waited
    for row in range(route.first_section, route.end_section):
        section = s.sections[row]
        if s.uses[section] + int(change > 0) > s.rules.target:
            s.totals[BUSIEST] += change
        s.uses[section] += change
    cost = _count(s, WAITS, waits, change) + _count(s, DEVIATION, deviation, change)
    return cost + _count(s, CHANGES, own.usual != NONE and own.usual != s.taken[leg], change)


@kernel
def account(s: State, train: int, change: int) -> None:
    """Enter a train as the tables have it, cancelled or not, or take it out. Not journalled."""
    own = s.trains[train]
    if s.chosen[train] == NONE:
        cost = _count(s, CANCELLED, 1, change) + s.rules.missing_price * own.needed
        s.counters.missing += change * own.needed
    else:
        choice = s.choices[s.chosen[train]]
        cost = _count(s, CHANGES, choice.changed, change) + _count(
            s, REPLATFORMED, choice.replatformed, change
        )
        for leg in range(own.first_leg, own.end_leg):
            occupy_leg(s, train, leg, change > 0)
            cost += _account_leg(s, leg, change)
        if choice.platform != NONE and not choice.shared:
            begin, end = stay_of(s, train)
            occupy(s, choice.platform, begin, end, train, change > 0)
    s.costs[train] = cost
    assign(s.costly, train, cost > 0 and own.first_choice < own.end_choice)


@kernel
def copy_legs(
    s: State, train: int, taken: Table[i32], times: Grid[i64], to_taken: Table[i32], to_times: Grid[i64]
) -> None:
    for leg in range(s.trains[train].first_leg, s.trains[train].end_leg):
        to_taken[leg] = taken[leg]
        for node in range(len(s.trial)):
            to_times[leg, node] = times[leg, node]


@kernel
def reassign(s: State, train: int, choice: int) -> None:
    """Give a train this choice, with the routes and times in `pick_*`; or take it out with NONE."""
    if s.stamps[train] != s.counters.move:
        s.stamps[train] = s.counters.move
        s.touched[s.counters.touched] = train
        s.counters.touched += 1
        s.old_chosen[train] = s.chosen[train]
        s.old_costs[train] = s.costs[train]
        copy_legs(s, train, s.taken, s.times, s.old_taken, s.old_times)
    account(s, train, -1)
    s.chosen[train] = choice
    if choice != NONE:
        copy_legs(s, train, s.pick_taken, s.pick_times, s.taken, s.times)
    account(s, train, 1)


@kernel
def cost_of(s: State) -> float:
    cost = s.rules.missing_price * s.counters.missing
    for term in range(len(s.totals)):
        cost += s.weights[term] * s.totals[term]
    return cost


@kernel
def roll_back(s: State) -> None:
    for row in range(s.counters.touched):
        account(s, s.touched[row], -1)
    for row in range(s.counters.touched):
        train = s.touched[row]
        s.chosen[train] = s.old_chosen[train]
        copy_legs(s, train, s.old_taken, s.old_times, s.taken, s.times)
        account(s, train, 1)
    s.counters.touched = 0
    s.counters.move += 1


@kernel
def commit(s: State) -> None:
    """Keep the move, and the plan if it is the best."""
    counters = s.counters
    for row in range(counters.touched):
        if not s.is_unsaved[s.touched[row]]:
            s.is_unsaved[s.touched[row]] = True
            s.unsaved[counters.unsaved] = s.touched[row]
            counters.unsaved += 1
    counters.touched = 0
    counters.move += 1
    if not counters.missing and _is_best(s):
        for row in range(counters.unsaved):
            train = s.unsaved[row]
            s.is_unsaved[train] = False
            s.best_chosen[train] = s.chosen[train]
            copy_legs(s, train, s.taken, s.times, s.best_taken, s.best_times)
        for term in range(len(s.totals)):
            s.best_totals[term] = _true_total(s, term)
        counters.unsaved = 0
        counters.has_best = True


@kernel
def _true_total(s: State, term: int) -> int:
    if term != BUSIEST:
        return s.totals[term]
    most = 0
    for section in range(len(s.uses)):
        most = max(most, s.uses[section])
    return most


@kernel
def _is_best(s: State) -> bool:
    if s.counters.has_best:
        for level in range(len(s.levels)):
            total = _true_total(s, s.levels[level])
            best = s.best_totals[s.levels[level]]
            if total != best:
                return total < best
    return not s.counters.has_best
