"""The settings of the shunting search."""

from dataclasses import dataclass
from typing import Literal

from lns_yard.problems.base import within

Decision = Literal["matching", "servicing", "parking", "routing"]


@dataclass(frozen=True)
class Options:
    """The section `search`."""

    frozen: tuple[Decision, ...] = ()
    focus: float = within(0.3, 0, 1)
    mends: int = within(3, 0, 20)
    mending_tries: int = within(20, 1, 100_000)
    patience: float = within(400.0, 1, 1e9)
    window_units: int = within(16, 2, 1000)
    prove_units: int = within(4, 0, 1000)
    meetings: int = within(4, 0, 1000)


@dataclass(frozen=True)
class PhaseOptions:
    """A phase's `options`."""

    frozen: tuple[Decision, ...] = ()
    quickest_paths: bool = False
    leniency: float = within(1.0, 1, 1000)
    from_best: bool = True
