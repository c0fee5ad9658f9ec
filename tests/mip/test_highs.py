import functools
import math
import platform
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.optimize import linprog

import lns_yard
from lns_yard.core.deadline import Deadline
from lns_yard.mip import (
    HotStart,
    Model,
    approximate_lp,
    binding,
    highs,
    process,
    prove_mip,
    solve_lp,
    solve_mip,
)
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


@pytest.fixture
def moved_binding(monkeypatch):
    """A scipy that keeps HiGHS under another private name."""
    monkeypatch.setattr(binding, "MODULE", "scipy.optimize._highspy._elsewhere")
    monkeypatch.setattr(binding, "works", binding.works.__wrapped__)
    monkeypatch.setattr(highs, "_solver_class", functools.cache(highs._solver_class.__wrapped__))
    assert highs._solver_class() is highs.PublicSolver


@pytest.fixture(params=["binding", "public"])
def each_way(request):
    if request.param == "public":
        request.getfixturevalue("moved_binding")
    else:
        assert highs._solver_class() is not highs.PublicSolver


@pytest.fixture
def reporting():
    if not binding.works(reporting=True):
        pytest.skip("the HiGHS of this scipy does not report its points")


@pytest.fixture
def in_a_process(monkeypatch, reporting):
    monkeypatch.setattr(highs, "LARGE_ENTRIES", 0)


def test_a_mip_is_solved_and_proved(each_way):
    solution = solve_mip(knapsack())
    assert solution.x.tolist() == [0, 1, 1]
    assert (solution.objective, solution.bound, solution.optimal) == (87, 87, True)
    assert prove_mip(knapsack()).optimal


def test_an_lp_has_duals(each_way):
    solution = solve_lp(knapsack())
    assert solution.objective == pytest.approx(86)
    assert solution.duals == pytest.approx([-2])


@pytest.mark.parametrize("options", [{"mip_max_nodez": 3}, {"presolve": 0.5}])
def test_an_option_that_highs_would_ignore_is_refused(options):
    with pytest.raises(ValueError, match="refused the option"):
        solve_mip(knapsack(), options=options)


def test_a_model_that_was_not_searched_has_no_bound(each_way):
    model = Model()
    model.add_column(-1, upper=math.inf)
    model.add_row([0, model.add_column()], lower=1)
    assert solve_mip(model).bound == -math.inf


def test_the_caller_s_own_use_of_highs_does_not_get_in_the_way(each_way):
    """HiGHS refuses to run with another number of threads than its scheduler was started with."""
    with pytest.warns(Warning, match="threads"):
        assert linprog([1], bounds=(1, 2), options={"threads": 3}).fun == 1
    assert solve_mip(knapsack()).optimal


@pytest.mark.parametrize("solve", [solve_lp, solve_mip])
def test_infeasible_and_empty_models(solve, each_way):
    model = knapsack()
    model.add_row([0, 1], lower=2)
    assert (solve(model).x, solve(model).bound) == (None, math.inf)
    assert solve(Model()).objective == 0


def test_a_start_survives_when_there_is_no_time_unless_it_is_infeasible(each_way):
    assert solve_mip(knapsack(), Deadline.after(0), start=np.array([1.0, 0, 0])).objective == 90
    assert solve_mip(knapsack(), Deadline.after(0), start=np.ones(3)).x is None
    assert solve_mip(knapsack(), start=np.array([1.0, 0, 0])).objective == 87


def test_a_node_limit_repeats_on_two_threads(each_way):
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: solve_mip(market_split(rows=3), nodes=5), range(2))
    assert not first.optimal
    assert first.x.tolist() == second.x.tolist()


def test_a_stop_event_ends_the_solver_too(each_way):
    stop = threading.Event()
    threading.Timer(0.2, stop.set).start()
    assert not solve_mip(market_split(), Deadline(stop=stop)).optimal
    for thread in threading.enumerate():
        if thread.name == "lns-yard-highs":
            thread.join(60)
            assert not thread.is_alive()


def test_a_call_that_does_not_stop_is_abandoned():
    release = threading.Event()
    assert not run_until(Deadline.after(0.01), release.wait, lambda: None)
    release.set()


def random_lp(seed):
    """Rows of each kind: equations, with one limit and with two."""
    rng, model = np.random.default_rng(seed), Model()
    model.offset = 5
    columns, weights = model.add_columns(rng.normal(size=12), upper=4), rng.normal(size=(8, 12))
    sums = weights @ rng.uniform(0, 4, 12)
    rows = model.add_rows(8, lower=sums - [0, 1, math.inf, 1] * 2, upper=sums + [0, 1, 1, math.inf] * 2)
    model.add_entries(rows[:, None], columns, weights)
    return model


