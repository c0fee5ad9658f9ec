"""Simulated annealing: the moves, and the entries that run them."""

from lns_yard.kernels.acceptance import Criterion, draw_threshold
from lns_yard.kernels.annealing import TICKS, count_accept, open_batch
from lns_yard.kernels.bits import first_from
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.occupancy import find_conflict, occupy
from lns_yard.kernels.rng import bernoulli, randint
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.station.search.moves.ejection import (
    ALL_LEGS,
    eject,
    place_by_ejection,
    reinsert_queued,
)
from lns_yard.problems.station.search.moves.placing import place
from lns_yard.problems.station.search.neighbourhoods import Move
from lns_yard.problems.station.search.state.journal import (
    account,
    commit,
    cost_of,
    held,
    reassign,
    roll_back,
    stay_of,
)
from lns_yard.problems.station.search.state.tables import BUSIEST, State


@kernel
def _next_costly(s: State, cancelled: bool) -> int:
    """In turn, a train that costs something and is cancelled, or is not; or NONE."""
    start = s.counters.cursor
    for lap in range(2):
        stop = start if lap else len(s.trains)
        train = first_from(s.costly, 0 if lap else start, stop)
        while train != NONE:
            if (s.chosen[train] == NONE) == cancelled:
                s.counters.cursor = train + 1
                return train
            train = first_from(s.costly, train + 1, stop)
    return NONE


@kernel
def _neighbour(s: State, train: int, reach: int) -> int:
    """A train with a movement near one of this train's."""
    own = s.trains[train]
    place = s.leg_places[own.first_leg + randint(s.rng, own.end_leg - own.first_leg)]
    return s.by_time[min(max(place + randint(s.rng, 2 * reach + 1) - reach, 0), len(s.by_time) - 1)]


@kernel
def _is_on_busiest(s: State, train: int) -> bool:
    if s.chosen[train] == NONE:
        return False
    for leg in range(s.trains[train].first_leg, s.trains[train].end_leg):
        route = s.routes[s.taken[leg]]
        for row in range(route.first_section, route.end_section):
            if s.uses[s.sections[row]] > s.rules.target:
                return True
    return False


@kernel
def _draw_train(s: State, reach: int) -> int:
    """Mostly one near a train that costs something, so that moves go where they count."""
    train = randint(s.rng, len(s.trains))
    if not bernoulli(s.rng, s.rules.focus):
        return train
    costly = _next_costly(s, bernoulli(s.rng, 0.3))
    if costly != NONE:
        return _neighbour(s, costly, reach)
    if s.totals[BUSIEST]:
        for _ in range(8):
            train = train if _is_on_busiest(s, train) else randint(s.rng, len(s.trains))
    return train


@kernel
def _restore(s: State, cancelling: bool) -> bool:
    """Bring back a cancelled train. With `cancelling`, those that it ejects eject no others."""
    train = _next_costly(s, True)
    if train == NONE:
        return False
    reassign(s, train, NONE)
    if not place(s, train, NONE, True):
        place_by_ejection(s, train, NONE, ALL_LEGS, 1.5)
    reinsert_queued(s, 0 if cancelling else 1 + randint(s.rng, 2 * s.rules.chain + 1), True)
    return True


@kernel
def _reroute(s: State, move: int) -> bool:
    """Force one train onto another platform or path, or back to its time."""
    train = _draw_train(s, 0 if move == Move.DEVIATION else 1 << randint(s.rng, 5))
    own, choice = s.trains[train], s.chosen[train]
    if choice == NONE:
        return False
    leg = own.first_leg + randint(s.rng, own.end_leg - own.first_leg)
    reassign(s, train, NONE)
    if move == Move.PATH:
        place_by_ejection(s, train, choice, leg, 4.0)
    elif move == Move.PLATFORM:
        place_by_ejection(s, train, NONE, ALL_LEGS, 1.5)
    else:
        place_by_ejection(
            s,
            train,
            choice if bernoulli(s.rng, 0.5) else NONE,
            leg if bernoulli(s.rng, 0.5) else ALL_LEGS,
            1.5,
        )
    reinsert_queued(s, randint(s.rng, s.rules.chain + 1), True)
    return True


@kernel
def _reorder(s: State, with_waits: bool) -> bool:
    """Eject a few neighbours, and place them again in another order."""
    train = _draw_train(s, 2)
    eject(s, train)
    for _ in range(1 + randint(s.rng, 5)):
        eject(s, _neighbour(s, train, 5))
    reinsert_queued(s, randint(s.rng, 2), with_waits)
    return True


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Try moves and fill in `s.score`."""
    score = s.score
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS:
        cost = cost_of(s)
        s.counters.queued = 0
        if move in (Move.RESTORE, Move.CANCEL):
            if not _restore(s, move == Move.CANCEL):
                break
        elif move in (Move.WAIT, Move.ORDER):
            _reorder(s, move == Move.ORDER or bernoulli(s.rng, 0.5))
        else:
            _reroute(s, move)
        score.tries += 1
        score.ticks += 300
        if cost_of(s) - cost <= draw_threshold(criterion, s.rng, temperature):
            count_accept(score, criterion, cost_of(s) - cost)
            commit(s)
        else:
            roll_back(s)


@entry
def put(s: State, train: int, choice: int) -> bool:
    """For Python: `reassign` a train if its holds are free, as one step of a move that `conclude` ends."""
    reassign(s, train, NONE)
    own = s.trains[train]
    free = True
    if choice != NONE:
        for leg in range(own.first_leg, own.end_leg):
            route = s.routes[s.pick_taken[leg]]
            s.times[leg, 1] = s.pick_times[leg, 1]
            free &= s.pick_times[leg, route.nodes - 1] + route.tail <= s.legs[leg].limit
            for row in range(route.first_blocking, route.end_blocking):
                blocking = s.blocking_times[row]
                begin, end = held(
                    s,
                    blocking,
                    s.legs[leg].sign,
                    s.pick_times[leg, blocking.first],
                    s.pick_times[leg, blocking.last],
                )
                free &= find_conflict(s, blocking.resource, begin, end) == NONE
    if choice != NONE and s.choices[choice].platform != NONE:
        begin, end = stay_of(s, train)
        free &= find_conflict(s, s.choices[choice].platform, begin, end) == NONE
    if free:
        reassign(s, train, choice)
    return free


@entry
def conclude(s: State, allowance: float) -> bool:
    """Keep what was put if the state then costs no more than `allowance`, or else undo it."""
    if cost_of(s) > allowance:
        roll_back(s)
        return False
    commit(s)
    return True


@entry
def penalised_cost(s: State) -> float:
    return cost_of(s)


@entry
def close(s: State, resource: int, begin: int, end: int) -> None:
    occupy(s, resource, begin, end + s.rules.gap, NONE, True)


@entry
def cancel_all(s: State) -> None:
    """Count every train of a new state as cancelled."""
    for train in range(len(s.trains)):
        account(s, train, 1)
