"""The neighbourhoods of the dispatching search, and the entries that run them."""

import math

from lns_yard.kernels.acceptance import Criterion, draw_threshold
from lns_yard.kernels.annealing import TICKS, count_accept, open_batch
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.occupancy import occupy
from lns_yard.kernels.rng import bernoulli, randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.dispatching.search.decoding import advance, place_of, shift, wind_to
from lns_yard.problems.dispatching.search.neighbourhoods import Move
from lns_yard.problems.dispatching.search.tables import State

REACH = 8  # places in the list
PATIENCE = 6  # events after a change before it may be given up


@kernel
def _change(s: State, move: int, first: int) -> int:
    """Change the list from the place `first` on, which is not laid, and give the last place touched."""
    reach = 4 * REACH if bernoulli(s.rng, 0.05) else REACH
    last = min(first + 1 + randint(s.rng, 1 + randint(s.rng, reach)), len(s.events) - 1)
    if move in (Move.ORDER, Move.DEVIATION):
        origin, target = (first, last) if bernoulli(s.rng, 0.5) else (last, first)
        event = s.events[origin]
        shift(s, origin, target)
        if move == Move.DEVIATION and not event & 1:
            shift(s, place_of(s, event + 1, first), min(target + 1, last))
    for place in range(first, last + 1):
        train = s.events[place] >> 1
        own = s.trains[s.events[place] >> 1]
        if s.steps[train].laid or s.events[place] & 1:
            continue
        s.steps[train].patient ^= bernoulli(s.rng, 0.2)
        if move == Move.PLATFORM and (place == first or bernoulli(s.rng, 0.2)):
            s.steps[train].route = own.first_route + randint(s.rng, own.end_route - own.first_route)
        else:
            s.undecided[train] = bernoulli(s.rng, 0.8 if move == Move.PATH else 0.3)
    return last


@kernel
def _totals(s: State) -> tuple[int, int]:
    makespan = total = 0
    for train in range(len(s.trains)):
        end = s.steps[train].onward + s.routes[s.steps[train].route].duration
        makespan = max(makespan, end)
        total += end
    return makespan, total


@kernel
def _decode(s: State, last: int, threshold: float, margin: float) -> float:
    """The cost of the list, or infinity. It is given up once it lags behind the kept one by too much."""
    totals = s.totals
    while totals.laid < len(s.events):
        if not advance(s):
            return math.inf
        place = totals.laid - 1
        if (
            place > last + PATIENCE
            and totals.sum_weight * (s.delays[place] - s.kept_delays[place] - margin) > threshold
        ):
            return math.inf
    makespan, total = _totals(s)
    return totals.makespan_weight * makespan + totals.sum_weight * total


@kernel
def _keep(s: State, cost: float, first: int) -> None:
    totals = s.totals
    totals.cost = cost
    for place in range(first, len(s.events)):
        s.kept_events[place] = s.events[place]
        s.kept_delays[place] = s.delays[place]
    makespan, total = _totals(s)
    if totals.makespan_first:
        is_best = (makespan, total) < (totals.best_makespan, totals.best_sum)
    else:
        is_best = (total, makespan) < (totals.best_sum, totals.best_makespan)
    is_best |= not totals.has_best
    for train in range(len(s.trains)):
        s.kept_steps[train] = s.steps[train]
        s.undecided[train] = False
        if is_best:
            s.best_steps[train] = s.steps[train]
    if is_best:
        totals.best_makespan = makespan
        totals.best_sum = total
        totals.has_best = True


@kernel
def _restore(s: State, first: int) -> None:
    wind_to(s, first)
    for place in range(first, len(s.events)):
        s.events[place] = s.kept_events[place]
        s.delays[place] = s.kept_delays[place]
    for train in range(len(s.trains)):
        laid = s.steps[train].laid
        s.steps[train] = s.kept_steps[train]
        s.undecided[train] = False
        s.steps[train].laid = laid
    s.score.ticks += 3 * len(s.events)


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Try moves and fill in `s.score`. They wander along the list, so that little has to be wound."""
    score, totals = s.score, s.totals
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        score.tries += 1
        totals.cursor += 1
        first = len(s.events) - 1 - ((totals.cursor >> 2) + randint(s.rng, 4)) % len(s.events)
        if totals.makespan_first and bernoulli(s.rng, 0.5):
            first = max(len(s.events) - 2 - randint(s.rng, 3 * REACH), 0)
        wind_to(s, first)
        threshold = draw_threshold(criterion, s.rng, temperature)
        margin = 30 * temperature / totals.sum_weight * -math.log(uniform(s.rng))
        cost = _decode(s, _change(s, move, first), threshold, margin)
        if cost - totals.cost <= threshold:
            count_accept(score, criterion, cost - totals.cost)
            _keep(s, cost, first)
        else:
            _restore(s, first)


@entry
def begin(s: State) -> bool:
    """Decode the list and the routes that Python has written, and keep them if that can be done."""
    cost = _decode(s, len(s.events), 0.0, 0.0)
    if cost == math.inf:
        wind_to(s, 0)
        return False
    _keep(s, cost, 0)
    return True


@entry
def close(s: State, edge: int, begin: int, end: int) -> None:
    occupy(s, edge, begin, end, NONE, True)
