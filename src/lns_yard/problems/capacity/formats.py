"""The YAML or JSON files of instances and plans."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from lns_yard.files.entries import Entry, known
from lns_yard.files.own_formats import Format, refuse_stranger
from lns_yard.files.scalars import within
from lns_yard.files.times import format_clock, parse_clock, parse_span
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.capacity.calendar import is_always_closed
from lns_yard.problems.capacity.instance import (
    MINUTE,
    Closure,
    Instance,
    Operation,
    Resource,
    Service,
    Window,
)
from lns_yard.problems.capacity.plan import Plan, Schedule

_PARAMETERS = ("period", "horizon", "epsilon", "ceiling", "basis")
INSTANCE = Format("capacity", "instance", 1, (*_PARAMETERS, "resources", "operations", "plans", "services"))
PLAN = Format("capacity", "plan", 1, ("units", "services"))

LONGEST_STAY = 60 * 1440
MOST_SLOTS = 50_000_000

recognises = INSTANCE.recognises
"""Minutes of the period, or of all the timetable, times resources."""

clock = partial(format_clock, unit=MINUTE)
_minutes = partial(parse_span, unit=MINUTE)


def read_instance(source: Source, reading: Reading) -> Instance:
    top = INSTANCE.open(source, reading.overrides)
    period, horizon = (top.optional(key, within(_minutes, 1)) for key in ("period", "horizon"))
    ceiling = top.number("ceiling", 1.0, least=0.001, most=1)
    pools = top.named("resources", "resource", ("name", "units", "track", "closed"))
    resources = {name: _resource(entry, period) for name, entry in pools.items()}
    kinds = top.named("operations", "operation", ("name", "resources", "work", "extra"))
    operations = {name: _operation(entry, resources, period) for name, entry in kinds.items()}
    plans = top.lists("plans", known(operations, "operation"))
    trains = top.named("services", "service", ("name", "fixed", "arrival", "departure", "plans"))
    services = {name: _service(entry, plans, period) for name, entry in trains.items()}
    epsilon = top.value("epsilon", within(_minutes, 0, LONGEST_STAY), 1, 1)
    basis = top.choice("basis", ("period", "open"), "period")
    slots = period or max((service.departure.latest for service in services.values()), default=0)
    if slots * len(resources) > MOST_SLOTS:
        top.fault("period", f"more than {MOST_SLOTS:,} minutes of all resources", "Check the largest times")
    if ceiling < 1 and not (period or horizon):
        top.log.warn("The ceiling does not apply, because there is neither a period nor a horizon")
    top.log.raise_faults()
    parameters = (period, horizon, epsilon, ceiling, basis)
    return Instance(*parameters, resources, operations, plans, services, top.log.warnings)


def _resource(entry: Entry, period: int | None) -> Resource:
    closures = []
    for begin, end in entry.windows("closed", unit=MINUTE):
        # 23:00 - 05:00 runs over midnight.
        end += min(period or 1440, 1440) * (end < begin)
        if not entry.sound:
            continue
        if end <= begin or (period and (begin >= period or end - begin >= period)):
            fix = "It must begin within the period, and last more than no time and less than the period"
            entry.fault("closed", f"the closure from {clock(begin)} to {clock(end)} is not possible", fix)
        else:
            closures.append(Closure(begin, end))
    return Resource(entry.integer("units", 1, most=10_000), entry.truth("track", False), tuple(closures))


def _operation(entry: Entry, resources: Mapping[str, Resource], period: int | None) -> Operation:
    used = entry.values("resources", known(resources, "resource"), ())
    if len(set(used)) < len(used):
        entry.fault("resources", "a resource is listed twice", "An operation takes one unit of each")
    if is_always_closed([closure for name in used for closure in resources[name].closures], period):
        entry.fault("resources", "its resources are never all open", "Check their closures")
    return Operation(used, entry.duration("work", unit=MINUTE), entry.optional("extra", _minutes))


def _service(entry: Entry, plans: Mapping[str, object], period: int | None) -> Service:
    arrival, departure = (Window(*entry.window(key, unit=MINUTE)) for key in ("arrival", "departure"))
    later = "Write a time on the next day as d2 05:00"
    for key, (earliest, latest) in (("arrival", arrival), ("departure", departure)):
        if earliest > latest:
            entry.fault(key, f"the {key} window ends at {clock(latest)}, before it begins", later)
    if entry.sound and departure.latest < arrival.earliest:
        entry.fault("departure", f"it leaves by {clock(departure.latest)}, before it arrives", later)
    if entry.sound and departure.latest - arrival.earliest > LONGEST_STAY:
        entry.fault("departure", f"it may stay for more than {LONGEST_STAY // 1440} days", "Check its times")
    if period and arrival.earliest >= period:
        message = f"arrival {clock(arrival.earliest)} is after the end of the period"
        entry.fault("arrival", message, "Take one period off both of its times")
    own = tuple(dict.fromkeys(entry.values("plans", known(plans, "plan"), tuple(plans))))
    if entry.sound and not own:
        entry.fault("plans", "it has no plan", "List one under 'plans'")
    return Service(entry.truth("fixed", False), own, arrival, departure)


def contents(instance: Instance) -> dict[str, Any]:
    """Plain data, with clock times as text and durations in minutes."""
    resources = {
        name: {"units": pool.units, "track": pool.track}
        | ({"closed": [_window(*closure) for closure in pool.closures]} if pool.closures else {})
        for name, pool in instance.resources.items()
    }
    operations = {
        name: {"resources": list(operation.resources), "work": operation.work, "extra": operation.extra}
        for name, operation in instance.operations.items()
    }
    services = {
        name: {"fixed": s.fixed, "arrival": _window(*s.arrival), "departure": _window(*s.departure)}
        | ({} if s.plans == tuple(instance.plans) else {"plans": list(s.plans)})
        for name, s in instance.services.items()
    }
    plans = {name: list(steps) for name, steps in instance.plans.items()}
    parameters = {key: getattr(instance, key) for key in _PARAMETERS}
    return parameters | {
        "resources": resources,
        "operations": operations,
        "plans": plans,
        "services": services,
    }


def _window(earliest: int, latest: int) -> str:
    return clock(earliest) if earliest == latest else f"{clock(earliest)} - {clock(latest)}"


def write_instance(instance: Instance, path: Path) -> None:
    INSTANCE.write(path, contents(instance))


def read_plan(instance: Instance, path: Path) -> Plan:
    top = PLAN.open(path)
    schedules = {
        name: Schedule(entry.text("plan"), entry.values("times", partial(parse_clock, unit=MINUTE)))
        for name, entry in top.named("services", "service", ("name", "plan", "times")).items()
    }
    names = tuple(top.node("units").entries)
    yard = top.entry("units", names)
    units = {name: yard.integer(name) for name in names}
    refuse_stranger(top, schedules, instance.services, "service")
    top.log.raise_faults()
    return Plan(schedules, units)


def write_plan(instance: Instance, plan: Plan, path: Path) -> None:
    services = {
        name: {"plan": schedule.plan, "times": [clock(time) for time in schedule.times]}
        for name, schedule in plan.schedules.items()
    }
    PLAN.write(path, {"units": dict(plan.units), "services": services})
