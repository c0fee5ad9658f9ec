"""The exact model: a route for each train, and an order for each two blocks that a solution has overlap."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, product
from typing import NamedTuple

from lns_yard.core.deadline import Deadline
from lns_yard.mip import Floats, TimingModel, minimise, overlapping_sets, solve_mip
from lns_yard.problems.dispatching.blocking_times import (
    FIXED,
    BlockingTime,
    blocking_times_of,
    closed_times,
    dwells,
    entry_queues,
    holds_of,
    lower_bounds,
)
from lns_yard.problems.dispatching.instance import Instance
from lns_yard.problems.dispatching.plan import Order, Pin

EARLY_ENDS = 1e-3
"""What the sum of ends weighs beside the makespan, so that no train waits for nothing."""


class _Hold(NamedTuple):
    """It is made if the column `route` is 1. Each edge is a column and the seconds after it."""

    route: int
    since: int
    begin: int
    until: int | None
    """None if it lasts for ever."""
    end: int
    empty: tuple[int, ...]
    """A column that is 1 if it takes no time, where it may. It then meets nothing."""


class Outcome(NamedTuple):
    """One solve. `orders` have no conflict. They meet the level's bound, `value`, if `proved`."""

    level: str
    orders: dict[str, Order] | None
    value: float
    proved: bool


