"""The arguments that name an instance and its settings."""

from argparse import ArgumentParser, Namespace

from lns_yard.config.bundled import find_config, find_instance
from lns_yard.config.layers import assignment_layer, file_layer, value_layer
from lns_yard.config.settings import Config
from lns_yard.files.yaml_file import Node
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import problem_of
from lns_yard.run.instance import Instance, load_instance

# Flags are read as text and validated as the settings that they stand for.
_FLAGS = {
    "seconds": ("stop.seconds", "-t"),
    "iterations": ("stop.iterations", "--iterations"),
    "hard_deadline": ("stop.hard_deadline", "--hard-deadline"),
    "seed": ("seed", "-s"),
    "workers": ("workers", "--workers"),
}


def add_instance(parser: ArgumentParser) -> None:
    """Add INSTANCE, `-c`, `--set` and `--json`."""
    what = "the instance's folder or file, or a bundled one such as roadef/week"
    parser.add_argument("instance", metavar="INSTANCE", type=find_instance, help=what)
    add_settings(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object on stdout")


def add_settings(
    parser: ArgumentParser, what: str = "a settings file, or default, quick, replan or challenge"
) -> None:
    """Add `-c` and `--set`."""
    parser.add_argument("-c", "--config", help=what)
    parser.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="change one setting; may be repeated"
    )


def add_time_limit(parser: ArgumentParser) -> None:
    """Add `-t`."""
    parser.add_argument(
        "-t", "--time-limit", dest="seconds", help="wall clock from start to exit (default: 60)"
    )


def add_run_flags(parser: ArgumentParser) -> None:
    """Add the flags that stand for settings of a search."""
    add_time_limit(parser)
    add = parser.add_argument
    add("-s", "--seed", help="seed of the random numbers (default: 1)")
    add("--workers", metavar="N", help="search threads (default: one for each usable core)")
    add("--iterations", metavar="N", help="stop after this many moves, so that the run repeats exactly")
    add("--hard-deadline", action="store_true", default=None, help="count the one-time compilation too")


def layers_of(arguments: Namespace, problem: AnyProblem) -> list[Node]:
    """The settings file and each `--set`."""
    layers = [] if arguments.config is None else [file_layer(find_config(arguments.config), problem)]
    return layers + [assignment_layer(assignment) for assignment in arguments.set]


def run_layers_of(arguments: Namespace, problem: AnyProblem) -> list[Node]:
    """The same, and over them the flags of a search."""
    flags = [
        value_layer(key, value, flag)
        for name, (key, flag) in _FLAGS.items()
        if (value := getattr(arguments, name, None)) is not None
    ]
    return layers_of(arguments, problem) + flags


def read_inputs(arguments: Namespace) -> tuple[Instance, Config]:
    """The instance and its settings."""
    problem = problem_of(arguments.instance)
    return load_instance(problem, arguments.instance, run_layers_of(arguments, problem))
