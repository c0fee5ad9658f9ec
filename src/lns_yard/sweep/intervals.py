"""Confidence intervals for a weighted sum of means, by Welch's method."""

import math
from collections.abc import Sequence
from statistics import fmean, variance
from typing import Any, NamedTuple

LEAST_SEEDS = 3
"""Objectives are lumpy, so two runs agree too often by chance to show the noise."""
POWER = 0.8
ROUNDING = 1e-9


class Sample(NamedTuple):
    """Independent figures, and the weight of their mean."""

    values: Sequence[float]
    weight: float


class Estimate(NamedTuple):
    """Too few figures give no interval."""

    value: float
    low: float | None = None
    high: float | None = None
    size_needed: int | None = None
    """About how many figures each sample needs to show a difference of this size."""

    @property
    def sign(self) -> int:
        """0 unless the whole interval lies on one side of 0."""
        if self.low is None or self.high is None:
            return 0
        return (self.low > 0) - (self.high < 0)


def weighted_sum(samples: Sequence[Sample]) -> float:
    """Of the means. What is left by rounding alone counts as 0."""
    terms = [weight * fmean(values) for values, weight in samples]
    total = math.fsum(terms)
    return total if abs(total) > ROUNDING * max(map(abs, terms)) else 0.0


def estimate(samples: Sequence[Sample], risk: float) -> Estimate:
    """The interval misses the true sum with the probability `risk`."""
    from scipy import stats

    value = weighted_sum(samples)
    if any(len(values) < LEAST_SEEDS for values, _ in samples):
        return Estimate(value)
    variances = [weight**2 * variance(values) for values, weight in samples]
    if not any(variances):
        return Estimate(value, value, value)
    sizes = [len(values) for values, _ in samples]
    of_means = [own / size for own, size in zip(variances, sizes, strict=True)]
    freedom = sum(of_means) ** 2 / sum(own**2 / (size - 1) for own, size in zip(of_means, sizes, strict=True))
    margin = float(stats.t.isf(risk / 2, freedom)) * math.sqrt(sum(of_means))
    if not value:
        return Estimate(value, -margin, margin)
    # The normal approximation, with Guenther's correction for small samples.
    critical, powerful = stats.norm.isf(risk / 2), stats.norm.ppf(POWER)
    needed = (critical + powerful) ** 2 * sum(variances) / value**2 + critical**2 / 4
    return Estimate(value, value - margin, value + margin, max(math.ceil(needed), min(sizes) + 1))


def shares_differ(hits: tuple[int, int], totals: tuple[int, int], risk: float) -> bool:
    """By Fisher's exact test."""
    from scipy import stats

    table: Any = [[hit, total - hit] for hit, total in zip(hits, totals, strict=True)]
    return bool(stats.fisher_exact(table).pvalue <= risk)
