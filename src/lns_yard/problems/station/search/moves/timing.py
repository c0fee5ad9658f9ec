"""The earliest times at which one route is free. A blocked node jumps to the end of what blocks it."""

from lns_yard.kernels.jit import inlined, kernel
from lns_yard.kernels.occupancy import find_conflict
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.station.search.state.journal import held
from lns_yard.problems.station.search.state.tables import DEVIATION, INFINITY, WAITS, Leg, Route, State

NOWHERE, ANYWHERE = -1, -2  # where a movement may wait; else before one node


@inlined
def _may_wait(s: State, leg: Leg, node: int, where: int) -> bool:
    if leg.frozen or (node == 1 and leg.lingers):
        return True
    on_platform = s.rules.waits_on_platform and leg.sign > 0 and leg.priced
    return (where == ANYWHERE or where == node) and (node > 1 or on_platform)


@kernel
def _settle(s: State, leg: Leg, route: Route, where: int) -> bool:
    """Make the trial's nodes follow each other. False if one is then too late."""
    for node in range(1, route.nodes):
        s.trial[node] = max(s.trial[node], s.trial[node - 1] + s.gaps[route.first_gap + node])
    in_time = s.trial[route.nodes - 1] + route.tail <= leg.limit
    for node in range(route.nodes - 1, -1, -1):
        in_time &= s.trial[node] <= s.highest[node]
        if node and not _may_wait(s, leg, node, where):
            s.trial[node - 1] = s.trial[node] - s.gaps[route.first_gap + node]
    return in_time


@kernel
def _fit(s: State, leg: Leg, route: Route, where: int, budget: float) -> float:
    """The cost of the earliest times from `s.lowest` on, which are left in `s.trial`; or INFINITY."""
    for node in range(route.nodes):
        s.trial[node] = s.lowest[node]
    row = route.first_blocking
    clear = 0
    blocking_times = route.end_blocking - route.first_blocking
    in_time = _settle(s, leg, route, where)
    while in_time and clear < blocking_times:
        blocking = s.blocking_times[row]
        begin, end = held(s, blocking, leg.sign, s.trial[blocking.first], s.trial[blocking.last])
        other = find_conflict(s, blocking.resource, begin, end)
        if other == NONE:
            row = row + 1 if row + 1 < route.end_blocking else route.first_blocking
            clear += 1
        else:
            s.trial[blocking.first] += (
                s.holds[other].end - begin if leg.sign > 0 else end - s.holds[other].begin
            )
            in_time = _settle(s, leg, route, where) and _deviation_cost(s, leg) < budget
            clear = 0
    if not in_time:
        return INFINITY
    cost = _deviation_cost(s, leg)
    for node in range(1 + leg.lingers, route.nodes):
        waited = s.trial[node] - s.trial[node - 1] - s.gaps[route.first_gap + node]
        if waited > 0:
            cost += s.weights[WAITS] + s.weights[DEVIATION] * s.rules.wait_price * waited
    return cost


@inlined
def _deviation_cost(s: State, leg: Leg) -> float:
    return s.weights[DEVIATION] * leg.priced * (s.trial[0] - leg.due)


@kernel
def time_route(s: State, number: int, route: Route, budget: float, with_waits: bool) -> float:
    """The cost of a leg's best times on a route. If that is below the budget, they are in its `s.times`."""
    leg = s.legs[number]
    least = _keep(s, number, route, _fit(s, leg, route, NOWHERE, budget), budget)
    lower_bound = s.weights[DEVIATION] * leg.priced * (s.lowest[0] - leg.due) + s.weights[WAITS]
    if least <= lower_bound or not (with_waits and s.rules.waits) or leg.frozen:
        return least
    cost = _fit(s, leg, route, ANYWHERE, least)
    lower_bound = INFINITY if cost == INFINITY else _deviation_cost(s, leg) + s.weights[WAITS]
    least = _keep(s, number, route, cost, least)
    for node in range(1, route.nodes):
        if lower_bound < least:
            least = _keep(s, number, route, _fit(s, leg, route, node, least), least)
    return least


@kernel
def _keep(s: State, leg: int, route: Route, cost: float, least: float) -> float:
    if cost < least:
        for node in range(route.nodes):
            s.times[leg, node] = s.trial[node]
    return min(cost, least)
