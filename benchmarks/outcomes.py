"""The runs of `run.py`, what they gave, and the page that sums them up."""

import argparse
import itertools
import statistics
from dataclasses import dataclass
from pathlib import Path

from curves import Curve, cost_at, primal_integral
from pages import hardware


@dataclass(frozen=True)
class Run:
    """One command on one instance. `workers` is 1 for a command that has no {workers}."""

    solver: str
    is_baseline: bool
    command: str
    instance: str
    seconds: float
    seed: int
    workers: int


@dataclass(frozen=True)
class Outcome:
    """What a run gave. Without a valid plan, `objective` is None and `failure` says why."""

    objective: float | None
    failure: str | None
    sense: str
    wall_seconds: float
    peak_megabytes: float
    moves_per_second: float | None
    curve: Curve = ()
    bound: float | None = None


def describe(run: Run) -> str:
    return f"{Path(run.instance).name}, {run.seconds:g} s, seed {run.seed}, {run.solver} x{run.workers}"


def report(arguments: argparse.Namespace, done: dict[Run, Outcome]) -> str:
    names = "Instance|Limit, s|Solver|Workers"
    table = heading(f"{names}|Valid|Median|Lowest|Highest|Spread|Ratio|Moves/s|Longest, s|Peak MB|Bound")
    times = arguments.curve or []
    curves = heading("|".join([names, *(f"At {time:g} s" for time in times), "Primal integral"]))
    for instance, seconds in itertools.product(arguments.instances, arguments.limits):
        groups: dict[tuple[str, int, bool], list[Outcome]] = {}
        for run, outcome in done.items():
            if (run.instance, run.seconds) == (instance, seconds):
                groups.setdefault((run.solver, run.workers, run.is_baseline), []).append(outcome)
        best = best_median([outcomes for (_, _, is_baseline), outcomes in groups.items() if is_baseline])
        for (solver, workers, _), outcomes in groups.items():
            row = [Path(instance).name, f"{seconds:g}", solver, str(workers)]
            table.append([*row, *figures(outcomes, best)])
            curves.append([*row, *curve_figures(outcomes, times, seconds, best_known(done, instance))])
    checkers = "`lns-yard check`" + (" and a second checker, at the same cost" if arguments.referee else "")
    lines = [
        f"# Benchmark: {arguments.name}\n",
        f"Made by `benchmarks/run.py`, one run at a time, with seeds {', '.join(map(str, arguments.seeds))}.",
        f"Hardware: {hardware()}.\n",
        *(f"| {' | '.join(row)} |" for row in table),
        f"\nObjectives are of valid plans, which are those accepted by {checkers}.",
        "Spread is the range over the median. Ratio is the median over the best baseline's median.",
        "Moves per second are over the whole run, start-up included, for all workers together.",
        "Bound is the median of what the runs themselves proved.",
        *(f"\n`{name}` is lns-yard with `{more}`." for name, more in arguments.variant),
    ]
    if times:
        lines += [
            "\nThe median objective of the plan on disk, by the time since the launch:\n",
            *(f"| {' | '.join(row)} |" for row in curves),
            "\nThe primal integral is the mean, over the limit, of the gap to the best plan on this page.",
            "That gap is the difference over the larger of the two, and 1 while there is no valid plan.",
        ]
    if failures := [
        f"- {describe(run)}: {outcome.failure}" for run, outcome in done.items() if outcome.failure
    ]:
        lines += ["\nRuns without a valid plan:\n", *failures]
    return "\n".join(lines) + "\n"


def heading(names: str) -> list[list[str]]:
    return [names.split("|"), ["---", "--:", "---", *["--:"] * (names.count("|") - 2)]]


def best_known(done: dict[Run, Outcome], instance: str) -> float | None:
    return best_median([[outcome] for run, outcome in done.items() if run.instance == instance])


def curve_figures(outcomes: list[Outcome], times: list[float], limit: float, best: float | None) -> list[str]:
    cells = []
    for seconds in times:
        costs = [cost_at(outcome.curve, seconds) for outcome in outcomes]
        cells.append("-" if None in costs else f"{statistics.median(costs):,.0f}")
    if best is None:
        return [*cells, "-"]
    return [*cells, f"{statistics.median(primal_integral(each.curve, limit, best) for each in outcomes):.4f}"]


def objectives_of(outcomes: list[Outcome]) -> list[float]:
    return [outcome.objective for outcome in outcomes if outcome.objective is not None]


def best_median(groups: list[list[Outcome]]) -> float | None:
    best = max if any(outcome.sense == "max" for group in groups for outcome in group) else min
    return best((statistics.median(valid) for valid in map(objectives_of, groups) if valid), default=None)


def figures(outcomes: list[Outcome], best: float | None) -> list[str]:
    costs = ["-"] * 5
    if valid := objectives_of(outcomes):
        median = statistics.median(valid)
        costs = [f"{cost:,.0f}" for cost in (median, min(valid), max(valid))]
        costs.append(f"{(max(valid) - min(valid)) / abs(median):.1%}" if median else "-")
        costs.append(f"{median / best:.3f}" if best else "1.000" if median == best else "-")
    speeds = [outcome.moves_per_second for outcome in outcomes if outcome.moves_per_second]
    bounds = [outcome.bound for outcome in outcomes if outcome.bound is not None]
    return [
        f"{len(valid)}/{len(outcomes)}",
        *costs,
        f"{statistics.median(speeds):,.0f}" if speeds else "-",
        f"{max(outcome.wall_seconds for outcome in outcomes):.1f}",
        f"{max(outcome.peak_megabytes for outcome in outcomes):,.0f}",
        f"{statistics.median(bounds):,.0f}" if bounds else "-",
    ]
