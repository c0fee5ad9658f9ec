"""Compares two variants: whether one is better, by how much, and how sure that is."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest
from statistics import fmean
from typing import Literal, NamedTuple

from lns_yard.sweep.intervals import LEAST_SEEDS, Estimate, Sample, estimate, shares_differ, weighted_sum
from lns_yard.sweep.results import RunRecord
from lns_yard.sweep.summary import Row, Standing

Outcome = Literal["better", "worse", "same", "unclear"]
_COUNT = "counts."


class CountChange(NamedTuple):
    """How one of the checker's counts differs on one instance, as a mean over the seeds."""

    instance: str
    name: str
    baseline: float
    difference: Estimate


@dataclass(frozen=True)
class Comparison:
    """Of `variant` with `baseline`. There is no `difference` unless both have a plan on some instance."""

    variant: Standing
    baseline: Standing
    outcome: Outcome
    difference: Estimate | None = None
    is_share: bool = False
    """Instances differ in size, so over several the difference is a share of the larger mean."""
    level: int = 0
    """Of a lexicographic goal: the first on which any two runs differ."""
    is_proved: bool = False
    seeds_needed: int | None = None


def compare(variant: Standing, baseline: Standing, risk: float) -> Comparison:
    """If the two are alike, one is called better or worse with the probability `risk`."""
    more_valid = variant.valid - baseline.valid
    is_more_reliable = bool(more_valid) and shares_differ(
        (variant.valid, baseline.valid), (variant.runs, baseline.runs), risk
    )
    by_validity: Outcome = "unclear" if not is_more_reliable else "better" if more_valid > 0 else "worse"
    pairs = _pairs(variant, baseline)
    if not pairs:
        return Comparison(variant, baseline, by_validity)
    level = min((level for pair in pairs for level in _levels_that_vary(*pair)), default=0)
    samples = [sample for pair in pairs for sample in _samples(*pair, level, pairs)]
    is_proved = all(run.status == "optimal" for pair in pairs for row in pair for run in row.runs)
    difference, seeds_needed = _difference(samples, risk, is_proved=is_proved)
    gain = difference.sign if _is_maximised(pairs, level) else -difference.sign
    outcome = by_validity
    # Cheaper plans do not make up for fewer plans.
    if not is_more_reliable and gain and gain * more_valid >= 0:
        outcome = "better" if gain > 0 else "worse"
    elif not more_valid and difference.low == difference.high == 0:
        outcome = "same"
    seeds_needed = seeds_needed if outcome == "unclear" and not gain else None
    return Comparison(variant, baseline, outcome, difference, len(pairs) > 1, level, is_proved, seeds_needed)


def count_changes(variant: Standing, baseline: Standing, risk: float) -> list[CountChange]:
    """The counts that are not the same in all runs of both."""
    changes = []
    for ours, theirs in _pairs(variant, baseline):
        for key in _valid(theirs)[0].figures:
            new, old = ([run.figures.get(key, 0.0) for run in _valid(row)] for row in (ours, theirs))
            if key.startswith(_COUNT) and len({*new, *old}) > 1:
                difference = estimate([Sample(new, 1), Sample(old, -1)], risk)
                changes.append(CountChange(ours.case.name, key.removeprefix(_COUNT), fmean(old), difference))
    return changes


def steady_counts(runs: Sequence[RunRecord]) -> dict[str, float]:
    """The counts that are the same in all valid plans."""
    valid = [run.figures for run in runs if run.objective is not None]
    return {
        key.removeprefix(_COUNT): value
        for key, value in (valid[0] if valid else {}).items()
        if key.startswith(_COUNT) and all(figures.get(key) == value for figures in valid)
    }


def _pairs(variant: Standing, baseline: Standing) -> list[tuple[Row, Row]]:
    return [(a, b) for a, b in zip(variant.rows, baseline.rows, strict=True) if a.valid and b.valid]


def _valid(row: Row) -> list[RunRecord]:
    return [run for run in row.runs if run.objective is not None]


def _levels_that_vary(ours: Row, theirs: Row) -> list[int]:
    levels = zip_longest(*(run.levels for row in (ours, theirs) for run in _valid(row)), fillvalue=0.0)
    return [level for level, values in enumerate(levels) if len(set(values)) > 1]


def _is_maximised(pairs: Sequence[tuple[Row, Row]], level: int) -> bool:
    return level == 0 and all(row.case.problem.sense == "max" for row, _ in pairs)


def _samples(ours: Row, theirs: Row, level: int, pairs: Sequence[tuple[Row, Row]]) -> list[Sample]:
    """One instance's part of the difference."""
    new, old = ([_at(run, level) for run in _valid(row)] for row in (ours, theirs))
    weight = 1.0
    if len(pairs) > 1:
        weight /= len(pairs) * (max(abs(fmean(new)), abs(fmean(old))) or 1.0)
    # Among problems of both senses, a rise always stands for a loss.
    if _is_maximised([(ours, theirs)], level) != _is_maximised(pairs, level):
        weight = -weight
    return [Sample(new, weight), Sample(old, -weight)]


def _at(run: RunRecord, level: int) -> float:
    return run.levels[level] if level < len(run.levels) else 0.0


def _difference(samples: Sequence[Sample], risk: float, *, is_proved: bool) -> tuple[Estimate, int | None]:
    """And the seeds that would show it."""
    if is_proved:
        exact = weighted_sum(samples)
        return Estimate(exact, exact, exact), None
    over_seeds = estimate(samples, risk)
    parts = [weighted_sum(samples[at : at + 2]) for at in range(0, len(samples), 2)]
    if over_seeds.low is None and len(parts) >= LEAST_SEEDS:
        # With too few seeds, the instances show the noise.
        return estimate([Sample(parts, len(parts))], risk), None
    return over_seeds, over_seeds.size_needed
