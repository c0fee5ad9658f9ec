"""The neighbourhoods of the station search."""

from enum import IntEnum, auto
from typing import TYPE_CHECKING

from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhoods, SubMip

if TYPE_CHECKING:
    from lns_yard.problems.station.search.engine import StationWorker

HEAD_START = 80
"""The work that the moves get for each train before HiGHS has its first turn."""


class Move(IntEnum):
    RESTORE = auto()
    """Bring back a cancelled train, by an ejection chain."""
    CANCEL = auto()
    """The same, but the trains that it ejects are cancelled unless they fit elsewhere."""
    PLATFORM = auto()
    """Force a train onto any of its platforms."""
    PATH = auto()
    """Force one movement onto another path."""
    DEVIATION = auto()
    """Force a late or early train back to its time."""
    WAIT = auto()
    """Place a few neighbours again, in half of the tries without waits."""
    ORDER = auto()
    """Place a few neighbours again, in another order."""


def _head_start(worker: "StationWorker") -> int:
    return HEAD_START * len(worker.packed.demands)


NEIGHBOURHOODS: Neighbourhoods["StationWorker"] = Neighbourhoods(
    *(CompiledMove(move) for move in Move),
    SubMip("repair", lambda worker, batch: worker.repair(batch), head_start=_head_start),
    SubMip(
        "prove",
        lambda worker, batch: worker.prove(batch),
        when=lambda worker: worker.repairer.has_more_to_prove,
        head_start=_head_start,
        first_worker_only=True,
    ),
)
