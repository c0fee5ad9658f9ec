"""Where, how long and how often trains are maintained."""

from collections import defaultdict
from collections.abc import Iterator

from lns_yard.files.times import format_day
from lns_yard.problems.roadef.check.assignments import Units
from lns_yard.problems.roadef.check.rules import Findings, Rule
from lns_yard.problems.roadef.check.schedules import Task, Trains
from lns_yard.problems.roadef.instance import DAY, Category, Instance, Resource
from lns_yard.problems.roadef.plan import EventKind


def check_maintenance(instance: Instance, trains: Trains, units: Units, findings: Findings) -> None:
    """Sections 4.1.5 and 4.3.7."""
    starts_by_day = defaultdict(list)
    for train in trains.values():
        if not train.maintenances:
            continue
        done: set[str] = set()
        for visit in train.visits:
            for task in visit.tasks:
                if task.begin.kind is not EventKind.BEGIN_MAINTENANCE:
                    continue
                time = task.begin.time
                place = visit.resource
                for text in _faults(task, place, units[train.name].category, done):
                    findings.violation(
                        Rule.MAINTENANCE, f"{train.name} {text}", [train.name], place.name, time
                    )
                done.add(task.begin.complement)
                starts_by_day[time // DAY].append((time, train.name, place.name))

    quota = instance.parameters.max_maintenances_per_day
    for day, starts in starts_by_day.items():
        if len(starts) > quota:
            excess = sorted(starts)[quota:]
            time, _, facility = excess[0]
            when = format_day(day, instance.start_date) if instance.start_date else f"day {day + 1}"
            text = f"{len(starts)} maintenances start on {when}, but the most is {quota}"
            findings.violation(Rule.QUOTA, text, dict.fromkeys(name for _, name, _ in excess), facility, time)


def _faults(task: Task, place: Resource, category: Category, done: set[str]) -> Iterator[str]:
    kind = task.begin.complement
    needed = {"D": category.maintenance_time_d, "T": category.maintenance_time_t}.get(kind)
    if needed is None:
        yield f"has a maintenance of type {kind!r}, which is neither D nor T"
        return
    if task.end.complement != kind:
        yield f"begins a maintenance of type {kind} and ends one of type {task.end.complement!r}"
    if place.maintenance != kind:
        yield f"has a maintenance of type {kind} on {place.name}, which is no facility of that type"
    if (duration := task.end.time - task.begin.time) != needed:
        yield f"has a maintenance of type {kind} of {duration} s, but {category.name} takes {needed} s"
    if kind in done:
        yield f"has a second maintenance of type {kind}"
