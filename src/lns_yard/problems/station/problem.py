"""Platforming and routing in a passenger station as a `Problem`."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, Any

from lns_yard.core.diagrams import Diagrams
from lns_yard.core.headlines import Headline
from lns_yard.core.listings import Listing
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Layout, Omission, View
from lns_yard.problems.base import Bound, CompiledCode, Problem, Reading, Source, Summary
from lns_yard.problems.station import formats
from lns_yard.problems.station.instance import LEVELS, Instance
from lns_yard.problems.station.plan import Plan
from lns_yard.problems.station.search.neighbourhoods import NEIGHBOURHOODS
from lns_yard.problems.station.search.options import Options, PhaseOptions
from lns_yard.search.engine import Engine
from lns_yard.search.methods import SolutionUpdate, Task
from lns_yard.search.replanning import Replanning
from lns_yard.search.rings import RingRepair
from lns_yard.search.start import Pins, Start

if TYPE_CHECKING:
    from lns_yard.files.gtfs.calls import StopTimetable
    from lns_yard.files.templates import Template


class Station(Problem[Instance, Plan]):
    name = "station"
    plan_type = Plan
    instance_forms = "a YAML file with the line 'problem: station'"
    rules = ("strict", "thesis")
    # Settings for `station` may be meant for a .dzn file, so they may name its two objectives.
    objectives = (*LEVELS, "makespan", "end_sum")
    methods = ("exact", "rolling")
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
        from lns_yard.problems.station.generate import Recipe

        return Recipe

    def generate(self, recipe: Any, seed: int) -> Instance:
        from lns_yard.problems.station.generate import generate

        return generate(recipe, seed)

    def template_for(self, timetable: "StopTimetable") -> "Template":
        from lns_yard.problems.station.from_gtfs import station_template

        return station_template(timetable)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        from lns_yard.problems.station.check import check

        return check(instance, plan)

    def summarise(self, instance: Instance) -> Summary:
        from lns_yard.problems.station.summary import summarise

        return summarise(instance)

    def rows(self, instance: Instance, plan: Plan) -> list[dict[str, Any]]:
        from lns_yard.problems.station.views import rows_of

        return rows_of(instance, plan)

    def view(self, instance: Instance, plan: Plan) -> View:
        from lns_yard.problems.station.views import view_of

        return view_of(instance, plan)

    def layout(self, instance: Instance) -> Layout:
        from lns_yard.problems.station.views import layout_of

        return layout_of(instance)

    def lists(self, instance: Instance, plan: Plan) -> list[Listing]:
        from lns_yard.problems.station.views import lists_of

        return lists_of(instance, plan)

    def headline(
        self, instance: Instance, plan: Plan, verdict: Verdict, omissions: Sequence[Omission]
    ) -> Headline:
        from lns_yard.problems.station.views import headline_of

        return headline_of(instance, plan, verdict, omissions)

    def explain(self, instance: Instance, plan: Plan) -> Explanation:
        from lns_yard.problems.station.views import explain

        return explain(instance, plan)

    def bounds(self, instance: Instance, stop: Event) -> Iterator[Bound]:
        from lns_yard.problems.station.summary import bounds

        return bounds(instance, stop)

    def fallback_plan(self, instance: Instance) -> Plan:
        return Plan({})

    def kernels(self) -> CompiledCode:
        from lns_yard.problems.station.search.engine import KERNELS

        return KERNELS

    def engine(self, instance: Instance, options: Options, seed: int, workers: int) -> Engine[Plan]:
        from lns_yard.problems.station.search.engine import new_engine

        return new_engine(instance, options, seed, workers)

    def warm_start(self, instance: Instance, plan: Plan, verdict: Verdict, pins: Pins) -> Start[Plan]:
        from lns_yard.problems.station.check import check
        from lns_yard.problems.station.search.warm import WarmStart

        return WarmStart(instance, plan, verdict, pins, partial(check, instance))

    def run_method(self, name: str, instance: Instance, task: Task) -> Iterator[SolutionUpdate[Plan]]:
        from lns_yard.problems.station.exact.methods import roll_horizon, solve_exactly

        return roll_horizon(instance, task) if name == "rolling" else solve_exactly(instance, task)

    def diagrams(self, instance: Instance, plan: Plan) -> Diagrams:
        from lns_yard.problems.station.replanning import diagrams_of

        return diagrams_of(instance, plan)

    def change_price(self, instance: Instance) -> tuple[float, int]:
        from lns_yard.problems.station.replanning import change_price

        return change_price(instance)

    def trains_hit(self, instance: Instance, plan: Plan, verdict: Verdict) -> set[str]:
        from lns_yard.problems.station.replanning import late_trains

        return super().trains_hit(instance, plan, verdict) | late_trains(instance, plan)

    def replan(self, instance: Instance, job: Replanning[Plan]) -> None:
        from lns_yard.problems.station.replanning import choose
        from lns_yard.problems.station.search.warm import WarmStart

        assert isinstance(job.start, WarmStart)
        warm_start = partial(self.warm_start, instance, job.plan, job.comparison.before)
        by_highs = partial(choose, job.plan, job.start, job.comparison.prices)
        RingRepair(job, warm_start, by_highs, job.pins.time()).run()


PROBLEM = Station()
