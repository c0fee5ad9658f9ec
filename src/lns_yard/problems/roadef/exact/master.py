"""The master problem: choose legs so that each train and departure is used once, within the quota.

A chain is a path of legs. Each condition in which a linked arrival can come has a row that lets out no more
than came in, so the LP is that of the chains, and legs of different chains combine freely.
"""

import math
from collections import defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from lns_yard.mip import Model
from lns_yard.mip.model import Floats
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.assignment import SERVICES
from lns_yard.problems.roadef.exact.blocking import Movement
from lns_yard.problems.roadef.exact.chain_data import STAY, Leg, Node
from lns_yard.problems.roadef.instance import Arrival


class Window(NamedTuple):
    """Maintenances of `size` coupled trains that can begin on these days."""

    days: range
    size: int


class Column(NamedTuple):
    cost: float
    rows: list[Hashable]
    """The number of a fixed row, a `Node` or a `Window`."""
    weights: list[float]


@dataclass(frozen=True)
class Duals:
    """What a leg pays for the rows that it uses."""

    trains: Floats
    departures: Mapping[str, Floats]
    """By compatibility group."""
    train_bonds: Floats
    """What each coupling that is kept earns back, by a train of its arrival."""
    departure_bonds: Floats
    days: Floats
    own: Floats
    """Of each train's own condition."""
    base: float
    """The Lagrangian value of all but the legs."""


@dataclass(frozen=True)
class Program:
    """A model over some legs, which are its last columns."""

    model: Model
    legs: list[Leg]
    first_leg: int
    node_rows: Mapping[Node, int]
    day_columns: Mapping[Window, Sequence[int]]


