"""Warnings of a night's later times that were written without "d2"."""

from collections import Counter, defaultdict

from lns_yard.files.faults import FaultLog, shown
from lns_yard.files.forgotten_days import LONG_BEFORE, extremes, may_mean, warn_of_order, warn_of_span
from lns_yard.files.times import DAY
from lns_yard.problems.shunting.instance import Instance

_MOST_SHOWN = 5


def warn_of_forgotten_days(instance: Instance, log: FaultLog) -> None:
    early = _early_departures(instance)
    for warning in early[:_MOST_SHOWN]:
        log.warn(warning)
    if len(early) > _MOST_SHOWN:
        log.warn(f"Departures that also come before their units: {len(early) - _MOST_SHOWN:,} more")
    arrivals = {name: own.time for name, own in instance.arrivals.items() if own.platform}
    departures = {name: own.time for name, own in instance.departures.items() if own.platform}
    warn_of_order(arrivals, "arrival", log, instance.clock)
    if not early:
        warn_of_order(departures, "departure", log, instance.clock)
    warn_of_order(
        {name: own.entry for name, own in instance.passing.items()}, "passing train", log, instance.clock
    )
    trains = extremes([*arrivals.values(), *(own.time for own in instance.departures.values())])
    for resource, begin, end in instance.layout.closures:
        warn_of_span(f"The closure of {shown(resource)}", begin, end, trains, log, instance.clock)
    # Stock can be serviced before any train comes.
    if len(arrivals) == len(instance.arrivals):
        next_day = {(crew.skills, crew.begin - DAY) for crew in instance.crews.values()}
        for name, crew in instance.crews.items():
            if (crew.skills, crew.begin) not in next_day:
                warn_of_span(f"The shift of {shown(name)}", crew.begin, crew.end, trains, log, instance.clock)


def _early_departures(instance: Instance) -> list[str]:
    """Those of day 1 that come before any unit, or long before the units that they need."""
    came = {unit: own.time if own.platform else 0 for own in instance.arrivals.values() for unit in own.units}
    supply = defaultdict[str, list[int]](list)
    rostered = defaultdict[str | None, list[int]](list)
    for name in sorted(came, key=came.__getitem__):
        supply[instance.units[name].type].append(came[name])
        rostered[instance.units[name].planned].append(came[name])
    first = min(came.values(), default=0)
    taken = Counter[str]()
    warnings = []
    for name, departure in sorted(instance.departures.items(), key=lambda pair: pair[1].time):
        needs = Counter(departure.types)
        time = departure.time
        if time >= DAY:
            break
        # With too few units in all, another day would not help.
        times = [
            supply[kind][taken[kind] + count - 1]
            for kind, count in needs.items()
            if taken[kind] + count <= len(supply[kind])
        ]
        ready = max([first, *times, *rostered[name], *(came[unit] for unit in departure.units if unit)])
        if time < first or time + LONG_BEFORE <= ready:
            units = "any unit" if time < first else "the units that it needs"
            warnings.append(
                f"The departure {shown(name)} at {instance.clock(time)} comes before {units}. "
                f"{may_mean(time, ready, instance.clock)}"
            )
        else:
            taken += needs
    return warnings
