"""What replanning needs of a station: diagrams, the trains that are hit, and HiGHS's choice for a ring."""

from collections.abc import Collection, Mapping

from lns_yard.core.deadline import Deadline
from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.problems.station.demands import Demand, Placement, schedule_of
from lns_yard.problems.station.instance import Instance
from lns_yard.problems.station.plan import Plan, Schedule
from lns_yard.problems.station.search.warm import WarmStart

CHANGE_SECONDS = 10
"""The deviation that is as bad as a change."""
NODES = 2000


def diagrams_of(instance: Instance, plan: Plan) -> Diagrams:
    by_train = {name: _diagram(schedule) for name, schedule in plan.schedules.items() if schedule.runs}
    return Diagrams(by_train, instance.trains.keys())


def _diagram(schedule: Schedule) -> Diagram:
    rows = tuple((run.time, schedule.platform, run.path, run.waits) for run in schedule.runs)
    return Diagram(
        rows, (Stop(schedule.platform, rows[0][0], rows[-1][0], True),) if schedule.platform else ()
    )


def change_price(instance: Instance) -> tuple[float, int]:
    """Without a level of seconds, a change is only a tie-breaker on the first."""
    levels = instance.objective
    return (CHANGE_SECONDS, levels.index("deviation")) if "deviation" in levels else (0.001, 0)


def late_trains(instance: Instance, plan: Plan) -> set[str]:
    """The rules let a train arrive early, so the old times of a late one may break none."""
    return {
        name
        for name, schedule in plan.schedules.items()
        if name in instance.trains
        for movement, run in zip(instance.trains[name].movements, schedule.runs, strict=False)
        if run.due not in (None, movement.time)
    }


def choose(
    plan: Plan, start: WarmStart, prices: Mapping[str, float], ring: Collection[str], deadline: Deadline
) -> Plan | None:
    """Each train of the ring stays as it was, or runs to time by any platform and paths."""
    from lns_yard.problems.station.exact.background import Background
    from lns_yard.problems.station.exact.packing import Packing

    instance, demands = start.scope.instance, start.scope.demands
    late = late_trains(instance, plan)
    old = {name: own for name, own in start.sound_placements().items() if name not in late}
    window = {name: demands[name] for name in demands if name in ring}
    if any(name not in old and name not in ring for name in plan.schedules):
        return None
    present = {name: (old[name], _deviation(demands[name], old[name])) for name in window if name in old}
    worth = 1 + sum(cost for _, cost in present.values()) + len(window) * max(prices.values())

    def price(name: str, platform: str | None) -> float:
        is_same = name in plan.schedules and plan.schedules[name].platform == platform
        return prices["time"] if is_same else max(prices["time"], prices["platform"])

    background = Background(instance, demands, {name: own for name, own in old.items() if name not in ring})
    found = Packing(instance, window, background, worth, present, price).solve(deadline, NODES)
    if found is None or any(demand.needed and name not in found for name, demand in window.items()):
        return None
    new = {name: schedule_of(demands[name], own) for name, own in found.items() if own != old.get(name)}
    kept = {name: own for name, own in plan.schedules.items() if name not in ring or name in found}
    schedules = kept | new
    is_whole = all(name in schedules for name, demand in demands.items() if demand.needed)
    return Plan({name: schedules[name] for name in demands if name in schedules}) if is_whole else None


def _deviation(demand: Demand, placement: Placement) -> float:
    legs = zip(demand.legs, placement.times, strict=True)
    return float(sum(times[0] - leg.due for leg, times in legs if leg.due is not None))
