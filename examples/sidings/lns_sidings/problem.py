"""Stabling as a `Problem`. Only `kernels` and `engine` import numba, so other commands start quickly."""

from collections.abc import Iterator
from pathlib import Path
from threading import Event
from typing import Any

from lns_sidings import formats, views
from lns_sidings.check import check
from lns_sidings.generate import Recipe, generate
from lns_sidings.instance import Instance, Plan
from lns_sidings.neighbourhoods import NEIGHBOURHOODS
from lns_sidings.warm import WarmStart
from lns_yard import Bound, Explanation, Verdict
from lns_yard.extend import CompiledCode, Engine, Pins, Problem, Reading, Source, Start, Summary, View


class Sidings(Problem[Instance, Plan]):
    name = "sidings"
    instance_forms = "a YAML file with the line 'problem: sidings'"
    plan_type = dict
    neighbourhoods = NEIGHBOURHOODS
    defaults = Path(__file__).with_name("defaults.yaml")

    def recognises(self, path: Path) -> bool:
        return formats.INSTANCE.recognises(path)

    def read_instance(self, source: Source, reading: Reading) -> Instance:
        return formats.read_instance(source, reading)

    def contents(self, instance: Instance) -> dict[str, Any]:
        return formats.contents(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        formats.INSTANCE.write(path, formats.contents(instance))

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        return formats.read_plan(instance, path)

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        formats.write_plan(plan, path)

    def recipe(self) -> type:
        return Recipe

    def generate(self, recipe: Recipe, seed: int) -> Instance:
        return generate(recipe, seed)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        return check(instance, plan)

    def summarise(self, instance: Instance) -> Summary:
        return Summary({"sidings": len(instance.sidings), "trains": len(instance.trains)}, {})

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        return [{"train": train, "siding": plan.get(train)} for train in instance.trains]

    def view(self, instance: Instance, plan: Plan) -> View:
        return views.view_of(instance, plan)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        return views.explain(instance, plan)

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        excess = sum(instance.trains.values()) - sum(instance.sidings.values())
        yield Bound({"too little track": max(excess, 0)})

    def fallback_plan(self, instance: Instance) -> Plan:
        return {}

    def kernels(self) -> CompiledCode:
        from lns_sidings.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: object, seed: int, workers: int) -> Engine[Plan]:
        from lns_sidings.engine import new_engine

        return new_engine(instance, {}, (), seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        return WarmStart(instance, plan, verdict, pins)


PROBLEM = Sidings()
