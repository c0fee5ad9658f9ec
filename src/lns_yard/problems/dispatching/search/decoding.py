"""Gives each event of the list its earliest time, in the gaps that the events before it leave.

Between its entry and its exit a train holds its platform with no end. An event that such a hold blocks
pulls that exit ahead of itself, so nearly every list can be decoded.
"""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.occupancy import find_conflict, occupy
from lns_yard.kernels.rng import uniform
from lns_yard.kernels.timelines import NONE, next_conflict
from lns_yard.problems.dispatching.blocking_times import FIXED, FOR_EVER, ONWARD, START
from lns_yard.problems.dispatching.search.tables import BlockingTime, Route, State

DONE, STUCK = -1, -2  # or else the event that must come first


@inlined
def _is_open(blocking: BlockingTime) -> bool:
    return blocking.until == ONWARD and blocking.since != ONWARD


@inlined
def _is_of_exit(blocking: BlockingTime) -> bool:
    return blocking.since == ONWARD or blocking.until == ONWARD


@kernel
def _occupy_stop(s: State, train: int, route: Route, taking: bool) -> None:
    for row in range(route.first_blocking, route.end_blocking):
        blocking = s.blocking_times[row]
        if _is_open(blocking):
            occupy(
                s,
                blocking.edge,
                blocking.begin + (s.steps[train].start if blocking.since == START else 0),
                FOR_EVER,
                train,
                taking,
            )


@kernel
def lay(s: State, event: int, taking: bool) -> None:
    """Enter an event at its train's times, or take it out."""
    train = event >> 1
    is_exit = event & 1
    step = s.steps[train]
    route = s.routes[step.route]
    s.times[START] = step.start
    s.times[ONWARD] = step.onward
    _occupy_stop(s, train, route, taking != is_exit)
    for row in range(route.first_blocking, route.end_blocking):
        blocking = s.blocking_times[row]
        if _is_of_exit(blocking) == is_exit:
            occupy(
                s,
                blocking.edge,
                s.times[blocking.since] + blocking.begin,
                s.times[blocking.until] + blocking.end,
                train,
                taking,
            )
    step.laid += 1 if taking else -1


@kernel
def _other(s: State, train: int, edge: int, begin: int, end: int) -> int:
    """The row of another train's hold that meets this span, or NONE. The list has one line for each edge."""
    row = find_conflict(s, edge, begin, end)
    while row != NONE and s.holds[row].owner == train:
        row = next_conflict(s, edge, row + 1, begin, end)
    return row


@kernel
def _check_stop(s: State, train: int, route: Route) -> int:
    """A train that has used a gap on its platform must be gone before the next one comes."""
    for row in range(route.first_blocking, route.end_blocking):
        blocking = s.blocking_times[row]
        if _is_open(blocking):
            other = _other(
                s,
                train,
                blocking.edge,
                s.times[blocking.since] + blocking.begin,
                s.times[ONWARD] + blocking.end,
            )
            if other != NONE:
                owner = s.holds[other].owner
                stands = owner != NONE and s.steps[owner].laid == 1
                return 2 * owner + 1 if stands and s.steps[owner].start < s.steps[train].start else STUCK
    return DONE


@kernel
def _fit(s: State, train: int, route: Route, node: int) -> int:
    """Raise `s.times[node]` until the blocking times that go with it are free."""
    row = route.first_blocking
    clear = 0
    blocking_times = route.end_blocking - route.first_blocking
    while clear < blocking_times:
        blocking = s.blocking_times[row]
        other = NONE
        begin = s.times[blocking.since] + blocking.begin
        if (blocking.since == ONWARD) == (node == ONWARD):
            end = s.times[blocking.until] + blocking.end
            if _is_open(blocking):
                end = (
                    FOR_EVER if s.steps[train].patient else s.times[START] + route.least_dwell + blocking.end
                )
            other = _other(s, train, blocking.edge, begin, end)
        if other == NONE:
            row = row + 1 if row + 1 < route.end_blocking else route.first_blocking
            clear += 1
        elif s.holds[other].end >= FOR_EVER or blocking.since == FIXED:
            owner = s.holds[other].owner
            return 2 * owner + 1 if blocking.since != FIXED and s.steps[owner].laid == 1 else STUCK
        else:
            s.times[node] += s.holds[other].end - begin
            clear = 0
    return DONE


