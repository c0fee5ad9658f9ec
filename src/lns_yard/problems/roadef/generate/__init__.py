"""Seeded stations and timetables that use every feature of the model."""

from lns_yard.problems.roadef.generate.assemble import generate
from lns_yard.problems.roadef.generate.recipe import Recipe

__all__ = ["Recipe", "generate"]
