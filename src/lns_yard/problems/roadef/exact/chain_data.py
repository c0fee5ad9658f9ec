"""The data of the chain model: a scope's trains and departures, numbered, with their fleets and joints."""

import math
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from lns_yard.problems.roadef.costs import cost_scale
from lns_yard.problems.roadef.exact.assignment import Condition, Scope
from lns_yard.problems.roadef.exact.blocking import holds
from lns_yard.problems.roadef.exact.site import Access, Site
from lns_yard.problems.roadef.instance import Arrival, Category, Departure, InitialTrain, Instance, Parameters

NEGLIGIBLE = 0.02
STAY = 0
"""The departure of a train that stays to the end."""


class Node(NamedTuple):
    """A train in one condition: its `own`, or one that it has from its linked departure."""

    train: int
    fleet: int
    dbm: float
    tbm: int
    own: bool


class Leg(NamedTuple):
    """A column: one train, or several that are never uncoupled, from arrival to departure."""

    nodes: tuple[Node, ...]
    departures: tuple[int, ...]
    service: int


@dataclass(frozen=True)
class Fleet:
    """Categories that no rule of the models tells apart, and the departures that they can serve."""

    category: Category
    accesses: Mapping[int, Access]
    """By departure, `STAY` included."""


class ChainData:
    """Trains are numbered in order of time. Departures run backwards, so those after a time are a prefix."""

    def __init__(self, site: Site, scope: Scope) -> None:
        self.site = site
        self.scope = scope
        self.instance = instance = site.instance
        self.reward = max(instance.parameters.uncovered_cost, instance.parameters.reuse_cost) or 1.0
        """The most that a price moves by when a row becomes tight."""
        self.unit = min(self.reward, cost_scale(instance))
        """What tolerances are shares of."""
        self.parameters = _without_negligible_costs(instance, self.unit)
        self.trains = sorted(scope.trains, key=lambda name: (_time(site.origins[name]), name))
        self.origins = [site.origins[name] for name in self.trains]
        self.times = [_time(origin) for origin in self.origins]
        self.train_index = {name: index for index, name in enumerate(self.trains)}
        stay = Departure("", 2**60, (), frozenset(instance.categories), 0, 0, 0.0, 0)
        chosen = (instance.departures[name] for name in scope.departures)
        self.departures = [stay, *sorted(chosen, key=lambda d: (-d.time, d.name))]
        self.departure_index = {d.name: index for index, d in enumerate(self.departures) if index != STAY}
        self.departure_times = np.array([d.time for d in self.departures], float)
        self.later: list[int] = np.searchsorted(
            -self.departure_times, np.negative(self.times), "right"
        ).tolist()
        """For each train, the number of departures that are not before it."""
        self.feeder = {
            train: self.departure_index[origin.linked_departure]
            for train, origin in enumerate(self.origins)
            if isinstance(origin, Arrival) and origin.linked_departure in self.departure_index
        }
        self.fed = {departure: train for train, departure in self.feeder.items()}
        self.returns = {
            index: need
            for name, need in scope.returns.items()
            if (index := self.departure_index.get(name)) and index not in self.fed
        }
        self.reuses = {
            train: self.departure_index.get(instance.reuses[origin.name])
            for train, origin in enumerate(self.origins)
            if isinstance(origin, Arrival) and origin.name in instance.reuses
        }
        self._group_joints()
        self._group_fleets()

    def _group_joints(self) -> None:
        instance = self.instance
        arriving = ([instance.arrivals[name].train for name in j] for j in instance.joint_arrivals.values())
        self.convoys = _partition(range(len(self.trains)), arriving, self.train_index)
        """The trains of each lone or joint arrival from side A, and each initial train, in order of time."""
        leaving = instance.joint_departures.values()
        self.joints = _partition(range(1, len(self.departures)), leaving, self.departure_index)
        """The same for departures."""
        self.convoy_of = {train: convoy for convoy in self.convoys for train in convoy}
        self.joint_of = {departure: joint for joint in self.joints for departure in joint}

    def _group_fleets(self) -> None:
        units = [self._own_unit(train) for train in range(len(self.trains))]
        self.fleets: list[Fleet] = []
        known: dict[Hashable, int] = {}
        fleet_of = {}
        for name in dict.fromkeys(unit.category for unit in units):
            category = self.instance.categories[name]
            accepted = tuple(
                index
                for index, departure in enumerate(self.departures)
                if name in departure.categories
                and (index not in self.returns or name in self.returns[index].categories)
            )
            fleet_of[name] = known.setdefault((accepted, self._traits(category)), len(known))
            if len(known) > len(self.fleets):
                self.fleets.append(self._fleet(category, accepted))
        self.own = [Node(train, fleet_of[u.category], u.dbm, u.tbm, True) for train, u in enumerate(units)]
        self.fullest = np.array([(f.category.max_dbm, f.category.max_tbm) for f in self.fleets], float)
        """The most DBM and TBM that a unit of each fleet can have, which may be above the maximum."""
        for node in self.own:
            self.fullest[node.fleet] = np.maximum(self.fullest[node.fleet], (node.dbm, node.tbm))
        self.fleets_at: dict[int, list[int]] = defaultdict(list)
        """The fleets that can serve each departure."""
        for index, fleet in enumerate(self.fleets):
            for departure in fleet.accesses:
                self.fleets_at[departure].append(index)

    def _own_unit(self, train: int) -> Condition:
        origin = self.origins[train]
        if train in self.feeder:
            return Condition(origin.category, origin.dbm, origin.tbm)
        return self.scope.trains[self.trains[train]]

    def _traits(self, category: Category) -> Hashable:
        return (
            (category.group, category.max_dbm, category.max_tbm),
            (category.maintenance_time_d, category.maintenance_time_t),
            tuple(category.name in resource.categories for resource in self.instance.resources.values()),
            tuple(holds(self.instance, platform, category.length) for platform in self.site.platforms),
        )

    def _fleet(self, category: Category, accepted: Sequence[int]) -> Fleet:
        accesses = {index: self.site.access(self.departures[index], category.name) for index in accepted[1:]}
        served = {index: access for index, access in accesses.items() if access.platforms}
        return Fleet(category, {STAY: Access(frozenset(), 0.0), **served})

    def entry_cost(self, train: int, fleet: int) -> float:
        """The least platform cost of a train's arrival, which is infinite if it cannot come."""
        origin = self.origins[train]
        category = self.fleets[fleet].category.name
        if isinstance(origin, Arrival):
            return self.site.access(origin, category).cost
        return 0.0 if category in self.instance.resources[origin.resource].categories else math.inf

    def possible_fleets(self, train: int) -> list[int]:
        inherited = self.fleets_at[self.feeder[train]] if train in self.feeder else ()
        fleets = dict.fromkeys((self.own[train].fleet, *inherited))
        return [fleet for fleet in fleets if self.entry_cost(train, fleet) < math.inf]

    def successor(self, node: Node, departure: int, service: int) -> Node | None:
        """The unit as it comes back, if the departure's linked arrival is in the scope."""
        if departure not in self.fed:
            return None
        category = self.fleets[node.fleet].category
        journey = self.departures[departure]
        dbm = category.max_dbm if service & 1 else node.dbm
        tbm = category.max_tbm if service & 2 else node.tbm
        return Node(self.fed[departure], node.fleet, dbm - journey.dbm, tbm - journey.tbm, False)

    def successors(self, leg: Leg) -> list[Node]:
        pairs = zip(leg.nodes, leg.departures, strict=True)
        return [after for node, departure in pairs if (after := self.successor(node, departure, leg.service))]

    def need(self, departure: int) -> tuple[float, int]:
        """The distance and time that a unit must leave with."""
        journey = self.departures[departure]
        back = self.returns.get(departure)
        return (
            (journey.dbm + max(back.dbm, 0), journey.tbm + max(back.tbm, 0))
            if back
            else (journey.dbm, journey.tbm)
        )


def _without_negligible_costs(instance: Instance, unit: float) -> Parameters:
    """A tiny price on TBM multiplies the labels for next to nothing. Dropping it is a relaxation."""
    parameters = instance.parameters
    most = max((category.max_tbm for category in instance.categories.values()), default=0)
    is_negligible = parameters.tbm_cost * most < NEGLIGIBLE * unit
    return replace(parameters, tbm_cost=0.0) if is_negligible else parameters


def _time(origin: Arrival | InitialTrain) -> int:
    return origin.time if isinstance(origin, Arrival) else 0


def _partition(
    everyone: Iterable[int], joints: Iterable[Iterable[str]], index: dict[str, int]
) -> list[tuple[int, ...]]:
    groups = [group for joint in joints if (group := tuple(index[name] for name in joint if name in index))]
    grouped = {member for group in groups for member in group}
    return sorted([*groups, *((member,) for member in everyone if member not in grouped)], key=min)
