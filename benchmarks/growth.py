"""Times each command on a usual station or yard and on one of ten times the size; writes results/growth.md.

python benchmarks/growth.py [capacity] [station] [dispatching]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import table, write_page

import lns_yard

FACTOR = 10
RECIPES = {
    "capacity": lambda scale: {"days": 7 * scale, "fixed": 150 * scale, "candidates": 150 * scale},
    "station": lambda scale: {"days": scale, "extra": 25},
}


def processor_seconds(*arguments: object) -> float:
    """Of the whole command. Unlike the wall clock, it changes little on a busy machine."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "lns_yard", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_dispatching(path: Path, scale: int) -> None:
    sys.path.append(str(Path(__file__).parents[1]))
    from tests.problems.station.stations import dispatch

    lns_yard.write_instance(dispatch([("pass", 6 * n, n % 3 > 0, [1, 2]) for n in range(50 * scale)]), path)


def timings(name: str, scale: int, folder: Path) -> dict[str, float]:
    """`solve` tries as many moves for each train in both sizes."""
    plan, seconds = folder / f"{name}-{scale}-plan.yaml", {}
    if name in RECIPES:
        instance = folder / f"{name}-{scale}.yaml"
        recipe = [f"--set={key}={value}" for key, value in RECIPES[name](scale).items()]
        seconds["generate"] = processor_seconds("generate", name, *recipe, "-o", instance)
    else:
        write_dispatching(instance := folder / f"{name}-{scale}.dzn", scale)
    commands = {
        "info": [],
        "solve": ["--iterations", 2000 * scale, "--workers", 1, "-q", "-o", plan],
        "bound": ["-t", 3600],
        "check": [plan],
        "explain": [plan],
        "report": [plan, "-o", folder / f"{name}-{scale}.html"],
    }
    return seconds | {key: processor_seconds(key, instance, *more) for key, more in commands.items()}


def rows(names: list[str], folder: Path):
    for name in names:
        processor_seconds("compile", "capacity" if name == "capacity" else "station")
        usual, large = (timings(name, scale, folder) for scale in (1, FACTOR))
        yield from ([name, key, usual[key], large[key], large[key] / usual[key]] for key in usual)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", default=[*RECIPES, "dispatching"], metavar="NAME")
    with tempfile.TemporaryDirectory() as scratch:
        body = table(
            "Instance|Command|Usual, s|Ten times, s|Ratio", rows(parser.parse_args().names, Path(scratch))
        )
    sizes = "The usual sizes are 300 services, 285 trains, and 50 trains in a `.dzn` file."
    write_page("growth", "growth.py", [f"Processor seconds of whole commands. {sizes}", body])
