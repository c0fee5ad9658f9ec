"""Search for a good plan, check it and write it."""

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from pathlib import Path

from lns_yard.cli import console, diff, report
from lns_yard.cli.inputs import add_instance, add_run_flags, read_inputs
from lns_yard.cli.plan_path import plan_path
from lns_yard.cli.progress import showing_progress
from lns_yard.cli.signals import stopping_on_signals
from lns_yard.errors import Fault, InputError
from lns_yard.problems.base import Bound
from lns_yard.report.page import check_page_path, write_run_page
from lns_yard.run.bound import (
    gap,
    gap_in_words,
    in_words,
    says_something,
    tightest,
)
from lns_yard.run.documents import instance_document, result_document
from lns_yard.run.solve import Run
from lns_yard.run.start_plan import read_start
from lns_yard.run.time_shares import TimeShares
from lns_yard.search.result import Result

WIDE_GAP = 0.25


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("-o", "--output", metavar="PLAN", type=Path, help="(default: a new file in runs/)")
    parser.add_argument("--start", metavar="PLAN", type=Path, help="go on from this plan; see also pin.*")
    add_run_flags(parser)
    parser.add_argument(
        "--bound", metavar="SECONDS", type=_seconds, help="first spend this much of the time on a bound"
    )
    parser.add_argument("--report", metavar="PAGE", type=Path, help="also write an HTML report")
    report.add_open(parser)
    parser.add_argument("-q", "--quiet", action="store_true", help="show no progress")
    parser.add_argument("-v", "--verbose", action="store_true", help="list what each neighbourhood did")


def run(arguments: Namespace) -> int:
    with stopping_on_signals() as request:
        instance, config = read_inputs(arguments)
        console.warn(instance.warnings)
        output = plan_path(arguments.output, instance, arguments.config)
        start = arguments.start and read_start(instance, arguments.start, output)
        if arguments.report is not None:
            check_page_path(arguments.report, instance, [output, arguments.start, arguments.config])
        elif arguments.open:
            raise InputError(Fault("--open needs a report", fix="Add --report PAGE"))
        shares = TimeShares(config.stop.seconds, arguments.bound, report=arguments.report is not None)
        search = Run(
            instance,
            config,
            start=start,
            output=output,
            started=arguments.started,
            request=request,
            shares=shares,
        )
        with showing_progress(instance.kind.sense, quiet=arguments.quiet) as watch:
            result = search.solve(watch)
        bound = tightest(search.bound, result)
        if result.verdict is not None:
            console.warn(result.verdict.warnings)
        if arguments.json:
            console.print_json(
                instance_document(instance) | result_document(result, output, instance.warnings)
            )
        else:
            _print_summary(result, output, verbose=arguments.verbose)
            if says_something(bound):
                _print_gap(result, bound)
            if result.diff is not None:
                print()
                diff.print_changes(instance, result.diff)
        sys.stdout.flush()
        if arguments.report is not None and result.feasible:
            _write_report(search, result, arguments)
    return console.SUCCESS if result.feasible else console.NO_VALID_PLAN


def _write_report(search: Run, result: Result, arguments: Namespace) -> None:
    if result.stopped_by == "signal":
        console.warn(
            ["The run was interrupted, so it has no report. `lns-yard report` makes one of its plan"]
        )
    else:
        write_run_page(search, result, arguments.report)
        report.present(arguments.report, arguments)


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if float(text) > 0:
            return float(text)
    raise ArgumentTypeError(f"{text!r} is not a number of seconds above 0")


def _print_summary(result: Result, output: Path, *, verbose: bool) -> None:
    if verbose:
        _print_neighbourhoods(result)
    if result.verdict is not None:
        console.print_costs(result.verdict)
        print()
    moves = f"{result.iterations:,} moves in {result.seconds:.1f} s"
    print(f"Tried {moves} with seed {result.seed}; stopped by: {result.stopped_by}.")
    if result.verdict is None:
        print("No valid plan exists." if result.status == "infeasible" else "No valid plan was found.")
        if result.obstacle:
            print(result.obstacle)
        elif result.status == "unknown":
            print(f"It is not proved that there is none. {_outlook(result)}")
    else:
        print(f"The plan is {'optimal' if result.status == 'optimal' else 'valid'}, and is in {output}")


def _outlook(result: Result) -> str:
    if result.stopped_by == "exhausted":
        return "The run ended before its limit with nothing left to try, so try other settings."
    return "The run was stopped with moves left to try, so a longer one may find a plan."


def _print_gap(result: Result, bound: Bound) -> None:
    if result.verdict is None or result.status == "optimal":
        return
    levels = result.verdict.levels
    level = f" on {console.label(levels[0])}, the first level" if len(levels) > 1 else ""
    share = gap(result.verdict.objective, bound.value)
    print(
        f"No valid plan beats {in_words(bound.value, result.sense)}{level}: the gap is {gap_in_words(share)}."
    )
    if share > WIDE_GAP:
        print("A bound can be far from the best plan, so this plan may be much better than its gap suggests.")


def _print_neighbourhoods(result: Result) -> None:
    rows = [
        (phase, name, f"{c.tries:,}", f"{c.accepts:,}", f"{c.gain:,.0f}", f"{c.work:,}", f"{c.seconds:.2f}")
        for phase, totals in result.neighbourhoods.items()
        for name, c in totals.items()
    ]
    header = ("Phase", "Neighbourhood", "Tries", "Accepts", "Gain", "Work", "Seconds")
    console.print_table([header, *rows], names=2)
    print()