class DispatchModel:
    """Its times count from the first train's. The `pinned` keep their orders, and others wait until `now`."""

    def __init__(self, instance: Instance, pinned: Mapping[str, Pin], now: int) -> None:
        self._instance = instance
        self.model = TimingModel()
        model = self.model
        trains = instance.trains
        origin = instance.opening
        lengths = (
            max(r.least_dwell + sum(b.duration + abs(b.offset) for b in r.blocks) for r in t.routes)
            for t in trains.values()
        )
        starts = [
            now,
            *(train.earliest for train in trains.values()),
            *(o.start + o.dwell for o in pinned.values()),
            *(closure.end for closure in instance.closures),
        ]
        horizon = max(starts) - origin + 2 * sum(lengths)
        self._offsets = {"makespan": origin, "end_sum": origin * len(trains)}
        self._levels = {
            name: model.add_time(lower_bound - self._offsets[name], math.inf)
            for name, lower_bound in lower_bounds(instance).items()
        }
        self._holds: dict[tuple[str, str], list[_Hold]] = {}
        self._routes = dict[str, list[int]]()
        self._times = dict[str, tuple[int, int, int]]()
        ends = []
        for name, train in trains.items():
            pin = pinned.get(name)
            limits = (
                [(time - origin, time - origin) for time in (pin.start, pin.start + pin.dwell)]
                if pin
                else [(max(train.earliest, now) - origin, horizon)] * 2
            )
            if pin and pin.stands:
                limits[1] = now - origin, horizon
            start, onward = (model.add_column(lower=low, upper=high, integer=False) for low, high in limits)
            self._times[name] = start, onward, model.constant(0)
            routes = self._routes[name] = [
                model.add_column(upper=not pin or n == pin.route) for n, _ in enumerate(train.routes, 1)
            ]
            model.add_row(routes, lower=1, upper=1)
            for route, column in zip(train.routes, routes, strict=True):
                least, most = dwells(train, route)
                model.precede(start, onward, least, column)
                model.precede(onward, start, -min(max(most, pin.dwell if pin else 0), horizon), column)
            ends.append(model.add_time(0, math.inf))
            model.add_row(
                [ends[-1], onward, *routes], [1, -1, *(-route.duration for route in train.routes)], lower=0
            )
            model.add_row([self._levels["makespan"], ends[-1]], [1, -1], lower=0)
        model.add_row([self._levels["end_sum"], *ends], [1, *[-1] * len(ends)], lower=0)
        self._keep_entry_order()
        self._keep_closures()

    def _keep_closures(self) -> None:
        model, origin = self.model, self._instance.opening
        zero = model.constant(0)
        for edge, spans in closed_times(self._instance).items():
            holds = [hold for name in self._instance.trains for hold in self._holds_on(name, edge)]
            for (begin, end), hold in product(spans, holds):
                self._keep_apart(hold, _Hold(model.constant(1), zero, begin - origin, zero, end - origin, ()))

    def _keep_entry_order(self) -> None:
        for edge, queue in entry_queues(self._instance).items():
            enters = {
                name: self.model.add_sum(
                    [
                        c
                        for r, c in zip(self._instance.trains[name].routes, self._routes[name], strict=True)
                        if r.blocks[0].edge == edge
                    ]
                )
                for name in queue
            }
            for first, second in combinations(queue, 2):
                self.model.precede(
                    self._times[first][0], self._times[second][0], 0, enters[first], enters[second]
                )

    def outcomes(self, deadline: Deadline, nodes: int | None = None) -> Iterator[Outcome]:
        """Minimise the levels of the objective in turn, until one is not proved."""
        names = self._instance.objective
        columns = [self._levels[name] for name in names]
        steps = minimise(self.model, columns, lambda x: self._separate(self._orders(x)), deadline, nodes)
        for level, x, bound, proved in steps:
            orders = None if x is None else self._orders(x)
            yield Outcome(names[level], orders, bound + self._offsets[names[level]], proved)

    def nearest(
        self, old: Mapping[str, Order], price: float, deadline: Deadline, nodes: int
    ) -> dict[str, Order] | None:
        """Orders for the least first level, plus this price for each train that loses its `old` one."""
        model, origin = self.model, self._instance.opening
        model.costs[self._levels["end_sum"]] = EARLY_ENDS
        model.costs[self._levels[self._instance.objective[0]]] = 1.0
        for name, (route, start, dwell) in old.items():
            if route <= len(self._routes[name]):
                keeps = model.add_column(-price)
                model.add_row([keeps, self._routes[name][route - 1]], [1, -1], upper=0)
                for column, time in zip(self._times[name], (start, start + dwell), strict=False):
                    model.precede(column, model.constant(time - origin), 0, keeps)
                    model.precede(model.constant(time - origin), column, 0, keeps)
        while (x := solve_mip(model, deadline, nodes=nodes).x) is not None:
            if not self._separate(orders := self._orders(x.round())):
                return orders
        return None

    def _orders(self, x: Floats) -> dict[str, Order]:
        return {
            name: Order(
                1 + [x[column] > 0.5 for column in self._routes[name]].index(True),
                self._instance.opening + int(x[start]),
                int(x[onward] - x[start]),
            )
            for name, (start, onward, _) in self._times.items()
        }

    def _separate(self, orders: dict[str, Order]) -> bool:
        """Keep apart, on all their routes, the trains that meet. False if none do."""
        names = list(orders)
        spans = defaultdict[str, list[tuple[int, int, int]]](list)
        for number, name in enumerate(names):
            for blocking, begin, end in holds_of(self._instance, self._instance.trains[name], orders[name]):
                if begin < end:
                    spans[blocking.edge].append((begin, end, number))
        cliques = ((edge, clique) for edge, own in spans.items() for clique in overlapping_sets(own))
        met = sorted(
            {(edge, *pair) for edge, clique in cliques for pair in combinations(sorted(set(clique)), 2)}
        )
        for edge, one, other in met:
            for ours, theirs in product(self._holds_on(names[one], edge), self._holds_on(names[other], edge)):
                self._keep_apart(ours, theirs)
        return bool(met)

    def _keep_apart(self, one: _Hold, other: _Hold) -> None:
        model = self.model
        routes = (one.route, other.route)
        empty = (*one.empty, *other.empty)
        if one.until is None:
            one, other = other, one
        if one.until is None:
            model.add_row(routes, upper=1)
        elif other.until is None:
            model.precede(one.until, other.since, one.end - other.begin, *routes, unless=empty)
        else:
            first = model.add_column()
            model.precede(one.until, other.since, one.end - other.begin, *routes, first, unless=empty)
            model.precede(other.until, one.since, other.end - one.begin, *routes, unless=[first, *empty])

    def _holds_on(self, name: str, edge: str) -> list[_Hold]:
        if (name, edge) not in self._holds:
            train = self._instance.trains[name]
            self._holds[name, edge] = [
                self._hold(name, blocking, column, dwells(train, route)[0])
                for route, column in zip(train.routes, self._routes[name], strict=True)
                for blocking in blocking_times_of(self._instance, train, route)
                if blocking.edge == edge
            ]
        return self._holds[name, edge]

    def _hold(self, name: str, blocking: BlockingTime, route: int, least_dwell: int) -> _Hold:
        model = self.model
        since = self._times[name][blocking.since]
        until = self._times[name][blocking.until]
        begin = blocking.begin - self._instance.opening if blocking.since == FIXED else blocking.begin
        if blocking.until == FIXED:
            return _Hold(route, since, begin, None, 0, ())
        shortest = blocking.end - begin
        if blocking.since == FIXED:
            shortest += int(model.lower[until])
        elif blocking.since != blocking.until:
            shortest += least_dwell
        if shortest > 0:
            return _Hold(route, since, begin, until, blocking.end, ())
        empty = model.add_column()
        model.precede(until, since, blocking.end - begin, empty)
        return _Hold(route, since, begin, until, blocking.end, (empty,))
