"""Write a plan's report: one HTML page that works offline."""

import math
import os
import sys
import webbrowser
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.report.page import check_page_path, write_page
from lns_yard.run.bound import bound_within
from lns_yard.run.documents import instance_document, verdict_document
from lns_yard.run.time_shares import BOUND_SECONDS
from lns_yard.search.stopping import Clock, StopRequest


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add = parser.add_argument
    add("plan", metavar="PLAN", type=Path, help="the plan's file")
    add("-o", "--output", metavar="PAGE", type=Path, help="(default: the plan's path, ending in .html)")
    add("--against", metavar="OLD", type=Path, help="mark the changes from this earlier plan")
    add(
        "--bound",
        metavar="SECONDS",
        type=_seconds,
        default=BOUND_SECONDS,
        help=f"time for a bound, or 0 for none (default: {BOUND_SECONDS:g})",
    )
    add_open(parser)


def add_open(parser: ArgumentParser) -> None:
    """Add `--open`."""
    parser.add_argument("--open", action="store_true", help="open the report, if there is a browser")


def run(arguments: Namespace) -> int:
    instance, config = read_inputs(arguments)
    plan = instance.kind.read_plan(instance.data, arguments.plan)
    old = arguments.against and instance.kind.read_plan(instance.data, arguments.against)
    page = arguments.output or arguments.plan.with_suffix(".html")
    check_page_path(page, instance, [arguments.plan, arguments.against, arguments.config])
    console.warn(instance.warnings)
    bound = bound_within(instance, config, Clock(arguments.bound), StopRequest()) if arguments.bound else None
    verdict, bound = write_page(instance, plan, page, bound=bound, against=old)
    console.warn(verdict.warnings)
    if arguments.json:
        head = instance_document(instance)
        proved = bound.value if bound and math.isfinite(bound.value) else None
        judged = verdict_document(verdict, instance.warnings)
        console.print_json(head | judged | {"bound": proved, "page": str(page)})
    elif not verdict.feasible:
        print(f"The plan is invalid. Its breaches ({len(verdict.violations):,}) are marked in the report.")
    present(page, arguments)
    return console.SUCCESS if verdict.feasible else console.NO_VALID_PLAN


def present(page: Path, arguments: Namespace) -> None:
    """Name the page, and open it if that was asked for."""
    if not arguments.json:
        print(f"The report is in {page}", flush=True)
    if arguments.open and not _open_in_browser(page):
        print(f"No browser could be started. Open {page.resolve().as_uri()}", file=sys.stderr)


def _open_in_browser(page: Path) -> bool:
    # Without a screen, Python would start a text browser, which cannot show the page.
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        return False
    return webbrowser.open(page.resolve().as_uri())


def _seconds(text: str) -> float:
    with suppress(ValueError):
        if float(text) >= 0:
            return float(text)
    raise ArgumentTypeError(f"{text!r} is not a number of seconds")
