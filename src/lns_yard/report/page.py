"""Gathers what the page of one plan shows."""

from pathlib import Path
from typing import Any

from lns_yard.bounding import gap, says_something, tightest
from lns_yard.documents import result_document, verdict_document
from lns_yard.instance import Instance
from lns_yard.problems.base import Bound
from lns_yard.report.frame import write_html
from lns_yard.report.payload import explanation_payload, view_payload
from lns_yard.search.result import Result
from lns_yard.verdict import Verdict
from lns_yard.version import __version__

SCRIPTS = ("plan", "lanes", "gantt", "timeline", "layout", "panels", "lists", "overview", "main")


def write_page(
    instance: Instance, plan: Any, path: Path, *, bound: Bound | None = None, run: Result | None = None
) -> Verdict:
    """Write the report of a plan, valid or not, and give the checker's verdict. `run` found the plan."""
    verdict = (run and run.verdict) or instance.kind.check(instance.data, plan)
    bound = tightest(bound, run)
    name = instance.source.resolve().name
    data = {
        "name": name,
        "problem": instance.problem,
        "sense": instance.kind.sense,
        "version": __version__,
        "overrides": list(instance.reading.overrides.items()),
        "warnings": [*instance.warnings, *verdict.warnings],
        **verdict_document(verdict),
        "bound": _bound(bound, verdict) if says_something(bound) else None,
        "run": run and _run(run),
        **view_payload(instance.kind.view(instance.data, plan)),
        **explanation_payload(instance.kind.explain(instance.data, plan)),
    }
    write_html(path, name, "plan", SCRIPTS, data)
    return verdict


def _bound(bound: Bound, verdict: Verdict) -> dict[str, Any]:
    """The bound says nothing of an invalid plan, which therefore has no gap."""
    distance = gap(verdict.objective, bound.value) if verdict.feasible else None
    return {"value": bound.value, "parts": bound.parts, "complete": bound.complete, "gap": distance}


def _run(run: Result) -> dict[str, Any]:
    """Without paths, since a page gets passed on."""
    document = result_document(run)
    keys = ("seconds", "iterations", "seed", "stopped_by", "trace", "tie_trace", "neighbourhoods")
    return {key: document[key] for key in keys} | {"workers": run.provenance["settings"]["workers"]}
