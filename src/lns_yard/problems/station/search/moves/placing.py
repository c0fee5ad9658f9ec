"""Greedy insertion: one train's cheapest platform, paths and times among the others."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.occupancy import find_conflict
from lns_yard.kernels.rng import randint, uniform
from lns_yard.kernels.timelines import NEVER, NONE
from lns_yard.problems.station.search.moves.timing import time_route
from lns_yard.problems.station.search.state.journal import copy_legs, occupy_leg, reassign, stay_of
from lns_yard.problems.station.search.state.tables import (
    BUSIEST,
    CHANGES,
    INFINITY,
    REPLATFORMED,
    Choice,
    State,
    Train,
)

ENOUGH_FREE = 3  # platforms that cost nothing, after which no more are tried
REACH = 1 << 13  # how far a platform's free time is looked for, beyond the deviation


@kernel
def place(s: State, train: int, only: int, with_waits: bool) -> bool:
    """Place an ejected train, by the choice `only` or by any, unless cancelling it is cheaper."""
    own = s.trains[train]
    best = NONE
    least = s.costs[train] + s.rules.noise
    free = 0
    count = own.end_choice - own.first_choice
    start = randint(s.rng, count) if only == NONE else only - own.first_choice
    for turn in range(count if only == NONE else 1):
        choice = own.first_choice + (start + turn) % count
        cost = _try_platform(s, train, s.choices[choice], least, with_waits)
        if cost < s.rules.noise:
            free += 1
        if cost < least:
            best = choice
            least = cost
            copy_legs(s, train, s.taken, s.times, s.pick_taken, s.pick_times)
        if free == ENOUGH_FREE:
            break
    for leg in range(own.first_leg, own.end_leg):
        s.wishes[leg] = NONE
        s.pushes[leg] = 0
    if best != NONE:
        reassign(s, train, best)
    return best != NONE


@kernel
def core_of(s: State, own: Train) -> tuple[int, int]:
    """The time for which a train holds its platform whatever it does, less the run along it."""
    first = s.legs[own.first_leg]
    last = s.legs[own.end_leg - 1]
    return -first.earliest - first.clear, last.earliest + last.clear + s.rules.gap


@kernel
def _try_platform(s: State, train: int, choice: Choice, budget: float, with_waits: bool) -> float:
    """Route the legs from the stay outwards, each clear of those before. The tables keep the result."""
    own = s.trains[train]
    free_from = -NEVER
    free_until = NEVER
    if choice.platform != NONE:
        begin, end = core_of(s, own)
        if find_conflict(s, choice.platform, begin, end) != NONE:
            return INFINITY
        free_from, free_until = _free_time(s, own, choice.platform, begin, end)
    cost = s.weights[CHANGES] * choice.changed + s.weights[REPLATFORMED] * choice.replatformed
    laid = 0
    legs = own.end_leg - own.first_leg
    for turn in range(legs):
        leg = _in_turn(own, turn)
        _limit_nodes(s, own, leg, free_from, free_until)
        cost += _route_leg(s, leg, choice.first_span + leg - own.first_leg, budget - cost, with_waits)
        if cost >= budget:
            break
        if turn + 1 < legs:
            occupy_leg(s, train, leg, True)
            laid += 1
    for turn in range(laid):
        occupy_leg(s, train, _in_turn(own, turn), False)
    if cost < budget and choice.platform != NONE:
        begin, end = stay_of(s, train)
        return cost if find_conflict(s, choice.platform, begin, end) == NONE else INFINITY
    return cost


@kernel
def _in_turn(own: Train, turn: int) -> int:
    """The entering legs from the last to the first, and then the leaving ones."""
    return own.first_leaving - 1 - turn if own.first_leg + turn < own.first_leaving else own.first_leg + turn


@kernel
def _free_time(s: State, own: Train, platform: int, begin: int, end: int) -> tuple[int, int]:
    first = s.legs[own.first_leg]
    last = s.legs[own.end_leg - 1]
    free_from = begin - (first.latest - first.earliest)
    row = 0
    while row != NONE:
        row = find_conflict(s, platform, free_from, begin)
        free_from = free_from if row == NONE else s.holds[row].end
    row = find_conflict(s, platform, end, end + last.latest - last.earliest + REACH)
    return free_from, NEVER if row == NONE else s.holds[row].begin


@kernel
def _limit_nodes(s: State, own: Train, number: int, free_from: int, free_until: int) -> None:
    """Set `s.lowest` and `s.highest` from the leg's limits, the platform and the legs already routed."""
    leg = s.legs[number]
    for node in range(len(s.trial)):
        s.lowest[node] = s.kept_times[number, node] if leg.frozen else -NEVER
        s.highest[node] = s.kept_times[number, node] if leg.frozen else NEVER
    low = leg.earliest + s.pushes[number]
    high = leg.latest
    s.highest[1] = min(s.highest[1], (free_until - s.rules.gap if leg.sign > 0 else -free_from) - leg.clear)
    if number + 1 < own.first_leaving:
        low = max(low, s.times[number + 1, 0])
    elif number < own.first_leaving:
        departure = s.legs[number + 1]
        low = max(low, own.dwell - (departure.latest if randint(s.rng, 2) else departure.earliest))
        low = min(low, max(high, own.dwell - departure.latest))
    elif number > own.first_leaving:
        before = s.legs[number - 1]
        follows = s.times[number - 1, 0] + s.gaps[s.routes[s.taken[number - 1]].first_gap + 1]
        low = max(low, (s.times[number - 1, 1] if before.lingers else follows) + before.clear)
        high = min(high, s.times[number - 1, 1] + before.clear) if before.lingers else high
    elif number > own.first_leg:
        low = max(low, own.dwell - s.times[number - 1, 0])
    if leg.lingers:
        s.lowest[1] = max(s.lowest[1], s.legs[number + 1].earliest - leg.clear)
    s.lowest[0] = max(s.lowest[0], low)
    s.highest[0] = min(s.highest[0], high)


@kernel
def route_price(s: State, leg: int, number: int) -> float:
    """What a route costs whatever its times. Short ones are preferred, since they leave room."""
    route = s.routes[number]
    usual = s.legs[leg].usual
    price = s.weights[CHANGES] if usual != NONE and usual != number else 0
    if s.weights[BUSIEST] > 0:
        for row in range(route.first_section, route.end_section):
            if s.uses[s.sections[row]] >= s.rules.target:
                price += s.weights[BUSIEST]
    return price + s.rules.noise * 0.2 * (uniform(s.rng) + route.nodes / len(s.trial))


@kernel
def _route_leg(s: State, leg: int, span: int, budget: float, with_waits: bool) -> float:
    least = budget
    for row in range(s.spans[span].first, s.spans[span].end):
        number = s.listed[row]
        if s.wishes[leg] == NONE or s.wishes[leg] == number:
            price = route_price(s, leg, number)
            allowed = least - price
            cost = time_route(s, leg, s.routes[number], allowed, with_waits) if allowed > 0 else INFINITY
            if cost < allowed:
                least = price + cost
                s.taken[leg] = number
    return least if least < budget else INFINITY
