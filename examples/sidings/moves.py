"""The compiled search."""

from lns_yard.kernels.annealing import Score, count_accept, draw_threshold, open_batch
from lns_yard.kernels.jit import entry, kernel
from lns_yard.kernels.rng import Rng, randint
from lns_yard.kernels.tables import Record, Table, Tables, flag, i64

OUT = 0  # the place of the trains that are left out; sidings follow
TICKS_PER_MOVE = 40


class Train(Record):
    length: i64
    place: i64
    best_place: i64
    pinned: flag


class Ledger(Record):
    cost: i64
    best_cost: i64


class State(Tables):
    rng: Rng
    score: Score
    ledger: Ledger
    trains: Table[Train]
    room: Table[i64]  # by place: the metres that are free


@kernel
def _put(s: State, train: Train, place: int) -> None:
    s.room[train.place] += train.length
    s.room[place] -= train.length
    s.ledger.cost += train.length * (int(place == OUT) - int(train.place == OUT))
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
    return _stable(s, train, threshold)


@entry
def run_batch(s: State, move: int, moves: int, ticks: int, temperature: float) -> None:
    open_batch(s.score)
    while s.score.tries < moves and s.score.ticks < ticks:
        s.score.tries += 1
        s.score.ticks += TICKS_PER_MOVE
        train, before = s.trains[randint(s.rng, len(s.trains))], s.ledger.cost
        if not train.pinned and _try(s, move, train, draw_threshold(s.rng, temperature)):
            count_accept(s.score, s.ledger.cost - before)
        if s.ledger.cost < s.ledger.best_cost:
            s.ledger.best_cost = s.ledger.cost
            for number in range(len(s.trains)):
                s.trains[number].best_place = s.trains[number].place
