"""Print the settings in force, as a settings file."""

from argparse import ArgumentParser, Namespace

import yaml

from lns_yard.cli import console
from lns_yard.cli.inputs import add_run_flags, add_settings, run_layers_of
from lns_yard.config.bundled import find_instance
from lns_yard.config.settings import as_document, resolve
from lns_yard.problems.registry import BUILT_IN, problem_named, problem_names, problem_of


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "subject", metavar="PROBLEM", help=f"{', '.join(BUILT_IN)}, a plug-in, or an instance"
    )
    add_settings(parser)
    add_run_flags(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object on stdout")


def run(arguments: Namespace) -> int:
    subject = arguments.subject
    problem = problem_named(subject) if subject in problem_names() else problem_of(find_instance(subject))
    document = as_document(resolve(problem, run_layers_of(arguments, problem)), problem)
    if arguments.json:
        console.print_json(document)
    else:
        print(yaml.safe_dump(document, sort_keys=False, allow_unicode=True), end="")
    return console.SUCCESS
