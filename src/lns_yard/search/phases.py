"""The stages of a search, the cooling within each, and their order."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal, NamedTuple

from lns_yard.search.acceptance import Acceptance, CoolingShape
from lns_yard.search.adaptive_selection import Selection

StartFrom = Literal["current", "best", "scratch"]


@dataclass(frozen=True)
class Cooling:
    """The first and last temperature of a phase, as multiples of the engine's cost scale."""

    start: float = field(metadata={"min": 0})
    end: float = field(metadata={"min": 0})

    def at(self, progress: float, shape: CoolingShape | None = None) -> float:
        """The temperature after this share of the phase. Only linear cooling can reach or leave 0."""
        if shape == "linear" or self.start == 0 or self.end == 0:
            return self.start + (self.end - self.start) * progress
        if shape == "lundy_mees":
            return 1 / ((1 - progress) / self.start + progress / self.end)
        return float(self.start ** (1 - progress) * self.end**progress)


@dataclass(frozen=True, kw_only=True)
class Phase:
    """A share of the budget, and how to search during it."""

    share: float = field(default=1.0, metadata={"min": 0})
    start_from: StartFrom = "current"
    temperature: Cooling
    acceptance: Acceptance | None = None
    """None stands for that of the whole run, and so it does for `selection`."""
    neighbourhoods: Mapping[str, float] = field(metadata={"min": 0})
    """Weights, which divide the counted work."""
    selection: Selection | None = None
    adaptation: float = field(default=0.0, metadata={"min": 0, "max": 1})
    options: Any
    """An object of the problem's class of phase options."""


@dataclass(frozen=True)
class Repeat:
    """The section `repeat`: a group of phases that runs several times within its share."""

    times: int = field(default=1, metadata={"min": 1, "max": 1000})
    phases: tuple[str, ...] = ()
    """The group reaches from the first of these to the last. Without any, it is all phases."""
    reheat: float = field(default=1.0, metadata={"min": 0, "max": 1e6})
    """A factor on the first temperature of each later pass."""
    start_from: StartFrom = "current"

    @property
    def names(self) -> list[str]:
        """One text may list several phases, with commas between them."""
        return [name.strip() for text in self.phases for name in text.split(",") if name.strip()]

    def passes(self, phases: Mapping[str, Phase]) -> list[tuple[str, Phase]]:
        """The phases that have a share, in the order in which they run."""
        running = [(name, phase) for name, phase in phases.items() if phase.share > 0]
        places = [at for at, (name, _) in enumerate(running) if name in self.names or not self.names]
        if not places:
            return running
        begin, end = places[0], places[-1] + 1
        group = [(name, replace(phase, share=phase.share / self.times)) for name, phase in running[begin:end]]
        name, first = group[0]
        cooling = replace(first.temperature, start=self.reheat * first.temperature.start)
        start_from = first.start_from if self.start_from == "current" else self.start_from
        again = [(name, replace(first, temperature=cooling, start_from=start_from)), *group[1:]]
        return [*running[:begin], *group, *again * (self.times - 1), *running[end:]]


@dataclass(frozen=True, kw_only=True)
class Schedule:
    """All that the driver runs."""

    phases: Mapping[str, Phase]
    acceptance: Acceptance = field(default_factory=Acceptance)
    selection: Selection = field(default_factory=Selection)
    repeat: Repeat = Repeat()
    pilot_share: float = 0.0
    uses_mip: bool = True
    seed: int = 0
    is_traced: bool = False


class Stage(NamedTuple):
    """One pass through a phase."""

    name: str
    phase: Phase
    end: float
    """The share of a run that is spent when it ends."""


def stages_of(
    phases: Mapping[str, Phase], repeat: Repeat, work_per_move: Mapping[str, float] | None = None
) -> list[Stage]:
    """Shares are of time. Given the work of each phase's moves, they are turned into shares of the moves."""
    reached = 0.0
    stages = []
    for name, phase in repeat.passes(phases):
        reached += phase.share / (work_per_move[name] if work_per_move else 1.0)
        stages.append(Stage(name, phase, reached))
    return [stage._replace(end=stage.end / reached) for stage in stages]