class Master:
    """Holds the rows that do not depend on the legs. Every row is an upper limit."""

    def __init__(self, arc_costs: ArcCosts, required: Collection[int] = ()) -> None:
        self.arc_costs = arc_costs
        self.required = required
        self.data = data = arc_costs.data
        self.fixed = model = Model()
        parameters = data.parameters
        trains = len(data.trains)
        departures = len(data.departures)
        model.offset = parameters.uncovered_cost * (trains + departures - 1)
        model.offset += parameters.reuse_cost * len(data.reuses)
        self.day_rows = model.add_rows(parameters.days, upper=np.maximum(data.scope.quota, 0))
        self.cover_rows = {departure: model.add_row(upper=1) for departure in range(1, departures)}
        # A linked arrival has its own condition only if its departure is uncovered, so they share a row.
        self.own_rows = [
            self.cover_rows[data.feeder[train]] if train in data.feeder else model.add_row(upper=1)
            for train in range(trains)
        ]
        self.train_rows: list[list[int]] = [[] for _ in range(trains)]
        self.groups = sorted({fleet.category.group for fleet in data.fleets})
        self.departure_rows = {
            group: [[self.cover_rows[d]] if d else [] for d in range(departures)] for group in self.groups
        }
        self.train_bonds: dict[int, int] = {}
        self.departure_bonds: dict[int, int] = {}
        self._add_movements()
        self._columns: dict[Leg, Column] = {}

    def _add_movements(self) -> None:
        data = self.data
        model = self.fixed
        site = self.data.site
        clashing = {movement for clash in site.clashes for movement in clash.movements}
        presence: dict[Movement, list[int]] = {}
        for convoy in data.convoys:
            if isinstance(origin := data.origins[convoy[0]], Arrival):
                movement = site.movement_of[origin.name]
                if len(convoy) > 1 or movement in clashing:
                    members = {"": [self.train_rows[train] for train in convoy]}
                    presence[movement], bonds = self._add_movement(movement, members, movement in clashing)
                    self.train_bonds |= dict.fromkeys(convoy if len(convoy) > 1 else (), bonds)
        for joint in data.joints:
            movement = site.movement_of[data.departures[joint[0]].name]
            groups = sorted({data.fleets[f].category.group for d in joint for f in data.fleets_at[d]})
            if groups and (len(joint) > 1 or movement in clashing):
                members = {group: [self.departure_rows[group][d] for d in joint] for group in groups}
                presence[movement], bonds = self._add_movement(movement, members, movement in clashing)
                self.departure_bonds |= dict.fromkeys(joint if len(joint) > 1 else (), bonds)
        for movements, limit in site.clashes:
            taken = [m for m in movements if any(j.name in data.scope.taken for j in m.journeys)]
            if columns := [column for m in movements if m not in taken for column in presence.get(m, ())]:
                model.add_row(columns, upper=max(0, limit - len(taken)))

    def _add_movement(
        self, movement: Movement, members: Mapping[str, list[list[int]]], clashes: bool
    ) -> tuple[list[int], int]:
        """Add to each member's rows. Return the columns that tell if it runs, and its row of couplings."""
        model = self.fixed
        presence = []
        if clashes or len(members) > 1:
            for group in members.values():
                presence.append(model.add_column(integer=False))
                for rows in group:
                    rows.append(model.add_row(presence[-1:], -1, upper=0))
            model.add_row(presence, upper=1)
        size = len(next(iter(members.values())))
        if size == 1:
            return presence, -1
        # k trains have k - 1 couplings, and each that is not kept from arrival to departure is an operation.
        arriving = isinstance(movement.journeys[0], Arrival)
        cost = self.arc_costs.disjunction_cost if arriving else self.arc_costs.junction_cost
        operations = model.add_column(cost, upper=size - 1, integer=False)
        shared = [model.add_row([operations, *presence], -1, upper=0 if presence else 1)]
        if (room := self.data.site.room(movement)) < size:
            shared.append(model.add_row(presence, -room, upper=0 if presence else room))
        for group in members.values():
            for rows in group:
                rows += shared
        return presence, shared[0]

    def column(self, leg: Leg) -> Column:
        if (column := self._columns.get(leg)) is not None:
            return column
        data = self.data
        entries = defaultdict[Hashable, float](float)
        for node, departure in zip(leg.nodes, leg.departures, strict=True):
            entries[self.own_rows[node.train] if node.own else node] += 1
            group = data.fleets[node.fleet].category.group
            for row in self.train_rows[node.train] + self.departure_rows[group][departure]:
                entries[row] += 1
        for node in data.successors(leg):
            entries[node] -= 1
        if kept := len(leg.nodes) - 1:
            entries[self.train_bonds[leg.nodes[0].train]] -= kept
            if leg.departures[0] != STAY:
                entries[self.departure_bonds[leg.departures[0]]] -= kept
        if leg.service:
            entries[Window(self.arc_costs.days(leg), len(leg.nodes))] = len(SERVICES[leg.service])
        cost = sum(self.arc_costs.terms(leg, data.parameters)) - self.bonus * sum(
            d in self.required for d in leg.departures
        )
        column = self._columns[leg] = Column(cost, list(entries), list(entries.values()))
        return column

    @property
    def bonus(self) -> float:
        """The reward for a required departure. A limit in its place could leave the LP without a solution."""
        return 10 * self.data.parameters.uncovered_cost

    def program(self, legs: Collection[Leg]) -> Program:
        model = self.fixed.copy()
        model.offset += self.bonus * len(self.required)
        columns = [self.column(leg) for leg in legs]
        keys = [key for column in columns for key in column.rows]
        row_of: dict[Hashable, int] = {}
        node_rows = {}
        day_columns = {}
        for key in dict.fromkeys(keys):
            row = row_of[key] = key if isinstance(key, int) else model.add_row(upper=0)
            if isinstance(key, Node):
                node_rows[key] = row
            elif isinstance(key, Window):
                day_columns[key] = [
                    model.add_column(0, [row, self.day_rows[day]], [-1, key.size], upper=math.inf)
                    for day in key.days
                ]
        self._add_shortcuts(model, node_rows, {node for leg in legs for node in leg.nodes})
        first = model.column_count
        indices = model.add_columns([column.cost for column in columns], upper=math.inf)
        owners = np.repeat(indices, [len(column.rows) for column in columns])
        model.add_entries([row_of[key] for key in keys], owners, [w for c in columns for w in c.weights])
        return Program(model, list(legs), first, node_rows, day_columns)

    def _add_shortcuts(self, model: Model, node_rows: Mapping[Node, int], starts: Collection[Node]) -> None:
        """Let a unit take the legs of a lesser one. The optimum stays the same, and is reached sooner."""
        alike = defaultdict(list)
        for node in sorted(node_rows, reverse=True):
            alike[node.train, node.fleet].append(node)
        for nodes in alike.values():
            for rank, node in enumerate(nodes):
                tbm = -1
                # DBM falls along the list, so one with no more TBM than the last is reached through that one.
                for other in nodes[rank + 1 :]:
                    if tbm < other.tbm <= node.tbm and other in starts:
                        tbm = other.tbm
                        rows = [node_rows[node], node_rows[other]]
                        cost = self.data.surplus_cost(node, other)
                        model.add_column(cost, rows, [1, -1], integer=False, upper=math.inf)

    def first_guess(self) -> Floats:
        """Row prices that cancel the rewards for covering, near which the optimal ones lie."""
        data = self.data
        guess = np.zeros(self.fixed.row_count)
        cost = data.parameters.uncovered_cost
        guess[list(self.cover_rows.values())] += [(cost if data.fleets_at[d] else 0) for d in self.cover_rows]
        guess[self.own_rows] += [(cost if data.possible_fleets(t) else 0) for t in range(len(data.trains))]
        guess[[self.cover_rows[departure] for departure in self.required]] += self.bonus
        guess[list(self.train_bonds.values())] = self.arc_costs.disjunction_cost
        guess[list(self.departure_bonds.values())] = self.arc_costs.junction_cost
        return guess

    def prices(self, row_prices: Floats) -> Duals:
        """Any prices give a valid bound, however far they are from the optimal ones."""
        model, data = self.fixed, self.data
        price = np.maximum(row_prices[: model.row_count], 0)
        rows, columns, weights = model.entries()
        reduced = np.array(model.costs) + np.bincount(columns, weights * price[rows], model.column_count)
        base = model.offset - np.sum(price * model.row_upper) + np.sum(np.minimum(reduced, 0) * model.upper)
        listed = price.tolist()

        def total(rows_by_member: Sequence[Sequence[int]]) -> Floats:
            return np.array([sum(listed[row] for row in rows) for rows in rows_by_member], float)

        def bonds(row_of: Mapping[int, int], count: int) -> Floats:
            return np.array([listed[row_of[index]] if index in row_of else 0.0 for index in range(count)])

        departures = {group: total(rows) for group, rows in self.departure_rows.items()}
        for charges in departures.values():
            charges[list(self.required)] -= self.bonus
        return Duals(
            total(self.train_rows),
            departures,
            bonds(self.train_bonds, len(data.trains)),
            bonds(self.departure_bonds, len(data.departures)),
            price[self.day_rows],
            price[self.own_rows],
            float(base) + self.bonus * len(self.required),
        )
