"""Fill the kernel cache, so that no later run has to compile."""

import time
from argparse import ArgumentParser, Namespace

from lns_yard.cli import console
from lns_yard.cli.progress import showing_progress
from lns_yard.files.cache import cache_trouble
from lns_yard.problems.base import AnyProblem
from lns_yard.problems.registry import all_problems, problem_named
from lns_yard.run.compiling import as_phase, compile_kernels


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("problems", metavar="PROBLEM", nargs="*", help="(default: all of them)")


def run(arguments: Namespace) -> int:
    for problem in _chosen(arguments.problems):
        if problem.kernels().are_cached():
            # Only loading them shows that the builds can be used.
            problem.kernels().load()
            print(f"{problem.name}: already compiled")
            continue
        if trouble := cache_trouble():
            print(f"{problem.name}: not compiled. {trouble}")
            continue
        print(f"{problem.name}: compiling, which takes up to a minute", flush=True)
        began = time.monotonic()
        with showing_progress(problem.sense, quiet=False) as watch:
            compile_kernels(problem, lambda: False, as_phase(watch))
        problem.kernels().load()
        print(f"{problem.name}: compiled in {time.monotonic() - began:.0f} s")
    return console.SUCCESS


def _chosen(names: list[str]) -> list[AnyProblem]:
    """Those that are named, and those that are known by one of the names."""
    named = [problem_named(name) for name in names]
    return [
        problem for problem in all_problems() if not names or problem in named or problem.known_as in names
    ]
