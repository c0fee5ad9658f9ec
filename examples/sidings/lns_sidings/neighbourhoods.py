"""The table of neighbourhoods. `defaults.yaml` gives each its weight."""

from enum import IntEnum, auto
from typing import Any

from lns_yard.extend import CompiledMove, Neighbourhoods


class Move(IntEnum):
    STABLE = auto()


NEIGHBOURHOODS: Neighbourhoods[Any] = Neighbourhoods(*(CompiledMove(move) for move in Move))
