"""Searches a space of settings on the sweep's executors, and confirms the best on runs that are new."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from lns_yard.config.bundled import find_tuning
from lns_yard.config.settings import Config, resolve
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.files.file_names import RUNS
from lns_yard.files.numbers import format_number
from lns_yard.sweep.axes import Interval, spelled
from lns_yard.sweep.cases import cases_of, layers_of, warnings_of
from lns_yard.sweep.comparison import Comparison, compare
from lns_yard.sweep.findings import CONFIDENCE
from lns_yard.sweep.journal import Journal
from lns_yard.sweep.proposals import Point, Proposals
from lns_yard.sweep.results import FAILED, ResultFolder, RunRecord
from lns_yard.sweep.runner import Runner, SharedPool
from lns_yard.sweep.summary import Row, Standing, summarise
from lns_yard.sweep.sweep_file import Sweep, Variant
from lns_yard.sweep.tuning_file import read_tuning

JOURNAL = "trials.json"
MOST_AT_ONCE = 16
"""Trials that run together cannot learn from each other."""
MOST_FOR_CONFIRMATION = 0.5
"""The share of the seconds that is kept for it. If that is too little, the study takes longer."""
NO_PLAN = 3.0
"""The score of a run without a plan, which is worse than that of any plan."""
LATER_LEVEL = 1e-3
"""What a level of a lexicographic goal weighs against the one before it."""
IDLE_PROPOSALS = 100
"""After so many in a row that were tried before, the space counts as searched."""
TUNED, START, DEFAULT = "tuned", "start", "default"


class Trial(NamedTuple):
    point: Point
    score: float
    """Its mean loss against the first plans of the study, as a share."""


class Tuned(NamedTuple):
    """The outcome of a study."""

    best: Trial
    config: Config
    comparisons: dict[str, Comparison]
    """Of the best trial with `DEFAULT`, and with `START` if there is one."""


class Tuner:
    """Raises InputError for all that can be found before the first run."""

    def __init__(self, name: str, folder: Path | None) -> None:
        self.file = file = read_tuning(find_tuning(name))
        self.folder = folder or RUNS / file.path.stem
        self._rivals: dict[str, Variant] = {DEFAULT: {}} | ({START: file.start} if file.start else {})
        cases = cases_of(file.trial_sweep(*self._rivals.values(), *self._extremes()))
        cases += cases_of(file.confirmation_sweep({}))
        if len({case.problem.name for case in cases}) > 1:
            message = "the instances are of several problems, and a settings file is for one"
            raise InputError(Fault(message, str(file.path), fix="Tune each problem in a study of its own"))
        self.problem = cases[0].problem
        self.warnings = warnings_of(cases)
        self._journal = Journal.read(self.folder / JOURNAL)
        # Another seed after each stop, or the first proposals would come again.
        self._proposals = Proposals(file.space, seed=len(self._journal.trials))
        self._results = ResultFolder(self.folder / "results")
        ensure_writable(self.folder / JOURNAL)
        self.trials: list[Trial] = []
        self._references: dict[str, tuple[float, ...]] = {}

    def _extremes(self) -> Iterator[Variant]:
        """Each choice and each end of an interval by itself, so that a fault is found at once."""
        for key, values in self.file.space.items():
            if isinstance(values, Interval):
                ends = (format_number(values.at(share)) for share in (0, 1))
                yield from ({key: replace(self.file.places[key], value=end)} for end in ends)
            else:
                yield from ({key: choice} for choice in values)

    def run(self, pool: SharedPool, on_trial: Callable[[Trial], None]) -> Tuned | None:
        """None if it was stopped. The same call then goes on from there."""
        # Instances differ in size, so each trial is scored against these first runs.
        if (begun := self._perform(pool, self.file.trial_sweep(self.file.start))) is None:
            return None
        self._score(begun[0])
        points = [point for point in self._journal.trials if self._proposals.holds(point)]
        while points := points or self._next_points(pool):
            if not self._try(pool, points, on_trial):
                return None
            points = []
        return self._confirm(pool, min(self.trials, key=lambda trial: trial.score))

    def _next_points(self, pool: SharedPool) -> list[Point]:
        budget = self.file.budget
        runs = len(self.file.instances) * budget.seeds
        count = min(
            math.ceil(pool.window / runs), MOST_AT_ONCE, (budget.trials or math.inf) - len(self.trials)
        )
        if self.trials and not self._has_time_for(count * runs):
            return []
        tried = [trial.point for trial in self.trials]
        points: list[Point] = []
        repeats = 0
        while len(points) < count and repeats < IDLE_PROPOSALS:
            if (point := self._proposals.propose()) in (*tried, *points):
                repeats += 1
            else:
                points.append(point)
        self._journal.trials += points
        self._journal.write(self.folder / JOURNAL)
        return points

    def _has_time_for(self, runs: float) -> bool:
        file, journal = self.file, self._journal
        if file.budget.seconds is None:
            return True
        each = journal.seconds / max(journal.runs, 1)
        confirming = (
            len(file.held_out or file.instances) * file.budget.confirmation_seeds * (len(self._rivals) + 1)
        )
        kept = min(confirming * each, MOST_FOR_CONFIRMATION * file.budget.seconds)
        return journal.seconds + runs * each + kept <= file.budget.seconds

    def _try(self, pool: SharedPool, points: Sequence[Point], on_trial: Callable[[Trial], None]) -> bool:
        """Whether it came to the end. Values that cannot go together score as runs without a plan."""
        sound = [point for point in points if self._config(point) is not None]
        standings = self._perform(pool, self.file.trial_sweep(*map(self._variant, sound))) if sound else []
        if standings is None:
            return False
        for point in points:
            trial = Trial(point, self._score(standings[sound.index(point)]) if point in sound else NO_PLAN)
            self._proposals.learn(*trial)
            self.trials.append(trial)
            on_trial(trial)
        return True

    def _variant(self, point: Point) -> Variant:
        variant = {}
        for key, values in self.file.space.items():
            if isinstance(values, Interval):
                variant[key] = replace(self.file.places[key], value=point[key])
            else:
                variant[key] = next(choice for choice in values if spelled(choice) == point[key])
        return variant

    def _config(self, point: Point) -> Config | None:
        variant = self._variant(point)
        try:
            return resolve(
                self.problem, list(layers_of(self.file.trial_sweep(variant), variant, self.problem))
            )
        except InputError:
            return None

    def _perform(self, pool: SharedPool, sweep: Sweep, *, is_counted: bool = True) -> list[Standing] | None:
        """A standing for each variant, in their order. None if it was stopped."""
        began = time.monotonic()
        names = [tuple((key, spelled(node)) for key, node in own.items()) for own in sweep.variants]
        distinct = tuple(dict(zip(names, sweep.variants, strict=True)).values())
        runner = Runner(cases_of(replace(sweep, variants=distinct)), self._results, pool.request)
        pool.run(runner)
        if pool.request.is_made():
            return None
        if runner.pending and is_counted:
            self._journal.seconds += time.monotonic() - began
            self._journal.runs += len(runner.pending)
            self._journal.write(self.folder / JOURNAL)
        runs = [run for records in runner.records.values() for run in records.values()]
        if all(run.status == FAILED for run in runs):
            fix = "The same command tries again"
            raise InputError(Fault(f"the runs have failed: {runs[0].reason}", str(self.file.path), fix=fix))
        standings = {tuple(own.variant.items()): own for own in summarise(runner.records).standings}
        return [standings[name] for name in names]

    def _score(self, standing: Standing) -> float:
        return fmean(self._loss(row, run) for row in standing.rows for run in row.runs)

    def _loss(self, row: Row, run: RunRecord) -> float:
        if run.objective is None or row.figures is None:
            return NO_PLAN
        reference = self._references.setdefault(row.case.name, row.figures.median)
        loss = 0.0
        for level, (ours, theirs) in enumerate(zip(run.levels, reference, strict=False)):
            sign = -1 if level == 0 and self.problem.sense == "max" else 1
            loss += LATER_LEVEL**level * sign * (ours - theirs) / (max(abs(ours), abs(theirs)) or 1.0)
        return loss

    def _confirm(self, pool: SharedPool, best: Trial) -> Tuned | None:
        if (config := self._config(best.point)) is None or best.score >= NO_PLAN:
            fix = "Allow each run more time, or change the space"
            raise InputError(Fault("no trial has a valid plan", str(self.file.path), fix=fix))
        variants = {**self._rivals, TUNED: self._variant(best.point)}
        standings = self._perform(pool, self.file.confirmation_sweep(*variants.values()), is_counted=False)
        if standings is None:
            return None
        by_name = dict(zip(variants, standings, strict=True))
        risk = (1 - CONFIDENCE) / len(self._rivals)
        return Tuned(
            best, config, {name: compare(by_name[TUNED], by_name[name], risk) for name in self._rivals}
        )
