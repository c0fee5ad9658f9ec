"""Summaries of results that no run has made."""

from pathlib import Path
from types import SimpleNamespace

from lns_yard.search.result import TracePoint
from lns_yard.sweep.cases import Case
from lns_yard.sweep.results import RunRecord
from lns_yard.sweep.summary import summarise


def record(seed, levels, status="feasible", figures=None, trace=()):
    """A run of 10 s and 1,000 iterations. `trace` has seconds and objectives."""
    first, *ties = levels if isinstance(levels, tuple) else (levels,)
    points = tuple(TracePoint(seconds, 100 * seconds, objective) for seconds, objective in trace)
    return RunRecord(
        Path(f"{seed}.json"), seed, status, first, figures or {}, 10, 1000, points, "1", None, tuple(ties)
    )


def summary_of(objectives, sense="min", status="feasible", iterations=None):
    """`objectives` are by (instance, value of x), one for each seed; None stands for no valid plan.

    The baseline is x=a. Any x that begins with "if" changes the instance.
    """
    records = {}
    config = SimpleNamespace(stop=SimpleNamespace(iterations=iterations))
    for (name, value), found in objectives.items():
        problem = SimpleNamespace(sense=sense[name] if isinstance(sense, dict) else sense)
        instance = SimpleNamespace(fingerprint=(name, value.startswith("if")))
        case = Case(name, {"x": value}, problem, instance, config, {}, tuple(range(len(found))), value == "a")
        records[case] = {
            seed: own if isinstance(own, RunRecord) else record(seed, own, status)
            for seed, own in enumerate(found)
        }
    return summarise(records)
