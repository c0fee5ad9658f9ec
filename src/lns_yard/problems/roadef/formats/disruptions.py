"""Applies a disruption. The result is an ordinary instance, which the challenge's tables can hold."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from lns_yard.files.disruptions import DELAYS, Disruptions
from lns_yard.files.faults import Place
from lns_yard.problems.roadef.instance import Arrival, Closure, Departure, Instance, ResourceKind
from lns_yard.problems.roadef.invariants import Subject, report_flaws
from lns_yard.problems.roadef.narrowing import without_calls
from lns_yard.problems.roadef.schedules import origins_of


def disrupt(instance: Instance, disruptions: Disruptions) -> Instance:
    """A train's name stands for its arrival, and a joint's for all its members."""
    calls = _calls_by_name(instance)
    trains = {name: name for name in instance.initial_trains}
    trains |= {name: own.train for own in instance.arrivals.values() for name in (own.name, own.train)}
    stops = {name for name, own in instance.resources.items() if own.kind is not ResourceKind.TRACK_GROUP}
    delays = disruptions.delays(calls, "arrival or departure")
    cancelled = disruptions.cancelled(calls, "arrival or departure")
    failed = {trains[name] for name in disruptions.out_of_service(trains, "train")}
    closed = disruptions.closures(stops, "platform, track, facility or yard", start_date=instance.start_date)
    disruptions.log.raise_faults()

    places: dict[Subject, Place] = {
        ("closure", str(number)): own.place for number, own in enumerate(closed, len(instance.closures) + 1)
    }
    closures = (Closure(name, begin, end, _places_in(instance, name)) for name, begin, end, _ in closed)
    instance = replace(instance, closures=(*instance.closures, *closures))
    instance = _out_of_service(_delayed(instance, delays, calls), failed)
    instance = without_calls(instance, {call for name in cancelled for call in calls[name]})
    _check_times(instance, delays, calls, disruptions)
    _warn_of_missed_reuses(instance, {call for name in delays for call in calls[name]}, disruptions)
    disruptions.log.raise_faults()
    report_flaws(instance, places, disruptions.log)
    disruptions.log.raise_faults()
    return replace(instance, warnings=(*instance.warnings, *disruptions.log.warnings))


def _calls_by_name(instance: Instance) -> dict[str, tuple[str, ...]]:
    calls: dict[str, tuple[str, ...]] = {**instance.joint_arrivals, **instance.joint_departures}
    calls |= {arrival.train: (name,) for name, arrival in instance.arrivals.items()}
    return calls | {name: (name,) for name in (*instance.arrivals, *instance.departures)}


def _places_in(instance: Instance, resource: str) -> int:
    """A yard is closed by taking all its places."""
    own = instance.resources[resource]
    return (own.capacity or 0) if own.kind is ResourceKind.YARD else 0


def _with_joint(instance: Instance, name: str) -> tuple[str, ...]:
    call: Arrival | Departure = instance.arrivals.get(name) or instance.departures[name]
    joints = instance.joint_arrivals if isinstance(call, Arrival) else instance.joint_departures
    return joints[call.joint] if call.joint else (name,)


def _delayed(instance: Instance, delays: Mapping[str, int], calls: Mapping[str, tuple[str, ...]]) -> Instance:
    """Coupled trains are late together, by the longest delay of any."""
    late: dict[str, int] = {}
    for name, delay in delays.items():
        for member in _with_joint(instance, calls[name][0]):
            late[member] = max(late.get(member, 0), delay)
    arrivals = {
        n: replace(a, time=a.time + late[n]) if n in late else a for n, a in instance.arrivals.items()
    }
    departures = {
        n: replace(d, time=d.time + late[n]) if n in late else d for n, d in instance.departures.items()
    }
    return replace(instance, arrivals=arrivals, departures=departures)


def _check_times(
    instance: Instance,
    delays: Collection[str],
    calls: Mapping[str, tuple[str, ...]],
    disruptions: Disruptions,
) -> None:
    returns = {own.linked_departure: own for own in instance.arrivals.values() if own.linked_departure}
    for name in delays:
        call = instance.arrivals.get(calls[name][0]) or instance.departures.get(calls[name][0])
        if call is None:
            continue
        key, late = f"{DELAYS}.{name}", f"{call.name} would be at {instance.clock(call.time)}"
        if call.time > instance.parameters.end:
            disruptions.fault(key, f"{late}, after the horizon", "List it in instance.cancelled instead")
        for member in _with_joint(instance, call.name):
            if member in returns and returns[member].time <= call.time:
                back = returns[member].name
                disruptions.fault(
                    key, f"{late}, when its unit is back as {back}", f"Delay or cancel {back} too"
                )


def _warn_of_missed_reuses(instance: Instance, late: Collection[str], disruptions: Disruptions) -> None:
    """Departures keep their times, which surprises those who expect a delay to spread."""
    for arrival, departure in instance.reuses.items():
        if arrival in late and instance.departures[departure].time <= instance.arrivals[arrival].time:
            disruptions.log.warn(
                f"{arrival} now arrives too late to form {departure}, which keeps its time. "
                "Delay that too, if it should wait"
            )


def _out_of_service(instance: Instance, trains: Collection[str]) -> Instance:
    """Each gets a copy of its category that no departure takes, so it comes in and stays."""
    origins = origins_of(instance)
    copies = {
        origins[train].category: f"{origins[train].category} (out of service)" for train in sorted(trains)
    }
    if not copies:
        return instance
    categories = {copy: replace(instance.categories[name], name=copy) for name, copy in copies.items()}
    resources = {
        name: replace(own, categories=own.categories | {copies[c] for c in own.categories & copies.keys()})
        for name, own in instance.resources.items()
    }
    arrivals = {
        name: replace(own, category=copies[own.category], linked_departure=None)
        if own.train in trains
        else own
        for name, own in instance.arrivals.items()
    }
    standing = {
        name: replace(own, category=copies[own.category]) if name in trains else own
        for name, own in instance.initial_trains.items()
    }
    return replace(
        instance,
        categories={**instance.categories, **categories},
        resources=resources,
        arrivals=arrivals,
        initial_trains=standing,
    )
