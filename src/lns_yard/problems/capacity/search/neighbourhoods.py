"""The neighbourhoods of the capacity search."""

from enum import IntEnum, auto
from typing import TYPE_CHECKING

from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhoods, SubMip

if TYPE_CHECKING:
    from lns_yard.problems.capacity.search.engine import CapacityWorker

HEAD_START = 150
"""The work that the moves get for each service before HiGHS has its first turn."""


class Move(IntEnum):
    INSERT = auto()
    """Serve one more train, and retime others to make room."""
    SWAP = auto()
    """The same, but one other train may be left out for it."""
    EJECT = auto()
    """Leave out one or two trains, and offer their room to others."""
    REPLAN = auto()
    """Serve a train by another of its plans."""
    SHIFT = auto()
    """Serve a train at other times."""


def _head_start(worker: "CapacityWorker") -> int:
    return HEAD_START * len(worker.packed.instance.services) + 1


NEIGHBOURHOODS: Neighbourhoods["CapacityWorker"] = Neighbourhoods(
    *(CompiledMove(move) for move in Move),
    SubMip(
        "repair",
        lambda worker, batch: worker.repair(batch),
        when=lambda worker: bool(worker.left_out()),
        head_start=_head_start,
    ),
    SubMip(
        "prove", lambda worker, batch: worker.prove(batch), head_start=_head_start, first_worker_only=True
    ),
)
