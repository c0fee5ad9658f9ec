"""An instance in the small numbers that big Ms need: time counted from about its first event."""

from dataclasses import replace

from lns_yard.problems.shunting.instance import FOR_EVER, Instance
from lns_yard.problems.shunting.plan import Plan

MINUTE = 60


def time_origin(instance: Instance, work: int) -> int:
    """A whole minute before which no plan need do anything. All moves and operations in a row take `work`.

    Until the first event, there is only stock and nothing shuts. So whatever is done earlier can be put off.
    """
    comings = [own.time for own in instance.arrivals.values() if own.platform]
    comings += (own.entry for own in instance.passing.values())
    stock = [own.time for own in instance.arrivals.values() if not own.platform]
    events = [*comings, *(own.time for own in instance.departures.values())]
    events += (own.end for own in instance.crews.values() if own.end < FOR_EVER)
    events += (own.begin for own in instance.layout.closures if own.begin > -FOR_EVER)
    first_needed = min(events, default=max(stock, default=0)) - work
    origin = max(min((*comings, *stock), default=0), first_needed)
    return origin - origin % MINUTE


def rebased(instance: Instance, origin: int) -> Instance:
    def shifted(time: int) -> int:
        return time if abs(time) >= FOR_EVER else time - origin

    closures = (
        own._replace(begin=shifted(own.begin), end=shifted(own.end)) for own in instance.layout.closures
    )
    return replace(
        instance,
        layout=replace(instance.layout, closures=tuple(closures)),
        arrivals={
            name: own._replace(time=max(0, own.time - origin)) for name, own in instance.arrivals.items()
        },
        departures={name: own._replace(time=own.time - origin) for name, own in instance.departures.items()},
        passing={
            name: own._replace(entry=own.entry - origin, exit=own.exit - origin)
            for name, own in instance.passing.items()
        },
        crews={
            name: own._replace(begin=shifted(own.begin), end=shifted(own.end))
            for name, own in instance.crews.items()
        },
    )


def restored(plan: Plan, origin: int) -> Plan:
    """A plan of the rebased instance, in the times of the true one."""
    return replace(
        plan,
        movements=tuple(m._replace(times=tuple(time + origin for time in m.times)) for m in plan.movements),
        jobs=tuple(job._replace(start=job.start + origin) for job in plan.jobs),
    )
