"""The routine that runs a table of neighbourhoods."""

import math
from enum import IntEnum

from lns_yard.core.tally import Tally
from lns_yard.search.engine import Batch
from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhoods, SubMip, Worker


class Move(IntEnum):
    NUDGE = 7


class Counter(Worker):
    is_ready = False
    neighbourhoods = Neighbourhoods(
        CompiledMove(Move.NUDGE),
        SubMip(
            "solve",
            lambda worker, batch: Tally(gain=1.0),
            when=lambda worker: worker.is_ready,
            head_start=lambda worker: 500,
            first_worker_only=True,
        ),
    )

    def run_moves(self, move, batch):
        return Tally(tries=batch.moves, work=move)


def turns(worker, name, count=1):
    return [worker.improve(Batch(name, 3, 100, 0.0, math.inf)) for _ in range(count)]


def test_a_compiled_move_goes_by_its_name_and_hands_on_its_code():
    assert Counter.neighbourhoods.compiled() == ["nudge"]
    assert turns(Counter(1), "nudge") == [Tally(tries=3, work=7)]


def test_the_head_start_is_charged_once_and_only_when_the_neighbourhood_applies():
    worker = Counter(0)
    assert turns(worker, "solve", 2) == [Tally(), Tally()]
    worker.is_ready = True
    assert turns(worker, "solve", 3) == [Tally(tries=1, work=500), Tally(gain=1.0), Tally(gain=1.0)]


def test_other_workers_leave_it_to_the_first():
    worker = Counter(1)
    worker.is_ready = True
    assert turns(worker, "solve", 2) == [Tally(), Tally()]
