"""What a tuning study gives its user: a settings file, and whether that is any better."""

import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

from lns_yard.config.documents import as_changes, as_yaml
from lns_yard.core.formatting import listed
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable, write_atomically
from lns_yard.sweep.comparison import Comparison
from lns_yard.sweep.findings import CONFIDENCE
from lns_yard.sweep.runner import SharedPool
from lns_yard.sweep.tuning import DEFAULT, START, Trial, Tuned, Tuner

_RIVALS = {DEFAULT: "the default", START: "the starting values"}
_OUTCOMES = {
    "better": "are better than",
    "worse": "are worse than",
    "same": "are no better than",
    "unclear": "are not shown to be better than",
}


def tune(
    tuner: Tuner, pool: SharedPool, output: Path | None, on_trial: Callable[[Trial], None]
) -> dict[str, Any]:
    """Run or resume the study, write its settings file, and give what `tune --json` prints."""
    output = output or tuner.folder / "tuned.yaml"
    ensure_writable(output)
    inputs = (tuner.file.path, *tuner.file.instances.values(), *tuner.file.held_out.values())
    if output.exists() and any(map(output.samefile, inputs)):
        raise InputError(
            Fault("the settings would replace an input file", str(output), fix="Choose another path")
        )
    with pool:
        tuned = tuner.run(pool, on_trial)
    if tuned is None:
        conclusions = [f"Stopped after {len(tuner.trials):,} trials. The same command goes on from here."]
    else:
        conclusions = _conclusions(tuner, tuned)
        comments = (f"# {line}\n" for text in conclusions for line in textwrap.wrap(text, 100))
        write_atomically(output, "".join(comments) + as_yaml(as_changes(tuned.config, tuner.problem)))
    return {
        "complete": tuned is not None,
        "config": tuned and str(output),
        "settings": tuned and tuned.best.point,
        "is_better": tuned is not None and tuned.comparisons[DEFAULT].outcome == "better",
        "comparisons": [_document(*pair) for pair in tuned.comparisons.items()] if tuned else [],
        "trials": [{"settings": point, "score": score} for point, score in tuner.trials],
        "conclusions": conclusions,
        "folder": str(tuner.folder),
    }


def _conclusions(tuner: Tuner, tuned: Tuned) -> list[str]:
    held_out, seeds = list(tuner.file.held_out), tuner.file.budget.confirmation_seeds
    where = f"the held-out {listed(held_out)}" if held_out else "the same instances, as none is held out"
    lines = [f"The best of {len(tuner.trials):,} trials was run again with {seeds} fresh seeds, on {where}."]
    for rival, own in tuned.comparisons.items():
        lines.append(f"The tuned settings {_OUTCOMES[own.outcome]} {_RIVALS[rival]}{_figures(own)}.")
    if tuned.comparisons[DEFAULT].outcome != "better":
        lines.append("Keep the default.")
    return lines


def _figures(comparison: Comparison) -> str:
    ours, theirs, difference = comparison.variant, comparison.baseline, comparison.difference
    if ours.valid != theirs.valid or difference is None:
        return f": {ours.valid} of {ours.runs} runs have a valid plan, against {theirs.valid}"
    if difference.low is None or difference.high is None or comparison.outcome == "same":
        return ""
    form = "+.2%" if comparison.is_share else "+,.2f"
    goal = f"level {comparison.level + 1} of the goal" if comparison.level else "the objective"
    interval = f"{difference.low:{form}} to {difference.high:{form}} with {CONFIDENCE:.0%} confidence"
    return f": {goal} changes by {difference.value:{form}} ({interval})"


def _document(rival: str, comparison: Comparison) -> dict[str, Any]:
    difference = comparison.difference
    return {
        "against": rival,
        "outcome": comparison.outcome,
        "difference": difference and difference.value,
        "low": difference and difference.low,
        "high": difference and difference.high,
        "unit": "share" if comparison.is_share else "objective",
        "level": comparison.level + 1,
    }
