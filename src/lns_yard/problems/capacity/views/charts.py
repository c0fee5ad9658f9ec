"""A plan as a table, and as the charts of its report."""

from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import cycle, pairwise
from typing import Any

import numpy as np

from lns_yard.core.views import TRAIN, Bar, Colour, Columns, Gantt, Heatmap, Load, Panel, Table, View
from lns_yard.problems.capacity.calendar import pauses, slots
from lns_yard.problems.capacity.demands import holds_of
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.loads import loads_of, open_slots, utilisation_of
from lns_yard.problems.capacity.plan import Plan, Schedule

RESOURCE = "resource"
HEAT_CELLS = 340
_COLOURS: tuple[Colour, ...] = ("blue", "dark", "sky", "green", "orange", "purple", "yellow")
_CLOSED = "Closed"


def readable(instance: Instance, plan: Plan) -> dict[str, Schedule]:
    """The schedules that can be drawn, which in a valid plan are all."""
    return {
        name: schedule
        for name, schedule in plan.schedules.items()
        if name in instance.services
        and len(schedule.times) - 1 == len(instance.plans.get(schedule.plan, ())) > 0
    }


def rows_of(instance: Instance, plan: Plan) -> list[dict[str, Any]]:
    """One row for each step of each service. `begin` and `end` are minutes."""
    return [
        {"service": name, "fixed": instance.services[name].fixed, "plan": own, "operation": step}
        | {"resources": ", ".join(instance.operations[step].resources), "begin": begin, "end": end}
        | {"begin_time": instance.clock(begin), "end_time": instance.clock(end)}
        for name, (own, times) in readable(instance, plan).items()
        for step, (begin, end) in zip(instance.plans[own], pairwise(times), strict=True)
    ]


def view_of(instance: Instance, plan: Plan) -> View:
    schedules = readable(instance, plan)
    kinds = {_CLOSED: "grey"} | dict(zip(instance.operations, cycle(_COLOURS), strict=False))
    pools = {
        heading: [name for name, resource in instance.resources.items() if resource.track == is_track]
        for heading, is_track in (("Tracks", True), ("Equipment", False))
    }
    by_arrival = sorted(schedules, key=lambda name: schedules[name].times[0])
    trains = {
        heading: [name for name in by_arrival if instance.services[name].fixed == is_fixed]
        for heading, is_fixed in (("Fixed", True), ("Added", False))
    }
    return View(
        slots(instance) * MINUTE,
        kinds,  # type: ignore[arg-type]
        bars=list(_bars(instance, schedules)),
        charts=[Gantt(RESOURCE, pools), Gantt(TRAIN, trains)],
        panels=list(_panels(instance, schedules)),
        period=instance.period and instance.period * MINUTE,
    )


def _bars(instance: Instance, schedules: Mapping[str, Schedule]) -> Iterator[Bar]:
    """A periodic plan is folded into one period."""
    length = slots(instance)
    for resource in instance.resources:
        for begin, end in pauses(instance, [resource], 0, length):
            yield Bar(max(begin, 0) * MINUTE, min(end, length) * MINUTE, _CLOSED, None, {RESOURCE: resource})
    for name, (plan, times) in schedules.items():
        for step, (begin, end) in zip(instance.plans[plan], pairwise(times), strict=True):
            laps = range(begin // length * length, end, length) if instance.period else (0,)
            for lap in laps:
                first = max(begin - lap, 0) * MINUTE
                last = min(end - lap, length) * MINUTE
                lanes = [{RESOURCE: resource} for resource in instance.operations[step].resources]
                yield from (Bar(first, last, step, name, lane, f"Plan {plan}") for lane in lanes or [{}])


def _panels(instance: Instance, schedules: Mapping[str, Schedule]) -> Iterator[Panel]:
    loads = loads_of(instance, schedules.values())
    units = {name: resource.units for name, resource in instance.resources.items() if resource.units}
    utilisation = [round(share, 1) for share in utilisation_of(instance, loads).values()]
    saturated = []
    for name, count in units.items():
        is_open = open_slots(instance, name)
        saturated.append(
            round(100 * float(np.mean(loads[name][is_open] >= count)) if is_open.any() else 0, 1)
        )
    step = next((s for s in (1, 5, 10, 15, 30, 60, 180, 360) if slots(instance) <= s * HEAT_CELLS), 1440)
    cells = range(0, slots(instance), step)
    heat = {
        n: [round(100 * float(loads[n][at : at + step].mean()) / units[n]) for at in cells] for n in units
    }
    yield Heatmap("Load of each resource", "% of its units", step * MINUTE, heat)
    ceiling = 100 * instance.ceiling if instance.period or instance.horizon else None
    yield Columns("Mean utilisation", "%", list(units), {"Utilisation": utilisation}, ceiling)
    yield Columns("Share of open time with no unit free", "%", list(units), {"Saturated": saturated})
    for name, count in units.items():
        changes = np.flatnonzero(np.diff(loads[name], prepend=-1)).tolist()
        yield Load(
            f"Units of {name} in use",
            "units",
            [(t * MINUTE, int(loads[name][t])) for t in changes],
            [(0, count)],
        )
    holds = Counter(hold[0] for schedule in schedules.values() for hold in holds_of(instance, schedule))
    rows: list[list[str | float]] = [
        [name, count, holds[name], utilisation[at], saturated[at]]
        for at, (name, count) in enumerate(units.items())
    ]
    yield Table("Resources", ["Resource", "Units", "Holds", "Utilisation, %", "Saturated, %"], rows)
