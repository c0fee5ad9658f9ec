"""Measures the shunting problem, and writes a page in results/.

python benchmarks/shunting.py metz             # 160 runs; it goes on from where it was stopped
python benchmarks/shunting.py small
python benchmarks/shunting.py binckhorst DIR --evaluator TORS   # DIR has Robust-Rail-NL scenarios
"""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path
from statistics import fmean

from pages import solve, table, write_page
from robust_rail import refusal

import lns_yard
from lns_yard.problems.shunting.formats.instance_file import contents
from lns_yard.problems.shunting.generate import Recipe, plant

SEQUENTIAL = ("s-fm", "s-fmm", "s-fmmp", "s-fp")
CASES = {
    f"{'DN'[night]}{day}-{disturbance}": Recipe(day, night, disturbance)
    for night, day, disturbance in product((False, True), (1, 2, 3, 4), (0, 1, 2, 4))
}
ROWS = Path("runs/benchmarks/metz.jsonl")


def generated(recipe: Recipe, seed: int = 1) -> tuple[lns_yard.Instance, lns_yard.Verdict]:
    """An instance, and the verdict on its planted plan."""
    data, plan = plant(recipe, seed)
    instance = lns_yard.build("shunting", contents(data))
    return instance, lns_yard.check(instance, plan)


def run_case(case: str, config: str | None, seconds: float) -> None:
    instance, planted = generated(CASES[case])
    result = solve(instance, seconds, config=config)
    row = {"case": case, "config": config, "seconds": seconds}
    row |= {"planted": planted.objective if planted.feasible else None}
    row |= {
        "cost": result.objective,
        "bound": result.bound,
        **(result.verdict.counts if result.feasible else {}),
    }
    with ROWS.open("a") as stream:
        print(json.dumps(row), file=stream)


def read_rows(seconds: float) -> dict[tuple[str, str | None], dict]:
    rows = map(json.loads, ROWS.read_text().splitlines() if ROWS.exists() else [])
    return {(row["case"], row["config"]): row for row in rows if row.get("seconds") == seconds}


def group_of(recipe: Recipe) -> str:
    is_late = recipe.day == 3 or recipe.disturbance in (1, 2, 3)
    is_shut = recipe.day == 2 or recipe.disturbance in (3, 4)
    return ("undisturbed", "late arrivals", "closures", "both")[is_late + 2 * is_shut]


def metz(jobs: int, seconds: float) -> list[str]:
    ROWS.parent.mkdir(parents=True, exist_ok=True)
    done, configs = read_rows(seconds), (None, *SEQUENTIAL)
    with ProcessPoolExecutor(jobs) as pool:
        wanted = [(case, config) for config in configs for case in CASES if (case, config) not in done]
        for run in [pool.submit(run_case, *own, seconds) for own in wanted]:
            run.result()
    rows, groups = read_rows(seconds), {"all": list(CASES)}
    for case, recipe in CASES.items():
        groups.setdefault(group_of(recipe), []).append(case)

    def mean(cases: list[str], config: str | None) -> float | None:
        costs = [rows[case, config]["cost"] for case in cases]
        return None if None in costs else fmean(costs)

    level = sum(
        rows[case, None]["cost"]
        <= 1.005 * min(rows[case, config]["cost"] or math.inf for config in SEQUENTIAL)
        for case in CASES
    )
    gain = 1 - mean(list(CASES), None) / mean(list(CASES), "s-fm")
    names, counts = "Search|S-FM|S-FMM|S-FMMP|S-FP", ("cancelled_departures", "cancelled_operations", "delay")
    means = (
        [name, len(cases), *(mean(cases, config) for config in configs)] for name, cases in groups.items()
    )
    each = (
        [case, *(rows[case, config]["cost"] for config in configs)]
        + [rows[case, None].get(key) for key in ("planted", "bound", *counts)]
        for case in CASES
    )
    return [
        f"Each run has {seconds:g} s, and {jobs} run at a time. A dash among the costs means no valid plan.",
        f"The search is within 0.5 % of the best sequential algorithm, or better, in {level} of {len(CASES)} "
        f"cases.\nIts mean is {gain:.1%} below S-FM's.",
        table(f"Mean cost|Cases|{names}", means),
        "The planted plan's cost is given where it still holds. The last four columns are the search's.",
        table(f"Case|{names}|Planted|Bound|Cancelled departures|Cancelled tasks|Delay, s", each),
    ]


