"""Measures the capacity problem, and writes results/capacity.md.

python benchmarks/capacity.py
"""

import argparse
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import solve, table, write_page

STAND_INS = ("i0", "i1-48h", "i1", "i2", "i3", "i1-rs4", "i2-rs3")
HEADER = "Instance|Method|Limit, s|Served|Bound|Status|Seconds"


def row(name: str, source: object, method: str, seconds: float, settings: dict | None = None) -> list:
    result = solve(source, seconds, {"method": method, **(settings or {})})
    return [name, method, seconds, result.objective, result.bound, result.status, result.seconds]


def stand_ins():
    for name in STAND_INS:
        yield row(name, f"capacity/marzaglia-like-{name}", "search", 10)
    yield row("i0, basis period", "capacity/marzaglia-like-i0", "search", 10, {"instance.basis": "period"})


def week(folder: Path):
    path = folder / "week.yaml"
    subprocess.run([sys.executable, "-m", "lns_yard", "generate", "capacity", "-o", path], check=True)
    for method in ("search", "exact"):
        yield row("week", path, method, 60)


def random_yards(count: int) -> str:
    sys.path.append(str(Path(__file__).parents[1]))
    from tests.problems.capacity.yards import brute_force, random_yard, solved

    agreed = infeasible = 0
    for yard in map(random_yard, range(count)):
        answers = {brute_force(yard), *(solved(yard, way, 20_000).objective for way in ("search", "exact"))}
        agreed, infeasible = agreed + (len(answers) == 1), infeasible + (answers == {None})
    return (
        f"The search, the exact model and brute force agree on {agreed} of {count} random yards of four "
        f"services. In {infeasible} of them the fixed services do not fit."
    )


if __name__ == "__main__":
    argparse.ArgumentParser(description=__doc__).parse_args()
    solve("capacity/example-a", 60)  # loads the kernels
    with tempfile.TemporaryDirectory() as scratch:
        parts = [
            "## The Marzaglia-like stand-ins",
            table(HEADER, stand_ins()),
            "## A generated week\n\n`lns-yard generate capacity`: 150 fixed services and 150 candidates.",
            table(HEADER, week(Path(scratch))),
            "## Small yards",
            random_yards(300),
        ]
    write_page("capacity", "capacity.py", parts)
