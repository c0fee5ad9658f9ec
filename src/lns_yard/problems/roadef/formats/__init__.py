"""The challenge's files: instances in each of their forms, and plans."""

from dataclasses import replace
from pathlib import Path

from lns_yard.files.disruptions import Disruptions
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.roadef.formats import instance_reader, plan_file
from lns_yard.problems.roadef.formats.additions import is_addition, with_additions
from lns_yard.problems.roadef.formats.disruptions import disrupt
from lns_yard.problems.roadef.formats.instance_reader import recognises
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.formats.plain_data import build_instance, contents
from lns_yard.problems.roadef.instance import JUNCTION_PER_EVENT, Instance
from lns_yard.problems.roadef.plan import Plan

__all__ = ["contents", "read_instance", "read_plan", "recognises", "write_instance", "write_plan"]


def read_instance(source: Source, reading: Reading) -> Instance:
    additions = {key: text for key, text in reading.overrides.items() if is_addition(key)}
    disruptions = Disruptions({key: text for key, text in reading.overrides.items() if key not in additions})
    if isinstance(source, Path):
        instance = instance_reader.read_instance(source, disruptions.others)
    else:
        instance = build_instance(source, disruptions.others)
    if additions:
        instance = with_additions(instance, additions)
    if disruptions:
        instance = disrupt(instance, disruptions)
    if reading.rules == JUNCTION_PER_EVENT:
        return replace(instance, parameters=replace(instance.parameters, junction_cost_per_event=True))
    return instance


def read_plan(instance: Instance, path: Path) -> Plan:
    plan = plan_file.read_plan(path)
    plan_file.check_plan_belongs(instance, plan, path)
    return plan


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    plan_file.write_plan(plan, path)
