"""Times each command on a usual station or yard and on one of ten times the size; writes results/growth.md.

python benchmarks/growth.py [roadef] [capacity] [station] [dispatching] [shunting]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import table, write_page

import lns_yard
from lns_yard.files.times import format_clock, parse_clock

FACTOR = 10
RECIPES = {
    "roadef": lambda scale: {"days": 7 * scale},
    "capacity": lambda scale: {"days": 7 * scale, "fixed": 150 * scale, "candidates": 150 * scale},
    "station": lambda scale: {"days": scale, "extra": 25},
}
MOVES = {"roadef": 200_000}
"""For the usual size, where 2,000 would leave most trains out."""
OPEN_ENDED_BOUNDS = ("roadef", "shunting")
"""These go on for as long as they are allowed."""


def processor_seconds(*arguments: object) -> float:
    """Of the whole command. Unlike the wall clock, it changes little on a busy machine."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "lns_yard", *map(str, arguments)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def write_dispatching(path: Path, scale: int) -> None:
    sys.path.append(str(Path(__file__).parents[1]))
    from tests.problems.dispatching.stations import dispatch

    lns_yard.write_instance(dispatch([("pass", 6 * n, n % 3 > 0, [1, 2]) for n in range(50 * scale)]), path)


def write_shunting(path: Path, scale: int) -> None:
    """The bundled day, repeated."""
    day = lns_yard.contents(lns_yard.read("shunting/metz-like-day"))

    def shifted(row: dict, number: int) -> dict:
        new = dict(row)
        for key in row.keys() & {"time", "from", "until", "entry", "exit"}:
            new[key] = format_clock(parse_clock(row[key]) + number * 24 * 3600)
        for key in row.keys() & {"name", "unit", "units", "planned"}:
            is_list = isinstance(row[key], list)
            new[key] = [f"{own}-{number}" for own in row[key]] if is_list else f"{row[key]}-{number}"
        return new

    for table_name in ("arrivals", "departures", "tasks", "crews", "passing"):
        day[table_name] = [shifted(row, n) for n in range(scale) for row in day[table_name]]
    lns_yard.write_instance(lns_yard.build("shunting", day), path)


def timings(name: str, scale: int, folder: Path) -> dict[str, float]:
    """`solve` tries as many moves for each train in both sizes."""
    plan, seconds = folder / f"{name}-{scale}-plan.{'csv' if name == 'roadef' else 'yaml'}", {}
    if name in RECIPES:
        instance = folder / (f"{name}-{scale}" if name == "roadef" else f"{name}-{scale}.yaml")
        recipe = [f"--set={key}={value}" for key, value in RECIPES[name](scale).items()]
        seconds["generate"] = processor_seconds("generate", name, *recipe, "-o", instance)
    elif name == "shunting":
        write_shunting(instance := folder / f"{name}-{scale}.yaml", scale)
    else:
        write_dispatching(instance := folder / f"{name}-{scale}.dzn", scale)
    commands = {
        "info": [],
        "solve": ["--iterations", MOVES.get(name, 2000) * scale, "--workers", 1, "-q", "-o", plan],
        "bound": ["-t", 3600],
        "check": [plan],
        "explain": [plan],
        "report": [plan, "-o", folder / f"{name}-{scale}.html"],
    }
    if name in OPEN_ENDED_BOUNDS:
        del commands["bound"]
    return seconds | {key: processor_seconds(key, instance, *more) for key, more in commands.items()}


def rows(names: list[str], folder: Path):
    for name in names:
        processor_seconds("compile", name)
        usual, large = (timings(name, scale, folder) for scale in (1, FACTOR))
        yield from ([name, key, usual[key], large[key], large[key] / usual[key]] for key in usual)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("names", nargs="*", default=[*RECIPES, "dispatching", "shunting"], metavar="NAME")
    with tempfile.TemporaryDirectory() as scratch:
        body = table(
            "Instance|Command|Usual, s|Ten times, s|Ratio", rows(parser.parse_args().names, Path(scratch))
        )
    sizes = (
        "The usual sizes are a `roadef` week, 300 services, 285 trains,\n"
        "50 trains in a `.dzn` file, and a shunting day."
    )
    write_page("growth", "growth.py", [f"Processor seconds of whole commands. {sizes}", body])
