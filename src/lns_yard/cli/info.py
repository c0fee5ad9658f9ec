"""Show an instance's sizes, parameters and early signs of trouble."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.errors import Fault, InputError
from lns_yard.files.own_formats import start_date_contents
from lns_yard.report.drawing import write_drawing
from lns_yard.run.instance import Instance
from lns_yard.run.protection import refuse_to_replace_inputs


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    parser.add_argument("--layout", metavar="FILE", type=Path, help="also draw the tracks, as .svg or .html")


def run(arguments: Namespace) -> int:
    instance, _ = read_inputs(arguments)
    if arguments.layout is not None:
        _draw(instance, arguments.layout, arguments.config)
    dated = start_date_contents(instance.start_date)
    summary = instance.kind.summarise(instance.data)
    if arguments.json:
        console.warn(summary.warnings)
        console.print_json({"problem": instance.problem, **dated, **asdict(summary)})
        return console.SUCCESS
    sizes = [(console.label(name).capitalize(), f"{size:,}") for name, size in summary.sizes.items()]
    console.print_table([("Problem", instance.problem), *(("Day 1", day) for day in dated.values()), *sizes])
    if summary.parameters:
        print("\nParameters, with durations in seconds:")
        console.print_table((f"  {name}", f"{value:,.10g}") for name, value in summary.parameters.items())
    print("\nWarnings:" if summary.warnings else "\nNo warnings.")
    for warning in summary.warnings:
        print(f"  {warning}")
    if arguments.layout is not None:
        print(f"\nThe layout is in {arguments.layout}")
    return console.SUCCESS


def _draw(instance: Instance, path: Path, config: str | None) -> None:
    layout = instance.kind.layout(instance.data)
    if layout is None:
        raise InputError(
            Fault(f"a {instance.problem} instance has no tracks to draw", fix="Leave out --layout")
        )
    refuse_to_replace_inputs(path, "the drawing", instance, [config])
    write_drawing(layout, instance.source.resolve().name, path)
