"""The station as a `Problem`, with two kinds of instance: our timetables, and the CP 2025 files.

Engines, models and views are imported late, so that only what needs them pays for numba and HiGHS.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import Any, Literal

from lns_yard.errors import Fault, InputError
from lns_yard.problems.protocol import Bound, Problem, Reading, Summary
from lns_yard.problems.station import warm
from lns_yard.problems.station.check import dispatch as dispatch_rules
from lns_yard.problems.station.check import timetable as timetable_rules
from lns_yard.problems.station.dispatching import formats as dzn
from lns_yard.problems.station.dispatching import views as dispatch_views
from lns_yard.problems.station.dispatching import warm as dispatch_warm
from lns_yard.problems.station.dispatching.claims import floors
from lns_yard.problems.station.dispatching.instance import OBJECTIVES, Dispatch
from lns_yard.problems.station.formats import instance_file, plan_file
from lns_yard.problems.station.generate import Recipe, generate
from lns_yard.problems.station.instance import LEVELS, Instance
from lns_yard.problems.station.options import NEIGHBOURHOODS, Options, PhaseOptions
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.views.charts import view_of
from lns_yard.problems.station.views.roster import Roster
from lns_yard.search.engine import Engine
from lns_yard.search.methods import Finding, Task
from lns_yard.search.start import Pins, Start
from lns_yard.verdict import Verdict
from lns_yard.views import Explanation, View

Either = Instance | Dispatch


def _exact(instance: Either, task: Task) -> Iterator[Finding[Any]]:
    from lns_yard.problems.station.dispatching import exact
    from lns_yard.problems.station.exact import methods

    return (
        exact.solve_exactly(instance, task)
        if isinstance(instance, Dispatch)
        else methods.solve_exactly(instance, task)
    )


def _rolling(instance: Either, task: Task) -> Iterator[Finding[Any]]:
    from lns_yard.problems.station.exact.methods import roll_horizon

    if isinstance(instance, Dispatch):
        raise InputError(Fault("a .dzn instance has no rolling horizon", "method", fix="Use search or exact"))
    return roll_horizon(instance, task)


class Station:
    """See `Problem` for what each member means."""

    name = "station"
    sense: Literal["min", "max"] = "min"
    instance_forms = "a YAML file with the line 'problem: station', or a .dzn file of the CP 2025 benchmark"
    plan_suffix = ".yaml"
    rules: tuple[str, ...] = ("strict", "thesis")
    objectives: tuple[str, ...] = (*LEVELS, *OBJECTIVES)
    methods: Mapping[str, Any] = {"exact": _exact, "rolling": _rolling}
    neighbourhoods: tuple[str, ...] = NEIGHBOURHOODS
    options: type = Options
    phase_options: type = PhaseOptions
    defaults = Path(__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        return instance_file.INSTANCE.recognises(path) or dzn.recognises(path)

    def read_instance(self, path: Path, reading: Reading) -> Either:
        return (
            dzn.read_instance(path, reading)
            if dzn.recognises(path)
            else instance_file.read_instance(path, reading)
        )

    def build_instance(self, contents: Mapping[str, Any], reading: Reading) -> Either:
        return (
            dzn.read_instance(contents, reading)
            if "t_routes" in contents
            else instance_file.read_instance(contents, reading)
        )

    def contents(self, instance: Either) -> dict[str, Any]:
        return dzn.contents(instance) if isinstance(instance, Dispatch) else instance_file.contents(instance)

    def write_instance(self, instance: Either, path: Path) -> None:
        if isinstance(instance, Dispatch):
            dzn.write_instance(instance, path)
        else:
            instance_file.INSTANCE.write(path, instance_file.contents(instance))

    def warnings(self, instance: Either) -> tuple[str, ...]:
        return () if isinstance(instance, Dispatch) else instance.warnings

    def summarise(self, instance: Either) -> Summary:
        from lns_yard.problems.station.summary import summarise

        return dispatch_views.summarise(instance) if isinstance(instance, Dispatch) else summarise(instance)

    def recipe(self) -> type:
        return Recipe

    def generate(self, recipe: Any, seed: int, path: Path) -> None:
        self.write_instance(generate(recipe, seed), path)

    def read_plan(self, instance: Either, path: Path) -> Any:
        return (
            dzn.read_plan(instance, path)
            if isinstance(instance, Dispatch)
            else plan_file.read_plan(instance, path)
        )

    def write_plan(self, instance: Either, plan: Any, path: Path) -> None:
        if isinstance(instance, Dispatch):
            dzn.write_plan(plan, path)
        else:
            plan_file.write_plan(instance, plan, path)

    def check(self, instance: Either, plan: Any) -> Verdict:
        return (
            dispatch_rules.check(instance, plan)
            if isinstance(instance, Dispatch)
            else timetable_rules.check(instance, plan)
        )

    def rows(self, instance: Either, plan: Any) -> list[dict[str, Any]]:
        return (
            dispatch_views.rows_of(instance, plan)
            if isinstance(instance, Dispatch)
            else Roster(instance, plan).rows()
        )

    def view(self, instance: Either, plan: Any) -> View:
        return (
            dispatch_views.view_of(instance, plan)
            if isinstance(instance, Dispatch)
            else view_of(Roster(instance, plan))
        )

    def explain(self, instance: Either, plan: Any) -> Explanation:
        from lns_yard.problems.station.views.omissions import explain

        return (
            dispatch_views.explain(instance, plan)
            if isinstance(instance, Dispatch)
            else explain(Roster(instance, plan))
        )

    def fallback_plan(self, instance: Either) -> Plan | None:
        return None if isinstance(instance, Dispatch) else Plan({})

    def warm_start(self, instance: Either, plan: Any, verdict: Verdict, pins: Pins) -> Start[Any]:
        if isinstance(instance, Dispatch):
            return dispatch_warm.WarmStart(instance, plan, pins, partial(dispatch_rules.check, instance))
        return warm.WarmStart(instance, plan, pins, partial(timetable_rules.check, instance))

    def bounds(self, instance: Either, stop: Event) -> Iterator[Bound]:
        if isinstance(instance, Dispatch):
            yield Bound({"each train alone": floors(instance)[instance.objective[0]]})
            return
        yield Bound({})
        from lns_yard.problems.station.summary import bounds

        yield from bounds(instance, stop)

    def kernels_cached(self) -> bool:
        return bool(self._engines().kernels_cached())

    def compile_kernels(self) -> None:
        self._engines().compile_kernels()

    def _engines(self) -> Any:
        """Both searches share one cache, which is complete only with the entries of both."""
        import_module(f"{__package__}.dispatching.moves")
        return import_module(f"{__package__}.engine")

    def engine(self, instance: Either, options: Any, seed: int, workers: int) -> Engine[Any]:
        from lns_yard.problems.station import engine
        from lns_yard.problems.station.dispatching import engine as dispatcher

        engine.compile_kernels()
        if isinstance(instance, Dispatch):
            return dispatcher.new_engine(instance, options, seed, workers)
        return engine.new_engine(instance, options, seed, workers)


PROBLEM: Problem[Either, Any] = Station()
