"""Takes arrivals and departures out of an instance."""

from collections.abc import Container, Mapping
from dataclasses import replace
from typing import TypeVar

from lns_yard.problems.roadef.instance import Arrival, Departure, Instance

Call = TypeVar("Call", Arrival, Departure)


def without_calls(instance: Instance, names: Container[str]) -> Instance:
    """Their links and reuses go with them."""
    arrivals = {
        name: replace(own, linked_departure=None) if own.linked_departure in names else own
        for name, own in instance.arrivals.items()
        if name not in names
    }
    departures = {name: own for name, own in instance.departures.items() if name not in names}
    arrivals, joint_arrivals = _with_joints(arrivals, instance.joint_arrivals)
    departures, joint_departures = _with_joints(departures, instance.joint_departures)
    return replace(
        instance,
        arrivals=arrivals,
        departures=departures,
        joint_arrivals=joint_arrivals,
        joint_departures=joint_departures,
        reuses={a: d for a, d in instance.reuses.items() if a in arrivals and d in departures},
    )


def _with_joints(
    calls: Mapping[str, Call], joints: Mapping[str, tuple[str, ...]]
) -> tuple[dict[str, Call], dict[str, tuple[str, ...]]]:
    """These calls and the joints among them. The last member of a joint runs alone."""
    left = {name: tuple(filter(calls.__contains__, members)) for name, members in joints.items()}
    left = {name: members for name, members in left.items() if len(members) > 1}
    alone = {name: replace(c, joint=None) for name, c in calls.items() if c.joint and c.joint not in left}
    return {**calls, **alone}, left