@kernel
def _enter(s: State, train: int, number: int) -> int:
    route = s.routes[number]
    own = s.trains[train]
    s.times[START] = own.earliest
    if route.first_edge != NONE:
        for other in range(train - 1, -1, -1):
            if s.routes[s.steps[other].route].first_edge == route.first_edge:
                if not s.steps[other].laid:
                    return 2 * other
                s.times[START] = max(s.times[START], s.steps[other].start)
                break
    outcome = _fit(s, train, route, START)
    if outcome != DONE:
        return outcome
    is_overtaken = own.chooses_entry and _is_overtaken(s, train, route.first_edge)
    return STUCK if is_overtaken or s.times[START] > own.latest else DONE


@kernel
def _is_overtaken(s: State, train: int, edge: int) -> bool:
    """A later train has not waited for one that was still routed over another first edge."""
    if edge != NONE:
        for other in range(train + 1, len(s.trains)):
            step = s.steps[other]
            if step.laid and s.routes[step.route].first_edge == edge and step.start < s.times[START]:
                return True
    return False


@kernel
def _choose_route(s: State, train: int) -> None:
    """The one on which it would be through first, if it could leave as it likes."""
    own = s.trains[train]
    least = 1e30
    for number in range(own.first_route, own.end_route):
        route = s.routes[number]
        if route.first_edge == s.routes[s.steps[train].route].first_edge and _enter(s, train, number) == DONE:
            end = s.times[START] + route.least_dwell + route.duration + uniform(s.rng)
            if end < least:
                least = end
                s.steps[train].route = number


@kernel
def _time_event(s: State, event: int) -> int:
    train = event >> 1
    step, own = s.steps[train], s.trains[train]
    if not event & 1:
        if s.undecided[train]:
            _choose_route(s, train)
        outcome = _enter(s, train, step.route)
        if outcome == STUCK:
            _choose_route(s, train)
            outcome = _enter(s, train, step.route)
        step.start = s.times[START]
        return outcome
    if not step.laid:
        return event - 1
    route = s.routes[step.route]
    s.times[START] = step.start
    s.times[ONWARD] = max(step.start + route.least_dwell, own.least_onward)
    outcome = _fit(s, train, route, ONWARD)
    outcome = _check_stop(s, train, route) if outcome == DONE else outcome
    step.onward = s.times[ONWARD]
    if outcome != DONE or step.onward - step.start <= route.most_dwell:
        return outcome if step.onward <= own.most_onward or outcome != DONE else STUCK
    return _start_later(s, train, route)


@kernel
def _start_later(s: State, train: int, route: Route) -> int:
    """A train that may not dwell so long starts later, which only an origin train can do without a trace."""
    for row in range(route.first_blocking, route.end_blocking):
        if s.blocking_times[row].since == START:
            return STUCK
    s.steps[train].start = s.steps[train].onward - route.most_dwell
    return DONE if s.steps[train].start <= s.trains[train].latest else STUCK


@kernel
def shift(s: State, place: int, to: int) -> None:
    """Move one event within the list."""
    event = s.events[place]
    direction = 1 if to > place else -1
    for row in range(place, to, direction):
        s.events[row] = s.events[row + direction]
    s.events[to] = event


@kernel
def place_of(s: State, event: int, first: int) -> int:
    while s.events[first] != event:
        first += 1
    return first


@kernel
def advance(s: State) -> bool:
    """Lay the next event of the list. False if the list cannot be decoded."""
    place = s.totals.laid
    for _ in range(len(s.events)):
        event = s.events[place]
        outcome = _time_event(s, event)
        if outcome == STUCK:
            return False
        if outcome == DONE:
            step = s.steps[event >> 1]
            route = s.routes[step.route]
            entered = s.trains[event >> 1].earliest if route.first_edge == NONE else step.start
            end = (
                step.onward - entered - route.least_dwell
                if event & 1
                else entered + route.least_dwell + route.duration
            )
            s.delays[place] = end + (s.delays[place - 1] if place else 0)
            lay(s, event, True)
            s.totals.laid += 1
            return True
        shift(s, place_of(s, outcome, place), place)
    return False


@kernel
def wind_to(s: State, place: int) -> None:
    """Have just the events before a place laid, at the times that their trains have."""
    totals = s.totals
    while totals.laid > place:
        totals.laid -= 1
        lay(s, s.events[totals.laid], False)
    while totals.laid < place:
        lay(s, s.events[totals.laid], True)
        totals.laid += 1
