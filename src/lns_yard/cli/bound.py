"""Prove a bound that no valid plan can beat, and show what it is made of."""

import math
import sys
from argparse import ArgumentParser, Namespace

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, add_time_limit, read_inputs
from lns_yard.cli.signals import stopping_on_signals
from lns_yard.problems.base import Bound
from lns_yard.run.bound import bound_within, in_words
from lns_yard.run.documents import instance_document
from lns_yard.search.stopping import Clock


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add_time_limit(parser)


def run(arguments: Namespace) -> int:
    with stopping_on_signals() as request:
        instance, config = read_inputs(arguments)
        console.warn(instance.warnings)
        clock = Clock(config.stop.seconds, arguments.started)
        bound = bound_within(instance, config, clock, request)
        seconds = clock.elapsed()
        feasible = math.isfinite(bound.value)
        if arguments.json:
            head = instance_document(instance)
            proved = (
                {"bound": bound.value, "parts": bound.parts} if feasible else {"bound": None, "parts": {}}
            )
            console.print_json(head | proved | {"complete": bound.complete, "seconds": seconds})
        elif feasible:
            _print_bound(bound, instance.kind.sense, seconds)
        else:
            print("No valid plan exists. 'lns-yard solve' may tell what stands in the way.")
        sys.stdout.flush()
    return console.SUCCESS if feasible else console.NO_VALID_PLAN


def _print_bound(bound: Bound, sense: str, seconds: float) -> None:
    parts = ((f"  {console.label(name)}", f"{value:,.2f}") for name, value in bound.parts.items())
    console.print_table([("Bound", in_words(bound.value, sense)), *parts])
    outlook = "More time would not improve it" if bound.complete else "More time may improve it"
    print(f"\nNo valid plan beats this bound, which took {seconds:.1f} s. {outlook}.")
