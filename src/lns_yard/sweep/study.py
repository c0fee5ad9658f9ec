"""A sweep from its file to its folder of results, for the command and the API alike."""

import logging
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lns_yard.config.bundled import find_sweep
from lns_yard.config.fields import build
from lns_yard.config.layers import value_layer
from lns_yard.errors import InputError
from lns_yard.files.atomic import ensure_writable
from lns_yard.files.file_names import RUNS
from lns_yard.search.stopping import StopRequest
from lns_yard.sweep.cases import cases_of, warnings_of
from lns_yard.sweep.document import sweep_document
from lns_yard.sweep.findings import Findings
from lns_yard.sweep.page import write_page
from lns_yard.sweep.results import ResultFolder
from lns_yard.sweep.runner import Runner, SharedPool
from lns_yard.sweep.summary import summarise
from lns_yard.sweep.sweep_file import read_sweep
from lns_yard.sweep.tables import write_comparisons_csv, write_runs_csv, write_summary_csv

PAGE, SUMMARY_CSV, RUNS_CSV, COMPARISONS_CSV = "summary.html", "summary.csv", "runs.csv", "comparisons.csv"

logger = logging.getLogger("lns_yard")


@dataclass(frozen=True)
class _Jobs:
    jobs: int | None = field(default=None, metadata={"min": 1, "max": 10_000})


def read_jobs(value: object, source: str) -> int | None:
    """The number of runs at a time. `source` names the flag or argument in an error."""
    return build(_Jobs, value_layer("jobs", value, source)).jobs


class Study:
    """Raises InputError for all that can be found before the first run."""

    def __init__(self, name: str, folder: Path | None) -> None:
        self._sweep = read_sweep(find_sweep(name))
        self._cases = cases_of(self._sweep)
        self.size = len(self._cases) * len(self._sweep.seeds)
        self.warnings = warnings_of(self._cases)
        self.folder = folder or RUNS / self._sweep.path.stem
        self.page: Path | None = None
        """Once it is written."""
        self._results = ResultFolder(self.folder / "results")
        for file in (PAGE, SUMMARY_CSV, RUNS_CSV, COMPARISONS_CSV):
            ensure_writable(self.folder / file)

    def runner(self, request: StopRequest) -> Runner:
        return Runner(self._cases, self._results, request)

    def conclude(self, runner: Runner) -> Findings:
        """Write the tables and the page."""
        findings = Findings(summarise(runner.records))
        write_summary_csv(findings.summary, self.folder / SUMMARY_CSV)
        write_runs_csv(findings.summary, self.folder / RUNS_CSV)
        write_comparisons_csv(findings, self.folder / COMPARISONS_CSV)
        try:
            write_page(findings, self._sweep.path.stem, self.folder / PAGE)
            self.page = self.folder / PAGE
        except InputError as error:
            logger.warning("The sweep has no page: %s", error)
        return findings


def complete_sweep(name: str, folder: Path | None, jobs: object, scheduler: str | None) -> dict[str, Any]:
    """Do the runs that have no result, without showing progress."""
    count = read_jobs(jobs, "run_sweep")
    study = Study(name, folder)
    for warning in study.warnings:
        logger.warning("%s", warning)
    with SharedPool(count, scheduler, StopRequest()) as pool:
        runner = study.runner(pool.request)
        pool.run(runner)
    return sweep_document(study.conclude(runner), study.folder)
