"""The interface of the ROADEF/EURO 2014 challenge: `lns-yard solve` with a hard deadline."""

import argparse
from collections.abc import Sequence

from lns_yard.cli import console
from lns_yard.cli.main import main as lns_yard
from lns_yard.config.bundled import bundled_configs

TEAM = "lns-yard"


def main(argv: Sequence[str], started: float | None = None) -> int:
    """Run a command line of `challengeSNCF` and give its exit status."""
    parser = argparse.ArgumentParser(prog="challengeSNCF", description=__doc__, allow_abbrev=False)
    parser.add_argument("-t", metavar="SECONDS", help="wall clock from start to exit (default: 600)")
    parser.add_argument("-p", metavar="INSTANCE", help="the instance's folder")
    parser.add_argument("-o", metavar="PLAN", help="where to write the plan")
    parser.add_argument("-name", action="store_true", help="print the team's name, and exit if it is alone")
    parser.add_argument("-s", metavar="SEED", help="seed of the random numbers (default: 1)")
    given = parser.parse_args(argv)
    if given.name:
        print(TEAM, flush=True)
        if list(argv) == ["-name"]:
            return console.SUCCESS
    if given.p is None or given.o is None:
        parser.error("-p INSTANCE and -o PLAN are required")
    flags = {
        "config": bundled_configs()["challenge"],
        "time-limit": given.t,
        "seed": given.s,
        "output": given.o,
    }
    options = [f"--{name}={value}" for name, value in flags.items() if value is not None]
    return lns_yard(["solve", "--hard-deadline", *options, "--", given.p], started)
