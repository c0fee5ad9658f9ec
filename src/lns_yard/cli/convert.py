"""Write an instance in another form, by the ending of the name."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.core.formatting import listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import make_folder
from lns_yard.files.file_names import promises_a_format
from lns_yard.run.documents import instance_document
from lns_yard.run.instance import Instance
from lns_yard.run.protection import refuse_to_replace_inputs


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    what = "ending in .yaml or .json; for roadef also in .xlsx, .zip or .csv, or in nothing for its folder"
    parser.add_argument("-o", "--output", metavar="PATH", type=Path, required=True, help=what)


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    path = arguments.output
    _refuse_other_forms(instance, path)
    refuse_to_replace_inputs(path, "the new form", instance, [arguments.config])
    console.warn(instance.warnings)
    make_folder(path.parent)
    instance.kind.write_instance(instance.data, path)
    if arguments.json:
        console.print_json(instance_document(instance) | {"path": str(path), "warnings": instance.warnings})
    else:
        print(f"The instance is in {path}")
    return console.SUCCESS


def _refuse_other_forms(instance: Instance, path: Path) -> None:
    suffixes = instance.kind.instance_suffixes
    if promises_a_format(path) and path.suffix.casefold() not in suffixes and not os.path.isdir(path):  # noqa: PTH112
        message = f"this {instance.problem} instance cannot be written as {path.suffix}"
        raise InputError(
            Fault(message, str(path), fix=f"Use a name that ends in {listed(suffixes, 9, 'or')}")
        )
