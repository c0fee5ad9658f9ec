"""A sweep's summary as a page."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from lns_yard.report.frame import write_html
from lns_yard.sweep.findings import Findings
from lns_yard.sweep.summary import Row, label_of
from lns_yard.sweep.tables import case_table, comparison_table, convergence_table, count_table, ranking_table
from lns_yard.version import __version__


def write_page(findings: Findings, title: str, path: Path) -> None:
    """Raises InputError without the extra `report`."""
    summary = findings.summary
    variants: dict[str, list[dict[str, Any]]] = {}
    for row in summary.rows:
        if row.figures:
            variants.setdefault(row.case.name, []).append(_variant(row, row.figures.median[0]))
    data = {
        "version": __version__,
        "conclusions": findings.conclusions,
        "ranking": ranking_table(summary)._asdict(),
        "comparisons": comparison_table(findings)._asdict(),
        "counts": count_table(findings)._asdict(),
        "cases": case_table(summary)._asdict(),
        "convergence": convergence_table(findings.convergence)._asdict(),
        "instances": [asdict(own) | {"variants": variants[own.instance]} for own in findings.convergence],
    }
    write_html(path, title, "sweep", ["sweep"], data)


def _variant(row: Row, median: float) -> dict[str, Any]:
    runs = [{"seed": run.seed, "objective": run.objective} for run in row.runs if run.objective is not None]
    return {"label": label_of(row.case.variant, short=True), "median": median, "runs": runs}
