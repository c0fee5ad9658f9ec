"""Shunting as a `Problem`. What needs numba or HiGHS is imported late."""

from collections.abc import Iterator, Mapping
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import Any, Literal

from lns_yard.problems.protocol import Bound, Problem, Reading, Summary
from lns_yard.problems.shunting.check import check
from lns_yard.problems.shunting.fallback import park_everything
from lns_yard.problems.shunting.formats import action_file, instance_file, plan_file, scenario_file
from lns_yard.problems.shunting.generate import Recipe, generate
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.options import NEIGHBOURHOODS, Options, PhaseOptions
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.views.charts import view_of
from lns_yard.problems.shunting.views.roster import Roster
from lns_yard.problems.shunting.warm import WarmStart
from lns_yard.search.engine import Engine
from lns_yard.search.methods import Finding, Task
from lns_yard.search.start import Pins, Start
from lns_yard.verdict import Verdict
from lns_yard.views import Explanation, View


def _exact(instance: Instance, task: Task) -> Iterator[Finding[Plan]]:
    from lns_yard.problems.shunting.exact.methods import solve_exactly

    return solve_exactly(instance, task)


class Shunting:
    """See `Problem` for what each member means."""

    name = "shunting"
    sense: Literal["min", "max"] = "min"
    instance_forms = "a YAML file with the line 'problem: shunting', or a Robust-Rail-NL scenario"
    plan_suffix = ".yaml"
    rules: tuple[str, ...] = ("strict", "lenient")
    objectives: tuple[str, ...] = ()
    methods: Mapping[str, Any] = {"exact": _exact}
    neighbourhoods: tuple[str, ...] = NEIGHBOURHOODS
    options: type = Options
    phase_options: type = PhaseOptions
    defaults = Path(__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        return instance_file.INSTANCE.recognises(path) or scenario_file.recognises(path)

    def read_instance(self, path: Path, reading: Reading) -> Instance:
        if scenario_file.recognises(path):
            return scenario_file.read_scenario(path, reading)
        return instance_file.read_instance(
            instance_file.INSTANCE.open(path, reading.overrides), reading.rules
        )

    def build_instance(self, contents: Mapping[str, Any], reading: Reading) -> Instance:
        return instance_file.read_instance(
            instance_file.INSTANCE.open(contents, reading.overrides), reading.rules
        )

    def contents(self, instance: Instance) -> dict[str, Any]:
        return instance_file.contents(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        instance_file.INSTANCE.write(path, instance_file.contents(instance))

    def warnings(self, instance: Instance) -> tuple[str, ...]:
        return instance.warnings

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.shunting.summary import summarise

        return summarise(instance)

    def recipe(self) -> type:
        return Recipe

    def generate(self, recipe: Any, seed: int, path: Path) -> None:
        self.write_instance(generate(recipe, seed)[0], path)

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        read = action_file.read_actions if action_file.recognises(path) else plan_file.read_plan
        return read(instance, path)

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        """A scenario's plan is written in the scenario's own format if its name ends in .json."""
        if instance.foreign is not None and path.suffix.casefold() == ".json":
            action_file.write_actions(instance, instance.foreign, plan, path)
        else:
            plan_file.write_plan(plan, path)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        return check(instance, plan)

    def _roster(self, instance: Instance, plan: Plan) -> Roster:
        return Roster(instance, plan, check(instance, plan))

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        return self._roster(instance, plan).rows()

    def view(self, instance: Instance, plan: Plan) -> View:
        return view_of(self._roster(instance, plan))

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.shunting.views.omissions import explain

        return explain(self._roster(instance, plan))

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return park_everything(instance)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        yield Bound({})
        from lns_yard.problems.shunting.summary import bounds

        yield from bounds(instance, stop)

    def kernels_cached(self) -> bool:
        return bool(self._engine().kernels_cached())

    def compile_kernels(self) -> None:
        self._engine().compile_kernels()

    def _engine(self) -> Any:
        return import_module(f"{__package__}.engine")

    def engine(self, instance: Instance, options: Any, seed: int, workers: int) -> Engine[Plan]:
        engine: Engine[Plan] = self._engine().new_engine(instance, options, seed, workers)
        return engine


PROBLEM: Problem[Instance, Plan] = Shunting()
