"""Applies a disruption to a yard."""

from collections import Counter
from dataclasses import replace

from lns_yard.files.disruptions import CLOSURES, OUT_OF_SERVICE, Closed, Disruptions
from lns_yard.files.faults import shown
from lns_yard.problems.capacity.calendar import is_always_closed
from lns_yard.problems.capacity.instance import MINUTE, Closure, Instance, Resource, Service, Window


def disrupt(instance: Instance, disruptions: Disruptions) -> Instance:
    """A unit that is out of service is one of a resource, such as a reach stacker."""
    delays = disruptions.delays(instance.services, "service", MINUTE)
    cancelled = disruptions.cancelled(instance.services, "service")
    lost = Counter(disruptions.out_of_service(instance.resources, "resource"))
    closed = disruptions.closures(instance.resources, "resource", MINUTE, instance.start_date)
    services = {
        name: _delayed(own, delays[name], instance.period) if name in delays else own
        for name, own in instance.services.items()
        if name not in cancelled
    }
    resources = {
        name: _disrupted(own, lost[name], [c for c in closed if c.resource == name], instance.period)
        for name, own in instance.resources.items()
    }
    for name in (name for name, own in resources.items() if own.units < 0):
        message = f"{shown(name)} is listed {lost[name]} times, and has only {instance.resources[name].units}"
        disruptions.fault(OUT_OF_SERVICE, message, "List a resource once for each unit that it loses")
    for name, own in instance.operations.items():
        if is_always_closed([c for used in own.resources for c in resources[used].closures], instance.period):
            message = f"the resources of {shown(name)} would never all be open"
            disruptions.fault(CLOSURES, message, "A closure holds in every period, so shorten it")
    disruptions.log.raise_faults()
    warnings = (*instance.warnings, *disruptions.log.warnings)
    return replace(instance, services=services, resources=resources, warnings=warnings)


def _delayed(service: Service, delay: int, period: int | None) -> Service:
    """It may leave as much later as it comes, and need not."""
    (first, last), (soonest, latest) = service.arrival, service.departure
    lap = (first + delay) // period * period if period else 0
    return replace(
        service,
        arrival=Window(first + delay - lap, last + delay - lap),
        departure=Window(max(soonest - lap, 0), latest + delay - lap),
    )


def _disrupted(resource: Resource, lost: int, closed: list[Closed], period: int | None) -> Resource:
    laps = ((own, own.begin // period * period if period else 0) for own in closed)
    closures = (Closure(own.begin - lap, own.end - lap) for own, lap in laps)
    return replace(resource, units=resource.units - lost, closures=(*resource.closures, *closures))
