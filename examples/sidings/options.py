"""The settings of the search. `defaults.yaml` has its phases."""

from dataclasses import dataclass

from lns_yard.problems.base import within

NEIGHBOURHOODS = ("stable",)


@dataclass(frozen=True)
class Options:
    meetings: int = within(4, 0, 1000)
    """Times a phase that the workers go on from the best one's state."""


@dataclass(frozen=True)
class PhaseOptions:
    """The phases differ only in temperature and neighbourhoods."""
