"""What the commands and the driver ask of a problem."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any, Generic, Literal, Protocol, TypeVar

from lns_yard.core.diagrams import Diagrams, diagrams_of_view
from lns_yard.core.headlines import Headline, Tile, amount
from lns_yard.core.listings import Listing
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Layout, Omission, View
from lns_yard.files.own_formats import TEXT_SUFFIXES
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.neighbourhoods import Neighbourhoods
from lns_yard.search.replanning import Replanning
from lns_yard.search.rings import RingRepair
from lns_yard.search.start import Pins, Start

if TYPE_CHECKING:
    from lns_yard.files.gtfs.calls import StopTimetable
    from lns_yard.files.templates import Template

InstanceT = TypeVar("InstanceT")
PlanT = TypeVar("PlanT")

Source = Path | Mapping[str, Any]
"""An instance's file, or plain data under the same names."""
FOLDERS = {"options": "search.", "engine": "search.", "warm": "search.", "methods": "exact."}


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


@dataclass(frozen=True)
class NoOptions:
    """For a search or a phase that has nothing to set."""


class CompiledCode(Protocol):
    """A search's kernels: see `Kernels`."""

    def are_cached(self) -> bool:
        """Whether a search can start without compiling."""

    def load(self) -> None:
        """Compile the kernels, or load them from the cache."""

    def compile_part(self, part: int, parts: int, report: Callable[[float], None]) -> None:
        """Fill the cache with one of so many parts, each in its own process. `report` gets the share done."""


