"""Runs lns-yard and baseline commands one after the other, checks every plan, and writes a table.

    python benchmarks/run.py week --instances DATA/sncf-week --limits 10 60 --workers 1 2 \\
        --baseline 'A=BIN/baseline-a {instance} {seconds} {seed} {plan}' \\
        --referee 'python referee.py {instance} {plan} --json'

This writes results/week.md. Each run is added to runs/benchmarks/week/rows.jsonl as it ends, beside its plan
and its log, and --resume goes on from there. Run nothing else on the machine meanwhile.
"""

import argparse
import itertools
import json
import math
import os
import shlex
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path

from curves import copies_of
from outcomes import Outcome, Run, describe, report

LNS_YARD = f"{shlex.quote(sys.executable)} -m lns_yard"
SOLVE = LNS_YARD + " solve {instance} -t {seconds} -s {seed} --workers {workers} -o {plan} --json"
COST_TOLERANCE = 0.01


def main() -> int:
    arguments = parse_arguments()
    folder = arguments.runs / arguments.name
    folder.mkdir(parents=True, exist_ok=True)
    rows = folder / "rows.jsonl"
    if rows.exists() and not arguments.resume:
        rows.replace(folder / "rows.previous.jsonl")
    done = read_rows(rows)
    runs = list(plan_runs(arguments))
    warm_up(arguments.instances, compile_kernels=any(run.command.startswith(SOLVE) for run in runs))
    for number, run in enumerate(runs, 1):
        if run not in done:
            done[run] = measure(run, folder, arguments.referee, has_curve=bool(arguments.curve))
            with rows.open("a") as stream:
                stream.write("\n" + json.dumps({"run": asdict(run), "outcome": asdict(done[run])}))
        print(
            f"[{number}/{len(runs)}] {describe(run)}: {done[run].failure or done[run].objective}", flush=True
        )
    page = arguments.results / f"{arguments.name}.md"
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(report(arguments, {run: done[run] for run in runs}), encoding="utf-8")
    print(f"\n{page.read_text(encoding='utf-8')}\nThe table is in {page}")
    return int(any(done[run].failure for run in runs if not run.is_baseline))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add, named = parser.add_argument, {"action": "append", "default": [], "type": named_command}
    add("name", help="the name of the table")
    add("--instances", nargs="+", required=True, metavar="PATH")
    add("--limits", nargs="+", type=float, default=[60.0], metavar="SECONDS")
    add("--seeds", nargs="+", type=int, default=[1, 2, 3])
    add("--workers", nargs="+", type=int, default=[1], help="for each command that has {workers}")
    add("--product", metavar="NAME=COMMAND", help="a command to rate (default: this lns-yard)", **named)
    add("--variant", metavar="NAME=ARGUMENTS", help="also rate this lns-yard with more arguments", **named)
    add("--baseline", metavar="NAME=COMMAND", help="a command to compare with", **named)
    add("--referee", metavar="COMMAND", help="a second checker: exits with 0 and prints JSON with the cost")
    add("--curve", nargs="+", type=float, metavar="SECONDS", help="rate the plan on disk at these times too")
    add("--resume", action="store_true", help="keep the rows of the last sitting of this name")
    add("--results", type=Path, default=Path("results"), metavar="FOLDER")
    add("--runs", type=Path, default=Path("runs/benchmarks"), metavar="FOLDER")
    arguments = parser.parse_args()
    arguments.product = arguments.product or [("lns-yard", SOLVE)]
    arguments.product += [(name, f"{SOLVE} {more}") for name, more in arguments.variant]
    for names in (
        [name for name, _ in arguments.product + arguments.baseline],
        [Path(instance).name for instance in arguments.instances],
    ):
        if len(set(names)) < len(names):
            parser.error(f"these names must all differ: {', '.join(names)}")
    return arguments


def named_command(text: str) -> tuple[str, str]:
    name, _, command = text.partition("=")
    if not name or not shlex.split(command):
        raise argparse.ArgumentTypeError(f"{text!r} is not NAME=COMMAND")
    return name, command


def plan_runs(arguments: argparse.Namespace):
    """Solvers take turns within each seed, so that a slow spell of the machine falls on all of them."""
    solvers = [(False, *named) for named in arguments.product] + [
        (True, *named) for named in arguments.baseline
    ]
    cases = itertools.product(arguments.instances, arguments.limits, arguments.seeds, solvers)
    for instance, seconds, seed, (is_baseline, name, command) in cases:
        for workers in arguments.workers if "{workers}" in command else [1]:
            yield Run(name, is_baseline, command, instance, seconds, seed, workers)


