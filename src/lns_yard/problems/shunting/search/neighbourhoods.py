"""The neighbourhoods of the shunting search."""

from collections.abc import Callable
from enum import IntEnum, auto
from typing import TYPE_CHECKING

from lns_yard.problems.shunting.search.options import Decision
from lns_yard.search.neighbourhoods import CompiledMove, Neighbourhood, Neighbourhoods, SubMip

if TYPE_CHECKING:
    from lns_yard.problems.shunting.search.engine import ShuntingWorker

HEAD_START = 5000
"""The work that the moves get before `rematch` or `prove` has its first turn."""
FIRST_STEPS = ("matching_model", "servicing_model", "greedy_parking")
"""Of the sequential algorithms. Each has one turn in a run."""


class Move(IntEnum):
    MATCH = auto()
    """Give a departure other units."""
    CUT = auto()
    """Uncouple an arrival in other places."""
    PARK = auto()
    """Move a stay to another track."""
    SHUNT = auto()
    """Add or remove a stay, and so a yard move."""
    SERVICE = auto()
    """Give an operation another stay or crew, or cancel it."""
    REBUILD = auto()
    """Draw a new itinerary for one piece, or for a whole arrival."""
    SHIFT = auto()
    """Take a stay, and what follows it, to another time of the day."""
    ORDER = auto()
    """Move one event in the priority list."""
    PATH = auto()
    """Give a movement another path, or the other end of its track."""
    TIMING = auto()
    """Let a movement go early or late, or before passing trains."""
    PASSING = auto()
    """Give a few passing trains other routes or times."""
    TIDY = auto()
    """Bring priorities into line with the times that they led to."""
    REINSERT = auto()
    """Ruin a few arrivals' itineraries, and recreate them."""
    RETIME = auto()
    """Only when ties are broken: move a wait to a better place."""
    LOAD = auto()
    """No move: decode and keep what Python has written into the state."""


DECISIONS: dict[Move, set[Decision]] = {
    Move.MATCH: {"matching"},
    Move.CUT: {"matching", "parking"},
    Move.PARK: {"parking"},
    Move.SHUNT: {"parking"},
    Move.REBUILD: {"parking"},
    Move.REINSERT: {"parking"},
    Move.PATH: {"routing"},
}
"""A move rests while a decision that it always changes is frozen."""


def _may_change(move: Move) -> Callable[["ShuntingWorker"], bool]:
    return lambda worker: worker.has_units() and not worker.annealer.is_frozen(move)


def _first_step(name: str) -> Neighbourhood["ShuntingWorker"]:
    kind = Neighbourhood if name == "greedy_parking" else SubMip
    return kind(
        name,
        lambda worker, batch: worker.take_first_step(name, batch),
        when=lambda worker: worker.has_units() and not worker.has_begun(name),
    )


NEIGHBOURHOODS: Neighbourhoods["ShuntingWorker"] = Neighbourhoods(
    *(
        CompiledMove(move, when=_may_change(move))
        for move in Move
        if move not in (Move.PASSING, Move.RETIME, Move.LOAD)
    ),
    CompiledMove(Move.PASSING, when=lambda worker: worker.has_passing_trains()),
    Neighbourhood(
        "shake",
        lambda worker, batch: worker.annealer.kick(batch),
        when=lambda worker: worker.has_units(),
    ),
    SubMip(
        "rematch",
        lambda worker, batch: worker.rematch(batch),
        when=lambda worker: worker.may_rematch(),
        head_start=lambda worker: HEAD_START,
    ),
    SubMip(
        "prove",
        lambda worker, batch: worker.prove(batch),
        when=lambda worker: worker.has_units(),
        head_start=lambda worker: HEAD_START,
        first_worker_only=True,
    ),
    *map(_first_step, FIRST_STEPS),
)
