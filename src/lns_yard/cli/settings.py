"""Print the settings in force, as a settings file."""

from argparse import ArgumentParser, Namespace

from lns_yard.cli import console
from lns_yard.cli.inputs import add_run_flags, add_settings, run_layers_of
from lns_yard.config.bundled import find_instance
from lns_yard.config.documents import as_document, as_yaml
from lns_yard.config.schema import schema_of
from lns_yard.config.settings import resolve
from lns_yard.problems.registry import BUILT_IN, problem_named, problem_names, problem_of


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "subject", metavar="PROBLEM", help=f"{', '.join(BUILT_IN)}, a plug-in, or an instance"
    )
    add_settings(parser)
    add_run_flags(parser)
    parser.add_argument("--schema", action="store_true", help="print a JSON Schema of settings files instead")
    parser.add_argument("--json", action="store_true", help="print one JSON object on stdout")


def run(arguments: Namespace) -> int:
    subject = arguments.subject
    problem = problem_named(subject) if subject in problem_names() else problem_of(find_instance(subject))
    config = resolve(problem, run_layers_of(arguments, problem))
    if arguments.schema:
        console.print_json(schema_of(config, problem))
    elif arguments.json:
        console.print_json(as_document(config, problem))
    else:
        print(as_yaml(as_document(config, problem)), end="")
    return console.SUCCESS
