"""Yard capacity as a `Problem`. The engine is imported late, so that only a search pays for numba."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any, Literal

from lns_yard.problems.capacity import formats
from lns_yard.problems.capacity.check import check
from lns_yard.problems.capacity.generate import Recipe, generate
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.options import NEIGHBOURHOODS, Options, PhaseOptions
from lns_yard.problems.capacity.plan import Plan
from lns_yard.problems.capacity.warm import WarmStart
from lns_yard.problems.protocol import Bound, Problem, Reading, Summary
from lns_yard.search.engine import Engine
from lns_yard.search.methods import Finding, Task
from lns_yard.search.start import Pins, Start
from lns_yard.verdict import Verdict
from lns_yard.views import Explanation, View


def _exact(instance: Instance, task: Task) -> Iterator[Finding[Plan]]:
    from lns_yard.problems.capacity.exact.method import solve_exactly

    return solve_exactly(instance, task)


class Capacity:
    """See `Problem` for what each member means."""

    name = "capacity"
    sense: Literal["min", "max"] = "max"
    instance_forms = "a YAML file with the line 'problem: capacity'"
    plan_suffix = ".yaml"
    rules: tuple[str, ...] = ("standard",)
    objectives: tuple[str, ...] = ("served",)
    methods: Mapping[str, Any] = {"exact": _exact}
    neighbourhoods: tuple[str, ...] = NEIGHBOURHOODS
    options: type = Options
    phase_options: type = PhaseOptions
    defaults = Path(__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        return formats.INSTANCE.recognises(path)

    def read_instance(self, path: Path, reading: Reading) -> Instance:
        return formats.read_instance(path, reading.overrides)

    def build_instance(self, contents: Mapping[str, Any], reading: Reading) -> Instance:
        return formats.read_instance(contents, reading.overrides)

    def contents(self, instance: Instance) -> dict[str, Any]:
        return formats.contents(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        formats.INSTANCE.write(path, formats.contents(instance))

    def warnings(self, instance: Instance) -> tuple[str, ...]:
        return instance.warnings

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.capacity.summary import summarise

        return summarise(instance)

    def recipe(self) -> type:
        return Recipe

    def generate(self, recipe: Any, seed: int, path: Path) -> None:
        self.write_instance(generate(recipe, seed)[0], path)

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        return formats.read_plan(instance, path)

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        formats.write_plan(plan, path)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        return check(instance, plan)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.capacity.views.charts import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.capacity.views.charts import view_of

        return view_of(instance, plan)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.capacity.views.omissions import explain

        return explain(instance, plan)

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return None if instance.fixed else Plan({})

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        yield Bound({"services": len(instance.services)})
        from lns_yard.problems.capacity.summary import bounds

        yield from bounds(instance, stop)

    def kernels_cached(self) -> bool:
        from lns_yard.problems.capacity.engine import kernels_cached

        return kernels_cached()

    def compile_kernels(self) -> None:
        from lns_yard.problems.capacity.engine import compile_kernels

        compile_kernels()

    def engine(self, instance: Instance, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.capacity.engine import new_engine

        return new_engine(instance, options, seed, workers)


PROBLEM: Problem[Instance, Plan] = Capacity()
