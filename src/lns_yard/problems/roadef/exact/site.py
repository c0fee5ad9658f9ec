"""All that the models need to know of an instance, worked out once."""

import copy
import math
from collections.abc import Sequence
from typing import NamedTuple

from lns_yard.core.deadline import NO_LIMIT, Deadline
from lns_yard.problems.roadef.exact.blocking import (
    Journey,
    Movement,
    holds,
    least_stay,
    possible_categories,
    suitable,
    survey,
)
from lns_yard.problems.roadef.exact.clashes import Clash, find_clashes
from lns_yard.problems.roadef.exact.travel import may_turn_round, time_to_platform
from lns_yard.problems.roadef.instance import Arrival, InitialTrain, Instance, ResourceKind


class Access(NamedTuple):
    """The platforms for one category at one arrival or departure."""

    platforms: frozenset[str]
    cost: float
    """The least platform cost. It is infinite without a platform."""


class Site:
    """An instance with its blocked platforms, clashes and travel times. Threads may share one."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.movements = survey(instance)
        self.movement_of = {journey.name: m for m in self.movements for journey in m.journeys}
        self.origins: dict[str, Arrival | InitialTrain] = dict(instance.initial_trains)
        self.origins.update((arrival.train, arrival) for arrival in instance.arrivals.values())
        self.linked_arrival = {
            a.linked_departure: a for a in instance.arrivals.values() if a.linked_departure
        }
        self.may_turn_round = may_turn_round(instance)
        self.platforms = [r for r in instance.resources.values() if r.kind is ResourceKind.PLATFORM]
        self.least_stay = min((least_stay(instance, platform) for platform in self.platforms), default=0)
        self.clashes: Sequence[Clash] = ()
        self._travel: dict[tuple[str, str | None], list[float]] = {}
        self._suitable: dict[tuple[tuple[str, ...], tuple[str, ...], str], frozenset[str]] = {}

    def add_clashes(self, deadline: Deadline = NO_LIMIT) -> "Site":
        """Find the movements that block each other, so that the models leave some of them out."""
        self.clashes = find_clashes(self.instance, self.movements, deadline)
        return self

    def with_costs(self, instance: Instance) -> "Site":
        """The site of an instance that differs from this one only in its costs."""
        twin = copy.copy(self)
        twin.instance = instance
        return twin

    def access(self, journey: Journey, category: str) -> Access:
        key = journey.sequence, self.movement_of[journey.name].platforms, category
        if key not in self._suitable:
            self._suitable[key] = frozenset(suitable(self.instance, *key))
        platforms = self._suitable[key]
        missed = platforms.isdisjoint(journey.preferred_platforms)
        return Access(platforms, self.instance.parameters.platform_cost * missed if platforms else math.inf)

    def least_platform_cost(self, journey: Journey) -> float:
        categories = possible_categories(self.instance, journey)
        return min((self.access(journey, name).cost for name in categories), default=math.inf)

    def time_to_platform(self, category: str, start: str | None) -> list[float]:
        if (category, start) not in self._travel:
            unit = self.instance.categories[category]
            self._travel[category, start] = time_to_platform(self.instance, unit, start)
        return self._travel[category, start]

    def shortest(self, journey: Journey) -> float:
        """The least length of a unit on this journey."""
        names = possible_categories(self.instance, journey)
        return min((self.instance.categories[name].length for name in names), default=0.0)

    def room(self, movement: Movement) -> int:
        """How many of a movement's trains fit on one of its platforms."""
        lengths = sorted(map(self.shortest, movement.journeys))
        platforms = [self.instance.resources[name] for name in movement.platforms]
        return sum(
            any(holds(self.instance, platform, sum(lengths[: count + 1])) for platform in platforms)
            for count in range(len(lengths))
        )
