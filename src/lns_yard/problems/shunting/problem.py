"""Shunting as a `Problem`."""

from lns_yard.problems.base import Problem
from lns_yard.problems.shunting.fallback import park_everything
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan


class Shunting(Problem):
    name = "shunting"
    instance_forms = "a YAML file with the line 'problem: shunting', or a Robust-Rail-NL scenario"
    rules = ("strict", "lenient")
    methods = ("exact",)

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return park_everything(instance)


PROBLEM = Shunting()
