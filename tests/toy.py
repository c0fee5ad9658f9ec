"""A problem that needs no compiling: turn each dial to its target. The driver and the commands run on it."""

import math
import os
import random
import threading
import time
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from types import SimpleNamespace
from typing import Literal

from lns_yard.core.tally import Tally
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.files.atomic import write_atomically
from lns_yard.problems.base import Problem, Summary
from lns_yard.search.engine import NO_BOUND, DualBound
from lns_yard.search.methods import SolutionUpdate

TARGETS = tuple(range(100, 500, 20))
TASKS = []
"""Side tasks for each new engine."""


@dataclass(frozen=True)
class Options:
    knows_optimum: bool = False
    fault: Literal["off", "cost", "breach", "crash"] = "off"
    sound_moves: int = field(default=0, metadata={"min": 0})


@dataclass(frozen=True)
class PhaseOptions:
    stride: int = field(default=1, metadata={"min": 1, "max": 50})


@dataclass(frozen=True)
class Recipe:
    dials: int = 3


def cost_of(targets, dials):
    return float(sum(abs(target - dial) for target, dial in zip(targets, dials, strict=True)))


class ToyEngine:
    """`nudge` and `shake` are cheap moves, `heavy` overspends, `idle` has nothing to do, `stall` waits."""

    cost_scale = 10.0
    best_ties = ()
    proof = NO_BOUND

    def __init__(self, targets, options, seed, workers, start=None):
        self.targets, self.options, self.workers = targets, options, workers
        self.dials = list(start or [0] * len(targets))
        self.best = self.first_dials = tuple(self.dials)
        self.rng = [random.Random(seed * 1000 + worker) for worker in range(workers)]
        self.interrupted = threading.Event()
        self.moves = [0] * workers
        self.calls, self.outlooks, self.workers_at_hand = [], [], []
        self.tasks = list(TASKS)
        self.batches = [[] for _ in range(workers)]

    def shows(self, fault):
        return self.options.fault == fault and sum(self.moves) > self.options.sound_moves

    @property
    def best_cost(self):
        return cost_of(self.targets, self.best) - self.shows("cost") - self.shows("breach")

    @property
    def current_cost(self):
        return cost_of(self.targets, self.dials)

    @property
    def optimal(self):
        return self.options.knows_optimum and self.best_cost == 0

    def begin_phase(self, options):
        self.stride = options.stride
        self.calls.append(("phase", options.stride))

    def begin_run(self, outlook):
        self.outlooks.append(outlook)

    def next_task(self):
        return self.tasks.pop(0) if self.tasks else None

    def detach_best(self):
        plan = self.best_plan()
        return lambda: plan

    def open_round(self, progress, workers):
        self.workers_at_hand.append(workers)
        self.calls.append(("open", progress))

    def improve(self, worker, batch):
        self.batches[worker].append(batch)
        if self.shows("crash") and worker == self.workers - 1:
            raise ZeroDivisionError
        if batch.neighbourhood == "idle":
            return Tally(work=1)
        if batch.neighbourhood == "stall":
            Path("stalled").write_text(str(os.getpid()))
            self.interrupted.wait(min(batch.deadline - time.monotonic(), 30))
            return Tally(tries=1, work=batch.work)
        price = 200_000 if batch.neighbourhood == "heavy" else 50
        tries = min(batch.moves, math.ceil(batch.work / price))
        changes = [self.turn(worker, batch) for _ in range(tries)]
        self.moves[worker] += tries
        accepted = [change for change in changes if change is not None]
        return Tally(tries, len(accepted), -sum(min(change, 0) for change in accepted), tries * price)

    def turn(self, worker, batch):
        if batch.neighbourhood == "shake":
            return None
        rng = self.rng[worker]
        dial = rng.randrange(worker, len(self.dials), self.workers)
        value = max(self.dials[dial] + rng.randint(-self.stride, self.stride), 0)
        change = abs(self.targets[dial] - value) - abs(self.targets[dial] - self.dials[dial])
        if change > -batch.temperature * math.log(1 - rng.random()):
            return None
        self.dials[dial] = value
        return change

    def close_round(self):
        self.calls.append(("close", sum(self.moves)))

    def extract_plan(self):
        self.calls.append(("extract", sum(self.moves)))
        if cost_of(self.targets, self.dials) < cost_of(self.targets, self.best):
            self.best = tuple(self.dials)

    def best_plan(self):
        return (-1, *self.best[1:]) if self.shows("breach") else self.best

    def interrupt(self):
        self.interrupted.set()


