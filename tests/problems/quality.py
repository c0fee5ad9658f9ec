"""What each search reaches in a fixed number of iterations.

`python -m tests.problems.quality [PROBLEM]...` measures that again, and writes it to `quality.json`.
"""

import json
import sys
from pathlib import Path
from statistics import fmean

import lns_yard
from lns_yard.problems.registry import problem_named

RECORDED = Path(__file__).with_suffix(".json")
SEEDS = (1, 2, 3, 4)
CASES = {
    "roadef": ("roadef/day", 200_000),
    "capacity": ({"days": 4, "fixed": 60, "candidates": 120}, 5_000),
    "station": ({"trains": 100, "extra": 150, "platforms": 4, "lines": 2}, 10_000),
    "dispatching": ({"trains": 40, "headway": 30}, 5_000),
    "shunting": ("shunting/metz-like-night", 60_000),
}
"""A bundled instance or a recipe, and the iterations. They are too few to reach the optimum."""


def instance_of(problem):
    source, kind = CASES[problem][0], problem_named(problem)
    if isinstance(source, str):
        return lns_yard.read(source)
    return lns_yard.build(problem, kind.contents(kind.generate(kind.recipe()(**source), 1)))


def cost_of(problem, seed):
    """Lower is better. For capacity it is the services left out, since most are served by any plan."""
    instance = instance_of(problem)
    result = lns_yard.solve(instance, lns_yard.Settings(iterations=CASES[problem][1], seed=seed, workers=1))
    return len(instance.data.services) - result.objective if problem == "capacity" else result.objective


def costs_of(problem):
    return [cost_of(problem, seed) for seed in SEEDS]


if __name__ == "__main__":
    recorded = json.loads(RECORDED.read_text())
    for name in sys.argv[1:] or CASES:
        costs = costs_of(name)
        print(f"{name}: {recorded.get(name)} is now the mean of {costs}", flush=True)
        recorded[name] = round(fmean(costs), 2)
    RECORDED.write_text(json.dumps(recorded, indent=2) + "\n")
