"""Busy periods: parts of the timetable so far apart that no train need wait from one into the next."""

from typing import NamedTuple

from lns_yard.problems.station.demands import Demand, Demands
from lns_yard.problems.station.exact.background import Background
from lns_yard.problems.station.instance import Instance


class Period(NamedTuple):
    """The events from `origin` to `last`, and the time that its trains take to move one after the other.

    With the order on each resource given, times are longest paths that pass each node once. So some best
    plan has no movement that begins or ends further than `margin` from these events.
    """

    origin: int
    last: int
    margin: int

    @property
    def begin(self) -> int:
        return self.origin - self.margin

    @property
    def end(self) -> int:
        return self.last + self.margin


def busy_periods(instance: Instance, demands: Demands, background: Background) -> dict[str, Period]:
    """The period of each train. It takes in the closures and fixed holds that a train could wait for."""
    routes = {
        id(route): route
        for demand in demands.values()
        for leg in demand.legs
        for own in leg.routes.values()
        for route in own
    }
    used = {resource for route in routes.values() for resource in route.path}
    parts = [(_alone(demand, instance.parameters.gap), [name]) for name, demand in demands.items()]
    parts += [(Period(*hold, 0), []) for resource in used for hold in background.holds.get(resource, ())]
    merged: list[tuple[Period, list[str]]] = []
    for period, names in sorted(parts):
        while merged and merged[-1][0].end >= period.begin:
            before, earlier_names = merged.pop()
            period = Period(before.origin, max(before.last, period.last), before.margin + period.margin)
            earlier_names += names
            names = earlier_names
        merged.append((period, names))
    return {name: period for period, names in merged for name in names}


def _alone(demand: Demand, gap: int) -> Period:
    times = [leg.sign * time for leg in demand.legs for time in (leg.earliest, leg.latest, *leg.frozen)]
    margin = 0
    for leg in demand.legs:
        lengths = (route.duration + gap * len(route.gaps) for own in leg.routes.values() for route in own)
        margin += max(lengths, default=0) + leg.clear
    return Period(min(times), max(times), margin)
