"""Replans seeded disruptions of a good plan, with the past pinned, and writes results/replan-NAME.md.

    python benchmarks/replan.py day DATA/sncf-day --seconds 5 --compare

Each disruption makes one arrival 25 minutes late, and shuts for two hours one platform or track that is
empty at that time. Run nothing else on the machine meanwhile.
"""

import argparse
import json
import random
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from pages import table, write_page

import lns_yard
from lns_yard.files.times import DAY, format_time

HOUR = 3600
DELAY, CLOSURE = 25 * 60, 2 * HOUR
MORNING = 6 * HOUR, 10 * HOUR
LEAD = 10 * 60
"""The late train is due at least this long after the pinned time, so that it has not entered the station."""
IN_A_ROW = 10


class Disruption(NamedTuple):
    now: int
    late: str
    place: str
    closes: int


class Outcome(NamedTuple):
    printed: dict
    seconds: float

    @property
    def is_valid(self) -> bool:
        return bool(self.printed.get("feasible"))


def arrivals_of(instance: lns_yard.Instance, diagrams: dict) -> dict[str, int]:
    """When each train that the plan runs, and that a delay can name, first stops."""
    if instance.problem == "shunting":
        return {name: own.time for name, own in instance.data.arrivals.items() if own.platform}
    return {train: own.stops[0].begin for train, own in diagrams.items() if own.stops}


def draw(instance: lns_yard.Instance, plan: Path, now: int, rng: random.Random, spared=()) -> Disruption:
    """Half of the closures begin at the pinned time itself, and the others within the hour."""
    diagrams = instance.kind.diagrams(instance.data, instance.kind.read_plan(instance.data, plan)).by_train
    due = {name: at for name, at in arrivals_of(instance, diagrams).items() if at >= now + LEAD}
    late = rng.choice(sorted(due.keys() - spared, key=lambda name: (due[name], name))[:8])
    closes = now + rng.choice([0, rng.randrange(0, HOUR, 60)])
    stops = [stop for own in diagrams.values() for stop in own.stops]
    stops = [stop for stop in stops if stop.is_platform] or stops
    while True:
        taken = {stop.place for stop in stops if stop.begin <= closes <= (stop.end or closes)}
        wanted = {stop.place for stop in stops if closes < stop.begin < closes + CLOSURE}
        if instance.problem == "capacity":  # a closure pauses the work of a whole pool
            return Disruption(now, late, rng.choice(sorted(instance.data.resources)), closes + 12 * HOUR)
        if empty := sorted(wanted - taken) or sorted({stop.place for stop in stops} - taken):
            return Disruption(now, late, rng.choice(empty), closes)
        closes += 10 * 60


def settings_of(disruptions: list[Disruption]) -> dict[str, str]:
    closures = [
        {"resource": place, "from": format_time(closes), "until": format_time(closes + CLOSURE)}
        for _, _, place, closes in disruptions
    ]
    delays = {f"instance.delays.{own.late}": f"{DELAY} s" for own in disruptions}
    return {
        **delays,
        "instance.closures": json.dumps(closures),
        "pin.before": format_time(disruptions[-1].now),
    }


def solve(source: str, seconds: float, output: Path, settings: dict, *more: object) -> Outcome:
    command = [sys.executable, "-m", "lns_yard", "solve", source, "-t", seconds, "--workers", 2, "-o", output]
    command += [*more, "--json", *(f"--set={key}={value}" for key, value in settings.items())]
    began = time.monotonic()
    printed = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False).stdout
    return Outcome(json.loads(printed or "{}"), time.monotonic() - began)


def trains_hit(source: str, plan: Path, settings: dict) -> int:
    overrides = {key: json.loads(text) if text.startswith("[") else text for key, text in settings.items()}
    instance = lns_yard.read(source, lns_yard.Settings(overrides=overrides))
    old = instance.kind.read_plan(instance.data, plan)
    return len(instance.kind.trains_hit(instance.data, old, lns_yard.check(instance, old)))


