"""Measures the station problem, and writes results/bordeaux.md or results/cp2025.md.

python benchmarks/station.py bordeaux PLANS_DIR    # see bordeaux.py
python benchmarks/station.py cp2025 DZN_DIR        # the .dzn files and best.csv
"""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path

from bordeaux import SCENARIOS, rebuild
from pages import solve, table, write_page

import lns_yard
from lns_yard.files.times import format_clock, parse_clock

DAY, NOW = 86_400, 8 * 3600
PEAK = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""
"""A child's peak memory counts its parent's, so a small process stands between them."""


def levels(result: lns_yard.Result) -> str:
    return ", ".join(f"{name} {result.verdict.terms[name]:,.0f}" for name in result.verdict.levels)


def outcome(result: lns_yard.Result) -> list:
    return [levels(result), result.status, result.trace[-1].seconds]


def thesis_plans(folder: Path):
    for percent in SCENARIOS:
        rules = lns_yard.Settings(overrides={"rules": "thesis"})
        instance = lns_yard.read(folder / f"bordeaux-{percent}.yaml", rules)
        verdict = lns_yard.check(instance, folder / f"bordeaux-{percent}.thesis.yaml")
        yield [
            f"{percent} %",
            verdict.terms["cancelled"],
            verdict.terms["deviation"],
            len(verdict.violations),
        ]


def timetabling(folder: Path):
    cases = [(f"{percent} %", percent, 15 if percent > 80 else 60, {}) for percent in SCENARIOS]
    cases += [
        ("80 %, no waits", 80, 60, {"instance.waits": False}),
        ("100 %, busiest section", 100, 60, {"objective": ["cancelled", "deviation", "busiest"]}),
        ("100 %, whole-path locking", 100, 15, {"instance.locking": "path"}),
    ]
    for name, percent, seconds, settings in cases:
        yield [name, seconds, *outcome(solve(folder / f"bordeaux-{percent}.yaml", seconds, settings))]


def rescheduling(folder: Path):
    """The next trains to come are late, and the platforms that are next used from 08:30 on are closed."""
    path = folder / "bordeaux-100.yaml"
    plan = solve(path, 15).plan
    rows = sorted(lns_yard.rows(lns_yard.read(path), plan), key=lambda row: row["time"])
    coming = [row for row in rows if row["movement"] == "enter" and row["time"] > NOW + 900]
    cases = {f"{row['train']} is 10 min late": {f"instance.delays.{row['train']}": 600} for row in coming[:3]}
    taken = {row["platform"] for row in rows if row["time"] > NOW + 1800} - {
        schedule.platform
        for schedule in plan.schedules.values()
        if schedule.runs[0].time < NOW + 900 and schedule.runs[-1].time > NOW + 1500
    }
    for platform in list(dict.fromkeys(row["platform"] for row in coming if row["platform"] in taken))[:3]:
        closure = f"[{{resource: {platform}, from: '08:30', until: '09:30'}}]"
        cases[f"{platform} closes for an hour"] = {"instance.closures": closure}
    for name, change in cases.items():
        yield [name, 5, *outcome(solve(path, 5, {"pin.before": NOW, **change}, start=plan))]


def repeated(folder: Path, days: int) -> Path:
    contents = lns_yard.contents(lns_yard.read(folder / "bordeaux-100.yaml"))
    contents["timetable"] = [
        row
        | {"train": f"{row['train']}-{day}"}
        | {
            k: format_clock(parse_clock(row[k]) + day * DAY)
            for k in ("time", "earliest", "latest")
            if k in row
        }
        for day in range(days)
        for row in contents["timetable"]
    ]
    lns_yard.write_instance(lns_yard.build("station", contents), path := folder / f"days-{days}.yaml")
    return path


def scaling(folder: Path):
    for days in (1, 10):
        command = [sys.executable, "-m", "lns_yard", "solve", repeated(folder, days), "-t", "120"]
        command += ["--workers", "1", "-o", folder / "plan.yaml", "--json"]
        out = subprocess.run(
            [sys.executable, "-c", PEAK, *command], capture_output=True, text=True, check=True
        ).stdout
        printed, peak = json.loads(out.rstrip().rpartition("\n")[0]), int(out.split()[-1]) / 1024
        terms = printed["terms"]
        yield [days, terms["cancelled"], terms["deviation"], printed["status"], printed["seconds"], peak]


def bordeaux(plans: Path) -> list[str]:
    header = "Case|Limit, s|Result|Status|Last gain, s"
    with tempfile.TemporaryDirectory() as scratch:
        rebuild(plans, folder := Path(scratch))
        return [
            "## The author's plans, under `rules=thesis`",
            table("Windows|Cancelled|Deviation, s|Conflicts", thesis_plans(folder)),
            "## Timetabling\n\nTimes are of the call to `solve`, without start-up and reading.",
            table(header, timetabling(folder)),
            "## Rescheduling at 08:00",
            table(header, rescheduling(folder)),
            "## The same day, repeated\n\nWhole commands, with start-up and reading.",
            table("Days|Cancelled|Deviation, s|Status|Seconds|Peak MB", scaling(folder)),
        ]


def cp2025(folder: Path) -> list[str]:
    with (folder / "best.csv").open(newline="") as stream:
        known = list(csv.DictReader(stream))
    totals, others = [], []
    for objective in ("makespan", "end_sum"):
        excesses, seconds = [], []
        for row in known:
            best = int(row[f"v_{objective}"])
            result = solve(folder / row["data_file"], 10, {"objective": objective, "stop.target": best})
            seconds.append(result.seconds)
            excesses += [result.objective / best - 1] if result.feasible else []
            if result.objective != best:
                others.append([row["data_file"], objective, best, result.objective])
        reached, median = sum(excess <= 0 for excess in excesses), sorted(seconds)[len(seconds) // 2]
        totals.append([objective, len(known), len(excesses), reached, f"{max(excesses):.2%}", median])
    parts = [
        "Each run has 10 s, and stops early at the best known value, which is from runs of 300 s.",
        table("Objective|Files|Valid|Best known or better|Worst excess|Median seconds", totals),
    ]
    if others:
        parts.append("## Runs that differ from the best known value")
        parts.append(table("File|Objective|Best known|lns-yard", others))
    return parts


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("name", choices=("bordeaux", "cp2025"))
    parser.add_argument("data", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    solve("station/tiny", 60)  # loads the kernels
    measure = bordeaux if arguments.name == "bordeaux" else cp2025
    write_page(arguments.name, "station.py", measure(arguments.data))
