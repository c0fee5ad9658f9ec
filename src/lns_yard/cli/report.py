"""Write a plan's report: one HTML page that works offline."""

import math
import os
import sys
import time
import webbrowser
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.inputs import add_instance, read_inputs
from lns_yard.config.settings import Config
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.problems.base import Bound
from lns_yard.report.frame import plotly_file
from lns_yard.report.page import write_page
from lns_yard.run.bound import prove_bound
from lns_yard.run.documents import verdict_document
from lns_yard.run.instance import Instance
from lns_yard.run.solve import Afterwards, nothing_afterwards
from lns_yard.search.result import Result
from lns_yard.search.stopping import StopRequest

BOUND_SECONDS = 5.0
BOUND_SHARE, SHORTEST_BOUND_SECONDS = 0.1, 1.0
"""Of a run's time, what goes to a bound unasked. A shorter proof would hardly have loaded its solver."""
PAGE_SECONDS, PAGE_TO_CHECKPOINT = 0.1, 2.0
"""Drawing and writing the page takes about this long, and this many times as long as a checkpoint."""
EXPLAIN_SECONDS, EXPLAIN_TO_CHECKPOINT = 0.7, 3.0
"""The same for its explanations, which can be cut short."""
EXPLAIN_SHARES = (0.02, 0.2)
"""Of the time that is left when the search starts, the least and the most that is kept for them."""
SUFFIXES = (".html", ".htm")


def add_arguments(parser: ArgumentParser) -> None:
    add_instance(parser)
    add = parser.add_argument
    add("plan", metavar="PLAN", type=Path, help="the plan's file")
    add("-o", "--output", metavar="PAGE", type=Path, help="(default: the plan's path, ending in .html)")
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
    instance, _ = read_inputs(arguments)
    plan = instance.kind.read_plan(instance.data, arguments.plan)
    page = arguments.output or arguments.plan.with_suffix(".html")
    _check_path(page, instance, [arguments.plan, arguments.config])
    console.warn(instance.warnings)
    bound = prove_bound(instance, time.monotonic() + arguments.bound) if arguments.bound else None
    verdict, bound = write_page(instance, plan, page, bound=bound)
    console.warn(verdict.warnings)
    if arguments.json:
        head = {"problem": instance.problem, "sense": instance.kind.sense}
        proved = bound.value if bound and math.isfinite(bound.value) else None
        judged = verdict_document(verdict, instance.warnings)
        console.print_json(head | judged | {"bound": proved, "page": str(page)})
    elif not verdict.feasible:
        print(f"The plan is invalid. Its breaches ({len(verdict.violations):,}) are marked in the report.")
    _present(page, arguments)
    return console.SUCCESS if verdict.feasible else console.NO_VALID_PLAN


def prepare_run(arguments: Namespace, instance: Instance, config: Config, output: Path) -> Afterwards:
    """For `solve --report`: check the path, ask for a bound, and say how long the page will take."""
    if arguments.report is None:
        if arguments.open:
            raise InputError(Fault("--open needs a report", fix="Add --report PAGE"))
        return nothing_afterwards
    _check_path(arguments.report, instance, [output, arguments.start, arguments.config])
    limit = config.stop.seconds or math.inf
    if not arguments.bound and BOUND_SHARE * limit >= SHORTEST_BOUND_SECONDS:
        arguments.bound = min(BOUND_SECONDS, BOUND_SHARE * limit)
    return nothing_afterwards if limit == math.inf else _seconds_for_page


def _seconds_for_page(checkpoint: float, left: float) -> float:
    """They grow with the instance and the machine's load, as those of a checkpoint do."""
    least, most = (share * left for share in EXPLAIN_SHARES)
    explaining = min(max(EXPLAIN_SECONDS + EXPLAIN_TO_CHECKPOINT * checkpoint, least), most)
    return PAGE_SECONDS + PAGE_TO_CHECKPOINT * checkpoint + explaining


def finish_run(
    arguments: Namespace,
    instance: Instance,
    result: Result,
    bound: Bound | None,
    deadline: float,
    request: StopRequest,
) -> None:
    """Write the page of a run by its deadline, unless a signal has asked for a quick end."""
    if arguments.report is None or not result.feasible:
        return
    if result.stopped_by == "signal":
        console.warn(
            ["The run was interrupted, so it has no report. `lns-yard report` makes one of its plan"]
        )
        return
    write_page(
        instance, result.plan, arguments.report, bound=bound, run=result, deadline=deadline, request=request
    )
    _present(arguments.report, arguments)


def _check_path(page: Path, instance: Instance, others: list[Path | str | None]) -> None:
    """Refuse now what would fail later, or would replace the instance or one of the `others`."""
    plotly_file()
    ensure_writable(page)
    target = Path(os.path.realpath(page))
    taken = {Path(os.path.realpath(path)) for path in (instance.source, *others) if path is not None}
    if target in taken or (
        target.parent in taken and target.is_file() and target.suffix.lower() not in SUFFIXES
    ):
        message = "the report would replace the plan or an input file"
        raise InputError(Fault(message, str(page), fix="Choose another path, ending in .html"))


def _present(page: Path, arguments: Namespace) -> None:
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
