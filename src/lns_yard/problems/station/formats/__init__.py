"""The YAML or JSON files of stations and their plans."""

from lns_yard.problems.station.formats.instance_file import INSTANCE, contents, read_instance, write_instance
from lns_yard.problems.station.formats.plan_file import read_plan, write_plan

__all__ = ["contents", "read_instance", "read_plan", "recognises", "write_instance", "write_plan"]

recognises = INSTANCE.recognises
