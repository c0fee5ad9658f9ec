"""A problem and a plan. Trains and operations go by their numbers, from 0, and times are seconds."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple


class Usage(NamedTuple):
    resource: str
    release_time: int = 0


class Operation(NamedTuple):
    successors: tuple[int, ...]
    """Each comes later in its train's list. Only the last operation, the exit, has none."""
    min_duration: int = 0
    start_lb: int = 0
    start_ub: int | None = None
    resources: tuple[Usage, ...] = ()


class Delay(NamedTuple):
    """One term of the objective."""

    train: int
    operation: int
    threshold: int = 0
    coeff: int = 0
    increment: int = 0


@dataclass(frozen=True)
class Instance:
    trains: tuple[tuple[Operation, ...], ...]
    objective: tuple[Delay, ...]

    @cached_property
    def resources(self) -> list[str]:
        """In the order in which the trains first name them."""
        usages = (usage for train in self.trains for operation in train for usage in operation.resources)
        return list(dict.fromkeys(usage.resource for usage in usages))

    @cached_property
    def delays(self) -> dict[tuple[int, int], list[Delay]]:
        """By train and operation."""
        found = defaultdict(list)
        for delay in self.objective:
            found[delay.train, delay.operation].append(delay)
        return dict(found)


class Event(NamedTuple):
    """It starts an operation, and ends the train's previous one."""

    time: int
    train: int
    operation: int


@dataclass(frozen=True)
class Plan:
    events: tuple[Event, ...]
    """Their order counts, even within one second."""
    objective_value: int | None = None
    """What its file claims."""
