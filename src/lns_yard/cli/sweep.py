"""Run instances under many settings and seeds, and compare the results."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.plan_path import RUNS
from lns_yard.cli.progress import open_bar
from lns_yard.cli.signals import stopping_on_signals
from lns_yard.config.bundled import find_sweep
from lns_yard.config.fields import build
from lns_yard.config.layers import value_layer
from lns_yard.errors import InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.sweep.cases import cases_of
from lns_yard.sweep.page import write_page
from lns_yard.sweep.results import FAILED, ResultFolder, RunRecord
from lns_yard.sweep.runner import Runner
from lns_yard.sweep.summary import Summary, summarise
from lns_yard.sweep.sweep_file import read_sweep
from lns_yard.sweep.tables import case_table, ranking_table, write_runs_csv, write_summary_csv

PAGE, SUMMARY_CSV, RUNS_CSV = "summary.html", "summary.csv", "runs.csv"


@dataclass(frozen=True)
class _Flags:
    jobs: int | None = field(default=None, metadata={"min": 1, "max": 10_000})


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("sweep", metavar="SWEEP", help="a sweep file, or a bundled one such as 'example'")
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        help="results go here (default: runs/ and the file's name)",
    )
    add("--jobs", metavar="N", help="runs at a time (default: as many as keep the cores busy)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("-q", "--quiet", action="store_true", help="show no progress")


def run(arguments: Namespace) -> int:
    jobs = build(_Flags, value_layer("jobs", arguments.jobs, "--jobs")).jobs
    sweep = read_sweep(find_sweep(arguments.sweep))
    cases = cases_of(sweep)
    console.warn(list({f"{case.name}: {text}": None for case in cases for text in case.instance.warnings}))
    folder = arguments.output or RUNS / sweep.path.stem
    results = ResultFolder(folder / "results")
    for name in (PAGE, SUMMARY_CSV, RUNS_CSV):
        ensure_writable(folder / name)
    with stopping_on_signals() as request:
        runner = Runner(cases, results, request)
        total = len(cases) * len(sweep.seeds)
        if (done := total - len(runner.pending)) and not arguments.quiet:
            print(f"{done:,} of {total:,} runs are in {folder} already.", file=sys.stderr)
        if runner.pending:
            with (
                runner.open_pool(jobs, arguments.scheduler) as pool,
                _showing_progress(done, total, quiet=arguments.quiet) as watch,
            ):
                runner.run(pool, watch)
        summary = summarise(runner.records)
        write_summary_csv(summary, folder / SUMMARY_CSV)
        write_runs_csv(summary, folder / RUNS_CSV)
        _print_summary(summary)
        print(f"{SUMMARY_CSV}, {RUNS_CSV} and each run's result and plan are in {folder}")
        try:
            write_page(summary, sweep.path.stem, folder / PAGE)
            print(f"The page is {folder / PAGE}")
        except InputError as error:
            console.warn([f"The sweep has no page: {error}"])
        sys.stdout.flush()
    return console.SUCCESS if sum(row.valid for row in summary.rows) == total else console.NO_VALID_PLAN


@contextmanager
def _showing_progress(done: int, total: int, *, quiet: bool) -> Iterator[Callable[[RunRecord], None]]:
    """A bar on a terminal, and a line for each run in a log. Failures are always shown."""
    layout = "{percentage:3.0f}%|{bar}| {n}/{total} runs, {remaining} left"
    bar = open_bar(total, layout, done) if sys.stderr.isatty() and not quiet else None

    def show(record: RunRecord) -> None:
        nonlocal done
        done += 1
        objective = "no valid plan" if record.objective is None else f"{record.objective:,.2f}"
        outcome = f"failed: {record.reason}" if record.status == FAILED else objective
        line = f"{done}/{total} {record.path.stem}: {outcome}"
        # A log that has gone away is no reason to lose the sweep.
        with suppress(OSError):
            if bar is not None:
                bar.update()
            if record.status == FAILED or (bar is None and not quiet):
                (print if bar is None else bar.write)(line, file=sys.stderr)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()


def _print_summary(summary: Summary) -> None:
    tables = [case_table(summary)]
    if len(summary.rows) > len(summary.standings) > 1:
        tables.append(ranking_table(summary))
    for table in tables:
        console.print_table([table.header, *table.rows], names=table.names)
        print()
    print(*summary.conclusions, sep="\n")
