"""Why a candidate is left out, and what each served train does."""

from itertools import groupby, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lns_yard.problems.capacity.demands import Demand, Option, demands_of, runs_of
from lns_yard.problems.capacity.exact.bounds import TRACKS, knapsacks, most_served
from lns_yard.problems.capacity.formats import clock
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.loads import loads_of
from lns_yard.problems.capacity.plan import Plan, Schedule
from lns_yard.problems.capacity.views.charts import readable
from lns_yard.views import Certainty, Explanation, Itinerary, Omission, Step
from lns_yard.words import counted, listed, span

_Reason = tuple[str, str, Certainty, tuple[str, ...]]


def explain(instance: Instance, plan: Plan) -> Explanation:
    schedules = readable(instance, plan)
    reasons = _Reasons(instance, schedules)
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


class _Reasons:
    """The first reason that applies: a proof if there is one, and else the fullest resource."""

    def __init__(self, instance: Instance, schedules: dict[str, Schedule]) -> None:
        self._instance, self._schedules = instance, schedules
        self._demands = demands_of(instance)
        self._knapsacks = list(knapsacks(instance, self._demands))
        self._loads = loads_of(instance, schedules.values())
        self._added = tuple(name for name in schedules if not instance.services[name].fixed)

    def of(self, name: str) -> _Reason:
        demand = self._demands[name]
        if not demand.options:
            text = (
                "With the work, the closures and the units that there are, no plan fits between its windows."
            )
            return "no plan fits", f"{text} Widen them.", "proved", ()
        return (
            self._ceiling(name, self._instance.fixed)
            or self._ceiling(name, list(self._schedules))
            or self._crowded(demand)
        )

    def _ceiling(self, name: str, others: list[str]) -> _Reason | None:
        together = {each: self._demands[each]._replace(needed=True) for each in (*others, name)}
        for knapsack in self._knapsacks:
            if most_served(knapsack, together) < 0:
                own = knapsack.least(name, together[name])
                rest = sum(knapsack.least(each, demand) for each, demand in together.items()) - own
                is_proved = not set(others).intersection(self._added)
                who = "the fixed services" if is_proved else "the services in this plan"
                remedy = "Add a track" if knapsack.name == TRACKS else f"Add a unit of {knapsack.name}"
                text = (
                    f"It needs {own:,} min on {knapsack.name} and {who} at least {rest:,}, "
                    f"but the ceiling allows {knapsack.minutes:,}. {remedy}, or raise the ceiling."
                )
                return (
                    f"ceiling on {knapsack.name}",
                    text,
                    "proved" if is_proved else "choice",
                    () if is_proved else self._added,
                )
        return None

    def _crowded(self, demand: Demand) -> _Reason:
        """Of the plan that comes nearest to fitting, the hold that is furthest from it."""
        tightest = [self._tightest(option) for option in demand.options]
        if not all(tightest):
            return "not tried", "It holds no resource, so a longer search should serve it.", "observed", ()
        share, resource, begin, end, work, gap = max(filter(None, tightest))
        units = counted(self._instance.resources[resource].units, "unit")
        needs = f"It needs {resource} ({units}) for {work} min between {clock(begin)} and {clock(end)}"
        if share < 1:
            return (
                f"{resource} is full",
                f"{needs}, when a unit is free for {gap} min at most.",
                "observed",
                (),
            )
        text = f"{needs}, its tightest step. Each step finds a gap, but the gaps do not join up."
        return f"{resource} is tight", text, "observed", ()

    def _tightest(self, option: Option) -> tuple[float, str, int, int, int, int] | None:
        instance, found = self._instance, []
        steps = instance.steps(option.plan)
        for resource, first, last in runs_of(instance, option.plan):
            begin, end = option.windows[first].earliest, option.windows[last].latest + instance.epsilon
            work = sum(step.work for step in steps[first:last]) + instance.epsilon
            work = max(work, option.windows[last].earliest - option.windows[first].latest, 1)
            loads: NDArray[Any] = self._loads[resource].take(np.arange(begin, end), mode="wrap")
            free = (loads < instance.resources[resource].units).tolist()
            gap = max((len(list(run)) for is_free, run in groupby(free) if is_free), default=0)
            found.append((gap / work, resource, begin, end, work, gap))
        return min(found, default=None)
