"""Gathers what the page of one plan shows."""

import logging
import math
import os
import time
from collections.abc import Iterable
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any

from lns_yard.config.settings import SEARCH
from lns_yard.core.background import finish_by
from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Explanation, Lateness, Omission
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.problems.base import Bound
from lns_yard.report.frame import plotly_file, write_html
from lns_yard.report.payload import explanation_payload, view_payload
from lns_yard.run.bound import gap, says_something, tightest, unless_refuted
from lns_yard.run.diff import diff_of_plans
from lns_yard.run.documents import diff_document, instance_document, result_document, verdict_document
from lns_yard.run.instance import Instance
from lns_yard.run.solve import Run
from lns_yard.search.incumbent import EXIT_SECONDS
from lns_yard.search.result import Result
from lns_yard.search.stopping import StopRequest
from lns_yard.version import __version__

SUFFIXES = (".html", ".htm")
SCRIPTS = (
    *("plan", "printing", "lanes", "labels", "gantt", "detail", "timeline", "address"),
    *("layout", "panels", "lists", "headline", "search", "main"),
)
NOT_EXPLAINED = (
    "There was no time for the itineraries, nor for the reasons why anything is left out. "
    "`lns-yard report` makes the whole page from the plan."
)
NOT_SEARCHED = "not searched"
NOT_SEARCHED_REASON = "The run ended before the search began, so nothing is known to stand in its way."

logger = logging.getLogger("lns_yard")


def check_page_path(page: Path, instance: Instance, others: Iterable[Path | str | None]) -> None:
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


def write_run_page(run: Run, result: Result, path: Path) -> None:
    """Write the report of a run that has found a plan, by the run's deadline."""
    write_page(
        run.instance,
        result.plan,
        path,
        bound=run.bound,
        run=result,
        deadline=run.deadline,
        request=run.request,
    )


def write_page(
    instance: Instance,
    plan: Any,
    path: Path,
    *,
    bound: Bound | None = None,
    run: Result | None = None,
    against: Any = None,
    deadline: float = math.inf,
    request: StopRequest | None = None,
) -> tuple[Verdict, Bound | None]:
    """Write the report of a plan, valid or not. Give the checker's verdict, and the bound that is shown.

    `run` found the plan. Given its `request`, the explanations give way to that and to the deadline.
    The page marks the changes from the plan `against`, or else those that the run has made.
    """
    verdict = (run and run.verdict) or instance.kind.check(instance.data, plan)
    bound = tightest(unless_refuted(bound, verdict, instance.kind.sense), run)
    began = time.monotonic()
    view = view_payload(instance.kind.view(instance.data, plan))
    # Writing the page takes about as long as drawing it, and longer beside explanations that go on.
    writing = EXIT_SECONDS + time.monotonic() - began
    explain = partial(instance.kind.explain, instance.data, plan)
    explanation = explain() if request is None else finish_by(deadline - writing, explain, request.is_made)
    notices = [NOT_EXPLAINED] if explanation is None else []
    if explanation is None:
        logger.warning(NOT_EXPLAINED)
    is_unsearched = run is not None and _ended_before_the_search(run)
    if explanation is not None and is_unsearched:
        explanation = replace(explanation, omissions=list(map(_unless_proved, explanation.omissions)))
    headline = instance.kind.headline(
        instance.data, plan, verdict, explanation.omissions if explanation else ()
    )
    diff = (run and run.diff) if against is None else diff_of_plans(instance, against, plan, verdict)
    name = instance.source.resolve().name
    data = {
        "name": name,
        **instance_document(instance),
        "version": __version__,
        "overrides": list(instance.reading.overrides.items()),
        **verdict_document(verdict),
        "warnings": [*notices, *verdict.warnings, *instance.warnings],
        "bound": _bound(bound, verdict) if says_something(bound) else None,
        "headline": asdict(headline),
        "unsearched": is_unsearched,
        "run": run and _run(run),
        "diff": diff and diff_document(diff),
        **view,
        "explained": explanation is not None,
        **explanation_payload(explanation or Explanation()),
    }
    write_html(path, name, "plan", SCRIPTS, data)
    return verdict, bound


def _ended_before_the_search(run: Result) -> bool:
    is_search = run.provenance["settings"].get("method", SEARCH) == SEARCH
    return is_search and not run.iterations and run.stopped_by in ("time", "signal")


def _unless_proved(omission: Omission) -> Omission:
    """What a plan shows is no cause if nothing was tried."""
    if omission.certainty != "observed" or isinstance(omission, Lateness):
        return omission
    return omission._replace(cause=NOT_SEARCHED, reason=NOT_SEARCHED_REASON, related=())


def _bound(bound: Bound, verdict: Verdict) -> dict[str, Any]:
    """The bound says nothing of an invalid plan, which therefore has no gap."""
    distance = gap(verdict.objective, bound.value) if verdict.feasible else None
    return {"value": bound.value, "parts": bound.parts, "complete": bound.complete, "gap": distance}


def _run(run: Result) -> dict[str, Any]:
    """Without paths, since a page gets passed on."""
    document = result_document(run)
    keys = (
        "seconds",
        "iterations",
        "seed",
        "stopped_by",
        "trace",
        "tie_trace",
        "search_trace",
        "neighbourhoods",
    )
    return {key: document[key] for key in keys} | {"workers": run.provenance["settings"]["workers"]}
