"""Search a space of settings, and confirm the best against the default."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from lns_yard.cli import console
from lns_yard.cli.signals import stopping_on_signals
from lns_yard.cli.sweep import add_pool_flags
from lns_yard.sweep.runner import SharedPool
from lns_yard.sweep.study import read_jobs
from lns_yard.sweep.summary import label_of
from lns_yard.sweep.tuning import NO_PLAN, Trial, Tuner
from lns_yard.sweep.tuning_outcome import tune


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("study", metavar="STUDY", help="a tuning study, or a bundled one such as 'temperatures'")
    add(
        "-o",
        "--output",
        metavar="CONFIG",
        type=Path,
        help="the settings file (default: tuned.yaml beside the runs)",
    )
    add("--runs", metavar="DIR", type=Path, help="the runs go here (default: runs/ and the study's name)")
    add_pool_flags(parser)


def run(arguments: Namespace) -> int:
    jobs = read_jobs(arguments.jobs, "--jobs")
    tuner = Tuner(arguments.study, arguments.runs)
    console.warn(tuner.warnings)

    def show(trial: Trial) -> None:
        score = "no valid plan" if trial.score >= NO_PLAN else f"{trial.score:+.2%}"
        if not arguments.quiet:
            with suppress(OSError):  # A log that has gone away is no reason to lose the study.
                print(
                    f"Trial {len(tuner.trials)}: {score} at {label_of(trial.point, short=True)}",
                    file=sys.stderr,
                )

    with stopping_on_signals() as request:
        document = tune(tuner, SharedPool(jobs, arguments.scheduler, request), arguments.output, show)
        if arguments.json:
            console.print_json(document)
        else:
            console.print_table((document["settings"] or {}).items())
            print(*document["conclusions"], sep="\n")
            if document["complete"]:
                print(f"The best trial's settings are in {document['config']}")
        sys.stdout.flush()
    return console.SUCCESS if document["complete"] else console.NO_VALID_PLAN
