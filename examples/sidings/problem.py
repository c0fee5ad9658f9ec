"""Stabling as a `Problem`."""

from lns_yard.problems.sidings.instance import Instance, Plan

from lns_yard.problems.base import Problem


class Sidings(Problem):
    name = "sidings"
    instance_forms = "a YAML file with the line 'problem: sidings'"

    def fallback_plan(self, instance: Instance) -> Plan:
        return {}


PROBLEM = Sidings()
