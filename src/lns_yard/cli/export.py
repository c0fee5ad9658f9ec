"""Write a plan's lists for colleagues: a workbook, or a folder of CSV files."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.report.export import write_lists
from lns_yard.run.documents import instance_document, verdict_document


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("plan", metavar="PLAN", type=Path, help="the plan's file")
    what = "a name that ends in .xlsx, or a folder"
    parser.add_argument("-o", "--output", metavar="PATH", type=Path, required=True, help=what)


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    plan = instance.kind.read_plan(instance.data, arguments.plan)
    console.warn(instance.warnings)
    verdict = write_lists(instance, plan, arguments.output, [arguments.plan, arguments.config])
    if arguments.json:
        judged = verdict_document(verdict, instance.warnings)
        console.print_json(instance_document(instance) | judged | {"path": str(arguments.output)})
    else:
        if not verdict.feasible:
            print(f"The plan is invalid. Its breaches ({len(verdict.violations):,}) head the summary.")
            print("If it was made with a disruption or other settings, give the same -c and --set here.")
        print(f"The lists are in {arguments.output}")
    return console.SUCCESS if verdict.feasible else console.NO_VALID_PLAN
