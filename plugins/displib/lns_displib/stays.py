"""A plan as each train's operations, with whom it waits for. It may be invalid."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from lns_displib.instance import Instance, Plan


class Wait(NamedTuple):
    seconds: int
    resource: str | None = None
    train: int | None = None
    """The one that frees that resource just then. Without one, the plan waits for no reason."""


@dataclass
class Stay:
    operation: int
    begin: int
    wait: Wait | None
    """Before it could begin."""
    end: int | None = None


def stays_of(instance: Instance, plan: Plan) -> list[list[Stay]]:
    """By train."""
    stays: list[list[Stay]] = [[] for _ in instance.trains]
    releases: dict[str, dict[int, int]] = defaultdict(dict)
    """By resource and time, the train that has freed it."""
    for time, train, number in plan.events:
        operations, own = instance.trains[train], stays[train]
        ready = operations[number].start_lb
        if own:
            own[-1].end = time
            ready = max(ready, own[-1].begin + operations[own[-1].operation].min_duration)
            for resource, release_time in operations[own[-1].operation].resources:
                releases[resource][time + release_time] = train
        causes = ((name, releases[name].get(time, train)) for name, _ in operations[number].resources)
        cause = next((cause for cause in causes if cause[1] != train), ())
        own.append(Stay(number, time, Wait(time - ready, *cause) if time > ready else None))
    return stays
