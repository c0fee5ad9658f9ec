"""The settings of the capacity search."""

from dataclasses import dataclass, field

from lns_yard.problems.base import within


@dataclass(frozen=True)
class Options:
    """The section `search`."""

    retimings: int = within(60, 1, 1000)
    noise: float = within(0.3, 0, 10)
    repair_services: int = within(4, 1, 100)
    prove_services: int = within(12, 0, 10_000)
    meetings: int = within(8, 0, 1000)


@dataclass(frozen=True)
class PhaseOptions:
    """A phase's `options`."""

    thrift: float = within(0.5, 0, 10)
    balance: bool = False
    tolerance: int | None = field(default=None, metadata={"min": 0})
