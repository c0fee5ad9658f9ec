"""Tests the ROADEF solver's claims on random cases, and its plans under weights of any size.

python benchmarks/roadef.py claims --cases 2000
python benchmarks/roadef.py weights --iterations 1000000
"""

import argparse
import logging
import sys
from pathlib import Path
from statistics import mean

from pages import table

import lns_yard

TERMS = {
    "uncovCost": "uncovered",
    "junCost": "junction",
    "disjCost": "junction",
    "platAsgCost": "platform",
    "reuseCost": "reuse",
    "dwellCost": "dwell",
    "remDCost": "maintenance",
    "remTCost": "maintenance",
}


def claims(first: int, cases: int) -> int:
    sys.path.append(str(Path(__file__).parents[1]))
    from tests.problems.roadef.claims import audit

    logging.disable(logging.WARNING)
    belied = tight = 0
    for seed in range(first, first + cases):
        found, bound, best = audit(seed)
        belied, tight = belied + bool(found), tight + (bound >= 0.99 * best)
        for text in found:
            print(f"Case {seed}: {text}", flush=True)
    print(
        f"A plan belies a claim in {belied} of {cases} cases. In {tight} the bound is within 1 % of a plan."
    )
    return belied


def weight_row(source: str, name: str, weight: float, seeds: int, iterations: int) -> list:
    instance = lns_yard.read(source, lns_yard.Settings(overrides={f"instance.{name}": weight}))
    runs = (lns_yard.Settings(iterations=iterations, seed=seed + 1, workers=1) for seed in range(seeds))
    terms = [lns_yard.solve(instance, settings).verdict.terms for settings in runs]
    others = [sum(cost for term, cost in each.items() if term != TERMS[name]) for each in terms]
    own = mean(each[TERMS[name]] for each in terms)
    return [name, f"{weight:g}", own / weight, mean(others), min(others), max(others)]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=["claims", "weights"])
    parser.add_argument("--cases", type=int, default=2000)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first case")
    parser.add_argument("--instance", default="roadef/day")
    parser.add_argument("--names", nargs="+", choices=TERMS, default=["uncovCost"])
    parser.add_argument("--weights", nargs="+", type=float, default=[10.0**power for power in range(3, 10)])
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--iterations", type=int, default=1_000_000)
    given = parser.parse_args()
    if given.what == "claims":
        sys.exit(bool(claims(given.first, given.cases)))
    rows = (
        weight_row(given.instance, name, weight, given.seeds, given.iterations)
        for name in given.names
        for weight in given.weights
    )
    table("Weight|Value|Its term over its value|Other costs|Least|Most", rows)
