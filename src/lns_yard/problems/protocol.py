"""What the commands and the driver ask of a problem."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any, Literal, Protocol, TypeAlias, TypeVar

from lns_yard.search.engine import Engine
from lns_yard.search.methods import Finding, Task
from lns_yard.search.start import Pins, Start
from lns_yard.verdict import Verdict
from lns_yard.views import Explanation, View

InstanceT = TypeVar("InstanceT")
PlanT = TypeVar("PlanT")


def within(default: Any, least: float, most: float) -> Any:
    """A field of a class of settings, with its limits."""
    return field(default=default, metadata={"min": least, "max": most})


@dataclass(frozen=True)
class Reading:
    """The settings that change an instance, and so what the checker says too."""

    rules: str
    overrides: Mapping[str, str] = field(default_factory=dict)
    """The settings `instance.*`, by the rest of their dotted keys."""
    objective: tuple[str, ...] = ()
    """In order of rank; empty for the instance's own."""


@dataclass(frozen=True)
class Summary:
    """What `info` shows: figures by name, and early signs of trouble."""

    sizes: Mapping[str, int]
    parameters: Mapping[str, float]
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Bound:
    """A proved limit on the objective of every valid plan."""

    parts: Mapping[str, float]
    """What each step of the proof adds to those before it. The sum is infinite if no plan is valid."""
    complete: bool = False
    """Whether the proof ran to its end, so that more time would add nothing."""

    @property
    def value(self) -> float:
        return float(sum(self.parts.values()))


class Problem(Protocol[InstanceT, PlanT]):
    """One kind of planning problem. Only the last three methods may import numba."""

    name: str
    sense: Literal["min", "max"]
    """Engines always minimise: under "max" their cost is the objective with its sign changed."""
    instance_forms: str
    """What an instance looks like, for a user who gave something else."""
    plan_suffix: str
    rules: tuple[str, ...]
    """The choices of the setting `rules`, the default first."""
    objectives: tuple[str, ...]
    """The choices of the setting `objective`."""
    methods: Mapping[str, Callable[[InstanceT, Task], Iterator[Finding[PlanT]]]]
    """The choices of the setting `method` besides "search". They need no kernels."""
    neighbourhoods: tuple[str, ...]
    options: type
    """The dataclass of the settings under `search`."""
    phase_options: type
    """The dataclass of a phase's `options`."""
    defaults: Path
    """The settings file that holds the problem's phases."""

    def recognises(self, path: Path) -> bool:
        """Whether `path` looks like an instance of this problem, sound or not."""

    def read_instance(self, path: Path, reading: Reading) -> InstanceT:
        """Read an instance, or raise all that is wrong with it."""

    def build_instance(self, contents: Mapping[str, Any], reading: Reading) -> InstanceT:
        """The same from plain data, under the names of the problem's files and with the same checks."""

    def contents(self, instance: InstanceT) -> dict[str, Any]:
        """New plain data from which `build_instance` gives this instance again."""

    def write_instance(self, instance: InstanceT, path: Path) -> None:
        """Write what `read_instance` reads."""

    def warnings(self, instance: InstanceT) -> tuple[str, ...]:
        """What the reader assumed or left out."""

    def summarise(self, instance: InstanceT) -> Summary:
        """Describe an instance without solving it."""

    def recipe(self) -> type:
        """The dataclass of the generator's settings."""

    def generate(self, recipe: Any, seed: int, path: Path) -> None:
        """Write a new instance."""

    def read_plan(self, instance: InstanceT, path: Path) -> PlanT:
        """Read a plan, and refuse one that was made for another instance."""

    def write_plan(self, instance: InstanceT, plan: PlanT, path: Path) -> None:
        """Replace `path` atomically."""

    def check(self, instance: InstanceT, plan: PlanT) -> Verdict:
        """Judge a plan, with no logic of the search."""

    def rows(self, instance: InstanceT, plan: PlanT) -> list[dict[str, Any]]:
        """A plan as a flat table of plain values. This and the next two take invalid plans too."""

    def view(self, instance: InstanceT, plan: PlanT) -> View:
        """What the report draws."""

    def explain(self, instance: InstanceT, plan: PlanT) -> Explanation:
        """Why the plan leaves out what it does, and each train's itinerary."""

    def fallback_plan(self, instance: InstanceT) -> PlanT | None:
        """A plan that needs no search and is likely to be valid, if the problem has one."""

    def warm_start(self, instance: InstanceT, plan: PlanT, verdict: Verdict, pins: Pins) -> Start[PlanT]:
        """Prepare to go on from a plan that `check` gave this verdict. Refuses pins that cannot hold."""

    def bounds(self, instance: InstanceT, stop: Event) -> Iterator[Bound]:
        """Ever better bounds, the first of them at once. The work ends soon after `stop` is set."""

    def kernels_cached(self) -> bool:
        """Whether a search can start without compiling."""

    def compile_kernels(self) -> None:
        """Fill the kernel cache."""

    def engine(self, instance: InstanceT, options: Any, seed: int, workers: int) -> Engine[PlanT]:
        """Set up a search."""


AnyProblem: TypeAlias = Problem[Any, Any]
