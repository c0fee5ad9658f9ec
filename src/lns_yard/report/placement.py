"""Places a track graph in columns, from left to right, with few crossings."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from lns_yard.core.views import Layout

SWEEPS = 12

_Edge = tuple[int, int]


class Placement(NamedTuple):
    """Points are the nodes in their order, then ends at the outside and bends. Rows are 1 or more apart."""

    columns: list[int]
    rows: list[float]
    routes: list[list[int]]
    """The points of each link, from left to right."""


def place(layout: Layout, *, keep_order: bool = False) -> Placement:
    """A link that spans several columns gets a bend in each, so that it runs through no node.

    With `keep_order`, each column has the order of the links, even where another has fewer crossings.
    """
    index = {node.name: number for number, node in enumerate(layout.nodes)}
    count, edges = len(index), []
    for link in layout.links:
        left, right = (count if name is None else index[name] for name in (link.left, link.right))
        if count in (left, right):
            count += 1
        edges.append((left, right))
    columns = _columns(count, [edge for edge in edges if edge[0] != edge[1]])
    routes = []
    for edge in edges:
        left, right = sorted(edge, key=columns.__getitem__)
        between = range(columns[left] + 1, columns[right])
        routes.append([left, *range(len(columns), len(columns) + len(between)), right])
        columns += between
    return Placement(columns, _rows(columns, routes, keep_order), routes)


def _columns(count: int, edges: Sequence[_Edge]) -> list[int]:
    """Each point right of those that lead to it. A loop is cut at its first point."""
    before, after = defaultdict(list), defaultdict(list)
    for left, right in edges:
        before[right].append(left)
        after[left].append(right)
    columns: dict[int, int] = {}
    waiting = {point: len(before[point]) for point in range(count)}
    while waiting:
        for point in [point for point, links in waiting.items() if not links] or [min(waiting)]:
            del waiting[point]
            placed = (other for other in before[point] + after[point] if other in columns)
            columns[point] = max((columns[other] + 1 for other in placed), default=0)
            for other in after[point]:
                if other in waiting:
                    waiting[other] -= 1
    for point in reversed(columns):
        linked = [columns[other] for other in before[point] + after[point]]
        onward = [column for column in linked if column > columns[point]]
        if onward and 2 * len(onward) >= len(linked):
            columns[point] = min(onward) - 1
    return [columns[point] for point in range(count)]


def _rows(columns: Sequence[int], routes: Sequence[Sequence[int]], keep_order: bool) -> list[float]:
    """Sweep to and fro, and draw each point towards its neighbours. Ties keep the order of the links."""
    neighbours, members = defaultdict(list), defaultdict(list)
    for route in routes:
        for one, other in pairwise(route):
            neighbours[one].append(other)
            neighbours[other].append(one)
    for point in dict.fromkeys([*(point for route in routes for point in route), *range(len(columns))]):
        members[columns[point]].append(point)
    rows = [0.0] * len(columns)
    for points in members.values():
        for rank, point in enumerate(points):
            rows[point] = rank - len(points) / 2
    for sweep in range(SWEEPS):
        for column in sorted(members, reverse=sweep % 2 == 1):
            points = members[column]
            wish = {p: fmean(rows[other] for other in neighbours[p] or [p]) for p in points}
            if not keep_order:
                points.sort(key=wish.__getitem__)
            for point, row in zip(points, _spread([wish[point] for point in points]), strict=True):
                rows[point] = row
    top = min(rows, default=0)
    return [round(row - top, 3) for row in rows]


def _spread(wishes: Sequence[float]) -> list[float]:
    """The rows nearest to these that rise by 1 or more, by pooling those that collide."""
    pools: list[list[float]] = []
    for rank, wish in enumerate(wishes):
        pools.append([wish - rank])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [shift for pool in pools for shift in [fmean(pool)] * len(pool)]
    return [shift + rank for rank, shift in enumerate(shifts)]
