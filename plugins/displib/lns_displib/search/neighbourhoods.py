"""The table of neighbourhoods. `defaults.yaml` gives each its weight."""

from enum import IntEnum, auto
from typing import Any

from lns_yard.extend import CompiledMove, Neighbourhoods, SubMip


class Move(IntEnum):
    REINSERT = auto()
    SWAP = auto()
    CLUSTER = auto()
    REROUTE = auto()
    GIVE_WAY = auto()


def _has_plan(worker: Any) -> bool:
    return bool(worker.has_plan)


NEIGHBOURHOODS: Neighbourhoods[Any] = Neighbourhoods(
    *(CompiledMove(move) for move in Move),
    SubMip(
        "meet",
        lambda worker, batch: worker.repair_meet(batch),
        when=_has_plan,
        head_start=lambda worker: 500_000,
    ),
)
