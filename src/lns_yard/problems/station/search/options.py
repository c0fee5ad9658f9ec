"""The settings of the station search."""

from dataclasses import dataclass

from lns_yard.problems.base import within


@dataclass(frozen=True)
class Options:
    """The section `search`."""

    chain: int = within(5, 0, 100)
    repair_trains: int = within(24, 2, 1000)
    prove_trains: int = within(6, 0, 1000)
    horizon_trains: int = within(30, 1, 100_000)
    horizon_step: int = within(15, 1, 100_000)
    meetings: int = within(4, 0, 1000)


@dataclass(frozen=True)
class PhaseOptions:
    """A phase's `options`."""

    focus: float = within(0.7, 0, 1)
