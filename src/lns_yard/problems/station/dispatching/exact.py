"""The exact model: a route for each train, and an order for each two blocks that a solution has overlap."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from lns_yard.mip.cliques import overlapping_sets
from lns_yard.mip.timing import TimingModel
from lns_yard.problems.station.dispatching.claims import FIXED, claims_of, dwells, entry_queues, holds_of
from lns_yard.problems.station.dispatching.instance import Dispatch, Order
from lns_yard.search.methods import Task


class DispatchModel:
    def __init__(self, instance: Dispatch, task: Task) -> None:
        self._instance, self.model = instance, TimingModel()
        model, trains = self.model, instance.trains
        now, pinned = (task.start.now, task.start.pinned) if task.start else (0, {})
        lengths = (
            max(r.least_dwell + sum(b.duration + abs(b.offset) for b in r.blocks) for r in t.routes)
            for t in trains.values()
        )
        starts = [
            now,
            *(train.earliest for train in trains.values()),
            *(o.start + o.dwell for o in pinned.values()),
        ]
        self._horizon = max(starts) + 2 * sum(lengths)
        self.levels = {name: model.add_time(0, math.inf) for name in ("makespan", "end_sum")}
        self._routes, self._times, ends = dict[str, list[int]](), dict[str, tuple[int, int, int]](), []
        for name, train in trains.items():
            pin = pinned.get(name)
            limits = (
                [(time, time) for time in (pin.start, pin.start + pin.dwell)]
                if pin
                else [(max(train.earliest, now), self._horizon)] * 2
            )
            start, onward = (model.add_time(*limit) for limit in limits)
            self._times[name] = start, onward, model.constant(0)
            routes = self._routes[name] = [
                model.add_column(upper=not pin or n == pin.route) for n, _ in enumerate(train.routes, 1)
            ]
            model.add_row(routes, lower=1, upper=1)
            for route, column in zip(train.routes, routes, strict=True):
                least, most = dwells(train, route)
                model.precede(start, onward, least, column)
                model.precede(onward, start, -min(max(most, pin.dwell if pin else 0), self._horizon), column)
            ends.append(model.add_time(0, math.inf))
            model.add_row(
                [ends[-1], onward, *routes], [1, -1, *(-route.duration for route in train.routes)], lower=0
            )
            model.add_row([self.levels["makespan"], ends[-1]], [1, -1], lower=0)
        model.add_row([self.levels["end_sum"], *ends], [1, *[-1] * len(ends)], lower=0)
        self._keep_entry_order()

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

    def orders(self, x: list[float]) -> dict[str, Order]:
        return {
            name: Order(
                1 + [x[column] > 0.5 for column in self._routes[name]].index(True),
                int(x[start]),
                int(x[onward] - x[start]),
            )
            for name, (start, onward, _) in self._times.items()
        }

    def separate(self, orders: dict[str, Order]) -> bool:
        """Keep apart, on all their routes, the trains that meet. False if none do."""
        names, spans = list(orders), defaultdict[str, list[tuple[int, int, int]]](list)
        for number, name in enumerate(names):
            for claim, begin, end in holds_of(self._instance, self._instance.trains[name], orders[name]):
                spans[claim.edge] += [(begin, end, number)] * (begin < end)
        cliques = ((edge, clique) for edge, own in spans.items() for clique in overlapping_sets(own))
        met = sorted(
            {(edge, *pair) for edge, clique in cliques for pair in combinations(sorted(set(clique)), 2)}
        )
        for edge, one, other in met:
            for ours in self._claims_on(names[one], edge):
                for theirs in self._claims_on(names[other], edge):
                    first = self.model.add_column()
                    self.model.precede(ours[3], theirs[1], ours[4] - theirs[2], ours[0], theirs[0], first)
                    self.model.precede(
                        theirs[3], ours[1], theirs[4] - ours[2], ours[0], theirs[0], unless=[first]
                    )
        return bool(met)

    def _claims_on(self, name: str, edge: str) -> Iterator[tuple[int, int, int, int, int]]:
        """The route's column; the column and offset of the begin; and those of the end."""
        train, times = self._instance.trains[name], self._times[name]
        for route, column in zip(train.routes, self._routes[name], strict=True):
            for claim in claims_of(self._instance, train, route):
                if claim.edge == edge:
                    end = 2 * self._horizon if claim.until == FIXED else claim.end
                    yield column, times[claim.since], claim.begin, times[claim.until], end
