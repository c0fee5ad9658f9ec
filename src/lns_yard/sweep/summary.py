"""Compares a sweep's variants: over the seeds of each instance, and then over the instances."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest
from statistics import fmean

from lns_yard.run.bound import gap
from lns_yard.sweep.cases import Case
from lns_yard.sweep.results import FAILED, RunRecord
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
    """`standings` has the winner first. `rows` are by instance, and then by gap."""

    rows: tuple[Row, ...]
    standings: tuple[Standing, ...]

    @property
    def keys(self) -> list[str]:
        """The settings that vary."""
        return list(self.standings[0].variant)

    @property
    def conclusions(self) -> list[str]:
        """What is missing, if anything, and the winner."""
        runs = [run for row in self.rows for run in row.runs]
        total, failed = sum(s.runs for s in self.standings), sum(run.status == FAILED for run in runs)
        notes = []
        if len(runs) < total:
            notes.append(
                f"Stopped after {len(runs):,} of {total:,} runs. The same command goes on from here."
            )
        if failed:
            notes.append(f"{failed:,} of {total:,} runs failed. The same command tries them again.")
        return notes if len(runs) < total else [*notes, self._winner()]

    def _winner(self) -> str:
        first, *others = self.standings
        if not first.gap:
            return "No run has a valid plan."
        if not others:
            return "No setting varies, so there is no winner."
        if others[0].valid < first.valid:
            return f"Winner: {first.label}. It has the most runs with a valid plan."
        if others[0].gap == first.gap:
            return f"No winner: {first.label} ties with {others[0].label}."
        if all(run.status == "optimal" for s in self.standings for row in s.rows for run in row.runs):
            return f"Winner: {first.label}. Every run is proved optimal."
        if len(first.rows[0].case.seeds) == 1:
            return f"Winner: {first.label}. With one seed, its lead may be luck."
        if all(map(_beats, first.rows, others[0].rows)):
            return f"Winner: {first.label}. Each of its runs beats each of the runner-up's."
        return f"Winner: {first.label}. Its runs overlap with the runner-up's, so its lead may be luck."


def summarise(records: Mapping[Case, Mapping[int, RunRecord]]) -> Summary:
    """Variants rank by their number of valid plans, and then by their mean gap, level by level."""
    by_instance: dict[str, list[Case]] = {}
    for case in records:
        by_instance.setdefault(case.name, []).append(case)
    rows: list[Row] = []
    by_variant: dict[tuple[str, ...], list[Row]] = {}
    for cases in by_instance.values():
        runs = {case: tuple(records[case][s] for s in case.seeds if s in records[case]) for case in cases}
        found = [_levels(run) for case in cases for run in runs[case] if run.objective is not None]
        best = min(found, key=partial(_rank, cases[0]), default=())
        ours = [_row(case, runs[case], best) for case in cases]
        for row in ours:
            by_variant.setdefault(tuple(row.case.variant.values()), []).append(row)
        rows += sorted(ours, key=lambda row: row.figures.gap if row.figures else (math.inf,))
    standings = sorted(map(_standing, by_variant.values()), key=lambda s: (-s.valid, s.gap))
    return Summary(tuple(rows), tuple(standings))


def _levels(run: RunRecord) -> Levels:
    return (run.objective or 0.0, *run.ties)


def _rank(case: Case, levels: Levels) -> Levels:
    return (levels[0] if case.problem.sense == "min" else -levels[0], *levels[1:])


def _row(case: Case, runs: tuple[RunRecord, ...], best: Levels) -> Row:
    valid = sorted((run for run in runs if run.objective is not None), key=lambda r: _rank(case, _levels(r)))
    if not valid:
        return Row(case, runs, 0, None)
    first, last = _levels(valid[0]), _levels(valid[-1])
    middle = _mean([_levels(valid[(len(valid) - 1) // 2]), _levels(valid[len(valid) // 2])])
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


def _beats(row: Row, other: Row) -> bool:
    if row.figures is None or row.valid < len(row.runs):
        return False
    if other.figures is None:
        return True
    return _rank(row.case, row.figures.worst) < _rank(row.case, other.figures.best)
