"""Run instances under many settings and seeds, and compare the results."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.progress import open_bar
from lns_yard.cli.signals import stopping_on_signals
from lns_yard.sweep.document import sweep_document
from lns_yard.sweep.findings import Findings
from lns_yard.sweep.results import FAILED, RunRecord
from lns_yard.sweep.study import Study, read_jobs
from lns_yard.sweep.tables import case_table, comparison_table, count_table, ranking_table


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
    add_pool_flags(parser)


def add_pool_flags(parser: ArgumentParser) -> None:
    """Those that `tune` has too."""
    add = parser.add_argument
    add("--jobs", metavar="N", help="runs at a time (default: as many as keep the cores busy)")
    add("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    add("--json", action="store_true", help="print one JSON object on stdout")
    add("-q", "--quiet", action="store_true", help="show no progress")


def run(arguments: Namespace) -> int:
    jobs = read_jobs(arguments.jobs, "--jobs")
    study = Study(arguments.sweep, arguments.output)
    console.warn(study.warnings)
    with stopping_on_signals() as request:
        runner = study.runner(request)
        if (done := study.size - len(runner.pending)) and not arguments.quiet:
            print(f"{done:,} of {study.size:,} runs are in {study.folder} already.", file=sys.stderr)
        if runner.pending:
            with (
                runner.open_pool(jobs, arguments.scheduler) as pool,
                _showing_progress(done, study.size, quiet=arguments.quiet) as watch,
            ):
                runner.run(pool, watch)
        findings = study.conclude(runner)
        if arguments.json:
            console.print_json(sweep_document(findings, study.folder))
        else:
            _print_findings(findings)
            print(f"The tables as CSV files, and each run's result and plan, are in {study.folder}")
            if study.page is not None:
                print(f"The page is {study.page}")
        sys.stdout.flush()
    valid = sum(row.valid for row in findings.summary.rows)
    return console.SUCCESS if valid == study.size else console.NO_VALID_PLAN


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


def _print_findings(findings: Findings) -> None:
    summary = findings.summary
    tables = [case_table(summary)]
    if len(summary.rows) > len(summary.standings) > 1:
        tables.append(ranking_table(summary))
    for table in (*tables, comparison_table(findings), count_table(findings)):
        if table.rows:
            console.print_table([table.header, *table.rows], names=table.names)
            print()
    print(*findings.conclusions, sep="\n")
