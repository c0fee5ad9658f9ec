"""What a checker says about a plan, in the same shape for every problem."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Violation:
    """One breach of one rule. `time` is in seconds from the start of the horizon."""

    rule: str
    message: str
    trains: tuple[str, ...] = ()
    resource: str | None = None
    time: int | None = None


@dataclass(frozen=True)
class Verdict:
    """A plan's breaches and its cost. `terms` split the objective; `counts` are plain tallies."""

    objective: float
    terms: Mapping[str, float]
    violations: tuple[Violation, ...] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    levels: tuple[str, ...] = ()
    """The terms of a lexicographic goal in order of rank. `objective` is then the first of them."""

    @property
    def ties(self) -> tuple[float, ...]:
        """The later levels, which rank plans of equal objective. Lower is better."""
        return tuple(self.terms[name] for name in self.levels[1:])

    @property
    def feasible(self) -> bool:
        """Whether the plan breaks no rule."""
        return not self.violations
