"""Small stations."""

import random
import threading

import lns_yard
from lns_yard.problems.station.plan import Run

MOVES_ALONE = {
    f"phases.{phase}.neighbourhoods.{name}": 0
    for phase in ("first", "second", "last")
    for name in ("prove", "repair")
}
PROOFS_FIRST = {f"phases.{phase}.neighbourhoods.prove": 10_000 for phase in ("first", "second", "last")}


def run(time, path, **waits):
    return Run(time, tuple(path.split()), tuple(waits.items()))


def last_bound(instance):
    *_, bound = (
        instance.kind.plain_bound(instance.data),
        *instance.kind.bounds(instance.data, threading.Event()),
    )
    return bound.value


def tiny(name="tiny", objective=(), rules="strict", **overrides):
    settings = {f"instance.{key}": value for key, value in overrides.items()} | {
        "objective": objective,
        "rules": rules,
    }
    return lns_yard.read(f"station/{name}", lns_yard.Settings(overrides=settings))


def solved(instance, method="search", iterations=200_000, start=None, **overrides):
    settings = lns_yard.Settings(overrides={"method": method, **overrides}, workers=1, iterations=iterations)
    return lns_yard.solve(instance, settings, start=start)


def rank(result):
    return (result.objective, *result.verdict.ties) if result.feasible else None


def random_station(seed):
    """The tiny layout with three trains of any shape, under any options."""
    rng, contents = random.Random(seed), lns_yard.contents(tiny())
    rows = []
    for name in "ABC":
        time = rng.randrange(100, 300, 5)
        kinds = rng.choice(["enter leave"] * 4 + ["enter enter leave", "enter leave leave", "cross"])
        for kind in kinds.split():
            row = {
                "train": name,
                "movement": kind,
                "via": rng.choice("UVYN"),
                "technical": rng.random() < 0.5,
            }
            if kind == "cross":
                row |= {"via": rng.choice("UVY"), "to": "N", "earliest": time, "latest": time + 190}
            else:
                row |= (
                    {"time": time, "earliest": time - 100}
                    if kind == "enter"
                    else {"time": time, "latest": time + 130}
                )
            rows.append(row)
            time += rng.randrange(20, 90, 5)
    contents |= {"timetable": rows, "waits": rng.random() < 0.7, "coupling_time": rng.choice([0, 40])}
    contents |= {"locking": rng.choice(["section", "section", "path", "sequential"])}
    contents |= {
        "shared": rng.choice([[], [], ["N", "c3"]]),
        "closures": [{"resource": "i", "from": 200, "until": 230}] * (seed % 3 == 0),
    }
    goal = rng.choice([(), (), ("cancelled", "waits", "deviation"), ("cancelled", "busiest", "deviation")])
    return lns_yard.build(
        "station",
        contents,
        lns_yard.Settings(overrides={"objective": goal, "rules": rng.choice(["strict", "strict", "thesis"])}),
    )
