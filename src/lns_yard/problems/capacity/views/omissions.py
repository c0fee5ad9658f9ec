"""Why a candidate is left out, and what each served train does."""

from itertools import pairwise

from lns_yard.core.formatting import listed, span
from lns_yard.core.views import Explanation, Itinerary, Omission, Step
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.plan import Plan, Schedule
from lns_yard.problems.capacity.views.charts import readable
from lns_yard.problems.capacity.views.reasons import Reasons


def explain(instance: Instance, plan: Plan) -> Explanation:
    schedules = readable(instance, plan)
    reasons = Reasons(instance, schedules)
    omissions = [
        Omission(
            name,
            "fixed service" if service.fixed else "candidate",
            service.arrival[0] * MINUTE,
            *reasons.of(name),
        )
        for name, service in instance.services.items()
        if name not in schedules
    ]
    itineraries = {name: _itinerary(instance, name, schedule) for name, schedule in schedules.items()}
    return Explanation(sorted(omissions, key=lambda omission: omission.time), itineraries)


def _itinerary(instance: Instance, name: str, schedule: Schedule) -> Itinerary:
    steps = []
    for step, (begin, end) in zip(instance.plans[schedule.plan], pairwise(schedule.times), strict=True):
        operation = instance.operations[step]
        where = f" on {listed(operation.resources)}" if operation.resources else ""
        idle = end - begin - operation.work
        waits = f", of which it waits or pauses for {span(idle * MINUTE)}" if idle > 0 else ""
        steps.append(Step(begin * MINUTE, f"{step}{where} for {span((end - begin) * MINUTE)}{waits}"))
    kind = "a fixed service" if instance.services[name].fixed else "an added service"
    headline = f"{name} is {kind}, and follows the plan {schedule.plan}."
    return Itinerary(headline, (*steps, Step(schedule.times[-1] * MINUTE, "leaves")))
