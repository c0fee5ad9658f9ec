"""What is called optimal, infeasible, proved or a bound is held against every plan that can be found."""

import math
import os
import random
from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.station.plan import Plan
from tests.problems.station import cases
from tests.problems.station.cases import DAY, built, tiny_case
from tests.problems.station.stations import MOVES_ALONE, PROOFS_FIRST, last_bound, rank, solved

SEEDS = range(int(os.environ.get("CLAIM_CASES", 8)))


def later(plan, days):
    return Plan(
        {
            name: schedule._replace(
                runs=tuple(run._replace(time=run.time + days * DAY) for run in schedule.runs)
            )
            for name, schedule in plan.schedules.items()
        }
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_no_checked_plan_contradicts_a_claim(seed):
    case, days = tiny_case(seed), random.Random(seed).randint(1, 1000)
    early, instance = built(case), built(cases.shifted(case, days))
    results = [solved(instance, "exact")]
    # With fewer than all trains in a proof, the search reasons from small groups.
    size = {"search.prove_trains": [6, 2][seed % 2]}
    results.append(solved(instance, iterations=200, **PROOFS_FIRST, **size))
    rivals = [solved(early, "exact"), solved(early, iterations=300, **MOVES_ALONE)]
    plans = [result.plan for result in results if result.feasible]
    plans += [later(result.plan, days) for result in rivals if result.feasible]
    verdicts = [lns_yard.check(instance, plan) for plan in plans]
    assert all(verdict.feasible for verdict in verdicts)
    best = min(((verdict.objective, *verdict.ties) for verdict in verdicts), default=None)
    assert results[0].status == rivals[0].status == ("optimal" if plans else "infeasible")
    for result in (*results, *rivals):
        assert result.status not in ("optimal", "infeasible") or rank(result) == best
        assert result.bound is None or best is None or result.bound <= best[0]
    assert last_bound(instance) <= (best[0] if best else math.inf)
    for omission in instance.kind.explain(instance.data, plans[0]).omissions if plans else ():
        if omission.certainty != "observed":
            group = {omission.name, *omission.related}
            assert not any(group <= plan.schedules.keys() for plan in plans)
            assert not can_run(early, group)


def can_run(instance, names):
    """By the moves alone, which share no model with the proofs."""
    trains = {name: train for name, train in instance.data.trains.items() if name in names}
    part = replace(instance, data=replace(instance.data, trains=trains, objective=("deviation",)))
    return solved(part, iterations=100, **MOVES_ALONE).feasible


def claims(case, factor=1):
    """With deviations in units of `factor` seconds."""
    instance = built(case)
    result = solved(instance, "exact")
    assert result.status in ("optimal", "infeasible")
    if not result.feasible:
        return None
    terms = result.verdict.terms
    return {name: terms[name] / (factor if name == "deviation" else 1) for name in result.verdict.levels}


@pytest.mark.parametrize("seed", SEEDS)
def test_shifting_scaling_renaming_and_mirroring_change_no_optimum(seed):
    case, factor = tiny_case(seed), [7, 60, 90][seed % 3]
    optimum = claims(case)
    assert claims(cases.shifted(case, 1000)) == optimum
    assert claims(cases.scaled(case, factor), factor) == optimum
    assert claims(cases.renamed(case)) == optimum
    assert claims(cases.mirrored(cases.reversible(case))) == claims(cases.reversible(case))


def test_the_seeded_cases_have_plans_that_cost_something():
    optima = [claims(tiny_case(seed)) for seed in range(8)]
    assert sum(optimum is not None and any(optimum.values()) for optimum in optima) >= 4
