"""Yard capacity as a `Problem`."""

from lns_yard.problems.base import Bound, Problem
from lns_yard.problems.capacity.instance import Instance
from lns_yard.problems.capacity.plan import Plan


class Capacity(Problem):
    name = "capacity"
    instance_forms = "a YAML file with the line 'problem: capacity'"
    sense = "max"
    objectives = ("served",)
    methods = ("exact",)

    def plain_bound(self, instance: Instance) -> Bound:
        return Bound({"services": len(instance.services)})

    def fallback_plan(self, instance: Instance) -> Plan | None:
        return None if instance.fixed else Plan({})


PROBLEM = Capacity()