@pytest.mark.parametrize("options", [{}, {"solver": "ipm", "run_crossover": "off", "presolve": "off"}])
def test_the_public_functions_give_the_same_values_and_duals(request, options, recwarn):
    expected = [solve_lp(random_lp(seed), options=options) for seed in range(10)]
    request.getfixturevalue("moved_binding")
    found = [solve_lp(random_lp(seed), options=options) for seed in range(10)]
    # Without crossover, older releases of HiGHS now and then leave the status unknown.
    pairs = [pair for pair in zip(expected, found, strict=True) if pair[0].optimal and pair[1].optimal]
    assert len(pairs) >= (8 if options else 10)
    for usual, solution in pairs:
        assert solution.objective == pytest.approx(usual.objective, abs=1e-4)
        assert solution.duals == pytest.approx(usual.duals, abs=1e-4)
    assert not recwarn.list


@pytest.mark.parametrize("name", ["roadef/tiny", "capacity/example-a", "station/tiny", "shunting/example-a"])
def test_each_problem_proves_the_same_bound_with_the_public_functions(request, name):
    instance = lns_yard.read(name)
    usual = lns_yard.bound(instance)
    request.getfixturevalue("moved_binding")
    assert lns_yard.bound(instance).value == pytest.approx(usual.value, rel=0.01)
    assert lns_yard.solve(instance, lns_yard.Settings(iterations=20_000, workers=1)).feasible


def test_a_binding_whose_methods_have_changed_is_not_used(monkeypatch):
    monkeypatch.setattr(binding, "_send", lambda highs, job: highs.addColumns())
    assert not binding.works.__wrapped__(reporting=False)


@pytest.mark.parametrize("where", ["thread", "process"])
def test_a_stop_keeps_the_best_point_of_a_solver_that_is_slow_to_stop(monkeypatch, request, reporting, where):
    if where == "process":
        request.getfixturevalue("in_a_process")
    solver = process.ProcessSolver if where == "process" else binding.BindingSolver
    stop, release, points, run = threading.Event(), threading.Event(), [], solver.run

    def stall_at_the_second_point(self, seconds, on_point):
        def note(point):
            on_point(point)
            points.append(point)
            if len(points) == 2:
                stop.set()
                release.wait(60)

        return run(self, seconds, note)

    monkeypatch.setattr(solver, "run", stall_at_the_second_point)
    model = market_split()
    solution = solve_mip(model, Deadline(stop=stop))
    second = model.objective(points[1])
    release.set()
    assert solution.objective == pytest.approx(second) and model.admits(solution.x, 1e-4)
    assert not solution.optimal


def test_a_process_gives_the_same_answers_and_errors_and_is_used_again(in_a_process):
    assert solve_mip(knapsack()).objective == 87
    child = process._idle[-1]
    with pytest.raises(ValueError, match="refused the option"):
        solve_mip(knapsack(), options={"mip_max_nodez": 3})
    assert process._idle[-1] is child
    child.stdin.close()
    assert child.wait(60) == 0
    assert solve_mip(knapsack()).optimal


def test_where_no_process_can_be_started_the_model_is_solved_here(in_a_process, monkeypatch):
    monkeypatch.setattr(process, "_idle", [])
    monkeypatch.setattr(sys, "executable", "/no/python")
    assert solve_mip(knapsack()).optimal


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="needs C's variable stdout")
def test_only_the_debug_lines_of_highs_are_kept_out_of_stdout():
    script = (
        "import ctypes, os; from lns_yard.mip.silence import *\n"
        "puts = ctypes.CDLL(None).puts\n"
        "with filtering_native_output(), filtering_native_output():\n"
        "    print('Python', flush=True); puts(b'C')\n"
        "    puts(b'HighsMipSolverData::transformNewIntegerFeasibleSolution tmpSolver.run();')\n"
        "    pass_on_native_output(); os.write(1, b'descriptor\\n'); puts(b'late')\n"
        "puts(b'after')"
    )
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["Python", "C", "descriptor", "late", "after"]


@pytest.mark.parametrize("first_order", [False, True])
def test_an_approximate_lp_comes_near_the_optimum_and_claims_no_bound(first_order, monkeypatch):
    rng = np.random.default_rng(0)
    model = Model()
    columns = model.add_columns(-rng.uniform(1, 100, (30, 30)), upper=np.inf).reshape(30, 30)
    for line in (*columns, *columns.T):
        model.add_row(line, upper=1)
    monkeypatch.setattr("lns_yard.mip.highs.FIRST_ORDER_ROWS", 0 if first_order else 100)
    found = approximate_lp(model, Deadline(), 3000, HotStart(np.zeros(900), np.zeros(60), 50.0))
    optimum = solve_lp(model).objective
    assert (found.objective, found.duals.sum()) == pytest.approx((optimum, optimum), rel=0.01)
    assert found.bound == -np.inf and not found.optimal
