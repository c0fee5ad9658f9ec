"""The result files of a sweep, one for each run. They are all that a sweep needs to resume."""

import json
import logging
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lns_yard.config.documents import as_document
from lns_yard.errors import Fault, InputError
from lns_yard.files.atomic import ensure_writable, make_folder, write_atomically
from lns_yard.files.faults import shown
from lns_yard.files.text import read_text
from lns_yard.run.documents import verdict_document
from lns_yard.search.result import TracePoint
from lns_yard.sweep.cases import Case
from lns_yard.sweep.task import Outcome
from lns_yard.version import __version__

FORMAT_VERSION = 1
FAILED = "failed"

logger = logging.getLogger("lns_yard")


@dataclass(frozen=True)
class RunRecord:
    """What summaries need of a result file."""

    path: Path
    seed: int
    status: str
    objective: float | None
    figures: dict[str, float]
    """The terms of the objective and the plan's tallies, as `terms.NAME` and `counts.NAME`."""
    seconds: float | None
    iterations: int | None
    trace: tuple[TracePoint, ...]
    release: str
    reason: str | None
    """The first line of a failed run's error."""
    ties: tuple[float, ...] = ()
    """The later levels of a lexicographic goal."""

    @property
    def levels(self) -> tuple[float, ...]:
        return (self.objective or 0.0, *self.ties)


class ResultFolder:
    """Holds `NAME.json` for each run, and its plan beside it."""

    def __init__(self, folder: Path) -> None:
        make_folder(folder)
        ensure_writable(folder / "result.json")
        self._folder = folder

    def load(self, case: Case, seed: int) -> RunRecord | None:
        """The run's record, if it has a sound one. A file of a later format is refused, not replaced."""
        path = self._folder / f"{case.stem(seed)}.json"
        if not path.exists():
            return None
        try:
            document = json.loads(read_text(path))
            if (version := document["version"]) == FORMAT_VERSION:
                return _record(path, document)
        except (InputError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
            logger.warning("%s is damaged, so its run is done again.", path)
            return None
        fix = f"This release reads version {FORMAT_VERSION}. Upgrade it, or choose another folder with -o"
        raise InputError(Fault(f"unknown result version {shown(version)}", str(path), fix=fix))

    def save(self, case: Case, seed: int, outcome: Outcome) -> RunRecord:
        """The plan goes first, so that no result names a plan that is not there."""
        stem, plan = case.stem(seed), None
        if outcome.plan is not None:
            plan = f"{stem}.plan{case.problem.plan_suffix}"
            write_atomically(self._folder / plan, outcome.plan)
        head = {"version": FORMAT_VERSION, "instance": case.replacement or case.name, "variant": case.variant}
        body = outcome.document or _failure(case, seed)
        document = head | body | {"plan": plan, "error": outcome.error}
        path = self._folder / f"{stem}.json"
        write_atomically(path, json.dumps(document, indent=1, allow_nan=False) + "\n")
        return _record(path, document)


def _failure(case: Case, seed: int) -> dict[str, Any]:
    provenance = {
        "versions": {"lns-yard": __version__},
        "instance": case.instance.source,
        "instance_hash": case.instance.fingerprint,
        "settings": as_document(case.config, case.problem) | {"seed": seed},
    }
    head = {"problem": case.problem.known_as, "sense": case.problem.sense, **verdict_document(None)}
    run: dict[str, Any] = {"status": FAILED, "seconds": None, "iterations": None, "seed": seed, "trace": []}
    return head | run | {"provenance": provenance}


def _record(path: Path, document: dict[str, Any]) -> RunRecord:
    failed = document["status"] == FAILED
    return RunRecord(
        path=path,
        seed=int(document["seed"]),
        status=str(document["status"]),
        objective=float(document["objective"]) if document["feasible"] else None,
        figures={
            f"{kind}.{name}": float(value)
            for kind in ("terms", "counts")
            for name, value in document[kind].items()
        },
        seconds=None if failed else float(document["seconds"]),
        iterations=None if failed else int(document["iterations"]),
        trace=tuple(
            TracePoint(float(point["seconds"]), int(point["iterations"]), float(point["objective"]))
            for point in document["trace"]
        ),
        release=str(document["provenance"]["versions"]["lns-yard"]),
        reason=str(document["error"]).partition("\n")[0] if failed else None,
        ties=tuple(float(document["terms"][name]) for name in document["levels"][1:]),
    )
