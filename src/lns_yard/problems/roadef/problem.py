"""ROADEF/EURO 2014 as a `Problem`."""

from lns_yard.problems.base import Problem
from lns_yard.problems.roadef.instance import Instance
from lns_yard.problems.roadef.plan import Plan
from lns_yard.problems.roadef.search.options import RULES


class Roadef(Problem):
    name = "roadef"
    instance_forms = "a folder or zip of the challenge's CSV files, its inputData.csv, or a workbook"
    plan_suffix = ".csv"
    rules = RULES
    objectives = ("cost",)

    def fallback_plan(self, instance: Instance) -> Plan:
        return Plan({})


PROBLEM = Roadef()
