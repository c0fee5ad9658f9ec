import math
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import linprog

from lns_yard.mip import Deadline, Model, solve_lp, solve_mip
from lns_yard.mip.limits import run_until


def knapsack():
    model = Model()
    model.offset = 100
    model.add_row(model.add_columns([-10, -7, -6]), [5, 4, 3], upper=7)
    return model


def market_split(seed=0, rows=5):
    """A model that takes hours to prove."""
    weights = np.random.default_rng(seed).integers(100, size=(rows, 10 * rows))
    model = Model()
    halves = weights.sum(axis=1) // 2
    sums = model.add_rows(rows, lower=halves, upper=halves)
    model.add_entries(sums[:, None], model.add_columns(np.zeros(10 * rows)), weights)
    model.add_entries(sums, model.add_columns(np.ones(rows), upper=math.inf, integer=False))
    return model


def test_a_mip_is_solved_and_proved():
    solution = solve_mip(knapsack())
    assert solution.x.tolist() == [0, 1, 1]
    assert (solution.objective, solution.bound, solution.optimal) == (87, 87, True)


def test_an_lp_has_duals():
    solution = solve_lp(knapsack())
    assert solution.objective == pytest.approx(86)
    assert solution.duals == pytest.approx([-2])


@pytest.mark.parametrize("options", [{"mip_max_nodez": 3}, {"presolve": 0.5}])
def test_an_option_that_highs_would_ignore_is_refused(options):
    with pytest.raises(ValueError, match="refused the option"):
        solve_mip(knapsack(), options=options)


def test_a_model_that_was_not_searched_has_no_bound():
    model = Model()
    model.add_column(-1, upper=math.inf)
    model.add_row([0, model.add_column()], lower=1)
    assert solve_mip(model).bound == -math.inf


def test_the_caller_s_own_use_of_highs_does_not_get_in_the_way():
    """HiGHS refuses to run with another number of threads than its scheduler was started with."""
    with pytest.warns(Warning, match="threads"):
        assert linprog([1], bounds=(1, 2), options={"threads": 3}).fun == 1
    assert solve_mip(knapsack()).optimal


@pytest.mark.parametrize("solve", [solve_lp, solve_mip])
def test_infeasible_and_empty_models(solve):
    model = knapsack()
    model.add_row([0, 1], lower=2)
    assert (solve(model).x, solve(model).bound) == (None, math.inf)
    assert solve(Model()).objective == 0


def test_a_start_survives_when_there_is_no_time_unless_it_is_infeasible():
    assert solve_mip(knapsack(), Deadline.after(0), start=np.array([1.0, 0, 0])).objective == 90
    assert solve_mip(knapsack(), Deadline.after(0), start=np.ones(3)).x is None
    assert solve_mip(knapsack(), start=np.array([1.0, 0, 0])).objective == 87


def test_a_node_limit_repeats_on_two_threads():
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: solve_mip(market_split(rows=3), nodes=5), range(2))
    assert not first.optimal
    assert first.x.tolist() == second.x.tolist()


def test_a_stop_event_ends_the_solver_too():
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    assert not solve_mip(market_split(), Deadline(stop=stop)).optimal
    for thread in threading.enumerate():
        if thread.name == "highs":
            thread.join(60)
            assert not thread.is_alive()


def test_a_call_that_does_not_stop_is_abandoned():
    release = threading.Event()
    assert not run_until(Deadline.after(0.01), release.wait, lambda: None)
    release.set()


@pytest.mark.skipif(sys.platform == "win32", reason="calls the C library of Unix")
@pytest.mark.parametrize("setup", ["", "silence._c_streams = lambda: None"])
def test_native_output_is_dropped(setup):
    script = (
        f"import ctypes\nfrom lns_yard.mip import silence\n{setup}\nlibc = ctypes.CDLL(None)\n"
        "with silence.native_silence(), silence.native_silence(): libc.printf(b'noise')\n"
        "libc.printf(b'kept')"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).stdout == b"kept"
