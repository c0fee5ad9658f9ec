"""The settings of the dispatching search."""

from dataclasses import dataclass

from lns_yard.problems.base import within


@dataclass(frozen=True)
class Options:
    """The section `search`."""

    prove_trains: int = within(6, 0, 1000)
    meetings: int = within(4, 0, 1000)