def mornings(arguments: argparse.Namespace, instance: lns_yard.Instance, good: Path) -> list[str]:
    days = max(
        1, instance.kind.view(instance.data, instance.kind.read_plan(instance.data, good)).horizon // DAY
    )
    ways = {"`-c replan`": ["-c", "replan"]}
    if arguments.compare:
        ways |= {"Without HiGHS": ["-c", "replan", "--set", "mip.enabled=false"], "Free warm start": []}
    outcomes: dict[str, list[Outcome]] = {name: [] for name in ways}
    hit = []
    for seed in range(1, arguments.count + 1):
        rng = random.Random(seed)
        now = rng.randrange(days) * DAY + rng.randrange(*MORNING, 60)
        settings = settings_of([draw(instance, good, now, rng)])
        hit.append(trains_hit(arguments.instance, good, settings))
        for name, more in ways.items():
            new = good.with_stem("new")
            outcome = solve(arguments.instance, arguments.seconds, new, settings, "--start", good, *more)
            if outcome.is_valid and "changed" not in outcome.printed:
                outcome.printed["changed"] = lns_yard.diff(instance, good, new).changed
            outcomes[name].append(outcome)
            figures = outcome.printed.get("objective"), len(outcome.printed.get("changed", ()))
            print(
                seed,
                name,
                hit[-1],
                *figures,
                f"{outcome.seconds:.1f} s",
                outcome.printed.get("errors") or outcome.printed.get("obstacle") or "",
                flush=True,
            )
    header = "Run|Valid|Changed, median|Mean|Most|Objective, mean|Seconds, median|Longest"
    summary = (
        f"{arguments.count} disruptions hit {min(hit)} to {max(hit)} trains: {median(hit):g} in the median."
    )
    if not all(outcome.is_valid for own in outcomes.values() for outcome in own):
        summary += " The figures are of valid plans only, so the rows may not be comparable."
    if infeasible := sum(own.printed.get("status") == "infeasible" for own in outcomes["`-c replan`"]):
        summary += f"\nFor {infeasible} of them it is proved that no plan exists, whatever is pinned."
    gains = [gain_of_highs(outcome) for outcome in outcomes["`-c replan`"]]
    if any(gains):
        summary += (
            f"\nIn {sum(map(bool, gains))} of them HiGHS beat the best annealing of some ring. "
            f"Its gain, prices included, is {fmean(gains):.1f} in the mean over all."
        )
    return [summary, table(header, [row_of(name, own) for name, own in outcomes.items()])]


def gain_of_highs(outcome: Outcome) -> float:
    phases = outcome.printed.get("neighbourhoods", {}).values()
    return sum(counts["choose"]["gain"] for counts in phases if "choose" in counts)


def row_of(name: str, outcomes: list[Outcome]) -> list:
    valid = [own.printed for own in outcomes if own.is_valid]
    changed, seconds = [len(own["changed"]) for own in valid], [own.seconds for own in outcomes]
    objective = fmean(own["objective"] for own in valid)
    counts = float(median(changed)), fmean(changed), max(changed)
    return [name, f"{len(valid)}/{len(outcomes)}", *counts, objective, median(seconds), max(seconds)]


def in_a_row(arguments: argparse.Namespace, instance: lns_yard.Instance, good: Path) -> str:
    """Each disruption comes on top of those before, and is replanned from the last plan."""
    rng, plan, disruptions = random.Random(0), good, []
    valid = kept = 0
    for number in range(IN_A_ROW):
        now = MORNING[0] + number * HOUR
        disruptions.append(draw(instance, plan, now, rng, [own.late for own in disruptions]))
        new = good.with_stem(f"row-{number}")
        more = "--start", plan, "-c", "replan"
        outcome = solve(arguments.instance, arguments.seconds, new, settings_of(disruptions), *more)
        if not outcome.is_valid:
            print(outcome.printed)
            break
        valid += 1
        kept += all(change["time"] >= now for change in outcome.printed["diff"]["changes"])
        plan = new
    return f"Of {IN_A_ROW} disruptions in a row, {valid} got a valid plan, and {kept} kept the past."


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("name")
    parser.add_argument("instance")
    parser.add_argument("--seconds", type=float, default=10, help="the limit of each replanning")
    parser.add_argument("--good", type=float, default=60, help="the seconds for the plan that is disrupted")
    parser.add_argument("--count", type=int, default=40)
    parser.add_argument(
        "--compare", action="store_true", help="also run without HiGHS, and a free warm start"
    )
    parser.add_argument(
        "--in-a-row", action="store_true", help=f"also replan {IN_A_ROW} disruptions in a row"
    )
    arguments = parser.parse_args()
    instance = lns_yard.read(arguments.instance)
    good = Path("runs/benchmarks", f"replan-{arguments.name}", f"good{instance.kind.plan_suffix}")
    good.parent.mkdir(parents=True, exist_ok=True)
    if not good.exists():
        solve(arguments.instance, arguments.good, good, {})
    calm = solve(
        arguments.instance, arguments.seconds, good.with_stem("new"), {}, "--start", good, "-c", "replan"
    )
    parts = [
        f"`{Path(arguments.instance).name}`, with a limit of {arguments.seconds:g} s. "
        f"The plan is that of {arguments.good:g} s, with an objective of {calm.printed['objective']:,.0f}.\n"
        f"Without a disruption, {len(calm.printed['changed'])} trains change.",
        *mornings(arguments, instance, good),
    ]
    if arguments.in_a_row:
        parts.append(in_a_row(arguments, instance, good))
    write_page(f"replan-{arguments.name}", "replan.py", parts, how="two workers")


if __name__ == "__main__":
    main()
