"""The station as a `Problem`. The CP 2025 files are a second kind of instance, with rooms of their own."""

from collections.abc import Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

from lns_yard.problems.base import FOLDERS, Problem
from lns_yard.problems.dispatching.formats import recognises
from lns_yard.problems.dispatching.instance import OBJECTIVES, Dispatch
from lns_yard.problems.station.instance import LEVELS, Instance
from lns_yard.problems.station.plan import Plan


class Station(Problem):
    name = "station"
    instance_forms = "a YAML file with the line 'problem: station', or a .dzn file of the CP 2025 benchmark"
    rules = ("strict", "thesis")
    objectives = (*LEVELS, *OBJECTIVES)
    methods = ("exact", "rolling")

    def room(self, name: str, subject: object = None) -> Any:
        if _is_dispatch(subject):
            return import_module(f"lns_yard.problems.dispatching.{FOLDERS.get(name, '')}{name}")
        return super().room(name)

    def fallback_plan(self, instance: Instance | Dispatch) -> Plan | None:
        return None if isinstance(instance, Dispatch) else Plan({})


def _is_dispatch(subject: object) -> bool:
    if isinstance(subject, Path):
        return recognises(subject)
    return "t_routes" in subject if isinstance(subject, Mapping) else isinstance(subject, Dispatch)


PROBLEM = Station()
