"""Rebuilds the Bordeaux timetable from Quoc Khanh Dang's five published plans, and converts the plans.

    python benchmarks/bordeaux.py PLANS_DIR OUT_DIR

PLANS_DIR holds 100perc.txt to 80perc.txt, from the folder Resultats of GitHub's khanhvn06/visual.
They state no licence, so pass on neither them nor what this writes: bordeaux-P.yaml, and the author's plan
bordeaux-P.thesis.yaml, which `lns-yard check --set rules=thesis` takes.
"""

import argparse
import math
from pathlib import Path
from typing import NamedTuple

import lns_yard
from lns_yard.problems.station.plan import Plan, Run, Schedule

SCENARIOS = (100, 95, 90, 85, 80)
RUN, CLEAR = 44, 29
PLATFORMS = [f"s{n}" for n in (*range(1, 10), 11, 12, 14, 15, 16, 17)]
NORTH, TECHNICAL = "s13", {"s18", "s21", "s22", "s25", "s26"}
MOST_CONNECTORS = {"s18": 5, "s19": 4, "s20": 4, "s21": 6, "s22": 6, "s23": 5, "s24": 6, "s25": 7, "s26": 7}
CANCELLED_AT_80 = ("t60", "t71", "t81", "t86", "t156")


class Movement(NamedTuple):
    enters: bool
    path: tuple[str, ...]
    time: int
    outer_edge: int
    """When it enters, or is out."""

    @property
    def via(self):
        return self.path[0 if self.enters else -1]

    @property
    def platform(self):
        return self.path[-1 if self.enters else 0]


def read_trains(path: Path) -> dict[str, list[Movement]]:
    count, *lines = (line.split() for line in path.read_text().splitlines() if line.strip())
    rows, trains = iter(lines), {}
    for number in range(1, int(count[0]) + 1):
        shape, movements = next(rows)
        trains[f"t{number}"] = [parse(next(rows), at < int(shape[0])) for at in range(int(movements))]
    return trains


def parse(words: list[str], enters: bool) -> Movement:
    path = tuple("sc"[at % 2] + word for at, word in enumerate(words[::3]))
    if enters:
        return Movement(True, path, int(words[-2]) + CLEAR, int(words[1]))
    return Movement(False, path, int(words[1]), int(words[-1]))


def window(movement: Movement, due: int, percent: int) -> int | None:
    if movement.via == NORTH:
        return None
    longest = (RUN + CLEAR) * MOST_CONNECTORS[movement.via] + (0 if movement.enters else RUN)
    return due + (-1 if movement.enters else 1) * (percent * longest // 100)


def timetable(plans: dict[int, dict[str, list[Movement]]], percent: int) -> list[dict]:
    """Lengths and windows are the tightest that all five plans allow."""
    rows = []
    for name, movements in plans[100].items():
        dues = [math.ceil(m.time / 60) * 60 if m.enters else m.time for m in movements]
        ran = {p: plan[name] for p, plan in plans.items() if not (p == 80 and name in CANCELLED_AT_80)}
        highest = max(int(plan[name][0].platform[1:]) for plan in plans.values())
        length = "short" if highest > 7 else "medium" if highest == 7 else "long"
        has_windows = all(
            edge is None or (m.outer_edge >= edge if m.enters else m.outer_edge <= edge)
            for p, own in ran.items()
            for m, due in zip(own, dues, strict=True)
            for edge in [window(m, due, p)]
        )
        for movement, due in zip(movements, dues, strict=True):
            edge = window(movement, due, percent) if has_windows else None
            rows.append(
                {
                    "train": name,
                    "movement": "enter" if movement.enters else "leave",
                    "via": movement.via,
                    "time": due,
                }
                | {
                    "earliest" if movement.enters else "latest": edge,
                    "technical": movement.via in TECHNICAL,
                    "platforms": length,
                }
            )
    return rows


def station(plans: dict[int, dict[str, list[Movement]]]) -> dict:
    paths = {m.path for plan in plans.values() for movements in plan.values() for m in movements}
    doublets = sorted(
        {
            min(step, step[::-1])
            for path in paths
            for at in range(0, len(path) - 2, 2)
            for step in [path[at : at + 3]]
        }
    )
    external = [NORTH, *MOST_CONNECTORS]
    sections = sorted({section for path in paths for section in path[::2]}, key=lambda name: int(name[1:]))
    return {
        **{
            "model": 3,
            "run_time": RUN,
            "clear_time": CLEAR,
            "gap": 5,
            "external": external,
            "platforms": PLATFORMS,
        },
        "internal": [name for name in sections if name not in (*external, *PLATFORMS)],
        "shared": [NORTH, "c18"],
        "sections": {NORTH: {"run_time": 300}},
        "doublets": [
            {"from": origin, "over": connector, "to": target} for origin, connector, target in doublets
        ],
        "classes": {"long": PLATFORMS[:6], "medium": PLATFORMS[:7], "short": PLATFORMS},
    }


def rebuild(plans_folder: Path, out: Path) -> None:
    plans = {percent: read_trains(plans_folder / f"{percent}perc.txt") for percent in SCENARIOS}
    out.mkdir(parents=True, exist_ok=True)
    for percent, plan in plans.items():
        instance = lns_yard.build("station", station(plans) | {"timetable": timetable(plans, percent)})
        lns_yard.write_instance(instance, out / f"bordeaux-{percent}.yaml")
        schedules = {
            name: Schedule(movements[0].platform, tuple(Run(m.time, m.path) for m in movements))
            for name, movements in plan.items()
            if not (percent == 80 and name in CANCELLED_AT_80)
        }
        lns_yard.write(instance, Plan(schedules), out / f"bordeaux-{percent}.thesis.yaml")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("plans", type=Path, metavar="PLANS_DIR")
    parser.add_argument("out", type=Path, metavar="OUT_DIR")
    arguments = parser.parse_args()
    if missing := [name for p in SCENARIOS if not (arguments.plans / (name := f"{p}perc.txt")).is_file()]:
        parser.error(f"{arguments.plans} lacks {', '.join(missing)}")
    rebuild(arguments.plans, arguments.out)
    print(f"The five instances and the author's plans are in {arguments.out}")
