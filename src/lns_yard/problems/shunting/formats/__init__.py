"""Our YAML files, and the JSON files of the Robust-Rail-NL projects."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from lns_yard.files.disruptions import Disruptions
from lns_yard.files.own_formats import begins_with_problem
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.shunting.formats import disruptions, instance_file, plan_file
from lns_yard.problems.shunting.formats.instance_file import INSTANCE, contents, write_instance
from lns_yard.problems.shunting.formats.robust_rail import plan_reader, plan_writer, scenario_reader
from lns_yard.problems.shunting.formats.robust_rail.evaluator import arrange, refusal_warnings
from lns_yard.problems.shunting.instance import Instance
from lns_yard.problems.shunting.plan import Plan

__all__ = [
    "arrange",
    "contents",
    "read_instance",
    "read_plan",
    "recognises",
    "refusal_warnings",
    "write_instance",
    "write_plan",
]


def recognises(path: Path) -> bool:
    return INSTANCE.recognises(path) or scenario_reader.recognises(path)


def read_instance(source: Source, reading: Reading) -> Instance:
    changes = Disruptions(reading.overrides, disruptions.KEYS)
    instance = _read_undisrupted(source, replace(reading, overrides=changes.others))
    return disruptions.disrupt(instance, changes) if changes else instance


def _read_undisrupted(source: Source, reading: Reading) -> Instance:
    if isinstance(source, Path) and not begins_with_problem(source) and scenario_reader.recognises(source):
        return scenario_reader.read_scenario(source, reading)
    return INSTANCE.read(source, partial(instance_file.read_instance, rules=reading.rules), reading.overrides)


def read_plan(instance: Instance, path: Path) -> Plan:
    if begins_with_problem(path):  # The names in our own JSON may be any of the other format's keys.
        return plan_file.read_plan(instance, path)
    read = plan_reader.read_actions if plan_reader.recognises(path) else plan_file.read_plan
    return read(instance, path)


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    """A scenario's plan is written in the scenario's own format if its name ends in .json."""
    if instance.scenario is not None and path.suffix.casefold() == ".json":
        plan_writer.write_actions(instance, instance.scenario, plan, path)
    else:
        plan_file.write_plan(instance, plan, path)
