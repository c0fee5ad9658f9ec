"""Simulated annealing: the moves, and the entries that run them."""

from lns_yard.kernels.acceptance import Criterion, draw_threshold
from lns_yard.kernels.annealing import TICKS, count_accept, open_batch
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.rng import randint, uniform
from lns_yard.kernels.timelines import NONE
from lns_yard.problems.capacity.search.moves.overloads import ease, eject_until_clean, reset_penalties
from lns_yard.problems.capacity.search.moves.timing import retime
from lns_yard.problems.capacity.search.neighbourhoods import Move
from lns_yard.problems.capacity.search.state.journal import (
    assign,
    commit,
    cost_of,
    has_room,
    is_clean,
    roll_back,
    shortfall,
)
from lns_yard.problems.capacity.search.state.tables import State


@kernel
def _draw(s: State, around: int, served: bool, needed: bool) -> int:
    """A random service of this kind, in the yard together with `around` unless that is NONE; or NONE."""
    first, end = (
        (0, len(s.services))
        if around == NONE
        else (s.services[around].first_near, s.services[around].end_near)
    )
    start = randint(s.rng, end - first)
    for turn in range(-8, end - first):
        row = first + (randint(s.rng, end - first) if turn < 0 else (start + turn) % (end - first))
        service = row if around == NONE else s.near[row]
        own = s.services[service]
        if own.possible and (s.chosen[service] != NONE) == served and own.needed == needed:
            return service
    return NONE


@kernel
def _patience(s: State, most: int) -> int:
    """Most overloads go at once or not at all, so short tries are the more frequent."""
    return int((most + 1.0) ** uniform(s.rng) + 0.5)


@kernel
def _is_affordable(s: State) -> bool:
    """Whether the budgets could hold for the trains now served."""
    affordable = True
    for pool in range(len(s.pools)):
        affordable &= s.pools[pool].committed <= s.pools[pool].budget
    return affordable


@kernel
def _insert(s: State, service: int, retimings: int, ejections: int) -> bool:
    """Serve a train, or leave all as it was."""
    mark = s.totals.entries
    if service != NONE and has_room(s) and retime(s, service, NONE):
        if _is_affordable(s) and ease(s, retimings):
            return True
        if ejections and (eject_until_clean(s, service, 1) or ease(s, retimings // 2)):
            return True
        if ejections > 1 and eject_until_clean(s, service, ejections - 1):
            return True
    roll_back(s, mark)
    return False


@kernel
def _eject(s: State) -> bool:
    """Leave out one or two neighbours, and offer their room to the others."""
    seed = _draw(s, NONE, True, False)
    if seed == NONE:
        return False
    served = s.totals.served
    second = _draw(s, seed, True, False) if randint(s.rng, 2) else seed
    assign(s, seed, NONE)
    if second != seed:
        assign(s, second, NONE)
    for _ in range(6):
        if s.totals.served <= served:
            _insert(s, _draw(s, seed, False, False), _patience(s, s.rules.retimings // 4), 0)
    return True


@kernel
def _move(s: State, other_plan: bool) -> bool:
    """Time one served train anew."""
    service = randint(s.rng, len(s.services))
    own, option = s.services[service], s.chosen[service]
    choices = own.end_option - own.first_option
    if option == NONE or (other_plan and choices == 1):
        return False
    if other_plan:
        option = own.first_option + (option - own.first_option + 1 + randint(s.rng, choices - 1)) % choices
    return retime(s, service, option) and ease(s, 3)


@kernel
def _propose(s: State, move: int) -> bool:
    if s.totals.missing and move in (Move.INSERT, Move.SWAP, Move.EJECT):
        return _insert(s, _draw(s, NONE, False, True), _patience(s, 4 * s.rules.retimings), 3)
    if move == Move.EJECT:
        return _eject(s)
    if move in (Move.INSERT, Move.SWAP):
        retimings = _patience(s, s.rules.retimings // (3 if move == Move.SWAP else 1))
        return _insert(s, _draw(s, NONE, False, False), retimings, int(move == Move.SWAP))
    return _move(s, move == Move.REPLAN)


@kernel
def _worsening(s: State, old_cost: float, old_shortfall: float) -> float:
    """The room that a train takes never counts for more than half of it, however long it stays."""
    change = cost_of(s) - old_cost
    lost = shortfall(s) - old_shortfall
    if lost == 0:
        return change
    return max(change, lost / 2) if lost > 0 else min(change, lost / 2)


@entry
def run_batch(s: State, move: int, moves: int, work: int, temperature: float, criterion: Criterion) -> None:
    """Try moves and fill in `s.score`."""
    score = s.score
    open_batch(score)
    while score.tries < moves and score.ticks < work * TICKS and s.totals.best < s.rules.enough:
        score.tries += 1
        score.ticks += 200
        cost, short = cost_of(s), shortfall(s)
        reset_penalties(s)
        if _propose(s, move) and _worsening(s, cost, short) <= draw_threshold(criterion, s.rng, temperature):
            count_accept(score, criterion, cost_of(s) - cost)
            commit(s)
        else:
            roll_back(s, 0)


@entry
def put(s: State, service: int, option: int) -> None:
    """For Python: `assign`, as one step of a move that `conclude` ends."""
    assign(s, service, option)


@entry
def conclude(s: State) -> bool:
    """Keep what was put if the state is clean, or else undo it."""
    if is_clean(s):
        commit(s)
        return True
    roll_back(s, 0)
    return False


@entry
def penalised_cost(s: State) -> float:
    return cost_of(s)
