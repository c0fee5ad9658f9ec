"""List the breaches of a plan, and its cost by term."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lns_yard.api import check
from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.core.verdict import Verdict, Violation
from lns_yard.run.documents import instance_document, verdict_document
from lns_yard.run.instance import Instance


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", type=Path, help="the plan's file")


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    verdict = check(instance, arguments.plan)
    console.warn(instance.warnings)
    console.warn(verdict.warnings)
    if arguments.json:
        console.print_json(instance_document(instance) | verdict_document(verdict, instance.warnings))
    else:
        _print_verdict(instance, verdict)
    return console.SUCCESS if verdict.feasible else console.NO_VALID_PLAN


def _print_verdict(instance: Instance, verdict: Verdict) -> None:
    for violation in verdict.violations:
        print(_describe(instance, violation))
    if verdict.violations:
        print()
    console.print_costs(verdict)
    count = len(verdict.violations)
    violations = "1 breach" if count == 1 else f"{count:,} breaches"
    print("\nThe plan is valid." if verdict.feasible else f"\nThe plan is invalid: {violations}.")


def _describe(instance: Instance, violation: Violation) -> str:
    time = None if violation.time is None else instance.clock(violation.time)
    where = ", ".join(part for part in (time, violation.resource, *violation.trains) if part)
    return (
        f"{violation.rule} ({where}): {violation.message}"
        if where
        else f"{violation.rule}: {violation.message}"
    )
