"""A shunting plan in our own format."""

from functools import partial
from pathlib import Path
from typing import Any

from lns_yard.files.entries import Entry
from lns_yard.files.own_formats import Format, refuse_stranger
from lns_yard.files.scalars import one_of
from lns_yard.problems.shunting.formats.layout import filled
from lns_yard.problems.shunting.instance import ENDS, Instance
from lns_yard.problems.shunting.plan import KINDS, Job, Movement, Plan

PLAN = Format("shunting", "plan", 1, ("pieces", "departures", "movements", "operations"))
_MOVEMENT = ("kind", "train", "units", "from", "leaves", "to", "enters", "path", "times")
_JOB = ("units", "operation", "track", "crew", "start")


def read_plan(instance: Instance, path: Path) -> Plan:
    return PLAN.read(path, partial(_plan, instance), start_date=instance.start_date)


def _plan(instance: Instance, top: Entry) -> Plan:
    pieces = tuple(entry.values("units", str) for entry in top.entries("pieces", "piece", ("units",)))
    movements = tuple(map(_movement, top.entries("movements", "movement", _MOVEMENT)))
    jobs = tuple(
        Job(
            entry.values("units", str),
            entry.text("operation"),
            entry.text("track"),
            entry.text("crew"),
            entry.time("start"),
        )
        for entry in top.entries("operations", "operation", _JOB)
    )
    departures = top.lists("departures", str)
    refuse_stranger(top, [unit for piece in pieces for unit in piece], instance.units, "unit")
    top.log.raise_faults()
    return Plan(pieces, departures, movements, jobs)


def _movement(entry: Entry) -> Movement:
    path = entry.values("path", str)
    times = entry.values("times", entry.time_parser())
    if entry.sound and (not path or len(times) != len(path) + 1):
        message = f"it has {len(times)} times for a path of {len(path)}"
        entry.fault("times", message, "Give the time of entering each circuit, and then the end")
    return Movement(
        entry.choice("kind", KINDS),
        entry.text("train", "") or None,
        entry.values("units", str, ()),
        path,
        times,
        entry.text("from", "") or None,
        entry.optional("leaves", one_of(ENDS)),
        entry.text("to", "") or None,
        entry.optional("enters", one_of(ENDS)),
    )


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    def fields(m: Movement) -> dict[str, Any]:
        own = (m.kind, m.train, m.units or None, m.origin, m.leaves, m.target, m.enters, m.path)
        return filled(dict(zip(_MOVEMENT, (*own, tuple(map(instance.clock, m.times))), strict=True)))

    body = {
        "pieces": [{"units": piece} for piece in plan.pieces],
        "departures": dict(plan.departures),
        "movements": list(map(fields, plan.movements)),
        "operations": [job._asdict() | {"start": instance.clock(job.start)} for job in plan.jobs],
    }
    PLAN.write(path, body)
