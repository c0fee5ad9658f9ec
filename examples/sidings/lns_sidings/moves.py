"""The moves, compiled by numba."""

from lns_sidings.neighbourhoods import Move
from lns_yard.extend import (
    Criterion,
    Record,
    Rng,
    Score,
    Table,
    Tables,
    count_accept,
    draw_threshold,
    entry,
    flag,
    i64,
    kernel,
    open_batch,
    randint,
)

OUT = 0  # the place of the trains that are left out; sidings follow
TICKS_PER_MOVE = 40


class Train(Record):
    length: i64
    place: i64
    best_place: i64
    pinned: flag


class Totals(Record):
    cost: i64
    best_cost: i64


class State(Tables):
    rng: Rng
    score: Score
    totals: Totals
    trains: Table[Train]
    room: Table[i64]  # by place: the metres that are free


@kernel
def _put(s: State, train: Train, place: int) -> None:
    s.room[train.place] += train.length
    s.room[place] -= train.length
    s.totals.cost += train.length * (int(place == OUT) - int(train.place == OUT))
    train.place = place


@kernel
def _stable(s: State, train: Train, threshold: float) -> bool:
    """Put a train on any siding that has room, or leave it out."""
    place = randint(s.rng, len(s.room))
    if s.room[place] < train.length or (place == OUT and train.length > threshold):
        return False
    _put(s, train, place)
    return True


@kernel
def _try(s: State, move: int, train: Train, threshold: float) -> bool:
    if move == Move.STABLE:
        return _stable(s, train, threshold)
    return False


@entry
def run_batch(s: State, move: int, moves: int, ticks: int, temperature: float, criterion: Criterion) -> None:
    open_batch(s.score)
    while s.score.tries < moves and s.score.ticks < ticks:
        s.score.tries += 1
        s.score.ticks += TICKS_PER_MOVE
        train, before = s.trains[randint(s.rng, len(s.trains))], s.totals.cost
        if not train.pinned and _try(s, move, train, draw_threshold(criterion, s.rng, temperature)):
            count_accept(s.score, criterion, s.totals.cost - before)
        if s.totals.cost < s.totals.best_cost:
            s.totals.best_cost = s.totals.cost
            for number in range(len(s.trains)):
                s.trains[number].best_place = s.trains[number].place
