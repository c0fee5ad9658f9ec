"""What the tests of whole sweeps share."""

import csv
import json
import os
import time
from pathlib import Path

from tests.toy_fixtures import wait_for

SHORT = "instances: dials.toy\nsettings: {stop.iterations: 2000}\n"
# The toy's `stall` writes the file "stalled", and waits for half a minute.
STALLING = SHORT + "grid: {phases.fine.neighbourhoods.stall: [0, 1]}\n"


def results(folder="out"):
    return {path.name: json.loads(path.read_text()) for path in sorted(Path(folder).glob("results/*.json"))}


def rows(name, folder="out"):
    with Path(folder, name).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def stalled_process():
    wait_for(Path("stalled"))
    return int(Path("stalled").read_text())


def wait_until_gone(pid):
    """An orphan may stay as a zombie where nothing reaps it."""
    patience, status = time.monotonic() + 20, Path(f"/proc/{pid}/stat")
    while True:
        try:
            os.kill(pid, 0)
            if status.exists() and status.read_text().rpartition(")")[2].split()[0] == "Z":
                return
        except (ProcessLookupError, FileNotFoundError):
            return
        assert time.monotonic() < patience, f"process {pid} lives on"
        time.sleep(0.02)
