"""The YAML or JSON files of instances and plans."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from lns_yard.core.formatting import span
from lns_yard.files.bare_times import WrittenTime, WrittenWindow
from lns_yard.files.dates import START_DATE
from lns_yard.files.disruptions import Disruptions
from lns_yard.files.entries import DATE, UNLIMITED, Entry, known
from lns_yard.files.faults import shown
from lns_yard.files.forgotten_days import Clock, warn_of_order
from lns_yard.files.own_formats import Format, refuse_stranger, start_date_contents
from lns_yard.files.scalars import within
from lns_yard.files.times import format_clock, format_day
from lns_yard.problems.base import Reading, Source
from lns_yard.problems.capacity.calendar import is_always_closed
from lns_yard.problems.capacity.disruptions import disrupt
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
INSTANCE = Format(
    "capacity", "instance", 1, (START_DATE, *_PARAMETERS, "resources", "operations", "plans", "services")
)
PLAN = Format("capacity", "plan", 1, ("units", "services"))

LONGEST_STAY = 60 * 1440
MOST_SLOTS = 50_000_000
"""Minutes of the period, or of all the timetable, times resources."""
_DAY = 1440
_NEXT_DAY = "Write a time on the next day as d2 05:00"

recognises = INSTANCE.recognises


def read_instance(source: Source, reading: Reading) -> Instance:
    disruptions = Disruptions(reading.overrides)
    instance = INSTANCE.read(source, _instance, disruptions.others)
    return disrupt(instance, disruptions) if disruptions else instance


def _instance(top: Entry) -> Instance:
    minutes = top.duration_parser(MINUTE)
    period, horizon = (top.optional(key, within(minutes, 1), UNLIMITED) for key in ("period", "horizon"))
    ceiling = top.number("ceiling", 1.0, least=0.001, most=1)
    pools = top.named("resources", "resource", ("name", "units", "track", "closed", "label"))
    closed = {name: entry.windows("closed", unit=MINUTE) for name, entry in pools.items()}
    resources = {name: _resource(entry, closed[name], period) for name, entry in pools.items()}
    kinds = top.named("operations", "operation", ("name", "resources", "work", "extra"))
    operations = {name: _operation(entry, resources, period) for name, entry in kinds.items()}
    plans = top.lists("plans", known(operations, "operation"))
    trains = top.named("services", "service", ("name", "fixed", "arrival", "departure", "plans", DATE))
    every_plan = tuple(plans)
    plan = known(plans, "plan")
    services = {
        name: _service(entry, entry.values("plans", plan, every_plan), period)
        for name, entry in trains.items()
    }
    epsilon = top.value("epsilon", within(minutes, 0, LONGEST_STAY), 1, 1)
    basis = top.choice("basis", ("period", "open"), "period")
    slots = period or max((service.departure.latest for service in services.values()), default=0)
    if slots * len(resources) > MOST_SLOTS:
        top.fault("period", f"more than {MOST_SLOTS:,} minutes of all resources", "Check the largest times")
    if ceiling < 1 and not (period or horizon):
        top.log.warn("The ceiling does not apply, because there is neither a period nor a horizon")
    _warn_of_days(top, closed, services, slots, period)
    top.log.raise_faults()
    parameters = (period, horizon, epsilon, ceiling, basis)
    return Instance(*parameters, resources, operations, plans, services, top.log.warnings, top.start_date)


def _clock(entry: Entry) -> Clock:
    return partial(format_clock, unit=MINUTE, start_date=entry.start_date)


def _warn_of_days(
    top: Entry,
    closed: Mapping[str, Sequence[WrittenWindow]],
    services: Mapping[str, Service],
    slots: int,
    period: int | None,
) -> None:
    """Where there are several days, a time without its day is on the first."""
    for name, windows in closed.items():
        is_dayless = all(time.form == "clock" for window in windows for time in window)
        if windows and is_dayless and (begin := windows[0][0].value) + _DAY < slots:
            top.log.warn(
                f"The closure of {shown(name)} from {format_clock(begin, MINUTE)} holds on "
                f"{format_day(0, top.start_date)} alone. "
                "List it for each day on which it holds, with that day"
            )
    if period is None or period > _DAY:
        arrivals = {name: service.arrival.earliest * MINUTE for name, service in services.items()}
        warn_of_order(arrivals, "service", top.log, partial(format_clock, start_date=top.start_date))


def _cycle(start: int, time: WrittenTime, period: int | None) -> int | None:
    """After how long `time` comes round again: a time of day after a day, and any other after the period."""
    if time.form == "clock" or (time.form == "amount" and start < _DAY):
        return min(period or _DAY, _DAY)
    return period


def _next(start: int, time: int, cycle: int | None) -> int:
    """The time, or if that is before `start`, its first return from then on."""
    return start + (time - start) % cycle if cycle and time < start else time


def _goes_far_round(start: int, time: int, cycle: int | None) -> bool:
    """Whether it wraps for more than half the cycle, as two times that are swapped do."""
    if cycle is None or time >= start:
        return False
    return time % cycle < start % cycle and 2 * (_next(start, time, cycle) - start) > cycle


def _resource(entry: Entry, windows: Sequence[WrittenWindow], period: int | None) -> Resource:
    closures, clock = [], _clock(entry)
    for (begin, _), until in windows:
        if not entry.sound:
            break
        cycle = _cycle(begin, until, period)
        end = _next(begin, until.value, cycle)
        closure = f"closure from {clock(begin)} to {clock(until.value)}"
        if end < begin:
            entry.fault("closed", f"the {closure} ends before it begins", "Check its days")
        elif end == begin or (period and (begin >= period or end - begin >= period)):
            fix = "It must begin within the period, and last more than no time and less than the period"
            entry.fault("closed", f"the {closure} is not possible", fix)
        else:
            closures.append(Closure(begin, end))
            if cycle and cycle > _DAY and _goes_far_round(begin, until.value, cycle):
                length = span((end - begin) * MINUTE)
                entry.log.warn(f"The {closure} of {entry.what} wraps round the period, and lasts {length}")
    units = entry.integer("units", 1, most=10_000)
    return Resource(units, entry.truth("track", False), tuple(closures), entry.text("label", ""))


def _operation(entry: Entry, resources: Mapping[str, Resource], period: int | None) -> Operation:
    used = entry.values("resources", known(resources, "resource"), ())
    if len(set(used)) < len(used):
        entry.fault("resources", "a resource is listed twice", "An operation takes one unit of each")
    if is_always_closed([closure for name in used for closure in resources[name].closures], period):
        entry.fault("resources", "its resources are never all open", "Check their closures")
    if entry.has("extra") and str(entry.node("extra").value).casefold() == "none":
        entry.log.warn(f"The extra 'none' of {entry.what} is read as no limit. Write 0 for no extra time")
    extra = entry.optional("extra", entry.duration_parser(MINUTE), UNLIMITED)
    return Operation(used, entry.duration("work", unit=MINUTE), extra)


def _service(entry: Entry, plans: tuple[str, ...], period: int | None) -> Service:
    clock = _clock(entry)
    coming, going = (entry.window(key, unit=MINUTE) for key in ("arrival", "departure"))
    arrival = _service_window(entry, "arrival", coming, period)
    departure = _service_window(entry, "departure", going, period)
    if entry.sound and period and departure.latest < arrival.earliest:
        cycle = _cycle(arrival.earliest, going[0], period)
        shift = _next(arrival.earliest + 1, departure.latest, cycle) - departure.latest
        if _goes_far_round(arrival.earliest, departure.latest, cycle):
            entry.log.warn(
                f"The {entry.what} leaves by {clock(departure.latest)}, before it arrives: "
                f"that is read as {clock(departure.latest + shift)}"
            )
        departure = Window(departure.earliest + shift, departure.latest + shift)
    if entry.sound and departure.latest < arrival.earliest:
        entry.fault("departure", f"it leaves by {clock(departure.latest)}, before it arrives", _NEXT_DAY)
    if entry.sound and departure.latest - arrival.earliest > LONGEST_STAY:
        entry.fault("departure", f"it may stay for more than {LONGEST_STAY // _DAY} days", "Check its times")
    if period and arrival.earliest >= period:
        message = f"arrival {clock(arrival.earliest)} is after the end of the period"
        entry.fault("arrival", message, "Take one period off both of its times")
    if entry.sound and not plans:
        entry.fault("plans", "it has no plan", "List one under 'plans'")
    return Service(entry.truth("fixed", False), tuple(dict.fromkeys(plans)), arrival, departure)


def _service_window(entry: Entry, key: str, written: WrittenWindow, period: int | None) -> Window:
    (earliest, _), until = written
    cycle = _cycle(earliest, until, period)
    latest = _next(earliest, until.value, cycle)
    if latest < earliest or _goes_far_round(earliest, until.value, cycle):
        end = _clock(entry)(until.value)
        entry.fault(key, f"the {key} window ends at {end}, before it begins", _NEXT_DAY)
    return Window(earliest, latest)


def contents(instance: Instance) -> dict[str, Any]:
    """Plain data, with clock times as text and durations in minutes."""
    resources = {
        name: {"units": pool.units, "track": pool.track}
        | ({"closed": [_closure(instance, closure) for closure in pool.closures]} if pool.closures else {})
        | ({"label": pool.label} if pool.label else {})
        for name, pool in instance.resources.items()
    }
    operations = {
        name: {"resources": list(operation.resources), "work": operation.work, "extra": operation.extra}
        for name, operation in instance.operations.items()
    }
    services = {
        name: {
            "fixed": s.fixed,
            "arrival": _window(instance, *s.arrival),
            "departure": _window(instance, *s.departure),
        }
        | ({} if s.plans == tuple(instance.plans) else {"plans": list(s.plans)})
        for name, s in instance.services.items()
    }
    plans = {name: list(steps) for name, steps in instance.plans.items()}
    parameters = {key: getattr(instance, key) for key in _PARAMETERS}
    return {
        **start_date_contents(instance.start_date),
        **parameters,
        "resources": resources,
        "operations": operations,
        "plans": plans,
        "services": services,
    }


def _closure(instance: Instance, closure: Closure) -> str:
    """Among several days, the first is named too."""
    has_days = instance.period is None or instance.period > _DAY
    if closure.end < _DAY and has_days and instance.start_date is None:
        return f"d1 {instance.clock(closure.begin)} - d1 {instance.clock(closure.end)}"
    return _window(instance, *closure)


def _window(instance: Instance, earliest: int, latest: int) -> str:
    first, last = instance.clock(earliest), instance.clock(latest)
    return first if earliest == latest else f"{first} - {last}"


def write_instance(instance: Instance, path: Path) -> None:
    INSTANCE.write(path, contents(instance))


def read_plan(instance: Instance, path: Path) -> Plan:
    return PLAN.read(path, partial(_plan, instance), start_date=instance.start_date)


def _plan(instance: Instance, top: Entry) -> Plan:
    schedules = {
        name: Schedule(entry.text("plan"), entry.values("times", entry.time_parser(MINUTE)))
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
        name: {"plan": schedule.plan, "times": [instance.clock(time) for time in schedule.times]}
        for name, schedule in plan.schedules.items()
    }
    PLAN.write(path, {"units": dict(plan.units), "services": services})
