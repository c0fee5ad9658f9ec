"""Figures and winners of made-up results, worked out by hand."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from lns_yard.sweep.cases import Case
from lns_yard.sweep.results import RunRecord
from lns_yard.sweep.summary import summarise


def summary_of(objectives, sense="min"):
    """`objectives` are by (instance, value of x), one for each seed; None stands for no valid plan."""
    records = {}
    for (name, value), found in objectives.items():
        seeds = tuple(range(len(found)))
        case = Case(name, {"x": value}, SimpleNamespace(sense=sense), None, None, {}, seeds)
        records[case] = {
            seed: RunRecord(
                Path(f"{seed}.json"), seed, "feasible", first, {}, 1, 1, (), "1", None, tuple(ties)
            )
            for seed, levels in enumerate(found)
            for first, *ties in [levels if isinstance(levels, tuple) else (levels,)]
        }
    return summarise(records)


def test_median_spread_and_gap():
    rows = summary_of({("i", "a"): [200, 100, 160], ("i", "b"): [100, 125, 80]}).rows
    figures = [
        (*f.median, *f.best, *f.worst, f.spread, *f.gap, f.best_run.seed) for f in (r.figures for r in rows)
    ]
    assert figures == [(100, 80, 125, 0.36, 0.2, 2), (160, 100, 200, 0.5, 0.5, 1)]


def test_instances_count_alike_whatever_their_size():
    summary = summary_of(
        {("big", "a"): [900], ("big", "b"): [1000], ("small", "a"): [2], ("small", "b"): [1]}
    )
    assert [(s.label, *s.gap) for s in summary.standings] == [("x=b", 0.05), ("x=a", 0.25)]


@pytest.mark.parametrize(
    ("a", "b", "sense", "words"),
    [
        ([3, 4], [1, 2], "min", "Winner: x=b. Each of its runs beats"),
        ([1, 2], [3, 4], "max", "Winner: x=b. Each of its runs beats"),
        ([(0, 9), (0, 8)], [(0, 5), (0, 7)], "min", "Winner: x=b. Each of its runs beats"),
        ([(1, 0), (1, 0)], [(0, 5), (0, 7)], "min", "Winner: x=b. Each of its runs beats"),
        ([2, 4], [1, 3], "min", "Winner: x=b. Its runs overlap"),
        ([3, None], [1, None], "min", "Winner: x=b. Its runs overlap"),
        ([2], [1], "min", "Winner: x=b. With one seed"),
        ([1, None], [5, 6], "min", "Winner: x=b. It has the most runs with a valid plan"),
        ([0, 0], [0, 0], "min", "No winner: x=a ties with x=b"),
        ([None], [None], "min", "No run has a valid plan"),
    ],
)
def test_the_winner(a, b, sense, words):
    assert summary_of({("i", "a"): a, ("i", "b"): b}, sense).conclusions[0].startswith(words)
