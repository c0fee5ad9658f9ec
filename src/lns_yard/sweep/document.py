"""A sweep's findings as plain data, for `sweep --json` and `run_sweep`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from lns_yard.sweep.comparison import Comparison, CountChange
from lns_yard.sweep.findings import CONFIDENCE, Findings
from lns_yard.sweep.intervals import Estimate


def sweep_document(findings: Findings, folder: Path) -> dict[str, Any]:
    """Variants go by their labels."""
    return {
        "complete": findings.is_complete,
        "baseline": findings.baseline.label,
        "winner": findings.winner.label if findings.winner else None,
        "seeds_needed": findings.seeds_needed,
        "confidence": CONFIDENCE,
        "conclusions": findings.conclusions,
        "variants": [
            {"variant": own.label, "settings": dict(own.variant), "runs": own.runs, "valid": own.valid}
            for own in findings.summary.standings
        ],
        "comparisons": [
            _comparison(own, findings.counts.get(own.variant.label, [])) for own in findings.comparisons
        ],
        "convergence": [asdict(own) for own in findings.convergence],
        "folder": str(folder),
    }


def _comparison(comparison: Comparison, counts: list[CountChange]) -> dict[str, Any]:
    return {
        "variant": comparison.variant.label,
        "outcome": comparison.outcome,
        **_estimate(comparison.difference),
        "unit": "share" if comparison.is_share else "objective",
        "level": comparison.level + 1,
        "seeds_needed": comparison.seeds_needed,
        "counts": [
            {
                "instance": own.instance,
                "name": own.name,
                "baseline": own.baseline,
                **_estimate(own.difference),
            }
            for own in counts
        ],
    }


def _estimate(estimate: Estimate | None) -> dict[str, float | None]:
    if estimate is None:
        return dict.fromkeys(("difference", "low", "high"))
    return {"difference": estimate.value, "low": estimate.low, "high": estimate.high}
