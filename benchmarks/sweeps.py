"""Measures the driver's rules, and how well sweeps tell signal from noise. Each part writes results/PART.md.

python benchmarks/sweeps.py rules | placebo | tune
"""

import argparse
import json
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from statistics import fmean, stdev

from pages import table, write_page

import lns_yard
from lns_yard.search.stopping import StopRequest
from lns_yard.sweep.comparison import compare
from lns_yard.sweep.findings import CONFIDENCE, Findings
from lns_yard.sweep.study import Study
from lns_yard.sweep.summary import Standing, summarise

RUNS = Path("runs/benchmarks")
SWEEPS = 200
STORED = {"roadef/day": 200_000, "shunting/metz-like-day": 5000}
"""Iterations by instance. The costs of the second are lumpy."""
STORED_SEEDS = 100


def records_of(sweep: str, folder: Path) -> dict:
    lns_yard.run_sweep(sweep, folder)
    return Study(sweep, folder).runner(StopRequest()).records


def rules() -> list[str]:
    records = records_of("rules", RUNS / "rules")
    parts = [
        "The mean objective of ten seeds, each of 5 s, and its change from the default in the first cell.\n"
        f"A change in bold is beyond noise, with {CONFIDENCE:.0%} confidence for its whole table."
    ]
    for name in dict.fromkeys(case.name for case in records):
        standings = summarise({case: runs for case, runs in records.items() if case.name == name}).standings
        cells = {tuple(own.variant.values()): own for own in standings}
        variants = [tuple(case.variant.values()) for case in records if case.name == name]
        rule_names, schemes = (list(dict.fromkeys(column)) for column in zip(*variants, strict=True))
        risk = (1 - CONFIDENCE) / (len(cells) - 1)
        rows = (
            [f"`{rule}`", *(cell(cells[rule, scheme], cells[variants[0]], risk) for scheme in schemes)]
            for rule in rule_names
        )
        parts += [f"## `{name}`", table("|".join(["Rule", *(f"`{scheme}`" for scheme in schemes)]), rows)]
    return parts


def cell(own: Standing, default: Standing, risk: float) -> str:
    if own.valid < own.runs:
        return f"{own.valid} of {own.runs} valid"
    comparison = compare(own, default, risk)
    ours, theirs = (
        [fmean(level) for level in zip(*(run.levels for run in standing.rows[0].runs), strict=True)]
        for standing in (own, default)
    )
    text = " / ".join(f"{level:,.0f}" if level >= 100 else f"{level:.1f}" for level in ours)
    if own is default or not theirs[comparison.level]:
        return text
    change = f"{100 * (ours[comparison.level] / theirs[comparison.level] - 1):+.1f} %"
    return f"{text} (**{change}**)" if comparison.outcome in ("better", "worse") else f"{text} ({change})"


def placebo() -> list[str]:
    rows = []
    for name, iterations in STORED.items():
        folder = RUNS / "placebo" / name
        folder.mkdir(parents=True, exist_ok=True)
        sweep = {"instances": name, "seeds": STORED_SEEDS, "settings": {"stop.iterations": iterations}}
        (folder / "sweep.yaml").write_text(json.dumps(sweep))
        ((case, stored),) = records_of(str(folder / "sweep.yaml"), folder).items()
        runs, rng = list(stored.values()), random.Random(1)
        deviation = stdev(run.objective for run in runs)
        false = sum(
            winner(case, runs, rng, rng.randint(3, 10), [0] * rng.randint(2, 5)) is not None
            for _ in range(SWEEPS)
        )
        found = sum(winner(case, runs, rng, 10, [2 * deviation, 0]) == "1" for _ in range(SWEEPS))
        rows.append([f"`{name}`", fmean(run.objective for run in runs), deviation, false, found])
    method = (
        f"Each sweep is dealt from {STORED_SEEDS} stored runs of the same settings, with no run twice.\n"
        "A placebo has 2 to 5 variants of 3 to 10 seeds.\n"
        "A true difference has two variants of ten seeds, one with two standard deviations added."
    )
    header = (
        f"Instance|Mean|Standard deviation|Winners in {SWEEPS} placebos|True differences found, of {SWEEPS}"
    )
    return [method, table(header, rows)]


def winner(case, runs: list, rng: random.Random, seeds: int, handicaps: list[float]) -> str | None:
    """The number of the variant that the sweep would name."""
    dealt = iter(rng.sample(runs, seeds * len(handicaps)))
    records = {}
    for number, handicap in enumerate(handicaps):
        variant = replace(
            case, variant={"x": str(number)}, seeds=tuple(range(seeds)), is_baseline=number == 0
        )
        own = (next(dealt) for _ in range(seeds))
        records[variant] = {
            seed: replace(run, objective=run.objective + handicap) for seed, run in enumerate(own)
        }
    named = Findings(summarise(records)).winner
    return named and named.variant["x"]


def tune() -> list[str]:
    folder = RUNS / "tune"
    command = [sys.executable, "-m", "lns_yard", "tune", "temperatures", "--runs", str(folder), "--json"]
    printed = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    seeds: dict[str, dict[int, float]] = {}
    for path in folder.glob("results/*.json"):
        result = json.loads(path.read_bytes())
        seeds.setdefault(json.dumps(result["variant"]), {})[result["seed"]] = result["objective"]
    default = fmean(seeds["{}"].values())
    rows = (
        [own["against"], own["outcome"], *(100 * own[key] / default for key in ("difference", "low", "high"))]
        for own in printed["comparisons"]
    )
    values = ", ".join(f"`{key}` {value}" for key, value in printed["settings"].items())
    return [
        f"`lns-yard tune temperatures` chose {values}.",
        f"The default's mean on the fresh seeds is {default:,.0f}.",
        "\n".join(printed["conclusions"]),
        table("Against|Outcome|Difference, % of the default|From|To", rows),
    ]


def main() -> None:
    parts = {"rules": rules, "placebo": placebo, "tune": tune}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("part", choices=parts)
    name = parser.parse_args().part
    write_page(name, "sweeps.py", parts[name](), how="one worker for each run", seeds="")


if __name__ == "__main__":
    main()
