"""A ceiling on each search's cost, with the kernels as users have them: without bounds checks."""

import json
import os
import subprocess
import sys
from functools import cache
from pathlib import Path
from statistics import fmean

import pytest

from lns_yard.problems.registry import BUILT_IN
from tests.problems.quality import CASES, RECORDED, SEEDS, cost_of

CEILING, FLOOR = 1.06, 0.9
"""Times the recorded cost. A record that the search has left far behind would hide a later loss."""
SCRIPT = """
import sys
from lns_yard.kernels.jit import BOUNDS_CHECKED, COMPILED
from tests.problems.quality import costs_of

assert COMPILED and not BOUNDS_CHECKED
print(costs_of(sys.argv[1]))
"""


@cache
def unchecked_costs(problem):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    command, root = [sys.executable, "-c", SCRIPT, problem], Path(__file__).parents[2]
    done = subprocess.run(command, env=environment, cwd=root, text=True, capture_output=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_every_problem_has_a_ceiling():
    assert CASES.keys() == json.loads(RECORDED.read_text()).keys() == set(BUILT_IN)


@pytest.mark.parametrize("problem", CASES)
def test_the_plans_are_as_good_as_recorded(problem):
    share = fmean(unchecked_costs(problem)) / json.loads(RECORDED.read_text())[problem]
    assert FLOOR <= share <= CEILING, f"If this is meant, run: python -m tests.problems.quality {problem}"


@pytest.mark.parametrize("problem", CASES)
def test_bounds_checks_change_no_result(problem):
    assert cost_of(problem, SEEDS[0]) == unchecked_costs(problem)[0]
