"""The challenge's files: instances in each of their forms, and plans."""

from lns_yard.problems.roadef.formats.contents import build_instance, contents_of
from lns_yard.problems.roadef.formats.instance_reader import read_instance, recognises
from lns_yard.problems.roadef.formats.instance_writer import write_instance
from lns_yard.problems.roadef.formats.plan_file import check_plan_belongs, read_plan, write_plan

__all__ = [
    "build_instance",
    "check_plan_belongs",
    "contents_of",
    "read_instance",
    "read_plan",
    "recognises",
    "write_instance",
    "write_plan",
]
