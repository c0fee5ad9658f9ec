"""The stages of a search, and the cooling within each."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Cooling:
    """The first and last temperature of a phase, as multiples of the engine's cost scale."""

    start: float = field(metadata={"min": 0})
    end: float = field(metadata={"min": 0})

    def at(self, progress: float) -> float:
        """The temperature after this share of the phase: geometric, or linear if either end is 0."""
        if self.start == 0 or self.end == 0:
            return self.start + (self.end - self.start) * progress
        return float(self.start ** (1 - progress) * self.end**progress)


@dataclass(frozen=True, kw_only=True)
class Phase:
    """A share of the budget, and how to search during it."""

    share: float = field(default=1.0, metadata={"min": 0})
    temperature: Cooling
    neighbourhoods: Mapping[str, float] = field(metadata={"min": 0})
    """Weights, which divide the counted work."""
    adaptation: float = field(default=0.0, metadata={"min": 0, "max": 1})
    options: Any
    """An object of the problem's class of phase options."""


@dataclass(frozen=True)
class Schedule:
    """All that the driver runs."""

    phases: Mapping[str, Phase]
    pilot_share: float = 0.0
    uses_mip: bool = True


def phase_ends(
    phases: Mapping[str, Phase], work_per_move: Mapping[str, float] | None = None
) -> dict[str, float]:
    """The share of a run that is spent when each phase ends. Phases with no share are left out.

    Shares are of time. Given the work of each phase's moves, they are turned into shares of the moves.
    """
    reached = 0.0
    ends = {}
    for name, phase in phases.items():
        if phase.share > 0:
            reached += phase.share / (work_per_move[name] if work_per_move else 1.0)
            ends[name] = reached
    return {name: end / reached for name, end in ends.items()}
