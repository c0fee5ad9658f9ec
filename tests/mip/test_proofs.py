import math

import numpy as np
import pytest

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Model, Solution, confirm, proofs, prove_lp, prove_mip, solve_mip


def knapsack():
    model = Model()
    model.offset = 100
    model.add_row(model.add_columns([-10, -7, -6]), [5, 4, 3], upper=7)
    return model


WORSE = np.array([1.0, 0, 0])


def test_true_claims_are_confirmed():
    solution = prove_mip(knapsack())
    assert (solution.objective, solution.bound, solution.optimal) == (87, 87, True)
    relaxed = prove_lp(knapsack())
    assert (relaxed.bound, relaxed.optimal) == (pytest.approx(86), True)
    impossible = knapsack()
    impossible.add_row([0, 1], lower=2)
    assert prove_mip(impossible).bound == prove_lp(impossible).bound == math.inf


@pytest.mark.parametrize(
    "claim",
    [Solution(WORSE, 90, 90, True), Solution(bound=math.inf), Solution(WORSE, 90, 89), Solution(bound=88)],
)
def test_a_false_claim_is_corrected(claim):
    solution = confirm(knapsack(), claim)
    assert (solution.x.tolist(), solution.bound, solution.optimal) == ([0, 1, 1], 87, True)


def test_a_claim_that_there_is_no_time_to_confirm_is_dropped_and_its_point_is_kept():
    solution = confirm(knapsack(), solve_mip(knapsack()), Deadline.after(0))
    assert (solution.objective, solution.bound, solution.optimal) == (87, -math.inf, False)


def test_one_run_alone_proves_nothing():
    solution = confirm(knapsack(), Solution(WORSE, 90, 80))
    assert (solution.objective, solution.bound, solution.optimal) == (87, 80, False)


@pytest.mark.parametrize(("first", "second"), [({}, "off"), ({"presolve": "off"}, "on")])
def test_the_second_run_switches_presolve(monkeypatch, first, second):
    seen = []

    def spy(*arguments, options, **others):
        seen.append(options.get("presolve"))
        return solve_mip(*arguments, options=options, **others)

    monkeypatch.setattr(proofs, "solve_mip", spy)
    assert prove_mip(knapsack(), options=first).optimal
    assert seen == [first.get("presolve"), second]


def test_the_duals_of_an_lp_prove_its_optimum_and_other_prices_prove_less():
    model = knapsack()
    model.add_row([1], lower=1)
    best = prove_lp(model)
    assert model.dual_bound(best.duals) == pytest.approx(best.objective) == 87
    prices = np.random.default_rng(1).normal(0, 3, (50, 2))
    assert all(-math.inf < model.dual_bound(each) <= 87 + 1e-9 for each in prices)
    assert model.dual_bound(np.zeros(2)) == 100 - 10 - 7 - 6
