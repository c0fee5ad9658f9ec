"""Disruptions of a dispatching instance, and what replanning needs of it."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from lns_yard.core.deadline import Deadline
from lns_yard.core.diagrams import Diagram, Diagrams, Stop
from lns_yard.files.disruptions import Disruptions
from lns_yard.problems.dispatching.instance import Closure, Instance
from lns_yard.problems.dispatching.plan import Order, Pin, Plan

CHANGE_SECONDS = 10
NODES = 400


def disrupt(instance: Instance, disruptions: Disruptions) -> Instance:
    """A platform's name stands for the edges on which trains stop there."""
    edges = {edge: {edge: None} for edge in instance.edges}
    for route in (route for train in instance.trains.values() for route in train.routes):
        if route.platform not in instance.edges:
            edges.setdefault(route.platform, {}).update({b.edge: None for b in route.blocks if b.stop})
    delays = disruptions.delays(instance.trains, "train")
    cancelled = disruptions.cancelled(instance.trains, "train")
    closed = disruptions.closures(edges, "edge or platform")
    disruptions.refuse_units()
    disruptions.log.raise_faults()
    trains = {
        name: own._replace(earliest=own.earliest + delays.get(name, 0))
        for name, own in instance.trains.items()
        if name not in cancelled
    }
    closures = (Closure(edge, own.begin, own.end) for own in closed for edge in edges[own.resource])
    return replace(instance, trains=trains, closures=(*instance.closures, *closures))


def diagrams_of(instance: Instance, plan: Plan) -> Diagrams:
    return Diagrams(
        {name: _diagram(instance, name, own) for name, own in plan.orders.items()}, instance.trains
    )


def _diagram(instance: Instance, name: str, order: Order) -> Diagram:
    rows = ((order.start, order.route), (order.start + order.dwell,))
    routes = instance.trains[name].routes if name in instance.trains else ()
    if order.route > len(routes):
        return Diagram(rows)
    return Diagram(
        rows, (Stop(routes[order.route - 1].platform, order.start, order.start + order.dwell, True),)
    )


def choose(
    instance: Instance,
    plan: Plan,
    pinned: Mapping[str, Pin],
    now: int,
    prices: Mapping[str, float],
    ring: Collection[str],
    deadline: Deadline,
) -> Plan | None:
    """The exact model for the trains of the ring, with a reward for each that keeps its order."""
    from lns_yard.problems.dispatching.exact.model import DispatchModel

    held = {name: Pin(*order) for name, order in plan.orders.items() if name not in ring}
    model = DispatchModel(instance, {**pinned, **held}, now)
    old = {name: order for name, order in plan.orders.items() if name in ring and name in instance.trains}
    orders = model.nearest(old, prices["time"], deadline, NODES)
    return None if orders is None else Plan(orders)
