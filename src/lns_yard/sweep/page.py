"""A sweep's summary as a page."""

from pathlib import Path
from typing import Any

from lns_yard.report.frame import write_html
from lns_yard.sweep.summary import Row, Summary, label_of
from lns_yard.sweep.tables import case_table, ranking_table
from lns_yard.version import __version__

TRACE_POINTS = 60


def write_page(summary: Summary, title: str, path: Path) -> None:
    """Raises InputError without the extra `report`."""
    instances: dict[str, list[dict[str, Any]]] = {}
    for row in summary.rows:
        if row.figures:
            instances.setdefault(row.case.name, []).append(_variant(row, row.figures.median[0]))
    data = {
        "version": __version__,
        "conclusions": summary.conclusions,
        "ranking": ranking_table(summary)._asdict(),
        "cases": case_table(summary)._asdict(),
        "instances": [{"name": name, "variants": variants} for name, variants in instances.items()],
    }
    write_html(path, title, "sweep", ["sweep"], data)


def _variant(row: Row, median: float) -> dict[str, Any]:
    runs = [
        {
            "seed": run.seed,
            "objective": run.objective,
            "seconds": run.seconds,
            "trace": run.trace[:: 1 + len(run.trace) // TRACE_POINTS],
        }
        for run in row.runs
        if run.objective is not None
    ]
    return {"label": label_of(row.case.variant, short=True), "median": median, "runs": runs}
