"""The master problem: choose legs so that each train and departure is used once, within the quota.

A chain is a path of legs. Each condition in which a linked arrival can come has a row that lets out no more
than came in, so the LP is that of the chains, and legs of different chains combine freely.
"""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lns_yard.mip import Floats, Indices, Model
from lns_yard.problems.roadef.exact.arc_costs import ArcCosts
from lns_yard.problems.roadef.exact.blocking import Movement
from lns_yard.problems.roadef.exact.pool import Graph, Pool, sizes_of
from lns_yard.problems.roadef.exact.pricing.packing import padded
from lns_yard.problems.roadef.exact.pricing.tables import NONE
from lns_yard.problems.roadef.instance import Arrival


class Window(NamedTuple):
    """Maintenances of `size` coupled trains that can begin on these days."""

    days: range
    size: int


@dataclass(frozen=True)
class Duals:
    """What a leg pays for the rows that it uses."""

    trains: Floats
    departures: Floats
    """By compatibility group and departure."""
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
    """A model over a pool of legs, which are the columns `leg_columns`."""

    model: Model
    pool: Pool
    leg_columns: Indices
    graph: Graph
    node_rows: Indices
    window_rows: Mapping[Window, int]
    day_columns: Mapping[Window, list[int]]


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
        self.train_bonds = np.full(trains, NONE)
        self.departure_bonds = np.full(departures, NONE)
        self._add_movements()
        self._train_grid = padded(self.train_rows)
        by_group = [rows for group in self.groups for rows in self.departure_rows[group]]
        grid = padded(by_group)
        self._departure_grid = grid.reshape(len(self.groups), departures, grid.shape[1])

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
                    self.train_bonds[list(convoy)] = bonds
        for joint in data.joints:
            movement = site.movement_of[data.departures[joint[0]].name]
            groups = sorted({data.fleets[f].category.group for d in joint for f in data.fleets_at[d]})
            if groups and (len(joint) > 1 or movement in clashing):
                members = {group: [self.departure_rows[group][d] for d in joint] for group in groups}
                presence[movement], bonds = self._add_movement(movement, members, movement in clashing)
                self.departure_bonds[list(joint)] = bonds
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
            return presence, NONE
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

    @property
    def bonus(self) -> float:
        """The reward for a required departure. A limit in its place could leave the LP without a solution."""
        return 10 * self.data.parameters.uncovered_cost

    def program(self, pool: Pool) -> Program:
        """The master problem, restricted to a pool."""
        model = self.fixed.copy()
        model.offset += self.bonus * len(self.required)
        costs = sum(self.arc_costs.terms(pool, self.data.parameters).values())
        costs -= self.bonus * np.isin(pool["departure"], list(self.required)).sum(axis=1)
        columns = model.add_columns(costs, upper=math.inf)
        self._enter_fixed_rows(model, pool, columns)
        graph = Graph(self.arc_costs.network, pool)
        node_rows = model.add_rows(len(graph.nodes), upper=0)
        for nodes, weight in ((graph.tails, 1), (graph.heads, -1)):
            legs, places = np.nonzero(nodes != NONE)
            model.add_entries(node_rows[nodes[legs, places]], columns[legs], weight)
        self._add_shortcuts(model, graph, node_rows)
        window_rows = self._add_windows(model, pool, columns)
        day_columns = {
            window: [
                model.add_column(0, [row, self.day_rows[day]], [-1, window.size], upper=math.inf)
                for day in window.days
            ]
            for window, row in window_rows.items()
        }
        return Program(model, pool, columns, graph, node_rows, window_rows, day_columns)

    def _enter_fixed_rows(self, model: Model, pool: Pool, columns: Indices) -> None:
        def enter(rows: NDArray[Any], owners: Indices, weights: NDArray[Any] | int = 1) -> None:
            rows, owners, weights = np.broadcast_arrays(rows, owners, weights)
            used = (rows != NONE) & (weights != 0)
            model.add_entries(rows[used], owners[used], weights[used])

        legs, places = np.nonzero(pool["train"] != NONE)
        members = pool[legs, places]
        groups = self.arc_costs.network.arrays["fleets"]["group"][members["fleet"]]
        enter(np.array(self.own_rows, int)[members["train"]], columns[legs], members["own"])
        enter(self._train_grid[members["train"]], columns[legs, None])
        enter(self._departure_grid[groups, members["departure"]], columns[legs, None])
        kept_couplings = sizes_of(pool) - 1
        enter(self.train_bonds[pool["train"][:, 0]], columns, -kept_couplings)
        enter(self.departure_bonds[pool["departure"][:, 0]], columns, -kept_couplings)

    def _add_shortcuts(self, model: Model, graph: Graph, node_rows: Indices) -> None:
        """Let a unit take the legs of a lesser one. The optimum stays the same, and is reached sooner."""
        pairs = graph.shortcuts()
        greater, lesser = graph.nodes[pairs[:, 0]], graph.nodes[pairs[:, 1]]
        # This is the most that it then pays for what it has in surplus.
        costs = self.data.parameters.dbm_cost * (greater["dbm"] - lesser["dbm"])
        costs += self.data.parameters.tbm_cost * (greater["tbm"] - lesser["tbm"])
        columns = model.add_columns(costs, upper=math.inf, integer=False)
        model.add_entries(node_rows[pairs], columns[:, None], [1, -1])

    def _add_windows(self, model: Model, pool: Pool, columns: Indices) -> dict[Window, int]:
        """A row for each window, in which its legs ask for maintenance slots."""
        services = pool["service"][:, 0]
        serviced = np.flatnonzero(services)
        keys = np.column_stack([*self.arc_costs.day_spans(pool), sizes_of(pool)])[serviced]
        windows, numbers = np.unique(keys, axis=0, return_inverse=True)
        rows = model.add_rows(len(windows), upper=0)
        model.add_entries(rows[numbers.ravel()], columns[serviced], np.bitwise_count(services[serviced]))
        spans = (Window(range(first, last + 1), size) for first, last, size in windows.tolist())
        return dict(zip(spans, rows.tolist(), strict=True))

    def first_guess(self) -> Floats:
        """Row prices that cancel the rewards for covering, near which the optimal ones lie."""
        data = self.data
        guess = np.zeros(self.fixed.row_count)
        cost = data.parameters.uncovered_cost
        guess[list(self.cover_rows.values())] += [(cost if data.fleets_at[d] else 0) for d in self.cover_rows]
        guess[self.own_rows] += [(cost if data.possible_fleets(t) else 0) for t in range(len(data.trains))]
        guess[[self.cover_rows[departure] for departure in self.required]] += self.bonus
        guess[self.train_bonds[self.train_bonds != NONE]] = self.arc_costs.disjunction_cost
        guess[self.departure_bonds[self.departure_bonds != NONE]] = self.arc_costs.junction_cost
        return guess

    def prices(self, row_prices: Floats) -> Duals:
        """Any prices give a valid bound, however far they are from the optimal ones."""
        model = self.fixed
        price = np.maximum(row_prices[: model.row_count], 0)
        rows, columns, weights = model.entries()
        reduced = np.array(model.costs) + np.bincount(columns, weights * price[rows], model.column_count)
        base = model.offset - np.sum(price * model.row_upper) + np.sum(np.minimum(reduced, 0) * model.upper)
        price = np.append(price, 0.0)  # for NONE, which is -1
        departures = price[self._departure_grid].sum(axis=2)
        departures[:, list(self.required)] -= self.bonus
        return Duals(
            price[self._train_grid].sum(axis=1),
            departures,
            price[self.train_bonds],
            price[self.departure_bonds],
            price[self.day_rows],
            price[self.own_rows],
            float(base) + self.bonus * len(self.required),
        )
