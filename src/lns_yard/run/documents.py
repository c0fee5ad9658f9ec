"""Verdicts and results as plain data, for `--json` and the result files of sweeps."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from lns_yard.core.verdict import Verdict
from lns_yard.core.views import Lateness, Omission
from lns_yard.files.own_formats import start_date_contents
from lns_yard.run.bound import gap
from lns_yard.run.instance import Instance
from lns_yard.search.changes import Diff
from lns_yard.search.result import Result


def instance_document(instance: Instance) -> dict[str, Any]:
    """The keys with which a command's JSON begins. Its times are seconds from the start of `start_date`."""
    return {"problem": instance.problem, "sense": instance.kind.sense} | start_date_contents(
        instance.start_date
    )


def verdict_document(verdict: Verdict | None, instance_warnings: Sequence[str] = ()) -> dict[str, Any]:
    """The keys that `solve`, `check` and `report` have in common."""
    if verdict is None:
        empty: dict[str, Any] = {"terms": {}, "levels": [], "counts": {}, "violations": []}
        return {"feasible": False, "objective": None, **empty, "warnings": list(instance_warnings)}
    return {
        "feasible": verdict.feasible,
        "objective": verdict.objective,
        "terms": dict(verdict.terms),
        "levels": list(verdict.levels),
        "counts": dict(verdict.counts),
        "violations": [asdict(violation) for violation in verdict.violations],
        "warnings": [*instance_warnings, *verdict.warnings],
    }


def result_document(
    result: Result,
    output: Path | None = None,
    instance_warnings: Sequence[str] = (),
) -> dict[str, Any]:
    """All of a result but its plan, which is in the file `output`."""
    bound = result.bound
    return {
        "problem": result.problem,
        "sense": result.sense,
        **verdict_document(result.verdict, instance_warnings),
        "status": result.status,
        "stopped_by": result.stopped_by,
        "obstacle": result.obstacle or None,
        "seconds": result.seconds,
        "iterations": result.iterations,
        "seed": result.seed,
        "bound": bound,
        "gap": None if bound is None or result.objective is None else gap(result.objective, bound),
        "plan": str(output) if output and result.feasible else None,
        "trace": [point._asdict() for point in result.trace],
        "tie_trace": [list(ties) for ties in result.tie_trace if ties],
        "search_trace": [point._asdict() for point in result.search_trace],
        "neighbourhoods": {
            phase: {name: asdict(counts) for name, counts in totals.items()}
            for phase, totals in result.neighbourhoods.items()
        },
        "start_notes": [note._asdict() for note in result.start_notes],
        "provenance": result.provenance,
        **({"changed": result.diff.changed, "diff": diff_document(result.diff)} if result.diff else {}),
    }


def diff_document(diff: Diff) -> dict[str, Any]:
    """What `diff` prints."""
    return {
        "changed": diff.changed,
        "changes": [change._asdict() for change in diff.changes],
        "left_out": list(diff.left_out),
        "covered": list(diff.covered),
        "before": verdict_document(diff.before),
        "after": verdict_document(diff.after),
    }


def omission_document(omission: Omission) -> dict[str, Any]:
    """For `explain` and the report."""
    return omission._asdict() | {"late": isinstance(omission, Lateness)}
