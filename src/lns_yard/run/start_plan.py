"""The start plan of a run: checks it, applies the pins, and tells what became of it."""

import logging
import time
from collections import Counter
from pathlib import Path
from typing import Any, NamedTuple

from lns_yard.config.settings import Config
from lns_yard.errors import Fault, InputError
from lns_yard.run.diff import comparison_with
from lns_yard.run.instance import Instance
from lns_yard.search.incumbent import Incumbent
from lns_yard.search.replanning import Comparison
from lns_yard.search.start import Start

NOTES_SHOWN = 20

logger = logging.getLogger("lns_yard")


def read_start(instance: Instance, path: Path, output: Path | None) -> Any:
    """Read a start plan. Only a valid one may be improved in place: of another, too little might be left."""
    plan = instance.kind.read_plan(instance.data, path)
    in_place = output is not None and output.exists() and output.samefile(path)
    if in_place and not instance.kind.check(instance.data, plan).feasible:
        message = "the new plan would replace the start plan, which has breaches and so cannot be kept whole"
        raise InputError(Fault(message, str(path), fix="Write the new plan to another file"))
    return plan


class Resumed(NamedTuple):
    start: Start[Any] | None = None
    comparison: Comparison[Any] | None = None
    """Of a replanning run."""


def resume(instance: Instance, config: Config, plan: Any, incumbent: Incumbent[Any]) -> Resumed:
    """Give the incumbent what needs no search: a fallback, and the start `plan` if there is a valid one."""
    problem = instance.kind
    if plan is None:
        if config.pin or config.replan.enabled:
            needs = "the settings 'pin.*' keep parts of" if config.pin else "replanning repairs"
            message = f"{needs} a start plan, and there is none"
            raise InputError(Fault(message, fix="Give one with --start, or with start= in Python"))
        incumbent.offer_fallback(problem.fallback_plan(instance.data))
        return Resumed()
    began = time.monotonic()
    verdict = problem.check(instance.data, plan)
    seconds = time.monotonic() - began
    start = problem.warm_start(instance.data, plan, verdict, config.pin)
    comparison = comparison_with(instance, config, plan, verdict) if config.replan.enabled else None
    incumbent.check = judge = comparison.judge if comparison else start.judge
    incumbent.offer_fallback(start.fallback)
    if verdict.feasible:
        incumbent.offer_start(plan, judge(plan) if verdict.levels or comparison else verdict, seconds)
    else:
        violations = len(verdict.violations)
        logger.warning("The start plan has %s breach(es). What still holds is kept.", f"{violations:,}")
        incumbent.note_check(seconds)
    return Resumed(start, comparison)


def report_notes(start: Start[Any]) -> None:
    """Log the notes, those on what was lost first."""
    order = ("dropped", "unrouted", "kept", "pinned")
    notes = sorted(start.notes, key=lambda note: order.index(note.outcome))
    for note in notes[:NOTES_SHOWN]:
        logger.warning("start: %s is %s: %s", *note)
    if rest := Counter(note.outcome for note in notes[NOTES_SHOWN:]):
        counts = ", ".join(f"{count:,} more {outcome}" for outcome, count in rest.items())
        logger.warning("start: and %s; --json lists them all", counts)
