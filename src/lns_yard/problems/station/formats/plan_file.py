"""A station's plan."""

from functools import partial
from pathlib import Path
from typing import Any

from lns_yard.files.entries import Entry
from lns_yard.files.own_formats import Format, refuse_stranger
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan, Run, Schedule

PLAN = Format("station", "plan", 1, ("cancelled", "trains"))


def read_plan(instance: Instance, path: Path) -> Plan:
    return PLAN.read(path, partial(_plan, instance), start_date=instance.start_date)


def _plan(instance: Instance, top: Entry) -> Plan:
    schedules = {
        name: Schedule(
            entry.optional_name("platform", instance.sections),
            tuple(map(_run, entry.entries("movements", "movement", ("time", "due", "path", "waits")))),
        )
        for name, entry in top.named("trains", "train", ("name", "platform", "movements")).items()
    }
    cancelled = top.values("cancelled", str, ())
    for name in set(cancelled).intersection(schedules):
        top.fault("cancelled", f"{name!r} is cancelled and has a schedule", "Remove one")
    refuse_stranger(top, [*schedules, *cancelled], instance.trains, "train")
    top.log.raise_faults()
    return Plan(schedules)


def _run(entry: Entry) -> Run:
    sections = tuple(entry.node("waits").entries)
    waits = entry.entry("waits", sections)
    clock = entry.time_parser()

    def signed_clock(text: str) -> int:
        """A train that is due just after time 0 may come before it."""
        return -clock(text[1:]) if text.startswith("-") else clock(text)

    return Run(
        entry.value("time", signed_clock, 0),
        entry.values("path", str),
        tuple((section, waits.duration(section)) for section in sections),
        entry.optional("due", clock),
    )


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    def fields(run: Run) -> dict[str, Any]:
        due = {} if run.due is None else {"due": instance.clock(run.due)}
        return {"time": instance.clock(run.time), **due, "path": run.path} | (
            {"waits": dict(run.waits)} if run.waits else {}
        )

    trains = {
        name: {"platform": schedule.platform, "movements": list(map(fields, schedule.runs))}
        for name, schedule in plan.schedules.items()
    }
    PLAN.write(
        path, {"cancelled": [name for name in instance.trains if name not in trains], "trains": trains}
    )
