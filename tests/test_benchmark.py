import runpy
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from tests.toy import TARGETS
from tests.toy_fixtures import toy_path  # noqa: F401

pytestmark = pytest.mark.usefixtures("toy_path")

SCRIPT = Path(__file__).parents[1] / "benchmarks" / "run.py"


def benchmark(*arguments):
    command = [sys.executable, SCRIPT, "toy", "--instances", "dials.toy", "--limits", "30", *arguments]
    ran = subprocess.run(command, capture_output=True, text=True, check=False)
    page = Path("results/toy.md").read_text()
    rows = [line.strip("| ").split(" | ") for line in page.splitlines() if line.startswith("| dials")]
    return ran.returncode, {row[2]: row[4:11] for row in rows}, page


def copying(name, first_dial_by_seed):
    """A solver whose plan is right but for the first dial, which should be 100."""
    for seed, dial in first_dial_by_seed.items():
        Path(f"{name}{seed}").write_text(" ".join(map(str, [dial, *TARGETS[1:]])))
    return f"{name}=cp {name}{{seed}} {{plan}}"


def test_medians_and_ratios_leave_out_invalid_plans():
    status, rows, page = benchmark(
        *("--product", copying("ours", {1: 110, 2: 130, 3: 120})),
        *("--baseline", copying("patchy", {1: 140, 2: -1})),
        *("--baseline", copying("weak", {1: 180, 2: 180, 3: 180})),
    )
    assert status == 0
    assert rows["ours"] == ["3/3", "20", "10", "30", "100.0%", "0.500", "-"]
    assert rows["patchy"][:2] == ["1/3", "40"]
    assert "seed 2, patchy x1: the checker finds breaches" in page
    assert "seed 3, patchy x1: exit status 1" in page


def test_a_sitting_resumes_only_when_asked():
    arguments = ("--product", copying("ours", {1: 110}), "--seeds", "1")
    benchmark(*arguments)
    copying("ours", {1: 150})
    assert benchmark(*arguments, "--resume")[1]["ours"][1] == "10"
    assert benchmark(*arguments)[1]["ours"][1] == "50"


def test_a_referee_that_disagrees_fails_the_run():
    referee = shlex.join(["echo", '{"cost": 10.02}'])
    status, rows, page = benchmark(
        "--product", copying("ours", {1: 110}), "--seeds", "1", "--referee", referee
    )
    assert (status, rows["ours"][0]) == (1, "0/1")
    assert "referee's cost is 10.02" in page


def test_a_variant_runs_the_product_with_more_arguments():
    _, rows, _ = benchmark(
        "--product", copying("ours", {1: 100}), "--seeds", "1", "--variant", "short=--iterations 500"
    )
    assert rows["short"][0] == "1/1"
    assert int(rows["short"][-1].replace(",", "")) > 0


def test_the_curve_is_read_from_the_plan_on_disk():
    _, _, page = benchmark("--product", copying("ours", {1: 110}), "--seeds", "1", "--curve", "0", "1000")
    assert "| At 0 s | At 1000 s | Primal integral |" in page
    assert "| dials.toy | 30 | ours | 1 | - | 10 | 0." in page


def test_the_primal_integral_by_hand():
    integral = runpy.run_path(str(SCRIPT.with_name("curves.py")))["primal_integral"]
    # No plan for 2 s, a gap of a half for 4 s, a broken file for 1 s, the best for 3 s; the last comes late.
    curve = [(2, 200), (6, None), (7, 100), (11, 400)]
    assert integral(curve, 10, 100) == pytest.approx((2 + 4 * 0.5 + 1) / 10)
    assert integral([], 10, 100) == 1
    assert integral([(0, 0)], 10, 0) == 0