class Problem(ABC, Generic[InstanceT, PlanT]):
    """One kind of planning problem, with its own types of instance and plan.

    Every command may import a problem to ask whether a file is its own. So a method imports what is slow to
    load inside its body: only a search pays for numba, and only a model for HiGHS.
    """

    name: str
    instance_forms: str
    """What an instance looks like, for a user who gave something else."""
    plan_type: type
    sense: Literal["min", "max"] = "min"
    """Engines always minimise: under "max" their cost is the objective with its sign changed."""
    plan_suffix = ".yaml"
    instance_suffixes: tuple[str, ...] = TEXT_SUFFIXES
    """The endings of the forms that `write_instance` has."""
    template: Path | None = None
    """The folder that `new` copies, with instance.yaml and any CSV tables. Without one, it generates."""
    instances: Path | None = None
    """A plug-in's folder of bundled instances, which are found by names such as `PROBLEM/small`."""
    comment_mark = "#"
    """What begins a comment in an instance's file; empty if it can have none."""

    # Settings

    rules: tuple[str, ...] = ("standard",)
    """The choices of the setting `rules`, the default first."""
    objectives: tuple[str, ...] = ()
    """The choices of the setting `objective`."""
    methods: tuple[str, ...] = ()
    """The choices of the setting `method` besides "search", which `run_method` carries out."""
    neighbourhoods: Neighbourhoods[Any]
    options: type = NoOptions
    """The dataclass of the settings under `search`."""
    phase_options: type = NoOptions
    """The dataclass of a phase's `options`."""
    defaults: Path
    """The settings file that holds the problem's phases."""
    retired: tuple[str, ...] = ()
    """Settings that are accepted and do nothing: `search.KEY`, `options.KEY` or `neighbourhoods.NAME`."""

    @property
    def known_as(self) -> str:
        """The problem that its results and settings files name."""
        return self.name

    # Files

    @abstractmethod
    def recognises(self, path: Path) -> bool:
        """Whether `path` looks like an instance of this problem, sound or not."""

    @abstractmethod
    def read_instance(self, source: Source, reading: Reading) -> InstanceT:
        """Read an instance, or raise an `InputError` with all that is wrong with it."""

    def warnings(self, instance: InstanceT) -> tuple[str, ...]:
        """What was assumed or ignored when the instance was read."""
        return ()

    def start_date(self, instance: InstanceT) -> date | None:
        """The date of day 1. With one, times are shown with their dates, and `pin.before` may have one."""
        return None

    @abstractmethod
    def contents(self, instance: InstanceT) -> dict[str, Any]:
        """New plain data from which `read_instance` gives this instance again."""

    @abstractmethod
    def write_instance(self, instance: InstanceT, path: Path) -> None:
        """Write what `read_instance` reads."""

    @abstractmethod
    def read_plan(self, instance: InstanceT, path: Path) -> PlanT:
        """Read a plan, and refuse one that was made for another instance."""

    @abstractmethod
    def write_plan(self, instance: InstanceT, plan: PlanT, path: Path) -> None:
        """Replace `path` atomically."""

    @abstractmethod
    def recipe(self) -> type:
        """The dataclass of the generator's settings."""

    @abstractmethod
    def generate(self, recipe: Any, seed: int) -> InstanceT:
        """Make up an instance."""

    def template_for(self, timetable: "StopTimetable") -> "Template | None":
        """What `new --gtfs` writes, if the problem can take a feed's timetable."""
        return None

    # Judging and showing. These take invalid plans too.

    @abstractmethod
    def check(self, instance: InstanceT, plan: PlanT) -> Verdict:
        """Judge a plan, with no logic of the search."""

    @abstractmethod
    def summarise(self, instance: InstanceT) -> Summary:
        """Describe an instance without solving it."""

    @abstractmethod
    def rows(self, instance: InstanceT, plan: PlanT) -> list[dict[str, Any]]:
        """A plan as a flat table of plain values."""

    @abstractmethod
    def view(self, instance: InstanceT, plan: PlanT) -> View:
        """What the report draws."""

    @abstractmethod
    def explain(self, instance: InstanceT, plan: PlanT) -> Explanation:
        """Why the plan leaves out what it does, and each train's itinerary."""

    def headline(
        self, instance: InstanceT, plan: PlanT, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        """What the report opens with. `omissions` are those of `explain`, or none if they are not known."""
        value, better = amount(verdict.objective), f"{'lower' if self.sense == 'min' else 'higher'} is better"
        return Headline(f"The plan's objective is {value}.", [Tile("Objective", value, better)])

    def layout(self, instance: InstanceT) -> Layout | None:
        """The track graph that `info --layout` draws, if the problem has one."""
        return None

    def lists(self, instance: InstanceT, plan: PlanT) -> list[Listing]:
        """What `export` writes besides the summary and what is left out. By default that is `rows`."""
        rows = self.rows(instance, plan)
        header = list(dict.fromkeys(key for row in rows for key in row)) or ["Nothing is planned"]
        return [Listing("Plan", header, [[row.get(key) for key in header] for row in rows])]

    def diagrams(self, instance: InstanceT, plan: PlanT) -> Diagrams:
        """What each train does, for `diff`. By default that is its bars in the report."""
        return diagrams_of_view(self.view(instance, plan))

    # Solving

    def plain_bound(self, instance: InstanceT) -> Bound:
        """The bound that needs no proof: by default, that no cost is negative."""
        return Bound({})

    def bounds(self, instance: InstanceT, stop: Event) -> Iterator[Bound]:
        """Ever better bounds. The work ends soon after `stop` is set."""
        return iter(())

    def bounds_need_kernels(self) -> bool:
        """Whether `bounds` calls compiled code, which is then compiled before its time begins."""
        return False

    def fallback_plan(self, instance: InstanceT) -> PlanT | None:
        """A plan that needs no search and is likely to be valid, if the problem has one."""
        return None

    @abstractmethod
    def kernels(self) -> CompiledCode:
        """What `engine` needs compiled."""

    @abstractmethod
    def engine(self, instance: InstanceT, options: Any, seed: int, workers: int) -> Engine[PlanT]:
        """Set up a search."""

    @abstractmethod
    def warm_start(self, instance: InstanceT, plan: PlanT, verdict: Verdict, pins: Pins) -> Start[PlanT]:
        """Prepare to go on from a plan that `check` gave this verdict. Refuses pins that cannot hold."""

    def run_method(self, name: str, instance: InstanceT, task: Task) -> Iterator[SolutionUpdate[PlanT]]:
        """Carry out one of `methods`. It needs no kernels."""
        raise NotImplementedError(f"{self.name} lists the method {name!r}, and has no run_method")

    # Replanning

    def change_price(self, instance: InstanceT) -> tuple[float, int]:
        """The usual price of a train that changes, and the level of the objective to which it is added."""
        return 0.01, 0

    def trains_hit(self, instance: InstanceT, plan: PlanT, verdict: Verdict) -> set[str]:
        """Those that a replanning lifts first. With none, a valid plan stays as it is."""
        return {train for violation in verdict.violations for train in violation.trains}

    def replan(self, instance: InstanceT, job: Replanning[PlanT]) -> None:
        """Offer the job repairs of its plan. By default `warm_start` searches, with most trains pinned."""
        RingRepair(job, partial(self.warm_start, instance, job.plan, job.comparison.before)).run()


AnyProblem = Problem[Any, Any]
"""For shared code, which hands a problem's instances and plans back to it unopened."""
