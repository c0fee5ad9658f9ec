"""Solves DISPLIB's problems one after the other, and rates each plan against the best known value.

    python benchmarks/displib.py displib DIR --seconds 60
    python benchmarks/displib.py meet DIR --only 'nor*' --more='--set phases.anneal.neighbourhoods.meet=5'

DIR has problems/NAME.json.gz, and best.csv with the columns instance and best. Each run is added to
runs/benchmarks/NAME/rows.jsonl as it ends, and a second call goes on from there.
"""

import argparse
import csv
import json
import re
import shlex
import subprocess
import tempfile
from fnmatch import fnmatch
from itertools import groupby
from pathlib import Path
from statistics import median

from curves import copies_of
from pages import table, write_page
from run import LNS_YARD, execute, judge


def measure(problem: Path, folder: Path, arguments: argparse.Namespace) -> dict:
    plan, out, log = (folder / f"{problem.name.partition('.')[0]}.{end}" for end in ("json", "out", "log"))
    plan.unlink(missing_ok=True)
    flags = f"-t {arguments.seconds} -s {arguments.seed} --workers {arguments.workers} {arguments.more}"
    command = [*shlex.split(f"{LNS_YARD} solve {flags}"), str(problem), "-o", str(plan)]
    with tempfile.TemporaryDirectory() as scratch, copies_of(plan, Path(scratch)) as copies:
        _, _, megabytes = execute(command, out, log, 2 * arguments.seconds + 60)
    verdict, failure = judge(str(problem), plan, referee=None)
    first = copies[0][0] if copies else None
    return {"cost": None if failure else verdict["objective"], "first": first, "megabytes": megabytes}


def ratio(row: dict) -> float:
    if row["cost"] is None or (row["cost"] and not row["best"]):
        return float("inf")
    return row["cost"] / row["best"] if row["best"] else 1.0


def family_of(row: dict) -> str:
    return re.sub(r"(_small|_large|_close|_headway)?_\d+$", "", row["name"])


def family_rows(rows: list[dict]):
    for family, members in groupby(sorted(rows, key=family_of), key=family_of):
        own = list(members)
        ratios = sorted(map(ratio, own))
        counts = len(own), sum(row["cost"] is not None for row in own), sum(each <= 1 for each in ratios)
        most = (max(row[key] or 0 for row in own) for key in ("first", "megabytes"))
        yield family, *counts, f"{median(ratios):.3f}", f"{ratios[-1]:.3f}", *most


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("name", help="the name of the page")
    parser.add_argument("library", type=Path, metavar="DIR")
    parser.add_argument("--only", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--seconds", type=float, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--more", default="", metavar="ARGUMENTS", help="for lns-yard solve")
    arguments = parser.parse_args()
    folder = Path("runs/benchmarks", arguments.name)
    folder.mkdir(parents=True, exist_ok=True)
    journal = folder / "rows.jsonl"
    lines = journal.read_text().splitlines() if journal.exists() else []
    done = {row["name"]: row for row in map(json.loads, lines)}
    subprocess.run([*shlex.split(LNS_YARD), "compile", "displib"], check=True)
    rows = []
    for known in csv.DictReader((arguments.library / "best.csv").read_text().splitlines()):
        if any(fnmatch(name := known["instance"], pattern) for pattern in arguments.only):
            if name not in done:
                outcome = measure(arguments.library / f"problems/{name}.json.gz", folder, arguments)
                done[name] = {"name": name, "best": int(known["best"]), **outcome}
                with journal.open("a") as stream:
                    stream.write(json.dumps(done[name]) + "\n")
            rows.append(done[name])
    cells = ((r["name"], r["best"], r["cost"], f"{ratio(r):.3f}", r["first"], r["megabytes"]) for r in rows)
    problems = table("Problem|Best known|Cost|Ratio|First plan on disk, s|Peak MB", cells)
    header = (
        "Family|Problems|Valid|At the best known or below|Median ratio|Worst|Latest first plan, s|Peak MB"
    )
    note = "Our checker judged each plan. The best known values are those of September 2025."
    how = f"{arguments.workers} workers, {arguments.seconds:g} s" + f", `{arguments.more}`" * bool(
        arguments.more
    )
    parts = [table(header, family_rows(rows)), note, problems]
    write_page(arguments.name, "displib.py", parts, how=how, seeds=f" and seed {arguments.seed}")


if __name__ == "__main__":
    main()
