"""Instances in each of their forms, which are the challenge's tables and our site file, and plans."""

import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from lns_yard.files.disruptions import Disruptions
from lns_yard.files.own_formats import TEXT_SUFFIXES
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.roadef.formats import instance_reader, instance_writer, plan_file
from lns_yard.problems.roadef.formats.additions import is_addition, with_additions
from lns_yard.problems.roadef.formats.disruptions import disrupt
from lns_yard.problems.roadef.formats.extensions import NO_PARKING, is_key, with_no_parking
from lns_yard.problems.roadef.formats.plain_data import build_instance, contents
from lns_yard.problems.roadef.formats.site.reader import SITE, is_site, read_site
from lns_yard.problems.roadef.formats.site.writer import write_site
from lns_yard.problems.roadef.instance import JUNCTION_PER_EVENT, Instance
from lns_yard.problems.roadef.plan import Plan

__all__ = ["contents", "read_instance", "read_plan", "recognises", "write_instance", "write_plan"]


def recognises(path: Path) -> bool:
    return SITE.recognises(path) or instance_reader.recognises(path)


def read_instance(source: Source, reading: Reading) -> Instance:
    additions = {key: text for key, text in reading.overrides.items() if is_addition(key)}
    barred = {key: text for key, text in reading.overrides.items() if is_key(key, NO_PARKING)}
    others = {key: text for key, text in reading.overrides.items() if key not in additions | barred}
    disruptions = Disruptions(others)
    instance = _read_any_form(source, disruptions.others)
    for text in barred.values():
        instance = with_no_parking(instance, text)
    if additions:
        instance = with_additions(instance, additions)
    if disruptions:
        instance = disrupt(instance, disruptions)
    if reading.rules == JUNCTION_PER_EVENT:
        return replace(instance, parameters=replace(instance.parameters, junction_cost_per_event=True))
    return instance


def _read_any_form(source: Source, overrides: Mapping[str, str]) -> Instance:
    if is_site(source):
        return read_site(source, overrides)
    if isinstance(source, Path):
        return instance_reader.read_instance(source, overrides)
    return build_instance(source, overrides)


def write_instance(instance: Instance, path: Path) -> None:
    if path.suffix.casefold() in TEXT_SUFFIXES and not os.path.isdir(path):  # noqa: PTH112  (it raises nothing)
        write_site(instance, path)
    else:
        instance_writer.write_instance(instance, path)


def read_plan(instance: Instance, path: Path) -> Plan:
    plan = plan_file.read_plan(path, instance.start_date)
    plan_file.check_plan_belongs(instance, plan, path)
    return plan


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    plan_file.write_plan(plan, path)
