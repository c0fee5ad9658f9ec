"""The neighbourhoods of the dispatching search."""

from enum import IntEnum, auto
from typing import TYPE_CHECKING

from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhoods, SubMip

if TYPE_CHECKING:
    from lns_yard.problems.dispatching.search.engine import DispatchingWorker

HEAD_START = 5000
"""The work that the moves get for each train before HiGHS has its first turn."""


class Move(IntEnum):
    PLATFORM = auto()
    """Give a few trains random routes."""
    PATH = auto()
    """Let the decoder choose the routes of a few trains."""
    DEVIATION = auto()
    """Move both events of a train in the priority list."""
    ORDER = auto()
    """Move one event in the priority list."""


NEIGHBOURHOODS: Neighbourhoods["DispatchingWorker"] = Neighbourhoods(
    *(CompiledMove(move) for move in Move),
    SubMip(
        "prove",
        lambda worker, batch: worker.prove(batch),
        when=lambda worker: worker.is_worth_proving(),
        head_start=lambda worker: HEAD_START * len(worker.instance.trains),
        first_worker_only=True,
    ),
)
