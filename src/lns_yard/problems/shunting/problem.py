"""Shunting as a `Problem`."""

from dataclasses import replace

from lns_yard.core.verdict import Verdict
from lns_yard.problems.base import Problem
from lns_yard.problems.shunting.fallback import park_everything
from lns_yard.problems.shunting.formats.robust_rail.evaluator import refusal_warnings
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan


class Shunting(Problem):
    name = "shunting"
    instance_forms = "a YAML file with the line 'problem: shunting', or a Robust-Rail-NL scenario"
    rules = ("strict", "lenient")
    methods = ("exact",)

    def check(self, instance: Instance, plan: Plan) -> Verdict:
        """The verdict on a scenario's plan also warns if the scenario's own evaluator will refuse it."""
        verdict = super().check(instance, plan)
        if instance.scenario is None or not verdict.feasible:
            return verdict
        return replace(verdict, warnings=refusal_warnings(instance, instance.scenario, plan))

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return park_everything(instance)


PROBLEM = Shunting()
