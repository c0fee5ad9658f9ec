"""Runs that go on from a start plan, on instances built in code."""

from functools import cache
from pathlib import Path

import lns_yard
from lns_yard.problems.base import Reading
from lns_yard.problems.roadef.generate import Recipe, generate
from lns_yard.problems.roadef.problem import PROBLEM
from lns_yard.problems.roadef.search.options import Options
from lns_yard.search.start import Pins


def replan(instance, start, iterations=3000, seed=1, workers=1, **pin):
    """The result, whose plan the checker has accepted at the cost that the search claimed."""
    wrapped = lns_yard.Instance("roadef", (), Path("built"), PROBLEM, instance, Reading("standard"))
    settings = lns_yard.Settings(iterations=iterations, seed=seed, workers=workers, overrides={"pin": pin})
    return lns_yard.solve(wrapped, settings, start=start)


def imported(instance, plan, workers=1, **pin):
    """An engine that has not searched yet, and the outcome of each train that has a note."""
    start = PROBLEM.warm_start(instance, plan, PROBLEM.check(instance, plan), Pins(**pin))
    engine = start.engine(Options(), 1, workers)
    return engine, {note.train: note.outcome for note in start.notes}


def outcomes(result):
    return {note.train: note.outcome for note in result.start_notes}


@cache
def solved(seed):
    """A generated station with joints, links and maintenance, and a plan with room to improve."""
    instance = generate(Recipe(days=3, arrivals_per_day=24), seed)
    return instance, replan(instance, None, iterations=6000, seed=seed).plan