def set_each_dial(targets, task):
    """The exact method. A negative target cannot be met."""
    if min(targets) < 0:
        yield SolutionUpdate(proof=DualBound(math.inf, "A target is below 0"))
    for done in range(1, len(targets) + 1):
        dials = (*targets[:done], *[-(task.options.fault == "breach")] * (len(targets) - done))
        yield SolutionUpdate(dials, DualBound(task.options.fault == "cost"), optimal=done == len(targets))


class ToyKernels:
    """TOY_CACHE names a file that stands for the kernel cache; filling it takes TOY_COMPILE_SECONDS."""

    def are_cached(self):
        return "TOY_CACHE" not in os.environ or Path(os.environ["TOY_CACHE"]).exists()

    def load(self):
        if self.are_cached():
            return
        Path(os.environ["TOY_CACHE"] + ".pid").write_text(str(os.getpid()))
        time.sleep(float(os.environ["TOY_COMPILE_SECONDS"]))
        Path(os.environ["TOY_CACHE"]).touch()

    def compile_part(self, part, parts, report):
        if part == 0:
            report(0.5)
            self.load()


def unused(self, *arguments):
    raise NotImplementedError


class Toy(Problem):
    name = "toy"
    sense = "min"
    instance_forms = "a .toy file"
    plan_suffix = ".txt"
    rules = ("standard", "doubled")
    objectives = ("distance",)
    methods = ("exact",)
    neighbourhoods = ("nudge", "shake", "heavy", "idle", "stall")
    options = Options
    phase_options = PhaseOptions
    defaults = Path(__file__).with_name("toy.yaml")
    plan_type = tuple
    last_engine = None
    contents = rows = view = explain = unused

    def recognises(self, path):
        return path.suffix == ".toy"

    def read_instance(self, path, reading):
        factor, shift = 2 if reading.rules == "doubled" else 1, int(reading.overrides.get("shift", 0))
        return tuple(factor * int(word) + shift for word in path.read_text().split())

    def warnings(self, instance):
        return ("A target is 0",) if 0 in instance else ()

    def summarise(self, instance):
        return Summary({"dials": len(instance)}, {}, self.warnings(instance))

    def recipe(self):
        return Recipe

    def generate(self, recipe, seed):
        return (seed,) * recipe.dials

    def write_instance(self, instance, path):
        path.write_text(" ".join(map(str, instance)))

    def run_method(self, name, instance, task):
        return set_each_dial(instance, task)

    def read_plan(self, instance, path):
        return tuple(map(int, path.read_text().split()))

    def write_plan(self, instance, plan, path):
        write_atomically(path, " ".join(map(str, plan)))

    def check(self, instance, plan):
        cost = cost_of(instance, plan)
        violations = tuple(
            Violation("range", "a dial is below 0", ("Dial",), "Panel", 61) for d in plan if d < 0
        )
        return Verdict(cost, {"distance": cost}, violations, {"dials": len(plan)})

    def fallback_plan(self, instance):
        return (0,) * len(instance)

    def kernels(self):
        return ToyKernels()

    def engine(self, instance, options, seed, workers):
        self.last_engine = ToyEngine(instance, options, seed, workers)
        return self.last_engine

    def warm_start(self, instance, plan, verdict, pins):
        return SimpleNamespace(
            notes=(),
            fallback=None,
            judge=partial(self.check, instance),
            engine=lambda *arguments: ToyEngine(instance, *arguments, plan),
        )


PROBLEM = Toy()
