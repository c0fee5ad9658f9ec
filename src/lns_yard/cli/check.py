"""List the breaches of a plan, and its cost by term."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lns_yard.api import check
from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.files.times import format_time
from lns_yard.run.documents import verdict_document


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", type=Path, help="the plan's file")


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    verdict = check(instance, arguments.plan)
    console.warn(instance.warnings)
    console.warn(verdict.warnings)
    if arguments.json:
        head = {"problem": instance.problem, "sense": instance.kind.sense}
        console.print_json(head | verdict_document(verdict, instance.warnings))
    else:
        _print_verdict(verdict)
    return console.SUCCESS if verdict.feasible else console.NO_VALID_PLAN


def _print_verdict(verdict: Verdict) -> None:
    for violation in verdict.violations:
        print(_describe(violation))
    if verdict.violations:
        print()
    console.print_costs(verdict)
    count = len(verdict.violations)
    violations = "1 breach" if count == 1 else f"{count:,} breaches"
    print("\nThe plan is valid." if verdict.feasible else f"\nThe plan is invalid: {violations}.")


def _describe(violation: Violation) -> str:
    time = None if violation.time is None else format_time(violation.time)
    where = ", ".join(part for part in (time, violation.resource, *violation.trains) if part)
    return (
        f"{violation.rule} ({where}): {violation.message}"
        if where
        else f"{violation.rule}: {violation.message}"
    )
