"""A sweep's summary as tables: worded for the terminal and the page, and exact in CSV files."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from lns_yard.files.atomic import write_atomically
from lns_yard.sweep.summary import Figures, Summary

_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")
_NUMBER = re.compile(r"-?\d+(\.\d+)?", re.ASCII)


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
        rows.append([row.case.name, *row.case.variant.values(), f"{row.valid}/{len(row.case.seeds)}", *cells])
    header = ["Instance", *summary.keys, "Valid", "Median", "Best", "Worst", "Spread", "Gap"]
    return Table(header, rows, 1 + len(summary.keys))


def ranking_table(summary: Summary) -> Table:
    """A row for each variant, the winner first."""
    rows = [
        [str(rank), *s.variant.values(), f"{s.valid}/{s.runs}", _worded(s.gap, ".1%")]
        for rank, s in enumerate(summary.standings, 1)
    ]
    return Table(["Rank", *summary.keys, "Valid", "Mean gap"], rows, 1 + len(summary.keys))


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
            *(row.case.name, *row.case.variant.values(), ranks[row.case], len(row.case.seeds), row.valid),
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
            *(case.name, *case.variant.values(), *(getattr(run, name) for name in names)),
            *(*map(run.figures.get, figures), run.path.name, run.reason),
        ]
        for case, run in runs
    )
    _write_csv(path, ["instance", *summary.keys, *names, *figures, "result", "error"], rows)


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    stream = io.StringIO()
    writer = csv.writer(stream, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerows(map(_inert, row) for row in (header, *rows))
    text = stream.getvalue().encode(errors="backslashreplace").decode()
    # Excel takes a file without the mark for Windows-1252.
    write_atomically(path, text if text.isascii() else f"\ufeff{text}")


def _inert(cell: object) -> object:
    """An apostrophe keeps a spreadsheet from taking a name for a formula."""
    is_formula = isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
