"""A sweep's summary as tables: worded for the terminal and the page, and exact in CSV files."""

import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from lns_yard.files.atomic import write_atomically
from lns_yard.files.sheets import inert
from lns_yard.sweep.convergence import Convergence
from lns_yard.sweep.findings import CONFIDENCE, Findings
from lns_yard.sweep.intervals import Estimate
from lns_yard.sweep.summary import Figures, Summary

INTERVAL = f"{CONFIDENCE:.0%} interval"


class Table(NamedTuple):
    """Texts to show. The first `names` columns hold names, and the others figures."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    names: int


def case_table(summary: Summary) -> Table:
    """A row for each instance and variant."""
    rows = []
    for row in summary.rows:
        cells = ["-"] * 5
        if f := row.figures:
            objectives = (_worded(levels, ",.2f") for levels in (f.median, f.best, f.worst))
            cells = [*objectives, f"{f.spread:.1%}", _worded(f.gap, ".1%")]
        rows.append(
            [row.case.name, *summary.values(row.case.variant), f"{row.valid}/{len(row.case.seeds)}", *cells]
        )
    header = ["Instance", *summary.keys, "Valid", "Median", "Best", "Worst", "Spread", "Gap"]
    return Table(header, rows, 1 + len(summary.keys))


def ranking_table(summary: Summary) -> Table:
    """A row for each variant, the best first."""
    rows = [
        [str(rank), *summary.values(s.variant), f"{s.valid}/{s.runs}", _worded(s.gap, ".1%")]
        for rank, s in enumerate(summary.standings, 1)
    ]
    return Table(["Rank", *summary.keys, "Valid", "Mean gap"], rows, 1 + len(summary.keys))


def comparison_table(findings: Findings) -> Table:
    """A row for each variant but the baseline."""
    rows = []
    for own in findings.comparisons:
        cells = _with_interval(own.difference, "+.1%" if own.is_share else "+,.2f")
        outcome = own.outcome + (f" on level {own.level + 1}" if own.level else "")
        rows.append([own.variant.label, outcome, *cells])
    return Table(["Against the baseline", "Outcome", "Difference", INTERVAL], rows, 2)


def count_table(findings: Findings) -> Table:
    """In a what-if study, a row for each count that differs from the baseline's."""
    rows = [
        [
            *(change.instance, label, change.name.replace("_", " "), f"{change.baseline:,.1f}"),
            *_with_interval(change.difference, "+,.1f"),
            _beyond_noise(change.difference),
        ]
        for label, changes in findings.counts.items()
        for change in changes
    ]
    return Table(
        ["Instance", "Variant", "Count", "Baseline", "Difference", INTERVAL, "Beyond noise"], rows, 3
    )


def convergence_table(convergences: Sequence[Convergence]) -> Table:
    """A row for each variant on each instance."""
    rows = []
    for own in convergences:
        for curve in own.curves:
            layout = ",.1f" if own.unit == "seconds" else ",.0f"
            time = "-" if curve.time_to_target is None else f"{curve.time_to_target:{layout}} {own.unit}"
            reached = "-" if own.target is None else f"{curve.reached}/{curve.runs}"
            rows.append([own.instance, curve.label, reached, time, f"{curve.primal_integral:.3f}"])
    return Table(["Instance", "Variant", "Reach the target", "Time to target", "Primal integral"], rows, 2)


def _beyond_noise(estimate: Estimate) -> str:
    if estimate.low is None:
        return "too few seeds"
    return "yes" if estimate.sign else "no"


def _with_interval(estimate: Estimate | None, layout: str) -> list[str]:
    if estimate is None:
        return ["-", "-"]
    value, low, high = (_worded([figure], layout) if figure else "0" for figure in estimate[:3])
    return [value, "-" if estimate.low is None else f"{low} to {high}"]


def _worded(levels: Sequence[float], layout: str) -> str:
    return " / ".join(format(level, layout).removesuffix(".00") for level in levels) or "-"


def _exact(figures: Figures | None) -> list[float | None]:
    """The first level only. The others are in the table of runs."""
    if figures is None:
        return [None] * 5
    return [figures.median[0], figures.best[0], figures.worst[0], figures.spread, figures.gap[0]]


def write_summary_csv(summary: Summary, path: Path) -> None:
    """A row for each instance and variant."""
    ranks = {row.case: rank for rank, standing in enumerate(summary.standings, 1) for row in standing.rows}
    names = ("median", "best", "worst", "spread", "gap")
    rows = (
        [
            *(
                row.case.name,
                *summary.values(row.case.variant),
                ranks[row.case],
                len(row.case.seeds),
                row.valid,
            ),
            *_exact(row.figures),
            row.figures and row.figures.best_run.path.name,
        ]
        for row in summary.rows
    )
    _write_csv(path, ["instance", *summary.keys, "rank", "runs", "valid", *names, "best_result"], rows)


def write_runs_csv(summary: Summary, path: Path) -> None:
    """A row for each run that has a result."""
    runs = [(row.case, run) for row in summary.rows for run in row.runs]
    names = ("seed", "status", "objective", "seconds", "iterations")
    figures = list(dict.fromkeys(name for _, run in runs for name in run.figures))
    rows = (
        [
            *(case.name, *summary.values(case.variant), *(getattr(run, name) for name in names)),
            *(*map(run.figures.get, figures), run.path.name, run.reason),
        ]
        for case, run in runs
    )
    _write_csv(path, ["instance", *summary.keys, *names, *figures, "result", "error"], rows)


def write_comparisons_csv(findings: Findings, path: Path) -> None:
    """For each variant but the baseline, a row for the objective and one for each count that differs."""
    rows: list[list[object]] = []
    for own in findings.comparisons:
        head = [own.variant.label, own.baseline.label]
        measure = f"level {own.level + 1}" if own.level else "objective"
        figures = own.difference[:3] if own.difference else [None] * 3
        rows.append(
            [*head, None, f"{measure}, as a share" if own.is_share else measure, *figures, own.outcome]
        )
        for change in findings.counts.get(own.variant.label, ()):
            rows.append([*head, change.instance, change.name, *change.difference[:3], None])
    header = ["variant", "baseline", "instance", "measure", "difference", "low", "high", "outcome"]
    _write_csv(path, header, rows)


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(inert, row) for row in (header, *rows))
    text = stream.getvalue().encode(errors="backslashreplace").decode()
    # Excel takes a file without the mark for Windows-1252.
    write_atomically(path, text if text.isascii() else f"\ufeff{text}")
