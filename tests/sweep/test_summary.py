"""Figures of made-up results, worked out by hand."""

from tests.sweep.made_up import summary_of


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