def read_rows(path: Path) -> dict[Run, Outcome]:
    done = {}
    for line in path.read_text().splitlines() if path.exists() else []:
        # A line that was cut short is run again.
        if row := parse_object(line):
            done[Run(**row["run"])] = Outcome(**row["outcome"])
    return done


def warm_up(instances: list[str], *, compile_kernels: bool) -> None:
    """Refuse a bad instance before any run, and compile so that no run has to."""
    problems = set()
    for instance in instances:
        status, info = ask(LNS_YARD + " info {instance} --json", instance=instance)
        if status != 0:
            sys.exit(f"{instance} cannot be read. Run: lns-yard info {instance}")
        problems.add(info["problem"])
    if compile_kernels:
        subprocess.run([*shlex.split(LNS_YARD), "compile", *sorted(problems)], check=True)


def measure(run: Run, folder: Path, referee: str | None, *, has_curve: bool) -> Outcome:
    stem = "".join(c if c.isalnum() or c in "-." else "_" for c in describe(run).replace(",", ""))
    plan, out, log = (folder / f"{stem}{suffix}" for suffix in (".plan", ".out", ".log"))
    plan.unlink(missing_ok=True)
    command = fill(run.command, asdict(run) | {"seconds": f"{run.seconds:g}", "plan": plan})
    with tempfile.TemporaryDirectory() as scratch:
        with copies_of(plan, Path(scratch)) if has_curve else nullcontext([]) as copies:
            status, wall_seconds, megabytes = execute(command, out, log, 2 * run.seconds + 60)
        curve = [(seconds, checked_cost(run.instance, copy)) for seconds, copy in copies]
    verdict, failure = judge(run.instance, plan, referee)
    # A baseline is judged by its plan alone; the product must also end well.
    if status != 0 and (failure or not run.is_baseline):
        failure = f"exit status {status}"
    printed = parse_object(out.read_text(errors="replace"))
    objective = None if failure else verdict["objective"]
    figures = wall_seconds, megabytes, moves_per_second(printed), curve, printed.get("bound")
    return Outcome(objective, failure, verdict.get("sense", "min"), *figures)


def execute(command: list[str], out: Path, log: Path, longest: float) -> tuple[int, float, float]:
    """The exit status, the seconds on the wall clock, and the peak memory in MB."""
    began = time.monotonic()
    with out.open("w") as stdout, log.open("w") as stderr:
        process = subprocess.Popen(command, stdout=stdout, stderr=stderr)
    watchdog = threading.Timer(longest, process.kill)
    watchdog.daemon = True
    watchdog.start()
    _, status, usage = os.wait4(process.pid, 0)
    wall_seconds = time.monotonic() - began
    process.returncode = os.waitstatus_to_exitcode(status)
    watchdog.cancel()
    return process.returncode, wall_seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def checked_cost(instance: str, plan: Path) -> float | None:
    verdict, failure = judge(instance, plan, referee=None)
    return None if failure else verdict["objective"]


def judge(instance: str, plan: Path, referee: str | None) -> tuple[dict, str | None]:
    """The checker's verdict, and what is wrong, if anything. A solver's own word on its cost is not used."""
    status, verdict = ask(LNS_YARD + " check {instance} {plan} --json", instance=instance, plan=plan)
    if status != 0:
        return verdict, "the checker finds breaches" if verdict.get("violations") else "no readable plan"
    if referee is not None:
        status, opinion = ask(referee, instance=instance, plan=plan)
        cost = opinion.get("cost", opinion.get("objective"))
        if status != 0 or cost is None:
            return verdict, "the referee does not accept the plan"
        if not math.isclose(cost, verdict["objective"], rel_tol=0, abs_tol=COST_TOLERANCE):
            return verdict, f"the referee's cost is {cost} and the checker's {verdict['objective']}"
    return verdict, None


def ask(command: str, **values: object) -> tuple[int, dict]:
    answer = subprocess.run(fill(command, values), capture_output=True, text=True, check=False)
    return answer.returncode, parse_object(answer.stdout)


def fill(command: str, values: dict) -> list[str]:
    """Split first, so that a path with spaces stays one argument. Other braces are left alone."""
    words = shlex.split(command)
    for name, value in values.items():
        words = [word.replace(f"{{{name}}}", str(value)) for word in words]
    return words


def parse_object(text: str) -> dict:
    try:
        parsed = json.loads(text)
    except ValueError:
        return {}
    return parsed if isinstance(parsed, dict) else {}


def moves_per_second(printed: dict) -> float | None:
    if printed.get("iterations") and printed.get("seconds"):
        return printed["iterations"] / printed["seconds"]
    return None


if __name__ == "__main__":
    sys.exit(main())
