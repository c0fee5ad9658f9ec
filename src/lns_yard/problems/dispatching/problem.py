"""In-station dispatching as a `Problem`."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

from lns_yard.core.diagrams import Diagrams
from lns_yard.core.headlines import Headline
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Layout, Omission, View
from lns_yard.problems.base import Bound, CompiledCode, Problem, Reading, Source, Summary
from lns_yard.problems.dispatching import formats
from lns_yard.problems.dispatching.instance import OBJECTIVES, Instance
from lns_yard.problems.dispatching.plan import Plan
from lns_yard.problems.dispatching.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.dispatching.search.options import Options
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.replanning import Replanning
from lns_yard.search.rings import RingRepair
from lns_yard.search.start import Pins, Start


class Dispatching(Problem[Instance, Plan]):
    name = "dispatching"
    plan_type = Plan
    instance_forms = "a .dzn file of the CP 2025 benchmark"
    instance_suffixes = (".dzn",)
    comment_mark = "%"
    # The benchmark has one set of rules. Both choices of `station` are accepted, and mean those.
    rules = ("strict", "thesis")
    objectives = OBJECTIVES
    methods = ("exact",)
    neighbourhoods = NEIGHBOURHOODS
    options = Options
    defaults = Path(__file__).parent / "search/defaults.yaml"
    retired = (
        "search.chain",
        "search.repair_trains",
        "search.horizon_trains",
        "search.horizon_step",
        "options.focus",
        "neighbourhoods.restore",
        "neighbourhoods.cancel",
        "neighbourhoods.wait",
        "neighbourhoods.repair",
    )

    @property
    def known_as(self) -> str:
        """Stored plans, settings and results of .dzn files all say `station`."""
        return "station"

    def recognises(self, path: Path) -> bool:
        return formats.recognises(path)

    def read_instance(self, source: Source, reading: Reading) -> Instance:
        return formats.read_instance(source, reading)

    def contents(self, instance: Instance) -> dict[str, Any]:
        return formats.contents(instance)

    def write_instance(self, instance: Instance, path: Path) -> None:
        formats.write_instance(instance, path)

    def read_plan(self, instance: Instance, path: Path) -> Plan:
        return formats.read_plan(instance, path)

    def write_plan(self, instance: Instance, plan: Plan, path: Path) -> None:
        formats.write_plan(instance, plan, path)

    def recipe(self) -> type:
        from lns_yard.problems.dispatching.generate import Recipe

        return Recipe

    def generate(self, recipe: Any, seed: int) -> Instance:
        from lns_yard.problems.dispatching.generate import generate

        return generate(recipe, seed)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        from lns_yard.problems.dispatching.check import check

        return check(instance, plan)

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.dispatching.summary import summarise

        return summarise(instance)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.dispatching.views import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.dispatching.views import view_of

        return view_of(instance, plan)

    def layout(self, instance: Instance) -> Layout:
        from lns_yard.problems.dispatching.views import layout_of

        return layout_of(instance)

    def headline(
        self, instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        from lns_yard.problems.dispatching.views import headline_of

        return headline_of(instance, plan, verdict)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.dispatching.views import explain

        return explain(instance, plan)

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        from lns_yard.problems.dispatching.summary import bounds

        return bounds(instance, stop)

    def kernels(self) -> CompiledCode:
        from lns_yard.problems.dispatching.search.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.dispatching.search.engine import new_engine

        return new_engine(instance, options, seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        from lns_yard.problems.dispatching.check import check
        from lns_yard.problems.dispatching.search.warm import WarmStart

        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def run_method(self, name: str, instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
        from lns_yard.problems.dispatching.exact.methods import solve_exactly

        return solve_exactly(instance, task)

    def diagrams(self, instance: Instance, plan: Plan) -> Diagrams:
        from lns_yard.problems.dispatching.replanning import diagrams_of

        return diagrams_of(instance, plan)

    def change_price(self, instance: Instance) -> tuple[float, int]:
        from lns_yard.problems.dispatching.replanning import CHANGE_SECONDS

        return CHANGE_SECONDS, 0

    def replan(self, instance: Instance, job: Replanning[Plan]) -> None:
        from lns_yard.problems.dispatching.replanning import choose
        from lns_yard.problems.dispatching.search.warm import WarmStart

        start = job.start
        assert isinstance(start, WarmStart)
        warm_start = partial(self.warm_start, instance, job.plan, job.comparison.before)
        by_highs = partial(choose, instance, job.plan, start.pinned, start.now, job.comparison.prices)
        RingRepair(job, warm_start, by_highs, start.now).run()


PROBLEM = Dispatching()
