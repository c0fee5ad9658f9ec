"""The lists that a freight yard hands on: its services, and the bookings of its tracks and machines."""

from itertools import pairwise

from lns_yard.core.listings import Listing, Row, Time, by_time
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.plan import Plan
from lns_yard.problems.capacity.views.charts import readable


def lists_of(instance: Instance, plan: Plan) -> list[Listing]:
    services: list[Row] = []
    steps: list[Row] = []
    bookings: dict[str, list[Row]] = {name: [] for name in instance.resources}
    for name, (own, minutes) in sorted(readable(instance, plan).items(), key=lambda pair: pair[1].times[0]):
        times = [Time(minute * MINUTE) for minute in minutes]
        services.append(
            (times[0], times[-1], name, "Fixed" if instance.services[name].fixed else "Added", own)
        )
        for step, span in zip(instance.plans[own], pairwise(times), strict=True):
            resources = instance.operations[step].resources
            steps.append((name, *span, step, ", ".join(resources)))
            for resource in resources:
                bookings[resource].append((resource, *span, name, step))
    return [
        Listing("Services", ("Arrives", "Departs", "Service", "Kind", "Plan"), services),
        Listing("Operations", ("Service", "Start", "End", "Operation", "Resources"), steps),
        Listing(
            "Bookings",
            ("Resource", "From", "Until", "Service", "Operation"),
            [row for own in bookings.values() for row in by_time(own)],
        ),
    ]
