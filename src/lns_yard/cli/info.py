"""Show an instance's sizes, parameters and early signs of trouble."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    summary = instance.kind.summarise(instance.data)
    if arguments.json:
        console.warn(summary.warnings)
        console.print_json({"problem": instance.problem, **asdict(summary)})
        return console.SUCCESS
    sizes = [(console.label(name).capitalize(), f"{size:,}") for name, size in summary.sizes.items()]
    console.print_table([("Problem", instance.problem), *sizes])
    print("\nParameters, with durations in seconds:")
    console.print_table((f"  {name}", f"{value:,.10g}") for name, value in summary.parameters.items())
    print("\nWarnings:" if summary.warnings else "\nNo warnings.")
    for warning in summary.warnings:
        print(f"  {warning}")
    return console.SUCCESS
