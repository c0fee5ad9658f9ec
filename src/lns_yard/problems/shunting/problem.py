"""Shunting as a `Problem`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date
from functools import cache, partial
from pathlib import Path
from threading import Event
from typing import Any

from lns_yard.core.diagrams import Diagrams
from lns_yard.core.headlines import Headline
from lns_yard.core.listings import Listing
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Layout, Omission, View
from lns_yard.problems.base import Bound, CompiledCode, Problem, Reading, Source, Summary
from lns_yard.problems.shunting import formats
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan
from lns_yard.problems.shunting.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.shunting.search.options import Options, PhaseOptions
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.replanning import Replanning
from lns_yard.search.rings import RingRepair
from lns_yard.search.start import Pins, Start


class Shunting(Problem[Instance, Plan]):
    name = "shunting"
    plan_type = Plan
    instance_forms = "a YAML file with the line 'problem: shunting', or a Robust-Rail-NL scenario"
    rules = ("strict", "lenient")
    methods = ("exact",)
    neighbourhoods = NEIGHBOURHOODS
    options = Options
    phase_options = PhaseOptions
    defaults = Path(__file__).parent / "search/defaults.yaml"
    template = Path(__file__).parent / "template"

    def recognises(self, path: Path) -> bool:
        return formats.recognises(path)

    def read_instance(self, source: Source, reading: Reading) -> Instance:
        return formats.read_instance(source, reading)

    def warnings(self, instance: Instance) -> tuple[str, ...]:
        return instance.warnings

    def start_date(self, instance: Instance) -> date | None:
        return instance.start_date

    def contents(self, instance: Instance) -> dict[str, Any]:
        return formats.contents(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        formats.write_instance(instance, path)

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        return formats.read_plan(instance, path)

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        formats.write_plan(instance, plan, path)

    def recipe(self) -> type:
        from lns_yard.problems.shunting.generate import Recipe

        return Recipe

    def generate(self, recipe: Any, seed: int) -> Instance:
        from lns_yard.problems.shunting.generate import generate

        return generate(recipe, seed)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        """The verdict on a scenario's plan also warns if the scenario's own evaluator will refuse it."""
        from lns_yard.problems.shunting.check import check

        verdict = check(instance, plan)
        if instance.scenario is None or not verdict.feasible:
            return verdict
        return replace(verdict, warnings=formats.refusal_warnings(instance, instance.scenario, plan))

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.shunting.summary import summarise

        return summarise(instance)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.shunting.views import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.shunting.views import view_of

        return view_of(instance, plan)

    def layout(self, instance: Instance) -> Layout:
        from lns_yard.problems.shunting.views import layout_of

        return layout_of(instance)

    def lists(self, instance: Instance, plan: Plan) -> list[Listing]:
        from lns_yard.problems.shunting.views import lists_of

        return lists_of(instance, plan)

    def headline(
        self, instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        from lns_yard.problems.shunting.views import headline_of

        return headline_of(instance, verdict, omissions)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.shunting.views import explain

        return explain(instance, plan)

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        from lns_yard.problems.shunting.summary import bounds

        return bounds(instance, stop)

    def fallback_plan(self, instance: Instance) -> Plan | None:
        from lns_yard.problems.shunting.fallback import park_everything

        return park_everything(instance)

    def kernels(self) -> CompiledCode:
        from lns_yard.problems.shunting.search.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.shunting.search.engine import new_engine

        return new_engine(instance, options, seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        from lns_yard.problems.shunting.search.warm import WarmStart

        return WarmStart(instance, plan, verdict, pins, partial(self.check, instance))

    def run_method(self, name: str, instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
        from lns_yard.problems.shunting.exact.methods import solve_exactly

        return solve_exactly(instance, task)

    def diagrams(self, instance: Instance, plan: Plan) -> Diagrams:
        from lns_yard.problems.shunting.replanning import diagrams_of

        return diagrams_of(instance, plan)

    def change_price(self, instance: Instance) -> tuple[float, int]:
        from lns_yard.problems.shunting.replanning import change_price

        return change_price(instance)

    def trains_hit(self, instance: Instance, plan: Plan, verdict: Verdict) -> set[str]:
        from lns_yard.problems.shunting.replanning import units_hit

        return units_hit(instance, plan, verdict)

    def replan(self, instance: Instance, job: Replanning[Plan]) -> None:
        from lns_yard.problems.shunting.paths import Network
        from lns_yard.problems.shunting.search.sub_mips import Models
        from lns_yard.problems.shunting.search.warm import WarmStart

        models = cache(lambda: Models(instance, Network(instance)))
        check = partial(self.check, instance)
        warm_start = partial(WarmStart, instance, job.plan, job.comparison.before, judge=check, models=models)
        RingRepair(job, warm_start, now=job.pins.time()).run()


PROBLEM = Shunting()
