"""Intervals, winners and curves of made-up results."""

import random

import pytest
from scipy import stats

from lns_yard.sweep.findings import Findings
from tests.sweep.made_up import record, summary_of


def findings_of(sense="min", status="feasible", iterations=None, **variants):
    return Findings(summary_of({("i", x): own for x, own in variants.items()}, sense, status, iterations))


def test_an_interval_is_welchs_with_bonferronis_correction():
    a, b, c = [10, 12, 11, 15], [7, 9, 8, 8.5], [20, 30, 25, 21]
    for comparison, values in zip(findings_of(a=a, b=b, c=c).comparisons, (b, c), strict=True):
        interval = stats.ttest_ind(values, a, equal_var=False).confidence_interval(0.975)
        assert (comparison.difference.low, comparison.difference.high) == pytest.approx(tuple(interval))


@pytest.mark.parametrize(
    ("a", "b", "sense", "words"),
    [
        ([30, 31, 32], [1, 2, 3], "min", "Winner: x=b. It is better"),
        ([30, 31, 32], [1, 2, 3], "max", "Winner: x=a. It is better"),
        ([(0, 9), (0, 8), (0, 9)], [(0, 5), (0, 4), (0, 5)], "min", "Winner: x=b"),
        ([(1, 0)] * 3, [(0, 5), (0, 7), (0, 9)], "min", "Winner: x=b"),
        ([(1, 9), (0, 9), (0, 9)], [(0, 1)] * 3, "min", "seeds would settle it"),
        ([4, 5, 6], [1, 2, 5], "min", "No winner: these runs do not tell 'x=b' from 'x=a'. About"),
        ([1, 500, 1000], [1, 499, 1000], "min", "over 1,000 seeds"),
        ([30, 31], [1, 2], "min", "Run 3 seeds or more"),
        ([1, None, 1], [5, 6, 5], "min", "Some runs have no valid plan"),
        ([1, None, 1, 1], [5, 6, 5, 5], "min", "No winner"),
        ([1, *[None] * 5], [5] * 6, "min", "Winner: x=b"),
        ([0.1 + 0.2] * 3, [0.3] * 3, "min", "ties with"),
        ([None], [None], "min", "No run has a valid plan"),
    ],
)
def test_the_outcome(a, b, sense, words):
    findings = findings_of(sense, a=a, b=b)
    assert words in findings.conclusions[-1]
    assert (findings.winner is not None) == words.startswith("Winner")


def test_proofs_need_no_second_seed():
    findings = findings_of("max", "optimal", a=[20], b=[22], c=[20])
    assert findings.conclusions[-1] == "Winner: x=b. Every run is proved optimal."
    assert [(own.outcome, *own.difference[:3]) for own in findings.comparisons] == [
        ("better", 2, 2, 2),
        ("same", 0, 0, 0),
    ]


def test_two_variants_that_beat_the_baseline_are_no_winners():
    findings = findings_of(a=[50, 51, 52], b=[1, 2, 3], c=[1, 3, 4])
    assert findings.winner is None and "Better than it: 'x=b' and 'x=c'." in findings.conclusions[0]


def test_with_one_seed_the_instances_show_the_noise():
    objectives = {("i", "a"): [100], ("i", "b"): [90], ("j", "a"): [1000], ("j", "b"): [890]}
    objectives |= {("k", "a"): [91], ("k", "b"): [100]}
    findings = Findings(summary_of(objectives, {"i": "min", "j": "min", "k": "max"}))
    (comparison,) = findings.comparisons
    interval = stats.ttest_1samp([-0.1, -0.11, -0.09], 0).confidence_interval()
    assert comparison.difference[:3] == pytest.approx((-0.1, *interval))
    assert comparison.is_share and findings.winner.label == "x=b"


NOISES = {
    "normal": lambda rng: rng.gauss(100, 5),
    "skewed": lambda rng: 100 + rng.lognormvariate(0, 1.5),
    "lumpy": lambda rng: 1000 * rng.randrange(2) + rng.random(),
}


@pytest.mark.parametrize("noise", NOISES)
def test_placebos_seldom_win(noise):
    rng, winners = random.Random(1), 0
    for _ in range(400):
        seeds, names = rng.randint(3, 10), "abcd"[: rng.randint(2, 4)]
        variants = {name: [NOISES[noise](rng) for _ in range(seeds)] for name in names}
        winners += findings_of(**variants).winner is not None
    assert winners <= 0.05 * 400


def share_found(difference, seeds):
    rng = random.Random(1)
    trials = [
        [[rng.gauss(mean, 1) for _ in range(seeds)] for mean in (100, 100 - difference)] for _ in range(200)
    ]
    return sum(findings_of(a=a, b=b).comparisons[0].outcome == "better" for a, b in trials) / len(trials)


def test_ten_seeds_find_two_standard_deviations():
    assert share_found(2, 10) >= 0.9


def test_the_seeds_that_are_advised_mostly_settle_it():
    # Both have a standard deviation of 1, and their means differ by 1.
    seeds = findings_of(a=[99, 100, 101], b=[98, 99, 100]).seeds_needed
    assert 0.72 <= share_found(1, seeds) <= 0.9


def test_a_what_if_is_told_in_counts():
    def runs(*left_out):
        return [
            record(0, n, figures={"counts.left_out": n, "counts.trains": 9, "terms.x": n}) for n in left_out
        ]

    findings = findings_of(a=runs(5, 6, 7), b=runs(0, 1, 2), if_wider=runs(1, 1, 1))
    assert "The same in every run: trains 9." in findings.conclusions
    counts = findings.counts
    ((change,),) = counts.values()
    assert list(counts) == ["x=if_wider"]
    assert (change.name, change.baseline, change.difference.value) == ("left_out", 6, -5)


@pytest.mark.parametrize(("iterations", "unit", "second"), [(None, "seconds", 1), (1000, "iterations", 100)])
def test_curves_by_hand(iterations, unit, second):
    slow = [record(0, 200, trace=[(5, 200)])] * 3
    quick = [record(0, 100, trace=[(1, 400), (at, 200), (8, 100)]) for at in (2, 3, 7)]
    (convergence,) = findings_of(iterations=iterations, a=slow, b=quick).convergence
    b, a = convergence.curves
    assert (convergence.unit, convergence.target, convergence.times[-1]) == (unit, 200, 10 * second)
    assert (b.time_to_target, b.reached, a.time_to_target) == (3 * second, 3, 5 * second)
    assert a.primal_integral == pytest.approx((5 + 5 * 0.5) / 10)
    assert b.primal_integral == pytest.approx((1 + 3 * 0.75 + 4 * 0.5) / 10)
    at_4 = convergence.times.index(4 * second)
    assert (b.low[at_4], b.median[at_4], b.high[at_4], a.median[at_4]) == (200, 200, 300, None)


def test_a_maximised_objective_reaches_its_target_from_below():
    runs = [record(0, end, trace=[(1, 5), (6, end)]) for end in (7, 8, 10)]
    ((curve,),) = (own.curves for own in findings_of("max", a=runs).convergence)
    assert (curve.low[-1], curve.median[-1], curve.high[-1]) == (7.5, 8, 9)
    assert (curve.reached, curve.time_to_target) == (2, 6)


def test_a_baseline_with_an_even_number_of_seeds_reaches_its_own_target():
    runs = [record(0, cost, trace=[(at, cost)]) for at, cost in ((3, 100), (2, 110), (1, 120), (1, 130))]
    ((curve,),) = (own.curves for own in findings_of(a=runs).convergence)
    assert (curve.reached, curve.time_to_target) == (2, 3)
