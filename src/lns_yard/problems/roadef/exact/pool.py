"""Legs as the rows of an array, which is how the column generation holds tens of thousands of them."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from lns_yard.kernels.tables import as_array, flag, i32, new_table
from lns_yard.problems.roadef.exact.chain_data import Leg, Node
from lns_yard.problems.roadef.exact.pricing import tables as t
from lns_yard.problems.roadef.exact.pricing.conditions import Conditions, find_shortcuts, keep_reachable
from lns_yard.problems.roadef.exact.pricing.tables import NONE, Network

Pool: TypeAlias = NDArray[Any]
"""A row of `Member` records for each leg."""
SHORTCUTS_PER_NODE = 8
_CONDITION = ("train", "fleet", "dbm", "tbm")


def empty_pool(size: int, width: int) -> Pool:
    pool: Pool = new_table(t.Member, size, width)
    pool["train"] = NONE
    return pool


def pool_of(legs: Iterable[Leg], width: int) -> Pool:
    legs = list(legs)
    pool = empty_pool(len(legs), width)
    for row, leg in zip(pool, legs, strict=True):
        for column, (node, departure) in enumerate(zip(leg.nodes, leg.departures, strict=True)):
            row[column] = node.train, node.fleet, departure, leg.service, node.own, node.dbm, node.tbm
    return pool


def legs_in(pool: Pool) -> list[Leg]:
    legs = []
    for row in pool.tolist():
        members = [member for member in row if member[0] != NONE]
        nodes = (
            Node(train, fleet, dbm, int(tbm), bool(own)) for train, fleet, _, _, own, dbm, tbm in members
        )
        legs.append(Leg(tuple(nodes), tuple(member[2] for member in members), members[0][3]))
    return legs


def keys_of(pool: Pool) -> list[bytes]:
    """Equal for equal legs."""
    keys: list[bytes] = np.ascontiguousarray(pool).view(f"V{pool.itemsize * pool.shape[1]}").ravel().tolist()
    return keys


def united(pool: Pool, more: Pool) -> Pool:
    """A pool, and after it those of `more` that are new."""
    keys = dict.fromkeys(keys_of(pool) + keys_of(more))
    return np.frombuffer(bytearray().join(keys), pool.dtype).reshape(-1, pool.shape[1])


def sizes_of(pool: Pool) -> NDArray[np.int64]:
    """The number of trains of each leg."""
    return np.asarray(np.count_nonzero(pool["train"] != NONE, axis=1))


class Graph:
    """The inherited conditions that a pool's legs start at and lead to."""

    def __init__(self, network: Network, pool: Pool) -> None:
        self._pool = pool
        fed = as_array(network.departures)["fed"][pool["departure"]]
        starts = (pool["train"] != NONE) & (pool["own"] == 0)
        returns = (pool["train"] != NONE) & (fed != NONE)
        leaving = pool[returns]
        full = as_array(network.fleets)["full"][leaving["fleet"]]
        needs = as_array(network.departures)["needs"][leaving["departure"]]
        returned = (
            fed[returns],
            leaving["fleet"],
            np.where(leaving["service"] & 1, full[:, 0], leaving["dbm"]) - needs[:, 0],
            np.where(leaving["service"] & 2, full[:, 1], leaving["tbm"]) - needs[:, 1],
        )
        columns = [
            np.concatenate([pool[n][starts], back]) for n, back in zip(_CONDITION, returned, strict=True)
        ]
        self.nodes, numbers = _distinct_nodes(columns)
        self.tails = new_table(i32, *pool.shape, fill=NONE)
        self.heads = new_table(i32, *pool.shape, fill=NONE)
        self.tails[starts], self.heads[returns] = np.split(numbers, [np.count_nonzero(starts)])

    def _conditions(self) -> Conditions:
        return Conditions(
            nodes=self.nodes,
            tails=self.tails,
            heads=self.heads,
            marked=new_table(flag, len(self.nodes)),
            kept=new_table(flag, len(self._pool)),
            order=new_table(i32, len(self._pool), fill=self._pool["train"][:, 0].argsort(kind="stable")),
            shortcuts=new_table(i32, SHORTCUTS_PER_NODE * len(self.nodes), 2),
        )

    def shortcuts(self) -> NDArray[Any]:
        """Pairs of a node and a lesser one whose legs it could take."""
        conditions = self._conditions()
        as_array(conditions.marked)[self.tails[self.tails != NONE]] = True
        return as_array(conditions.shortcuts)[: find_shortcuts(conditions)]

    def reachable(self, chosen: NDArray[np.bool_]) -> NDArray[np.bool_]:
        """Those of the chosen legs that a chain of chosen legs leads to."""
        conditions = self._conditions()
        as_array(conditions.kept)[:] = chosen
        keep_reachable(conditions, self._pool.shape[1])
        return as_array(conditions.kept)

    def numbers_in(self, other: "Graph") -> NDArray[Any]:
        """For each node, its number in another graph, or NONE."""
        both = [np.concatenate([self.nodes[name], other.nodes[name]]) for name in _CONDITION]
        nodes, numbers = _distinct_nodes(both)
        theirs = np.full(len(nodes), NONE)
        theirs[numbers[len(self.nodes) :]] = np.arange(len(other.nodes))
        return np.asarray(theirs[numbers[: len(self.nodes)]])

    def touched(self, chosen: NDArray[np.bool_]) -> NDArray[Any]:
        """The nodes that the chosen legs start at or lead to."""
        ends = np.concatenate([self.tails[chosen], self.heads[chosen]], axis=None)
        return np.unique(ends[ends != NONE])


def _distinct_nodes(columns: list[NDArray[Any]]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The conditions in these columns, sorted as `Conditions` wants them, and the number of each row's."""
    train, fleet, dbm, tbm = columns
    order = np.lexsort((-tbm, -dbm, fleet, train))
    is_new = np.zeros(len(order), bool)
    is_new[:1] = True
    for column in columns:
        is_new[1:] |= np.diff(column[order]) != 0
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.cumsum(is_new) - 1
    nodes = new_table(t.Node, int(is_new.sum()))
    for name, column in zip(_CONDITION, columns, strict=True):
        nodes[name] = column[order[is_new]]
    return nodes, numbers
