"""What is called optimal, infeasible, proved or a bound is held against brute force."""

import copy
import math
import os
import random
import threading
from dataclasses import replace

import pytest

import lns_yard
from lns_yard.problems.capacity.exact import bounds
from lns_yard.problems.capacity.plan import Plan
from tests.problems.capacity.yards import brute_force, random_contents, solved

SEEDS = range(100, 100 + int(os.environ.get("CLAIM_CASES", 6)))
DAY = 1440
PROOFS_FIRST = {"phases.saturate.neighbourhoods.prove": 10_000}


def with_windows(case, change):
    """`change` takes the windows of one service, or one closure, and gives new ones."""
    case = copy.deepcopy(case)
    for service in case["services"].values():
        service["arrival"], service["departure"] = change([service["arrival"], service["departure"]])
    for resource in case["resources"].values():
        resource["closed"] = [change([closure])[0] for closure in resource.get("closed", [])]
    return case


def folded(case, windows):
    laps = windows[0][0] - windows[0][0] % case["period"] if "period" in case else 0
    return [[time - laps for time in window] for window in windows]


def shifted(case, days):
    """A period divides a day here, so a periodic yard is turned by some minutes as well."""
    minutes = days * DAY + (days if "period" in case else 0)
    return with_windows(
        case, lambda own: folded(case, [[time + minutes for time in window] for window in own])
    )


def mirrored(case):
    """With time running backwards."""
    case = with_windows(case, lambda own: folded(case, [[60 - end, 60 - begin] for begin, end in own[::-1]]))
    return case | {"plans": {name: steps[::-1] for name, steps in case["plans"].items()}}


def scaled(case, factor):
    case = with_windows(case, lambda own: [[time * factor for time in window] for window in own])
    for record in (case, *case["operations"].values()):
        durations = (key for key in ("period", "horizon", "epsilon", "work", "extra") if record.get(key))
        record.update({key: record[key] * factor for key in durations})
    return case


def renamed(case):
    """Every name sorts the other way round, and so does every table."""
    names = sorted({name for key in ("resources", "operations", "plans", "services") for name in case[key]})
    new = {name: f"n{99 - number}" for number, name in enumerate(names)}

    def table(key, change):
        return {new[name]: change(value) for name, value in reversed(case[key].items())}

    return case | {
        "resources": table("resources", dict),
        "operations": table(
            "operations", lambda own: own | {"resources": [new[n] for n in own["resources"]]}
        ),
        "plans": table("plans", lambda steps: [new[name] for name in steps]),
        "services": table("services", dict),
    }


def with_fixed(instance, names):
    """These services and the fixed ones, all of which must run."""
    services = instance.data.services.items()
    kept = {name: replace(own, fixed=True) for name, own in services if own.fixed or name in names}
    return replace(instance, data=replace(instance.data, services=kept))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_checked_plan_contradicts_a_claim(seed):
    instance = lns_yard.build(
        "capacity", shifted(random_contents(seed), random.Random(seed).randint(1, 1000))
    )
    optimum = brute_force(instance)
    results = [solved(instance, "exact"), solved(instance, overrides=PROOFS_FIRST)]
    for result in results:
        assert (result.objective, result.status) == (optimum, "infeasible" if optimum is None else "optimal")
    *_, bound = instance.kind.bounds(instance.data, threading.Event())
    assert bound.value >= (-math.inf if optimum is None else optimum)
    for plan in (results[0].plan, Plan({})) if optimum is not None else ():
        for omission in instance.kind.explain(instance.data, plan).omissions:
            if omission.certainty != "observed":
                assert brute_force(with_fixed(instance, {omission.name, *omission.related})) is None
            elif not instance.data.services[omission.name].fixed:
                assert brute_force(with_fixed(instance, {omission.name})) is not None


@pytest.mark.parametrize("seed", SEEDS)
def test_shifting_scaling_renaming_and_mirroring_change_no_optimum(seed):
    def claims(case):
        instance = lns_yard.build("capacity", case)
        results = [solved(instance, "exact"), solved(instance, overrides=PROOFS_FIRST)]
        assert {result.status for result in results} <= {"optimal", "infeasible"}
        return [result.objective for result in results]

    # A horizon begins at time 0 and `epsilon` follows a hold, so open time is neither shifted nor mirrored.
    case = random_contents(seed) | {"basis": "period"}
    optimum = claims(case)
    assert claims(shifted(case, 1000)) == claims(renamed(case)) == claims(mirrored(case)) == optimum
    # A ceiling below 1 is rounded to whole minutes.
    assert claims(scaled(case | {"ceiling": 1}, 60)) == claims(case | {"ceiling": 1})


@pytest.mark.parametrize("seed", range(100, 112))
def test_the_bound_of_a_large_yard_is_valid_too(seed, monkeypatch):
    monkeypatch.setattr(bounds, "MOST_BINARIES", 0)
    instance = lns_yard.build("capacity", random_contents(seed))
    result = solved(instance, "exact")
    *_, bound = instance.kind.bounds(instance.data, threading.Event())
    assert bound.value >= (result.objective if result.feasible else -math.inf)


def test_the_seeded_cases_have_plans_that_leave_something_out():
    optima = [
        solved(lns_yard.build("capacity", random_contents(seed)), "exact").objective for seed in SEEDS[:6]
    ]
    assert sum(optimum in (1, 2, 3) for optimum in optima) >= 3
