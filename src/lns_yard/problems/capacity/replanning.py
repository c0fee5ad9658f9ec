"""What replanning needs of a yard: diagrams, and the choice of HiGHS for a ring."""

from collections.abc import Collection, Mapping
from itertools import chain, islice, pairwise, repeat

from lns_yard.core.deadline import Deadline
from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.problems.capacity.demands import Demands
from lns_yard.problems.capacity.instance import MINUTE, Instance
from lns_yard.problems.capacity.plan import Plan, Schedule

CHANGE_PRICE = 0.02
"""In services: to serve one more is worth fifty changes."""
NODES, ROUNDS = 300, 12


def diagrams_of(instance: Instance, plan: Plan) -> Diagrams:
    by_train = {name: _diagram(instance, own) for name, own in plan.schedules.items() if own.times}
    return Diagrams(by_train, instance.services.keys())


def _diagram(instance: Instance, schedule: Schedule) -> Diagram:
    times = [time * MINUTE for time in schedule.times]
    stops: list[Stop] = []
    steps = instance.plans.get(schedule.plan, ())
    for step, (begin, end) in zip(steps, pairwise(times), strict=False):
        for track in (name for name in instance.operations[step].resources if instance.resources[name].track):
            if stops and stops[-1].place == track:
                begin = stops.pop().begin
            stops.append(Stop(track, begin, end, False))
    return Diagram(tuple(zip(times, chain(steps, repeat("")), strict=False)), tuple(stops))


def choose(
    instance: Instance,
    plan: Plan,
    demands: Demands,
    prices: Mapping[str, float],
    ring: Collection[str],
    deadline: Deadline,
) -> Plan | None:
    """The exact model for the trains of the ring, with a reward for each that keeps its schedule."""
    from lns_yard.problems.capacity.exact.model import YardModel

    held = {name: own for name, own in plan.schedules.items() if name not in ring}
    window = {name: demand for name, demand in demands.items() if name in ring}
    model = YardModel(instance, window, list(held.values()), confirmed=False)
    model.reward(1 + prices["departure"] - prices["time"], plan.schedules, prices["time"])
    for last in islice(model.rounds(0, deadline, NODES), ROUNDS):
        if last.schedules is not None:
            found = held | last.schedules
            units = {name: resource.units for name, resource in instance.resources.items()}
            return Plan({name: found[name] for name in instance.services if name in found}, units)
    return None
