"""DISPLIB as a `Problem`. Only `kernels` and `engine` import numba, so other commands start quickly."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from threading import Event
from typing import Any

from lns_displib import formats, views
from lns_displib.alone import cost_at, least_cost, outlooks
from lns_displib.check import check
from lns_displib.generate import Recipe, generate
from lns_displib.instance import Instance, Plan
from lns_displib.search.neighbourhoods import NEIGHBOURHOODS
from lns_displib.search.options import Options
from lns_displib.warm import WarmStart
from lns_yard import Bound, Explanation, Verdict
from lns_yard.extend import (
    CompiledCode,
    Engine,
    Headline,
    Omission,
    Pins,
    Problem,
    Reading,
    Source,
    Start,
    Summary,
    Tile,
    View,
)


class Displib(Problem[Instance, Plan]):
    name = "displib"
    instance_forms = "a DISPLIB problem: JSON with the keys trains and objective, plain or gzipped"
    instance_suffixes = (".json", ".gz")
    plan_type = Plan
    plan_suffix = ".json"
    comment_mark = ""
    neighbourhoods = NEIGHBOURHOODS
    options = Options
    defaults = Path(__file__).with_name("defaults.yaml")
    instances = Path(__file__).with_name("instances")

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
        value = sum(cost_at(instance, train, operation, time) for time, train, operation in plan.events)
        formats.write_plan(plan, value, path)

    def recipe(self) -> type:
        return Recipe

    def generate(self, recipe: Recipe, seed: int) -> Instance:
        return generate(recipe, seed)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        return check(instance, plan)

    def summarise(self, instance: Instance) -> Summary:
        sizes = {
            "trains": len(instance.trains),
            "operations": sum(map(len, instance.trains)),
            "resources": len(instance.resources),
            "objective_terms": len(instance.objective),
            "trains_on_track_at_their_entry": sum(bool(train[0].resources) for train in instance.trains),
        }
        return Summary(sizes, {})

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        return views.rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        return views.view_of(instance, plan)

    def headline(
        self, instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        late, trains = verdict.counts["trains_with_a_cost"], len(instance.trains)
        cost = f"{verdict.objective:,.0f}"
        tiles = [Tile("Late trains", f"{late:,} of {trains:,}"), Tile("Cost", cost, "of their delays")]
        return Headline(f"Delays cost {cost}, and fall on {late:,} of the {trains:,} trains.", tiles)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        return views.explain(instance, plan)

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        costs = (
            least_cost(instance, train, outlooks(instance, train)[0]) for train in range(len(instance.trains))
        )
        yield Bound({"each train alone": sum(costs)})

    def kernels(self) -> CompiledCode:
        from lns_displib.search.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_displib.search.engine import new_engine

        return new_engine(instance, options, seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        return WarmStart(instance, plan, verdict, pins)


PROBLEM = Displib()
