"""ROADEF/EURO 2014 as a `Problem`. The engine is imported late, so that only a search pays for numba."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from importlib import import_module
from pathlib import Path
from threading import Event
from typing import Any, Literal

from lns_yard.problems.protocol import Bound, Problem, Reading, Summary
from lns_yard.problems.roadef import formats
from lns_yard.problems.roadef.check import check
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.options import NEIGHBOURHOODS, Options, PhaseOptions
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.summary import summarise
from lns_yard.problems.roadef.warm.start import WarmStart
from lns_yard.search.engine import Engine
from lns_yard.search.start import Pins, Start
from lns_yard.verdict import Verdict
from lns_yard.views import Explanation, View

JUNCTION_PER_EVENT = "junction-per-event"


class Roadef:
    """See `Problem` for what each member means."""

    name = "roadef"
    sense: Literal["min", "max"] = "min"
    instance_forms = "a folder or zip of the challenge's CSV files, its inputData.csv, or a workbook"
    plan_suffix = ".csv"
    rules: tuple[str, ...] = ("standard", JUNCTION_PER_EVENT)
    objectives: tuple[str, ...] = ("cost",)
    methods: Mapping[str, Any] = {}
    neighbourhoods: tuple[str, ...] = NEIGHBOURHOODS
    options: type = Options
    phase_options: type = PhaseOptions
    defaults = Path(__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        return formats.recognises(path)

    def read_instance(self, path: Path, reading: Reading) -> Instance:
        return _under(reading.rules, formats.read_instance(path, reading.overrides))

    def build_instance(self, contents: Mapping[str, Any], reading: Reading) -> Instance:
        return _under(reading.rules, formats.build_instance(contents, reading.overrides))

    def contents(self, instance: Instance) -> dict[str, Any]:
        return formats.contents_of(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        formats.write_instance(instance, path)

    def warnings(self, instance: Instance) -> tuple[str, ...]:
        return instance.warnings

    def summarise(self, instance: Instance) -> Summary:
        return summarise(instance)

    def recipe(self) -> type:
        from lns_yard.problems.roadef.generate import Recipe

        return Recipe

    def generate(self, recipe: Any, seed: int, path: Path) -> None:
        from lns_yard.problems.roadef.generate import generate

        formats.write_instance(generate(recipe, seed), path)

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        plan = formats.read_plan(path)
        formats.check_plan_belongs(instance, plan, path)
        return plan

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        formats.write_plan(plan, path)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        return check(instance, plan)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.roadef.views.rows import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.roadef.views.charts import view_of

        return view_of(instance, plan)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.roadef.views.omissions import explain

        return explain(instance, plan)

    def fallback_plan(self, instance: Instance) -> Plan:
        return Plan({})

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        yield Bound({})
        from lns_yard.problems.roadef.exact import bounds

        yield from bounds(instance, stop)

    def kernels_cached(self) -> bool:
        from lns_yard.problems.roadef.engine import kernels_cached

        return kernels_cached()

    def compile_kernels(self) -> None:
        from lns_yard.problems.roadef.engine import compile_kernels

        import_module(f"{__package__}.state.importing")  # only a warm start loads its entry otherwise
        compile_kernels()

    def engine(self, instance: Instance, options: Any, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.roadef.engine import RoadefEngine
        from lns_yard.problems.roadef.state.packing import Packed

        return RoadefEngine(Packed(instance), options, seed, workers)


def _under(rules: str, instance: Instance) -> Instance:
    if rules == JUNCTION_PER_EVENT:
        return replace(instance, parameters=replace(instance.parameters, junction_cost_per_event=True))
    return instance


PROBLEM: Problem[Instance, Plan] = Roadef()
