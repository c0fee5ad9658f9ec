"""Narrows demands to what lies near some schedules, or keeps their past."""

from collections.abc import Mapping
from difflib import SequenceMatcher

from lns_yard.problems.capacity.demands import Demand, Demands, Option, narrowed
from lns_yard.problems.capacity.instance import Instance, Window
from lns_yard.problems.capacity.plan import Schedule

_FOR_EVER = 1 << 40


def near_schedules(
    instance: Instance, demands: Demands, schedules: Mapping[str, Schedule], tolerance: int
) -> Demands:
    """Served trains stay served, and each step that old and new plan share starts within the tolerance."""

    def near(option: Option, old: Schedule) -> Option | None:
        matcher = SequenceMatcher(None, instance.plans[old.plan], instance.plans[option.plan], autojunk=False)
        shared = ((a + n, b + n) for a, b, size in matcher.get_matching_blocks() for n in range(size))
        limits = {new: Window(old.times[at] - tolerance, old.times[at] + tolerance) for at, new in shared}
        return narrowed(instance, option, limits)

    return {
        name: Demand(True, tuple(filter(None, (near(option, schedules[name]) for option in demand.options))))
        if name in schedules
        else demand
        for name, demand in demands.items()
    }


def with_past(instance: Instance, demand: Demand, old: Schedule | None, now: int = _FOR_EVER) -> Demand:
    """What a train began before `now` stays as it is, and nothing else begins before then."""
    past = [time for time in old.times if time < now] if old else []
    done = instance.plans[old.plan][: len(past)] if old else ()
    options = []
    for option in demand.options:
        steps = instance.plans[option.plan]
        if steps[: len(done)] == done and (len(past) <= len(done) or (old and option.plan == old.plan)):
            limits = {at: Window(now, _FOR_EVER) for at in range(len(past), len(steps) + 1)}
            options.append(
                narrowed(instance, option, limits | {at: Window(t, t) for at, t in enumerate(past)})
            )
    return Demand(demand.needed or bool(past), tuple(filter(None, options)))
