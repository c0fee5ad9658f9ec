"""Yard capacity as a `Problem`."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from lns_yard.core.diagrams import Diagrams
from lns_yard.core.headlines import Headline
from lns_yard.core.listings import Listing
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Omission, View
from lns_yard.problems.base import Bound, CompiledCode, Problem, Reading, Source, Summary
from lns_yard.problems.capacity import formats
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.plan import Plan
from lns_yard.problems.capacity.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.capacity.search.options import Options, PhaseOptions
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.replanning import Replanning
from lns_yard.search.rings import RingRepair
from lns_yard.search.start import Pins, Start


class Capacity(Problem[Instance, Plan]):
    name = "capacity"
    plan_type = Plan
    instance_forms = "a YAML file with the line 'problem: capacity'"
    sense = "max"
    objectives = ("served",)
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
        from lns_yard.problems.capacity.generate import Recipe

        return Recipe

    def generate(self, recipe: Any, seed: int) -> Instance:
        from lns_yard.problems.capacity.generate import generate

        return generate(recipe, seed)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        from lns_yard.problems.capacity.check import check

        return check(instance, plan)

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.capacity.summary import summarise

        return summarise(instance)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.capacity.views import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.capacity.views import view_of

        return view_of(instance, plan)

    def lists(self, instance: Instance, plan: Plan) -> list[Listing]:
        from lns_yard.problems.capacity.views import lists_of

        return lists_of(instance, plan)

    def headline(
        self, instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        from lns_yard.problems.capacity.views import headline_of

        return headline_of(instance, plan, verdict, omissions)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.capacity.views import explain

        return explain(instance, plan)

    def plain_bound(self, instance: Instance) -> Bound:
        return Bound({"services": len(instance.services)})

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        from lns_yard.problems.capacity.summary import bounds

        return bounds(instance, stop)

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return None if instance.fixed else Plan({})

    def kernels(self) -> CompiledCode:
        from lns_yard.problems.capacity.search.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.capacity.search.engine import new_engine

        return new_engine(instance, options, seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        from lns_yard.problems.capacity.check import check
        from lns_yard.problems.capacity.search.warm import WarmStart

        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def run_method(self, name: str, instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
        from lns_yard.problems.capacity.exact.methods import solve_exactly

        return solve_exactly(instance, task)

    def diagrams(self, instance: Instance, plan: Plan) -> Diagrams:
        from lns_yard.problems.capacity.replanning import diagrams_of

        return diagrams_of(instance, plan)

    def change_price(self, instance: Instance) -> tuple[float, int]:
        from lns_yard.problems.capacity.replanning import CHANGE_PRICE

        return CHANGE_PRICE, 0

    def replan(self, instance: Instance, job: Replanning[Plan]) -> None:
        from lns_yard.problems.capacity.replanning import choose
        from lns_yard.problems.capacity.search.warm import WarmStart

        start = job.start
        assert isinstance(start, WarmStart)
        if obstacle := start.obstacle():
            job.prove_infeasible(f"{obstacle} Cancel or delay a service, or shorten a closure.")
            return
        by_highs = partial(choose, instance, job.plan, start.demands, job.comparison.prices)
        now, old = start.now and start.now * MINUTE, start.sound_schedules()
        RingRepair(job, start.with_pins, by_highs, now, lambda engine: engine.best.put_back(old)).run()


PROBLEM = Capacity()
