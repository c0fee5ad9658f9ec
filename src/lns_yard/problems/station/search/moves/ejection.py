"""Ejection chains: a train ejects those in its way, which are inserted again and may eject others in turn."""

from lns_yard.kernels.jit import kernel
from lns_yard.kernels.occupancy import find_conflict
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.station.search.moves.placing import core_of, place, route_price
from lns_yard.problems.station.search.state.journal import held, reassign
from lns_yard.problems.station.search.state.tables import BUSIEST, CHANGES, INFINITY, State

ALL_LEGS = -1
PREFERRED_CHANCE = 0.4


@kernel
def eject(s: State, train: int) -> None:
    """Take a train out, and queue it."""
    if s.chosen[train] != NONE:
        reassign(s, train, NONE)
        s.queue[s.counters.queued] = train
        s.counters.queued += 1


@kernel
def _blockers(s: State, resource: int, begin: int, end: int, ejecting: bool, last: int) -> tuple[float, int]:
    """How much is in the way, not counting the train `last` again; and the last train that is."""
    weight = 0.0
    row = find_conflict(s, resource, begin, end)
    while row != NONE:
        owner, begin = s.holds[row].owner, s.holds[row].end
        if owner == NONE:
            return 100.0, last
        # A train that this move has placed would only come back.
        if owner != last:
            weight += 4.0 if s.stamps[owner] == s.counters.move else 1.0
        last = owner
        if ejecting:
            eject(s, owner)
        row = find_conflict(s, resource, begin, end)
    return weight, last


@kernel
def _clear_route(s: State, leg: int, number: int, ejecting: bool) -> float:
    """The same for a route that is run without waits."""
    own = s.legs[leg]
    route = s.routes[number]
    weight = 0.0
    last = NONE
    s.trial[0] = own.earliest + s.pushes[leg]
    for node in range(1, route.nodes):
        s.trial[node] = s.trial[node - 1] + s.gaps[route.first_gap + node]
        if node == 1 and own.lingers:
            s.trial[1] = max(s.trial[1], s.legs[leg + 1].earliest - own.clear)
        s.trial[node] = s.kept_times[leg, node] if own.frozen else s.trial[node]
    for row in range(route.first_blocking, route.end_blocking):
        blocking = s.blocking_times[row]
        begin, end = held(s, blocking, own.sign, s.trial[blocking.first], s.trial[blocking.last])
        more, last = _blockers(s, blocking.resource, begin, end, ejecting, last)
        weight += more
    return weight


@kernel
def _clear_platform(s: State, train: int, number: int, ejecting: bool) -> float:
    own = s.trains[train]
    choice = s.choices[number]
    if choice.platform == NONE:
        return 0.0
    begin, end = core_of(s, own)
    leaving = s.routes[s.listed[s.spans[choice.first_span + own.end_leg - 1 - own.first_leg].first]]
    return _blockers(s, choice.platform, begin, end + s.gaps[leaving.first_gap + 1], ejecting, NONE)[0]


@kernel
def _draw_routes(s: State, train: int, number: int, focus: int, noise: float) -> float:
    """Put the least obstructed route of each leg in focus into `s.drawn`; give the weight in the way."""
    own = s.trains[train]
    choice = s.choices[number]
    total = _clear_platform(s, train, number, False) + choice.changed + choice.replatformed
    dearest = max(s.weights[BUSIEST], s.weights[CHANGES], s.rules.noise)
    for leg in range(own.first_leg, own.end_leg):
        span = s.spans[choice.first_span + leg - own.first_leg]
        least = INFINITY
        s.drawn[leg] = NONE
        if focus == ALL_LEGS or focus == leg:
            for row in range(span.first, span.end):
                weight = _clear_route(s, leg, s.listed[row], False) + noise * uniform(s.rng)
                weight += route_price(s, leg, s.listed[row]) / dearest
                if weight < least:
                    least = weight
                    s.drawn[leg] = s.listed[row]
        total += least if s.drawn[leg] != NONE else 0.0
    return total


@kernel
def _push_at_random(s: State, train: int) -> None:
    """Now and then a movement must yield more than it needs to for itself, so that another fits before it."""
    for number in range(s.trains[train].first_leg, s.trains[train].end_leg):
        leg = s.legs[number]
        if bernoulli(s.rng, 0.1 if leg.priced else 0.7):
            s.pushes[number] = int((leg.latest - leg.earliest + 1) * uniform(s.rng) ** 2)


@kernel
def _draw_choice(s: State, train: int) -> int:
    """Among many platforms, a train's few preferred ones would seldom be drawn by chance."""
    own = s.trains[train]
    count = own.end_choice - own.first_choice
    turn = randint(s.rng, count)
    if own.has_preference and bernoulli(s.rng, PREFERRED_CHANCE):
        while s.choices[own.first_choice + turn].replatformed:
            turn = (turn + 1) % count
    return own.first_choice + turn


@kernel
def place_by_ejection(s: State, train: int, only: int, focus: int, noise: float) -> bool:
    """Insert a train by the choice `only`, or the best of a few, and eject what blocks the leg `focus`."""
    own = s.trains[train]
    best = NONE
    least = INFINITY
    _push_at_random(s, train)
    for _ in range(1 if only != NONE else 1 + randint(s.rng, 6)):
        choice = only if only != NONE else _draw_choice(s, train)
        weight = _draw_routes(s, train, choice, focus, noise)
        if weight < least:
            best = choice
            least = weight
            for leg in range(own.first_leg, own.end_leg):
                s.wishes[leg] = s.drawn[leg]
    _clear_platform(s, train, best, True)
    for leg in range(own.first_leg, own.end_leg):
        if s.wishes[leg] != NONE:
            _clear_route(s, leg, s.wishes[leg], True)
    return place(s, train, best, True) or place(s, train, NONE, True)


@kernel
def reinsert_queued(s: State, chain: int, with_waits: bool) -> None:
    """Insert the ejected trains in a random order. Up to `chain` of those that fare worse eject others."""
    counters = s.counters
    while counters.queued:
        row = randint(s.rng, counters.queued)
        train = s.queue[row]
        counters.queued -= 1
        s.queue[row] = s.queue[counters.queued]
        if s.chosen[train] != NONE:
            continue
        place(s, train, NONE, with_waits)
        if (
            chain
            and s.costs[train] > s.old_costs[train]
            and (s.chosen[train] == NONE or bernoulli(s.rng, 0.7))
        ):
            chain -= 1
            reassign(s, train, NONE)
            place_by_ejection(s, train, NONE, ALL_LEGS, 1.0)