def against_exact(name: str, instances: list[lns_yard.Instance]) -> list:
    excesses: list[list[float]] = [[], []]
    for instance in instances:
        exact = solve(instance, 5, {"method": "exact"})
        is_solved = exact.stopped_by in ("optimal", "exhausted") and exact.feasible
        for own, settings in zip(excesses, ({}, {"search.prove_units": 0}) * is_solved, strict=False):
            found = solve(instance, 5, {"stop.target": exact.objective, **settings})
            own.append((found.objective - exact.objective) / max(exact.objective, 1))
    figures = ((sum(excess <= 0.01 for excess in own), f"{max(own):.1%}") for own in excesses)
    return [name, len(instances), len(excesses[0]), *(figure for pair in figures for figure in pair)]


def small() -> list[str]:
    sys.path.append(str(Path(__file__).parents[1]))
    from tests.problems.shunting.yards import random_yard

    variants = ({}, {"instance.departures.d3.time": 1860}, {"instance.crews.cleaners.until": 1500})
    examples = [lns_yard.read("shunting/example-c", lns_yard.Settings(overrides=own)) for own in variants]
    rows = (
        against_exact(*own)
        for own in (
            ("Example C and its variants", examples),
            ("Random yards of two arrivals", [random_yard(seed) for seed in range(40)]),
        )
    )
    return [
        "Each run has 5 s. The random yards are cramped, and mix all the rules.",
        "The last two columns are for the moves alone, without the exact model in `prove`.",
        table(
            "Cases|Number|Solved exactly|Search within 1 %|Worst excess|Moves within 1 %|Worst excess", rows
        ),
    ]


def judged(evaluator: Path | None, scenario: Path, instance: lns_yard.Instance, plan: object) -> str | None:
    """A `judged.json` beside a scenario takes its place before the evaluator."""
    if evaluator is None or not (scenario.parent / "config.json").exists():
        return None
    stand_in = scenario.with_name("judged.json")
    with tempfile.TemporaryDirectory() as folder:
        lns_yard.write(instance, plan, written := Path(folder, "plan.json"))
        reason = refusal(evaluator, stand_in if stand_in.exists() else scenario, written)
    return "accepted" if reason is None else "refused"


def binckhorst(folder: Path, evaluator: Path | None) -> list[str]:
    counts = ("moves", "reversals", "delay", "held_arrivals", "cancelled_departures", "cancelled_operations")

    def rows(path: Path) -> Iterator[list]:
        name = path.relative_to(folder).with_suffix("").as_posix().removesuffix("/scenario")
        try:
            instance = lns_yard.read(path)
        except lns_yard.InputError as error:
            yield [name, None, None, f"refused: {error.faults[0].message}", *[None] * 8]
            return
        seconds = 60 if len(instance.data.units) > 20 else 10
        for seed in (1, 2, 3) if name.startswith(("evaluator", "mended")) else (1,):
            result = solve(instance, seconds, seed=seed)
            if not result.feasible:
                yield [name, seconds, seed, f"{result.status}: {result.obstacle}", *[None] * 8]
                continue
            warned = "yes" if result.verdict.warnings else "no"
            figures = [seconds, seed, result.status, *map(result.verdict.counts.get, counts)]
            yield [name, *figures, warned, judged(evaluator, path, instance, result.plan)]

    paths = sorted([*folder.glob("**/scenario.json"), *folder.glob("*/*t_*.json")])
    header = "Scenario|Limit, s|Seed|Status|Moves|Reversals|Delay, s|Held, s|Cancelled departures"
    return [
        "The last two columns say whether lns-yard warns of a refusal, and what release 1.2 of the evaluator "
        "said.\nIt was asked wherever the folder has its `config.json`.",
        table(f"{header}|Cancelled tasks|Warned|Evaluator", (row for path in paths for row in rows(path))),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("name", choices=("metz", "small", "binckhorst"))
    parser.add_argument("data", type=Path, nargs="?", metavar="DIR")
    parser.add_argument("--evaluator", type=Path, help="their evaluator's program, for binckhorst")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time, for metz")
    parser.add_argument("--seconds", type=float, default=60, help="for each run, for metz")
    arguments = parser.parse_args()
    if (arguments.name == "binckhorst") != (arguments.data is not None):
        parser.error("binckhorst, and only it, takes a folder")
    solve("shunting/example-a", 60)  # loads the kernels
    pages = {
        "metz": lambda: metz(arguments.jobs, arguments.seconds),
        "small": small,
        "binckhorst": lambda: binckhorst(arguments.data, arguments.evaluator),
    }
    write_page(f"shunting-{arguments.name}", "shunting.py", pages[arguments.name]())
