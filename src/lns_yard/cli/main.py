"""Parses the command line of `lns-yard`, and runs a command."""

import argparse
import time
from collections.abc import Sequence

from lns_yard.cli import (
    bound,
    check,
    compile,
    convert,
    diff,
    explain,
    export,
    generate,
    info,
    new,
    report,
    settings,
    solve,
    sweep,
    tune,
)
from lns_yard.cli.console import reporting_errors
from lns_yard.version import __version__

COMMANDS = {
    "new": new,
    "solve": solve,
    "check": check,
    "bound": bound,
    "explain": explain,
    "diff": diff,
    "report": report,
    "export": export,
    "sweep": sweep,
    "tune": tune,
    "info": info,
    "convert": convert,
    "generate": generate,
    "settings": settings,
    "compile": compile,
}


def build_parser() -> argparse.ArgumentParser:
    """The parser of all commands."""
    parser = argparse.ArgumentParser(
        prog="lns-yard",
        description="Plans the trains of a railway station or yard.",
        epilog="Exit status: 0 success, 1 no valid plan, 2 bad input or usage.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"lns-yard {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        command = commands.add_parser(
            name, help=module.__doc__, description=module.__doc__, allow_abbrev=False
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str], started: float | None = None) -> int:
    """Run a command line and give its exit status. `started` is the `time.monotonic()` of the launch."""
    arguments = build_parser().parse_args(argv or ["--help"])
    arguments.started = time.monotonic() if started is None else started
    return reporting_errors(lambda: arguments.run(arguments), as_json=getattr(arguments, "json", False))
