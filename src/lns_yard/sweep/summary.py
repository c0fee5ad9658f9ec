"""Ranks a sweep's variants: over the seeds of each instance, and then over the instances."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from statistics import fmean

from lns_yard.run.bound import gap
from lns_yard.sweep.cases import Case
from lns_yard.sweep.results import RunRecord
from lns_yard.sweep.sweep_file import ALTERNATIVE

Levels = tuple[float, ...]


@dataclass(frozen=True)
class Figures:
    """The objectives of a case's valid plans. Gaps are to the best run on the same instance.

    All but the spread have a figure for each level of a lexicographic goal.
    """

    median: Levels
    best: Levels
    worst: Levels
    spread: float
    gap: Levels
    best_run: RunRecord


@dataclass(frozen=True)
class Row:
    """One instance under one variant. Without a valid plan it has no figures."""

    case: Case
    runs: tuple[RunRecord, ...]
    valid: int
    figures: Figures | None


@dataclass(frozen=True)
class Standing:
    """One variant over all instances. `gap` is the mean over those on which it has a valid plan."""

    variant: Mapping[str, str]
    rows: tuple[Row, ...]
    valid: int
    runs: int
    gap: Levels

    @property
    def label(self) -> str:
        return label_of(self.variant)


def label_of(variant: Mapping[str, str], *, short: bool = False) -> str:
    """A variant in words. A `short` one has only the last two parts of each key."""
    keys = {key: ".".join(key.split(".")[-2:]) if short else key for key in variant}
    words = (value if key == ALTERNATIVE else f"{keys[key]}={value}" for key, value in variant.items())
    return ", ".join(words) or "the fixed settings"


@dataclass(frozen=True)
class Summary:
    """`standings` has the best first. `rows` are by instance, and then by gap."""

    rows: tuple[Row, ...]
    standings: tuple[Standing, ...]
    keys: tuple[str, ...]
    """The settings that vary."""

    def values(self, variant: Mapping[str, str]) -> list[str]:
        """A cell for each key. A baseline may leave some unset."""
        return [variant.get(key, "") for key in self.keys]


def summarise(records: Mapping[Case, Mapping[int, RunRecord]]) -> Summary:
    """Variants rank by their number of valid plans, and then by their mean gap, level by level."""
    by_instance: dict[str, list[Case]] = {}
    for case in records:
        by_instance.setdefault(case.name, []).append(case)
    rows: list[Row] = []
    by_variant: dict[tuple[tuple[str, str], ...], list[Row]] = {}
    for cases in by_instance.values():
        runs = {case: tuple(records[case][s] for s in case.seeds if s in records[case]) for case in cases}
        found = [run.levels for case in cases for run in runs[case] if run.objective is not None]
        best = min(found, key=partial(_rank, cases[0]), default=())
        ours = [_row(case, runs[case], best) for case in cases]
        for row in ours:
            by_variant.setdefault(tuple(row.case.variant.items()), []).append(row)
        rows += sorted(ours, key=lambda row: row.figures.gap if row.figures else (math.inf,))
    standings = sorted(map(_standing, by_variant.values()), key=lambda s: (-s.valid, s.gap))
    keys = dict.fromkeys(key for case in records for key in case.variant)
    return Summary(tuple(rows), tuple(standings), tuple(keys))


def _rank(case: Case, levels: Levels) -> Levels:
    return (levels[0] if case.problem.sense == "min" else -levels[0], *levels[1:])


def _row(case: Case, runs: tuple[RunRecord, ...], best: Levels) -> Row:
    valid = sorted((run for run in runs if run.objective is not None), key=lambda r: _rank(case, r.levels))
    if not valid:
        return Row(case, runs, 0, None)
    first, last = valid[0].levels, valid[-1].levels
    middle = _mean([valid[(len(valid) - 1) // 2].levels, valid[len(valid) // 2].levels])
    # A later level may be better than the best run's, which leads on an earlier one.
    pairs = zip(_rank(case, middle), _rank(case, best), strict=False)
    gaps = tuple(math.copysign(gap(ours, theirs), ours - theirs) for ours, theirs in pairs)
    return Row(case, runs, len(valid), Figures(middle, first, last, gap(last[0], first[0]), gaps, valid[0]))


def _mean(figures: Sequence[Levels]) -> Levels:
    return tuple(map(fmean, zip_longest(*figures, fillvalue=0.0)))


def _standing(rows: Sequence[Row]) -> Standing:
    gaps = [row.figures.gap for row in rows if row.figures]
    valid, runs = sum(row.valid for row in rows), sum(len(row.case.seeds) for row in rows)
    return Standing(rows[0].case.variant, tuple(rows), valid, runs, _mean(gaps))
