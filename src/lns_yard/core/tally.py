"""What the kernels tell the driver about a batch of moves."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Tally:
    """What a batch did. `gain` sums the accepted moves that lowered the cost."""

    tries: int = 0
    accepts: int = 0
    gain: float = 0.0
    work: int = 0
