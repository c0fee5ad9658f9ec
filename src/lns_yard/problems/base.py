"""What the commands and the driver ask of a problem, and which room of its package answers."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, is_dataclass
from functools import partial
from importlib import import_module
from inspect import get_annotations
from pathlib import Path
from threading import Event
from typing import Any, Literal, cast

from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, View
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.start import Pins, Start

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


class Problem:
    """One kind of planning problem. A subclass, in its package's `problem` module, states the facts.

    The work is done by the package's *rooms*: modules or folders with fixed names. Each is imported when it
    is first needed, so that only a search pays for numba and only a model for HiGHS.
    """

    name: str
    instance_forms: str
    """What an instance looks like, for a user who gave something else."""
    sense: Literal["min", "max"] = "min"
    """Engines always minimise: under "max" their cost is the objective with its sign changed."""
    plan_suffix = ".yaml"
    rules: tuple[str, ...] = ("standard",)
    """The choices of the setting `rules`, the default first."""
    objectives: tuple[str, ...] = ()
    """The choices of the setting `objective`."""
    methods: tuple[str, ...] = ()
    """The choices of the setting `method` besides "search"."""

    def room(self, name: str, subject: object = None) -> Any:
        """A room's module. A problem with several kinds of instance chooses by `subject`."""
        return import_module(f"{type(self).__module__.rpartition('.')[0]}.{FOLDERS.get(name, '')}{name}")

    @property
    def neighbourhoods(self) -> tuple[str, ...]:
        return tuple(self.room("options").NEIGHBOURHOODS)

    @property
    def options(self) -> type:
        """The dataclass of the settings under `search`."""
        return cast(type, self.room("options").Options)

    @property
    def phase_options(self) -> type:
        """The dataclass of a phase's `options`."""
        return cast(type, self.room("options").PhaseOptions)

    @property
    def defaults(self) -> Path:
        """The settings file that holds the problem's phases."""
        return Path(self.room("options").__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        """Whether `path` looks like an instance of this problem, sound or not."""
        return bool(self.room("formats", path).recognises(path))

    def read_instance(self, source: Source, reading: Reading) -> Any:
        """Read an instance, or raise all that is wrong with it. Its `warnings` say what was assumed."""
        return self.room("formats", source).read_instance(source, reading)

    def warnings(self, instance: Any) -> tuple[str, ...]:
        return tuple(getattr(instance, "warnings", ()))

    def contents(self, instance: Any) -> dict[str, Any]:
        """New plain data from which `read_instance` gives this instance again."""
        return dict(self.room("formats", instance).contents(instance))

    def write_instance(self, instance: Any, path: Path) -> None:
        """Write what `read_instance` reads."""
        self.room("formats", instance).write_instance(instance, path)

    def read_plan(self, instance: Any, path: Path) -> Any:
        """Read a plan, and refuse one that was made for another instance."""
        return self.room("formats", instance).read_plan(instance, path)

    def write_plan(self, instance: Any, plan: Any, path: Path) -> None:
        """Replace `path` atomically."""
        self.room("formats", instance).write_plan(instance, plan, path)

    def check(self, instance: Any, plan: Any) -> Verdict:
        """Judge a plan, with no logic of the search."""
        return cast(Verdict, self.room("check", instance).check(instance, plan))

    def plan_type(self, instance: Any) -> type:
        """The class of this instance's plans if its checker declares a dataclass, and otherwise `object`."""
        kind = get_annotations(self.room("check", instance).check).get("plan")
        return kind if isinstance(kind, type) and is_dataclass(kind) else object

    def recipe(self) -> type:
        """The dataclass of the generator's settings."""
        return cast(type, self.room("generate").Recipe)

    def generate(self, recipe: Any, seed: int) -> Any:
        """Make up an instance."""
        return self.room("generate").generate(recipe, seed)

    def summarise(self, instance: Any) -> Summary:
        """Describe an instance without solving it."""
        return cast(Summary, self.room("summary", instance).summarise(instance))

    def plain_bound(self, instance: Any) -> Bound:
        """The bound that needs no proof: by default, that no cost is negative."""
        return Bound({})

    def bounds(self, instance: Any, stop: Event) -> Iterator[Bound]:
        """Ever better bounds, the first of them at once. The work ends soon after `stop` is set."""
        yield self.plain_bound(instance)
        yield from self.room("summary", instance).bounds(instance, stop)

    def rows(self, instance: Any, plan: Any) -> list[dict[str, Any]]:
        """A plan as a flat table of plain values. This and the next two take invalid plans too."""
        return list(self.room("views", instance).rows_of(instance, plan))

    def view(self, instance: Any, plan: Any) -> View:
        """What the report draws."""
        return cast(View, self.room("views", instance).view_of(instance, plan))

    def explain(self, instance: Any, plan: Any) -> Explanation:
        """Why the plan leaves out what it does, and each train's itinerary."""
        return cast(Explanation, self.room("views", instance).explain(instance, plan))

    def fallback_plan(self, instance: Any) -> Any | None:
        """A plan that needs no search and is likely to be valid, if the problem has one."""
        return None

    def warm_start(self, instance: Any, plan: Any, verdict: Verdict, pins: Pins) -> Start[Any]:
        """Prepare to go on from a plan that `check` gave this verdict. Refuses pins that cannot hold."""
        check = partial(self.room("check", instance).check, instance)
        return cast(Start[Any], self.room("warm", instance).WarmStart(instance, plan, verdict, pins, check))

    def method(self, name: str, instance: Any) -> Callable[[Task], Iterator[SolutionUpdate[Any]]]:
        """One of `methods`, ready to run. It needs no kernels."""
        return partial(self.room("methods", instance).METHODS[name], instance)

    def kernels_cached(self) -> bool:
        """Whether a search can start without compiling."""
        return bool(self.room("engine").KERNELS.are_cached())

    def compile_kernels(self) -> None:
        """Fill the kernel cache."""
        self.room("engine").KERNELS.load()

    def engine(self, instance: Any, options: Any, seed: int, workers: int) -> Engine[Any]:
        """Set up a search."""
        return cast(Engine[Any], self.room("engine", instance).new_engine(instance, options, seed, workers))
